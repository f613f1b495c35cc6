//! Four lines at once, in local `f32` coordinates, so that the trees test few lines exactly.

use wide::f32x4;

use super::frame::Frame;
use crate::geometry::Segment;

/// Set in the first line's number when the same leaf has another block.
const MORE: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    /// Each line's start, then its vector; NaN in unused lanes.
    rows: [f32x4; 4],
    lines: [u32; 4],
}

const _: () = assert!(size_of::<Block>() == 80);

impl Block {
    /// The blocks of one leaf.
    pub fn pack(chosen: &[u32], lines: &[Segment], frame: &Frame) -> impl Iterator<Item = Self> {
        chosen.chunks(4).enumerate().map(|(index, four)| {
            let (mut rows, mut numbers) = ([[f32::NAN; 4]; 4], [0; 4]);
            for (lane, &line) in four.iter().enumerate() {
                let segment = lines[line as usize];
                let vector = segment.vector() * frame.scale;
                [rows[0][lane], rows[1][lane]] = frame.local(segment.a);
                [rows[2][lane], rows[3][lane]] = [vector.x as f32, vector.y as f32];
                numbers[lane] = line;
            }
            numbers[0] |= if 4 * (index + 1) < chosen.len() { MORE } else { 0 };
            Self { rows: rows.map(f32x4::from), lines: numbers }
        })
    }

    #[inline(always)]
    pub fn line(&self, lane: usize) -> u32 {
        self.lines[lane % 4] & !MORE
    }

    #[inline(always)]
    pub fn has_more(&self) -> bool {
        self.lines[0] >= MORE
    }

    /// The lanes that a local ray `x, y, dx, dy` may hit within `horizon`. It misses the others.
    #[inline(always)]
    pub fn sift(&self, ray: &[f32; 4], horizon: f32, tolerance: f32x4) -> u32 {
        let [x, y, dx, dy] = [0, 1, 2, 3].map(|field| f32x4::splat(ray[field]));
        let [ax, ay, ex, ey] = self.rows;
        let (ax, ay) = (ax - x, ay - y);
        // With the slant made positive, the start is on the ray's right and the end on its left.
        let slant = dx * ey - dy * ex;
        let flip = slant & f32x4::splat(-0.0);
        let (slant, side, reach) =
            (slant ^ flip, (dx * ay - dy * ax) ^ flip, (ax * ey - ay * ex) ^ flip);
        let crosses = side.simd_le(tolerance) & (side + slant).simd_ge(-tolerance);
        // This margin also covers a line so nearly along the ray that the flip may be wrong.
        let margin = tolerance * 6.0;
        let is_in_range = reach.simd_ge(-margin) & reach.simd_le(slant * horizon + margin);
        (crosses & is_in_range).to_bitmask()
    }
}
