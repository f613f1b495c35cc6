//! Picture files.

use std::io::{self, Write};
use std::path::Path;

use exr::prelude::{
    Encoding, Image, Layer, LayerAttributes, SpecificChannels, Vec2, WritableImage,
};
use image::RgbImage;

use super::Picture;
use crate::error::{Error, Result};
use crate::output;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Exr,
    Pfm,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => Ok(Self::Png),
            Some("exr") => Ok(Self::Exr),
            Some("pfm") => Ok(Self::Pfm),
            _ => Err(Error::in_file(path, "a picture's name must end in .png, .exr or .pfm")),
        }
    }
}

pub(super) fn png_encoder<W: Write>(
    file: W,
    (width, height): (u32, u32),
) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder
}

pub(crate) fn write_png(path: &Path, image: &RgbImage) -> Result<()> {
    output::write(path, |file| {
        let mut encoder = png_encoder(file, image.dimensions());
        // The default level would take a sixth of a quick render.
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(image.as_raw())?;
        Ok(writer.finish()?)
    })
}

impl Picture {
    pub(crate) fn write_exr(&self, path: &Path, attributes: LayerAttributes) -> Result<()> {
        let channels = SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| {
            <(f32, f32, f32)>::from(self.pixels[y * self.width + x])
        });
        let size = (self.width, self.height);
        let layer = Layer::new(size, attributes, Encoding::SMALL_LOSSLESS, channels);
        output::write(path, |file| {
            Image::from_layer(layer).write().to_buffered(file).map_err(io::Error::other)
        })
    }

    pub(crate) fn write_pfm(&self, path: &Path) -> Result<()> {
        output::write(path, |file| {
            write!(file, "PF\n{} {}\n-1.0\n", self.width, self.height)?;
            // The format stores the bottom row first.
            self.pixels.chunks(self.width).rev().try_for_each(|row| {
                let bytes = row.as_flattened().iter().flat_map(|value| value.to_le_bytes());
                file.write_all(&bytes.collect::<Vec<u8>>())
            })
        })
    }
}
