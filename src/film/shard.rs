//! A share of a render's passes, as an ordinary EXR with a record of what it holds.
//!
//! The record is JSON in the text attribute `flatlight`. The coverage of drawn walls, if any, is
//! deflated in the attribute `flatlightWalls`, and the floor's colours in `flatlightFloor`.

use std::io::{Read, Write};
use std::ops::Range;
use std::path::Path;

use exr::prelude::{AttributeValue, LayerAttributes, Text, Vec2, read_first_rgba_layer_from_file};
use flate2::{Compression, read::DeflateDecoder, write::DeflateEncoder};
use serde::{Deserialize, Serialize};

use super::{Frame, Look, Picture};
use crate::error::{Error, ErrorKind, Result};
use crate::optics::Color;
use crate::optics::color::of_filter;
use crate::scene::settings::{Image, Outline, Tone};

const VERSION: u64 = 1;
const RECORD: &str = "flatlight";
const WALLS: &str = "flatlightWalls";
const FLOOR: &str = "flatlightFloor";

/// Which part of which render a picture is.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Share {
    /// The hash of the scene and of the settings that decide its light.
    pub render: String,
    pub passes: Vec<Range<u64>>,
    /// The passes of the whole render.
    pub planned_passes: u64,
    /// Into how many shards it was cut.
    pub shards: u64,
    /// The picture is the mean of this many paths.
    pub paths: u64,
}

#[derive(Deserialize, Serialize)]
struct Record {
    version: u64,
    #[serde(flatten)]
    share: Share,
    exposure: Option<f64>,
    brightness: f64,
    /// `None` fits it to the picture.
    contrast: Option<f64>,
    tone: Tone,
    tint: [f64; 3],
    /// Colour, opacity and width.
    walls: Option<([f64; 3], f64, f64)>,
    /// The frame's origin and pitch, and whether y is up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grid: Option<([f64; 2], f64, bool)>,
}

impl Share {
    /// The passes of shard `index`.
    pub fn passes_of(index: u64, shards: u64, planned_passes: u64) -> Range<u64> {
        let start = |index: u64| {
            (u128::from(planned_passes) * u128::from(index) / u128::from(shards)) as u64
        };
        start(index)..start(index + 1)
    }

    pub fn write(&self, path: &Path, picture: &Picture, look: &Look) -> Result<()> {
        let (settings, linear) =
            (&look.settings, |color| of_filter(color, None).channels().map(f64::from));
        let record = Record {
            version: VERSION,
            share: self.clone(),
            exposure: settings.exposure,
            brightness: settings.brightness,
            contrast: (!settings.fit_contrast).then_some(settings.contrast),
            tone: settings.tone,
            tint: linear(settings.tint),
            grid: look.grid.map(|frame| (frame.origin.into(), frame.pitch, frame.y_up)),
            walls: settings.walls.map(|style| (linear(style.color), style.opacity, style.width)),
        };
        let record = serde_json::to_vec(&record).map_err(|cause| Error::in_file(path, cause))?;
        let mut attributes = LayerAttributes::default();
        attributes
            .other
            .insert(RECORD.into(), AttributeValue::Text(Text::from_slice_unchecked(&record)));
        let layers = [(WALLS, &look.wall_coverage[..]), (FLOOR, look.floor.as_flattened())];
        for (name, layer) in layers.into_iter().filter(|(_, layer)| !layer.is_empty()) {
            let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
            let bytes = encoder.write_all(layer).and_then(|()| encoder.finish());
            let bytes = bytes.map_err(|cause| Error::in_file(path, cause))?.into();
            attributes
                .other
                .insert(name.into(), AttributeValue::Custom { kind: "deflated".into(), bytes });
        }
        picture.write_exr(path, attributes)
    }

    /// Reads a shard's header, without its pixels.
    pub fn read(path: &Path) -> Result<(Self, Look)> {
        let meta = exr::meta::MetaData::read_from_file(path, true)
            .map_err(|cause| unreadable(path, cause))?;
        let attribute = |name| meta.headers.first()?.own_attributes.other.get(&Text::from(name));
        let Some(AttributeValue::Text(text)) = attribute(RECORD) else {
            return Err(Error::in_file(
                path,
                "this picture is not a shard: render it with --shard I/N",
            ));
        };
        let json: serde_json::Value =
            serde_json::from_slice(text.bytes()).map_err(|cause| unreadable(path, cause))?;
        if json["version"] != VERSION {
            let found = &json["version"];
            return Err(Error::in_file(
                path,
                format_args!("this shard has format {found}; merge it with a newer flatlight"),
            ));
        }
        let record: Record =
            serde_json::from_value(json).map_err(|cause| unreadable(path, cause))?;
        let (share, pixels) = (record.share, meta.headers[0].layer_size.area());
        let is_in_plan =
            |passes: &Range<u64>| passes.start <= passes.end && passes.end <= share.planned_passes;
        if share.shards == 0 || !share.passes.iter().all(is_in_plan) || pixels > super::MOST_PIXELS
        {
            return Err(unreadable(path, "its record makes no sense"));
        }
        let layer = |name, length: usize| {
            let mut layer = Vec::new();
            if let Some(AttributeValue::Custom { bytes, .. }) = attribute(name) {
                let mut inflated = DeflateDecoder::new(&bytes[..]).take(length as u64);
                inflated.read_to_end(&mut layer).map_err(|cause| unreadable(path, cause))?;
            }
            Ok::<_, Error>(layer)
        };
        let wall_coverage = layer(WALLS, pixels)?;
        let floor = layer(FLOOR, 3 * pixels)?.as_chunks().0.to_vec();
        let Vec2(width, height) = meta.headers[0].layer_size;
        let grid = (record.grid).map(|(origin, pitch, y_up)| Frame {
            origin: origin.into(),
            pitch,
            width,
            height,
            y_up,
        });
        let color = |[red, green, blue]: [f64; 3]| Color::Rgb(red, green, blue);
        let settings = Image {
            exposure: record.exposure,
            brightness: record.brightness,
            contrast: record.contrast.unwrap_or(1.0),
            fit_contrast: record.contrast.is_none(),
            tone: record.tone,
            tint: color(record.tint),
            walls: record.walls.map(|(ink, opacity, width)| Outline {
                color: color(ink),
                opacity,
                width,
            }),
            ..Image::default()
        };
        Ok((share, Look { settings, wall_coverage, floor, grid }))
    }
}

pub(super) fn read_pixels(path: &Path) -> Result<Picture> {
    let blank = |Vec2(width, height), _: &_| Picture {
        width,
        height,
        pixels: vec![[f32::NAN; 3]; width * height],
    };
    let set = |picture: &mut Picture,
               Vec2(x, y): Vec2<usize>,
               (red, green, blue, _): (f32, f32, f32, f32)| {
        picture.pixels[y * picture.width + x] = [red, green, blue];
    };
    let image = read_first_rgba_layer_from_file(path, blank, set)
        .map_err(|cause| unreadable(path, cause))?;
    let picture = image.layer_data.channel_data.pixels;
    if !picture.pixels.as_flattened().iter().all(|value| value.is_finite()) {
        return Err(unreadable(path, "some of its pixels are missing"));
    }
    Ok(picture)
}

fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::in_file(path, format_args!("cannot read the shard: {cause}")).with_kind(ErrorKind::Read)
}
