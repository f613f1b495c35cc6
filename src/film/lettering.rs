//! Text in a small font of dots, which needs no font files.

use std::convert::Infallible;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_7X13};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, Drawable, OriginDimensions, Pixel, Point, Size};
use embedded_graphics::text::{Baseline, Text};

/// The width and height of each letter, in dots.
pub(super) const LETTER: [u32; 2] =
    [FONT_7X13.character_size.width, FONT_7X13.character_size.height];

/// Gives each `dot` of `text`, counted from its top left corner.
pub(super) fn write(text: &str, dot: impl FnMut(u32, u32)) {
    let style = MonoTextStyle::new(&FONT_7X13, BinaryColor::On);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut Dots(dot));
}

struct Dots<F>(F);

impl<F> OriginDimensions for Dots<F> {
    fn size(&self) -> Size {
        Size::new(1 << 16, LETTER[1])
    }
}

impl<F: FnMut(u32, u32)> DrawTarget for Dots<F> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        pixels.into_iter().for_each(|Pixel(at, _)| (self.0)(at.x as u32, at.y as u32));
        Ok(())
    }
}
