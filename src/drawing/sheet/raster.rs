//! PNG, JPEG and WebP images.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageReader, imageops};
use kurbo::Affine;
use resvg::tiny_skia::{
    FilterQuality, Paint, Pattern, Pixmap, PixmapRef, Rect, SpreadMode, Transform,
};

use super::narrowed;
use crate::input::limits::IMAGE_PIXELS;

fn unreadable(cause: impl std::fmt::Display) -> String {
    format!("cannot read the image as PNG, JPEG or WebP: {cause}")
}

fn decoder(encoded: &[u8]) -> Result<impl ImageDecoder, String> {
    let reader =
        ImageReader::new(Cursor::new(encoded)).with_guessed_format().map_err(unreadable)?;
    let decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > IMAGE_PIXELS {
        return Err(format!("the image has more than {IMAGE_PIXELS} pixels, the limit"));
    }
    Ok(decoder)
}

/// What the header shows to be wrong.
pub(crate) fn check_image(encoded: &[u8]) -> Result<(), String> {
    decoder(encoded).map(drop)
}

/// `to_pixels` places a unit square that holds the image.
pub(super) fn paint(encoded: &[u8], canvas: &mut Pixmap, to_pixels: Affine) -> Result<(), String> {
    let mut decoder = decoder(encoded)?;
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    image.apply_orientation(orientation);
    let mut image = image.into_rgba8();
    for [color @ .., alpha] in
        image.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < 255)
    {
        *color = color.map(|value| (u16::from(value) * u16::from(*alpha) / 255) as u8);
    }
    // Sampling would skip most of a much finer image's pixels, so they are averaged first.
    let [a, b, c, d, ..] = to_pixels.as_coeffs();
    let needed = |shown: f64, own: u32| match shown.round().max(1.0) as u32 {
        shown if own / 2 >= shown => shown,
        _ => own,
    };
    let (width, height) = (needed(a.hypot(b), image.width()), needed(c.hypot(d), image.height()));
    if (width, height) != image.dimensions() {
        image = imageops::thumbnail(&image, width, height);
    }
    let pixels = PixmapRef::from_bytes(&image, width, height);
    let (pixels, area) = (pixels.zip(Rect::from_xywh(0.0, 0.0, width as f32, height as f32)))
        .ok_or_else(|| unreadable("it is empty"))?;
    let shader =
        Pattern::new(pixels, SpreadMode::Pad, FilterQuality::Bilinear, 1.0, Transform::identity());
    let to_unit = Affine::scale_non_uniform(1.0 / f64::from(width), 1.0 / f64::from(height));
    canvas.fill_rect(
        area,
        &Paint { shader, ..Paint::default() },
        narrowed(to_pixels * to_unit),
        None,
    );
    Ok(())
}
