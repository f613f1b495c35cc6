//! Turns a figure into pieces: flattened, stroked if asked, and clipped.

use kurbo::{BezPath, StrokeOpts};

use super::region::Region;
use crate::drawing::{Clip, Figure};
use crate::error::Result;
use crate::input::limits;
use crate::scene::Piece;
use crate::scene::flatten::{Fineness, flatten};

pub(super) struct Tracer<'a> {
    clips: &'a [Clip],
    regions: Vec<Region>,
    /// What every figure is cut to, after its own clips.
    crop: Option<Region>,
    tolerance: f64,
    weld: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(clips: &'a [Clip], tolerance: f64, weld: f64) -> Result<Self> {
        let mut tracer = Self { clips, regions: Vec::new(), crop: None, tolerance, weld };
        let mut total = 0;
        for clip in clips {
            let mut parts = Vec::new();
            for part in &clip.parts {
                let pieces = tracer.flatten(&part.placed(), true, false)?;
                let area = Region::filled(&pieces, part.even_odd, weld)?;
                parts.extend(tracer.clip(area.boundary, part.clip, true)?);
            }
            total += parts.len();
            if total > limits::SEGMENTS {
                return Err(limits::too_many_segments());
            }
            tracer.regions.push(Region::filled(&parts, false, weld)?);
        }
        Ok(tracer)
    }

    /// Cuts all figures to what `page` encloses.
    pub fn crop(&mut self, page: &BezPath) -> Result<()> {
        let area = Region::filled(&self.flatten(page, true, false)?, false, self.weld)?;
        self.crop = Some(Region::filled(&area.boundary, false, self.weld)?);
        Ok(())
    }

    pub fn clips(&self, figure: &Figure) -> bool {
        figure.clip.is_some() || self.crop.is_some()
    }

    /// The edge of the fill, or the middle of the stroke. A `volume` stays closed when clipped.
    pub fn center_line(
        &self,
        figure: &Figure,
        filled: bool,
        optical: bool,
        volume: bool,
    ) -> Result<Vec<Piece>> {
        let mut pieces = self.flatten(&figure.placed(), filled, optical)?;
        if filled && figure.stroke.is_none() {
            // A lone line has no area to fill.
            pieces.retain(|piece| piece.closed);
        }
        self.visible(pieces, figure, filled || volume)
    }

    /// The two sides of a hairline would be welded together, and leave nothing.
    pub fn has_width(&self, figure: &Figure, pen: &kurbo::Stroke) -> bool {
        pen.width * figure.transform.determinant().abs().sqrt() > 4.0 * self.weld
    }

    /// The edge of the paint that `pen` lays along the figure.
    pub fn stroke(
        &self,
        figure: &Figure,
        pen: &kurbo::Stroke,
        optical: bool,
    ) -> Result<Vec<Piece>> {
        let [a, b, c, d, ..] = figure.transform.as_coeffs();
        let stretch = a.hypot(b).max(c.hypot(d));
        let extent = kurbo::Shape::bounding_box(&figure.path).size().max_side() + pen.width;
        // The stroker's own cut-offs are absolute, so it works on a copy of a standard size.
        let unit = extent / 1000.0;
        let standard = kurbo::Affine::scale(1.0 / unit) * &figure.path;
        let pen = kurbo::Stroke { width: pen.width / unit, ..pen.clone() };
        let tolerance = (0.1 * self.tolerance / (stretch * unit)).clamp(1e-5, 0.1);
        let painted = kurbo::stroke(standard, &pen, &StrokeOpts::default(), tolerance);
        let painted = figure.transform * kurbo::Affine::scale(unit) * painted;
        let area = Region::filled(&self.flatten(&painted, true, optical)?, false, self.weld)?;
        self.visible(area.boundary, figure, true)
    }

    fn flatten(&self, path: &BezPath, filled: bool, optical: bool) -> Result<Vec<Piece>> {
        flatten(path, filled, Fineness::new(self.tolerance, self.weld, optical))
    }

    fn visible(&self, pieces: Vec<Piece>, figure: &Figure, solid: bool) -> Result<Vec<Piece>> {
        let pieces = self.clip(pieces, figure.clip, solid)?;
        match &self.crop {
            Some(page) => page.clip(pieces, solid, self.weld),
            None => Ok(pieces),
        }
    }

    fn clip(
        &self,
        mut pieces: Vec<Piece>,
        mut clip: Option<usize>,
        solid: bool,
    ) -> Result<Vec<Piece>> {
        while let Some(index) = clip {
            pieces = self.regions[index].clip(pieces, solid, self.weld)?;
            clip = self.clips[index].within;
        }
        Ok(pieces)
    }
}
