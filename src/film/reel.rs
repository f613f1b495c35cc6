//! Pictures of one size, gathered into an animated PNG or GIF.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use image::RgbImage;

use super::files::png_encoder;
use super::palette::{Census, Palette};
use crate::error::{Error, ErrorKind, Result};
use crate::input::files::extension;
use crate::output::{self, AtomicFile};

/// The pictures wait on disk, since a GIF's palette depends on them all.
pub(crate) struct Reel {
    spool: File,
    size: (u32, u32),
    count: u32,
}

impl Reel {
    pub fn new() -> Result<Self> {
        Ok(Self { spool: tempfile::tempfile().map_err(cannot_spool)?, size: (0, 0), count: 0 })
    }

    pub fn push(&mut self, image: &RgbImage) -> Result<()> {
        (self.size, self.count) = (image.dimensions(), self.count + 1);
        self.spool.write_all(image.as_raw()).map_err(cannot_spool)
    }

    /// A GIF if the name says so, and otherwise a PNG. It loops.
    pub fn write(&self, path: &Path, frames_a_second: f64) -> Result<()> {
        output::write(path, |file| match &extension(path)[..] {
            "gif" => self.write_gif(file, (100.0 / frames_a_second).round() as u16),
            _ => self.write_png(file, (1000.0 / frames_a_second).round() as u16),
        })
    }

    fn play(&self, mut show: impl FnMut(&RgbImage) -> io::Result<()>) -> io::Result<()> {
        let (mut spool, mut image) = (&self.spool, RgbImage::new(self.size.0, self.size.1));
        spool.rewind()?;
        (0..self.count).try_for_each(|_| {
            spool.read_exact(&mut image)?;
            show(&image)
        })
    }

    fn write_png(&self, file: &mut AtomicFile, milliseconds: u16) -> io::Result<()> {
        let mut encoder = png_encoder(file, self.size);
        encoder.set_animated(self.count, 0)?;
        encoder.set_frame_delay(milliseconds, 1000)?;
        let mut writer = encoder.write_header()?;
        self.play(|image| Ok(writer.write_image_data(image.as_raw())?))?;
        Ok(writer.finish()?)
    }

    fn write_gif(&self, file: &mut AtomicFile, centiseconds: u16) -> io::Result<()> {
        let (Ok(width), Ok(height)) = (self.size.0.try_into(), self.size.1.try_into()) else {
            return Err(io::Error::other("a GIF has at most 65535 pixels a side"));
        };
        let mut census = Census::new(self.count);
        self.play(|image| {
            census.add(image);
            Ok(())
        })?;
        let mut palette = Palette::of(&census);
        let mut encoder = gif::Encoder::new(file, width, height, palette.colors.as_flattened())
            .map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        self.play(|image| {
            let frame =
                gif::Frame::from_indexed_pixels(width, height, palette.indices(image), None);
            encoder
                .write_frame(&gif::Frame { delay: centiseconds, ..frame })
                .map_err(io::Error::other)
        })?;
        encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}

fn cannot_spool(cause: io::Error) -> Error {
    let cause = format!("cannot keep the frames of an animation here: {cause}");
    Error::in_file(&std::env::temp_dir(), cause).with_kind(ErrorKind::Write)
}
