//! Paints drawings and images into pixels, one over the other.

mod figures;
mod labels;
mod raster;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::{Affine, Rect};
use resvg::tiny_skia::{Color, Pixmap, Transform};

use super::{Artwork, Drawing, Label, svg};
use crate::error::{Error, Result};
use crate::input::text::TextFile;
use figures::Mark;
pub(crate) use raster::check_image;

/// What is kept of a drawing in order to paint it.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    path: PathBuf,
    artwork: Artwork,
    placement: Affine,
    /// Only for [`Artwork::Figures`].
    marks: Arc<[Mark]>,
    labels: Arc<[Label]>,
}

impl Sheet {
    pub fn of(drawing: &Drawing, path: &Path) -> Self {
        let figures =
            drawing.figures.iter().filter(|_| matches!(drawing.artwork, Artwork::Figures));
        Self {
            path: path.into(),
            artwork: drawing.artwork.clone(),
            placement: drawing.placement,
            marks: figures.map(Mark::of).collect(),
            labels: drawing.labels[..].into(),
        }
    }

    /// An image file, whose first row lies at the `area`'s `y0`.
    pub fn image(path: &Path, encoded: Arc<[u8]>, area: Rect) -> Self {
        let artwork = Artwork::Image { encoded, area };
        Self {
            path: path.into(),
            artwork,
            placement: Affine::IDENTITY,
            marks: Arc::default(),
            labels: Arc::default(),
        }
    }

    fn paint(&self, canvas: &mut Pixmap, to_pixels: Affine) -> Result<()> {
        match &self.artwork {
            Artwork::Figures => {
                figures::paint(&self.marks, canvas, to_pixels);
                let letters = labels::outlines(&self.labels)
                    .map_err(|cause| Error::in_file(&self.path, cause))?;
                figures::paint(
                    &letters.iter().map(Mark::of).collect::<Vec<_>>(),
                    canvas,
                    to_pixels,
                );
            }
            Artwork::Svg(text) => {
                let file = TextFile {
                    path: self.path.clone(),
                    text: text.to_string(),
                    ..TextFile::default()
                };
                svg::paint(&file, canvas, narrowed(to_pixels * self.placement))?;
            }
            Artwork::Image { encoded, area } => {
                let from_unit =
                    Affine::new([area.width(), 0.0, 0.0, area.height(), area.x0, area.y0]);
                raster::paint(encoded, canvas, to_pixels * self.placement * from_unit)
                    .map_err(|cause| Error::in_file(&self.path, cause))?;
            }
        }
        Ok(())
    }
}

/// The sheets on paper, in 8-bit sRGB and rows of rising y, and why any of them is missing.
pub(crate) fn paint(
    sheets: &[Sheet],
    size: [u32; 2],
    to_pixels: Affine,
) -> (Vec<[u8; 3]>, Vec<Error>) {
    let Some(mut canvas) = Pixmap::new(size[0], size[1]) else { return Default::default() };
    let failures =
        sheets.iter().filter_map(|sheet| sheet.paint(&mut canvas, to_pixels).err()).collect();
    let paper = paper_for(&canvas).to_color_u8();
    let paper = [paper.red(), paper.green(), paper.blue()];
    let on_paper = |pixel: &[u8; 4]| {
        let shown = |paper: u8| (u32::from(paper) * u32::from(255 - pixel[3]) / 255) as u8;
        [0, 1, 2].map(|channel| pixel[channel].saturating_add(shown(paper[channel])))
    };
    (canvas.data().as_chunks().0.iter().map(on_paper).collect(), failures)
}

/// White, unless the drawing is all pale lines, which were meant for a dark screen.
fn paper_for(canvas: &Pixmap) -> Color {
    let (mut ink, mut pale) = (0, 0);
    for &[red, green, blue, alpha] in canvas.data().as_chunks().0 {
        let is_pale = 5 * u32::from(red.min(green).min(blue)) > 4 * u32::from(alpha);
        ink += u64::from(alpha);
        pale += u64::from(alpha) * u64::from(is_pale);
    }
    let is_sparse = ink < 30 * canvas.pixels().len() as u64;
    if is_sparse && 100 * pale > 97 * ink {
        Color::from_rgba8(48, 52, 60, 255)
    } else {
        Color::WHITE
    }
}

fn narrowed(affine: Affine) -> Transform {
    let [a, b, c, d, e, f] = affine.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}
