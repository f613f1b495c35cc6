//! Materials, one file each.
//!
//! To add one, write a file with a struct of its parameters that is a [`Substance`], and name it below.

use std::sync::Arc;

use super::color::{Color, Rgb};
use super::kinds::kinds;
use super::surfaces::{Bounce, Lambertian, Response, Scatter, Setting};
use super::volumes::Volume;
use super::{Formula, Polarization};
use crate::geometry::Point;

macro_rules! materials {
    ($($file:ident :: $kind:ident,)*) => {
        kinds! {
            /// A material as it is written.
            Material { $($file::$kind,)* }
        }

        /// What light meets at a wall.
        #[derive(Clone, Debug)]
        #[repr(u8)]
        pub(crate) enum Surface {
            $($kind(<$file::$kind as Substance>::Surface),)*
        }

        impl Material {

            pub fn surface(&self, paint: Paint) -> Surface {
                match self {
                    $(Self::$kind(material) => Surface::$kind(material.surface(paint)),)*
                }
            }

            /// What fills a closed shape of it, or else what is wrong with it.
            pub fn filler(&self, paint: Paint) -> Option<Result<Filler, String>> {
                match self {
                    $(Self::$kind(material) => material.filler(paint),)*
                }
            }

            /// Whether a closed shape of it is filled.
            pub fn is_volume(&self) -> bool {
                match self {
                    $(Self::$kind(_) => <$file::$kind>::IS_VOLUME,)*
                }
            }
        }

        impl Scatter for Surface {
            #[inline(always)]
            fn sample(
                &self,
                from: Point,
                setting: Setting,
                lobe: impl FnOnce() -> f64,
                angle: impl FnOnce() -> f64,
            ) -> Option<Bounce> {
                match self {
                    $(Self::$kind(surface) => surface.sample(from, setting, lobe, angle),)*
                }
            }

            #[inline]
            fn turn(
                &self,
                from: Point,
                setting: Setting,
                lobe: impl FnOnce() -> f64,
                angle: impl FnOnce() -> f64,
            ) -> Option<Bounce> {
                match self {
                    $(Self::$kind(surface) => surface.turn(from, setting, lobe, angle),)*
                }
            }

            #[inline]
            fn respond(&self, from: Point, to: Point, setting: Setting) -> Option<Response> {
                match self {
                    $(Self::$kind(surface) => surface.respond(from, to, setting),)*
                }
            }

            #[inline]
            fn spreads(&self) -> bool {
                match self {
                    $(Self::$kind(surface) => surface.spreads(),)*
                }
            }

            fn has_images(&self) -> bool {
                match self {
                    $(Self::$kind(surface) => surface.has_images(),)*
                }
            }

            #[inline]
            fn is_spectral(&self) -> bool {
                match self {
                    $(Self::$kind(surface) => surface.is_spectral(),)*
                }
            }

            #[inline]
            fn transparency(&self, cos: f64, setting: Setting) -> (Rgb, Polarization) {
                match self {
                    $(Self::$kind(surface) => surface.transparency(cos, setting),)*
                }
            }
        }
    };
}

materials! {
    diffuse::Diffuse,
    mirror::Mirror,
    conductor::Conductor,
    glass::Glass,
    medium::Medium,
    pane::Pane,
    translucent::Translucent,
    mix::Mix,
    ideal_lens::IdealLens,
    ideal_mirror::IdealMirror,
    splitter::Splitter,
    filter::Filter,
    dichroic::Dichroic,
    grating::Grating,
    polarizer::Polarizer,
}

/// What `FromSvg` means for a shape, in 8-bit sRGB.
type Paint = Option<[u8; 3]>;

pub(crate) trait Substance {
    type Surface: Scatter;

    /// Whether [`Self::filler`] gives anything.
    const IS_VOLUME: bool = false;

    fn surface(&self, paint: Paint) -> Self::Surface;

    fn filler(&self, _paint: Paint) -> Option<Result<Filler, String>> {
        None
    }
}

pub(crate) struct Filler {
    pub volume: Volume,
    /// Its surface against another index.
    pub edge: Surface,
    /// What an open line of the material is, if anything.
    pub sheet: Option<Surface>,
    /// A formula of the place that multiplies its index, and the step to take through it.
    pub grade: Option<(Arc<Formula>, Option<f64>)>,
}

impl Material {
    /// Whether the exact shape of its curves matters.
    pub fn is_optical(&self) -> bool {
        !matches!(self, Self::Diffuse(_))
    }

    /// Of an ideal lens or mirror, whose axis goes through the middle of its line.
    pub fn focal_length(&self) -> Option<f64> {
        match self {
            Self::IdealLens(lens) => Some(lens.focal_length),
            Self::IdealMirror(mirror) => Some(mirror.focal_length),
            Self::Mix(mix) => mix.0.iter().find_map(|(_, part)| part.focal_length()),
            _ => None,
        }
    }

    pub fn is_graded(&self) -> bool {
        matches!(self, Self::Glass(glass) if glass.is_graded())
    }
}

/// What a shape with no material is made of.
impl Default for Material {
    fn default() -> Self {
        Self::Diffuse(diffuse::Diffuse { albedo: Color::Grey(0.7) })
    }
}

impl Surface {
    /// Between volumes of one index: nothing happens.
    pub const CLEAR: Self = Self::Medium(medium::Clear);

    /// The part of a mixture that a path meets.
    #[inline]
    pub fn part(&self, u: impl FnOnce() -> f64) -> &Self {
        match self {
            Self::Mix(mixture) => mixture.part(u()),
            _ => self,
        }
    }

    /// Whether it lies between volumes of different indices.
    #[inline]
    pub fn is_interface(&self) -> bool {
        matches!(self, Self::Glass(_))
    }

    /// Whether light that crosses it is bent by the indices.
    #[inline]
    pub fn refracts(&self) -> bool {
        matches!(self, Self::Glass(_) | Self::Pane(_) | Self::Grating(_))
    }

    /// Whether it or a part of it [refracts](Self::refracts).
    #[inline]
    pub fn may_refract(&self) -> bool {
        match self {
            Self::Mix(mixture) => mixture.parts.iter().any(|(_, part)| part.refracts()),
            _ => self.refracts(),
        }
    }

    pub fn polarizes(&self) -> bool {
        match self {
            Self::Mix(mixture) => mixture.parts.iter().any(|(_, part)| part.polarizes()),
            _ => matches!(self, Self::Polarizer(_)),
        }
    }

    /// The shares of the light that it diffuses back, and through.
    pub fn diffused(&self) -> [Rgb; 2] {
        if let Self::Mix(mixture) = self {
            let add = |sum: [Rgb; 2], (share, part): &(f32, Self)| {
                [0, 1].map(|side| sum[side] + part.diffused()[side] * *share)
            };
            return mixture.parts.iter().fold([Rgb::BLACK; 2], add);
        }
        self.lambertian().map_or([Rgb::BLACK; 2], |matt| {
            [1.0 - matt.transmission, matt.transmission].map(|share| matt.albedo * share as f32)
        })
    }

    /// Whether it is known to let no light through.
    pub fn is_opaque(&self) -> bool {
        match self {
            Self::Mix(mixture) => mixture.parts.iter().all(|(_, part)| part.is_opaque()),
            _ => matches!(self, Self::Diffuse(_) | Self::Mirror(_) | Self::Conductor(_)),
        }
    }

    /// All of it, if it only diffuses.
    #[inline]
    pub fn lambertian(&self) -> Option<&Lambertian> {
        match self {
            Self::Diffuse(surface) | Self::Translucent(surface) => Some(surface),
            _ => None,
        }
    }
}
