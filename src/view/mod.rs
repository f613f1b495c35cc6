//! The live view: a page in the browser, on the real engine.
//!
//! ```text
//! page ──requests──▶ server ──▶ desk (the scene's text, its history and file) ──orders──▶ easel (renders)
//!   ▲                  │                         │                                          │
//!   └──────────────────┴──────── outbox ◀────────┴──────────────────────────────────────────┘
//! ```
//!
//! The page sends numbers and choices, never a scene's text or a path, so it can name no file or plugin.

mod darkroom;
mod desk;
mod document;
mod easel;
mod edits;
mod lights;
mod order;
mod outbox;
mod request;
mod server;
mod state;
mod study;

use std::path::Path;

use crate::accel::TracerOptions;
use crate::error::Result;
use crate::geometry::Point;
use crate::job::view_of;
use crate::optics::Light;
use crate::report::pair;
use crate::scene::{Scene, Text};
use crate::{ray_optics, survey};
use desk::Desk;
use document::Document;
pub(crate) use server::Server;

/// How a view begins.
pub(crate) struct Opening<'a> {
    pub input: &'a Path,
    /// Guess nothing about a drawing.
    pub plain: bool,
    /// These replace the scene's lights, as an edit.
    pub lights: &'a [Point],
    pub sun: Option<f64>,
    /// Its plugins are the only ones that the page can choose from.
    pub tracer: TracerOptions,
}

impl Opening<'_> {
    /// Loads the input and listens on `port` of the loopback interface; on any free one for 0.
    pub fn listen(self, port: u16) -> Result<Server> {
        let is_scene = crate::input::files::extension(self.input) == "ron";
        let mut document = if is_scene {
            Document::open(self.input)?
        } else {
            Document::beside(self.input, self.propose()?)
        };
        let scene = Scene::from_text(document.path(), document.text().0.clone())?;
        if !self.lights.is_empty()
            || ((is_scene || ray_optics::suits(self.input)) && self.sun.is_some())
        {
            let size = view_of(&scene, &scene.description.lights).longer_side();
            let lamps =
                self.lights.iter().map(|&at| format!("Point(position: {})", pair(at, 1e-9 * size)));
            let mut text = document.text().clone();
            while text.switch_off("lights.0").is_some() {}
            for light in
                lamps.chain(self.sun.iter().flat_map(|&sun| Light::daylight(sun, 2.0 / size)))
            {
                text.push("lights", &light);
            }
            document.change(text, false);
        }
        let scene = scene.revised(document.text())?;
        Server::bind(port, Desk::start(document, scene, self.tracer)?)
    }

    fn propose(&self) -> Result<Text> {
        if !self.plain && self.lights.is_empty() && survey::suits(self.input) {
            return Ok(Text(survey::propose(self.input, None, self.sun)?.text));
        }
        let scene = Scene::load(self.input)?;
        if let Some(translation) = scene.proposal {
            return Ok(Text(translation));
        }
        let view = view_of(&scene, &[]);
        let name = self.input.file_name().unwrap_or_default().to_string_lossy();
        survey::plain(&scene, &name, view, self.sun).map(Text)
    }
}
