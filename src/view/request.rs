//! All that a page can ask for. `page/messages.d.ts` has the same in TypeScript.

use serde::Deserialize;

use crate::geometry::{Bounds, Point};

/// A place, as `[x, y]`.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(try_from = "[f64; 2]")]
pub(super) struct Spot(pub Point);

impl TryFrom<[f64; 2]> for Spot {
    type Error = &'static str;

    fn try_from(place: [f64; 2]) -> Result<Self, Self::Error> {
        place
            .iter()
            .all(|value| value.abs() <= 1e15)
            .then_some(Self(place.into()))
            .ok_or("this place is too far away")
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Letter {
    /// Comes back with the answers.
    pub serial: u64,
    pub request: Request,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Request {
    Show {
        wish: Wish,
    },
    /// An edit replaces the one before it if both have one `gesture`. So a drag is one step to undo.
    Edit {
        edit: Edit,
        gesture: u64,
        dragging: bool,
    },
    Undo {},
    Redo {},
    Save {},
    /// Takes the files as they are, and drops the edits.
    Reload {},
    Probe {
        at: Spot,
    },
    Pick {
        at: Spot,
        reach: f64,
    },
}

/// What the page looks at. None of it is saved.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(super) struct Wish {
    /// Two corners. Without them, it is the scene's own view.
    pub view: Option<[Spot; 2]>,
    pub width: u32,
    pub overlay: Overlay,
    /// Where a ray starts, and a point that it passes.
    pub ray: Option<[Spot; 2]>,
}

impl Wish {
    pub fn bounds(&self) -> Option<Bounds> {
        self.view.map(|corners| Bounds::around(corners.map(|corner| corner.0)))
    }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub(super) enum Overlay {
    None,
    Cells,
    Cost,
}

#[derive(Deserialize)]
#[serde(tag = "change", rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Edit {
    AddLight {
        kind: LightKind,
        at: Spot,
        direction: f64,
    },
    Light {
        index: usize,
        values: LightValues,
    },
    Daylight {
        on: bool,
    },
    Remove {
        list: List,
        index: usize,
    },
    /// Turns a shape about its middle, and moves it.
    Move {
        entry: usize,
        by: Spot,
        turn: f64,
    },
    /// `makeup` is a role, a material of the scene's, or one of the stock.
    Shape {
        entry: usize,
        makeup: String,
    },
    /// The same for all that share one trait of the shape that was picked last.
    Rule {
        shared: usize,
        makeup: String,
    },
    Cut {
        from: Spot,
        to: Spot,
        glazed: bool,
    },
    Detector {
        from: Spot,
        to: Spot,
    },
    Brightness {
        stops: f64,
    },
    FalseColor {
        on: bool,
    },
    View {
        min: Spot,
        max: Spot,
    },
    Accelerator {
        name: String,
    },
    Level {
        name: String,
    },
    Preprocessor {
        name: String,
        on: bool,
    },
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) enum LightKind {
    Point,
    Spot,
    Beam,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LightValues {
    pub position: Option<Spot>,
    pub direction: Option<f64>,
    pub spread: Option<f64>,
    pub width: Option<f64>,
    pub strength: Option<f64>,
    pub color: Option<[u8; 3]>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum List {
    Lights,
    Geometry,
    Openings,
    Detectors,
}

impl List {
    pub fn field(self) -> &'static str {
        ["lights", "geometry", "openings", "detectors"][self as usize]
    }
}
