//! Tells the formats apart, and hands a file to its reader.

use std::path::Path;

use kurbo::Affine;

use super::{Drawing, dxf, svg, triangle, vtt};
use crate::error::{Error, Result};
use crate::input::text::TextFile;
use crate::input::{files, limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Svg,
    Dxf,
    Vtt,
    Poly,
}

impl Format {
    /// For messages.
    pub const ALL: &str = "a drawing (.svg, .svgz, .dxf), a battle map (.dd2vtt, .uvtt, .df2vtt) \
                           or a Triangle file (.poly, .node)";

    /// By the extension.
    pub fn of(path: &Path) -> Option<Self> {
        match &files::extension(path)[..] {
            "svg" | "svgz" | "gz" => Some(Self::Svg),
            // Opening a DWG says how to convert it.
            "dxf" | "dwg" => Some(Self::Dxf),
            "dd2vtt" | "uvtt" | "df2vtt" => Some(Self::Vtt),
            "poly" | "node" => Some(Self::Poly),
            _ => None,
        }
    }

    /// The name of its entry in a scene.
    pub fn entry(self) -> &'static str {
        match self {
            Self::Svg => "Svg",
            Self::Dxf => "Dxf",
            Self::Vtt => "Vtt",
            Self::Poly => "Poly",
        }
    }

    pub fn open(self, path: &Path) -> Result<TextFile> {
        self.decode(path, files::read_bytes(path)?)
    }

    pub fn decode(self, path: &Path, bytes: Vec<u8>) -> Result<TextFile> {
        match self {
            Self::Dxf if bytes.starts_with(b"AC1") => Err(Error::in_file(
                path,
                "this is a DWG file, which is not read; save it as DXF in your CAD program, or \
                 convert it with the ODA File Converter or LibreDWG's `dwg2dxf`",
            )),
            Self::Dxf => dxf::decode(path, bytes),
            _ => TextFile::decode(path, bytes, limits::FILE_BYTES),
        }
    }

    /// `placement` leads from the file's coordinates to the world.
    pub fn read(
        self,
        file: &TextFile,
        placement: Affine,
        options: svg::Options,
    ) -> Result<Drawing> {
        let drawing = match self {
            Self::Svg => svg::read(file, placement, options),
            Self::Dxf => dxf::read(file, placement),
            Self::Vtt => vtt::read(file, placement),
            Self::Poly => {
                triangle::read(file, placement, || files::read(&files::sibling(&file.path, "node")))
            }
        };
        Ok(Drawing { format: self.entry(), ..drawing? })
    }
}

/// A drawing of any format, in its own coordinates.
pub(crate) fn read(path: &Path) -> Result<Drawing> {
    let format = Format::of(path).unwrap_or(Format::Svg);
    format.read(&format.open(path)?, Affine::IDENTITY, svg::Options::default())
}
