//! Answers the page's requests, and keeps the scene in step with its text and its files.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};

use serde_json::json;

use super::document::Document;
use super::easel::Easel;
use super::edits::Editor;
use super::order::{Editions, Order, Tray};
use super::outbox::Outbox;
use super::request::{Edit, Letter, Request, Wish};
use super::state;
use crate::accel::TracerOptions;
use crate::error::{Error, Result};
use crate::input::snapshot::{POLL, Snapshot};
use crate::optics::Rgb;
use crate::plugin::{Registry, Unwatched};
use crate::scene::{Picked, Scene, Text};

pub(super) enum Event {
    Opened(Arc<Outbox>),
    Letter(Arc<Outbox>, Letter),
    Closed(Arc<Outbox>),
}

/// Edits under way, and what they all start from.
struct Gesture {
    number: u64,
    text: Text,
    scene: Arc<Scene>,
}

pub(super) struct Desk {
    document: Document,
    /// The last that loaded, and its text.
    scene: Arc<Scene>,
    loaded: Text,
    /// Why the document's text does not load.
    error: Option<Error>,
    registry: Registry,
    /// Of the scene's file, and of the others.
    snapshots: [Snapshot; 2],
    has_conflict: bool,
    editions: Editions,
    gesture: Option<Gesture>,
    picked: Option<Picked>,
    tray: Arc<Tray>,
    page: Option<Arc<Outbox>>,
    serial: u64,
    wish: Option<Wish>,
    is_dragging: bool,
}

impl Desk {
    /// Starts its thread and the easel's.
    pub fn start(
        document: Document,
        scene: Scene,
        tracer: TracerOptions,
    ) -> Result<SyncSender<Event>> {
        let (registry, tray) = (tracer.registry(&Unwatched)?, Arc::new(Tray::default()));
        let easel = Easel::new(tray.clone(), tracer, state::accelerators(&registry));
        let desk = Self {
            snapshots: snapshots(&scene),
            loaded: document.text().clone(),
            document,
            scene: Arc::new(scene),
            error: None,
            registry,
            has_conflict: false,
            editions: Editions::default(),
            gesture: None,
            picked: None,
            tray,
            page: None,
            serial: 0,
            wish: None,
            is_dragging: false,
        };
        let (sender, events) = sync_channel(1024);
        std::thread::spawn(|| easel.work());
        std::thread::spawn(move || desk.work(&events));
        Ok(sender)
    }

    fn work(mut self, events: &Receiver<Event>) {
        loop {
            let first = match events.recv_timeout(POLL) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
            let batch: Vec<_> = first.into_iter().chain(events.try_iter().take(1024)).collect();
            let (artwork, mut has_news) =
                (self.editions.artwork, self.page.is_some() && self.mind_the_files());
            for (index, event) in batch.iter().enumerate() {
                let is_outrun = gesture_of(event)
                    .is_some_and(|own| batch[index + 1..].iter().find_map(gesture_of) == Some(own));
                has_news |= !is_outrun && self.handle(event);
            }
            if has_news {
                self.publish(artwork != self.editions.artwork);
            }
        }
    }

    /// Says whether the page or the easel needs to hear of it.
    fn handle(&mut self, event: &Event) -> bool {
        let is_current = |page| self.page.as_ref().is_some_and(|own| Arc::ptr_eq(own, page));
        match event {
            Event::Opened(page) => {
                self.let_go();
                page.tell("shapes", state::shapes(&self.scene));
                self.page = Some(page.clone());
                true
            }
            Event::Closed(page) if is_current(page) => {
                self.let_go();
                false
            }
            Event::Letter(page, Letter { serial, request }) if is_current(page) => {
                let is_news = !matches!(request, Request::Probe { .. } | Request::Pick { .. });
                self.serial = if is_news { *serial } else { self.serial };
                self.answer(request, page).unwrap_or_else(|error| page.notice(error));
                is_news
            }
            _ => false,
        }
    }

    /// One page at a time. The edits stay for the next.
    fn let_go(&mut self) {
        self.page.take().inspect(|page| page.close());
        (self.serial, self.wish, self.gesture, self.is_dragging) = (0, None, None, false);
        self.tray.put(None);
    }

    fn answer(&mut self, request: &Request, page: &Outbox) -> Result<()> {
        match *request {
            Request::Show { wish } => self.wish = Some(wish),
            Request::Edit { ref edit, gesture, dragging } => {
                self.is_dragging = dragging;
                self.edit(edit, gesture)?;
            }
            Request::Undo {} | Request::Redo {} => {
                self.document.step(matches!(request, Request::Undo {}));
                self.load(self.error.is_some());
            }
            Request::Save {} => {
                self.has_conflict = self.document.is_outdated();
                self.document.save()?;
                page.notice(format!("Saved {}", self.document.path().display()));
            }
            Request::Reload {} => self.reload(),
            Request::Probe { at } => {
                let fluence =
                    self.tray.fluence_at(at.0).map(|fluence| Rgb::new(fluence).luminance());
                page.tell("fluence", json!(fluence));
            }
            Request::Pick { at, reach } => {
                self.picked = self.scene.pick(at.0, reach.abs())?;
                page.tell("picked", json!(self.picked));
            }
        }
        Ok(())
    }

    /// An edit that would break the scene is refused.
    fn edit(&mut self, edit: &Edit, number: u64) -> Result<()> {
        if self.error.is_some() {
            return Err(Error::new("Mend the error in the file first"));
        }
        let earlier = self.gesture.as_ref().filter(|gesture| gesture.number == number);
        let (text, scene) = earlier
            .map_or((self.document.text(), &self.scene), |start| (&start.text, &start.scene));
        let editor = Editor {
            text: text.clone(),
            scene,
            registry: &self.registry,
            picked: self.picked.as_ref(),
        };
        let (start, edited) =
            (Gesture { number, text: text.clone(), scene: scene.clone() }, editor.apply(edit)?);
        if edited != *self.document.text() {
            let scene = self.scene.revised(&edited)?;
            self.document.change(edited, earlier.is_some());
            self.gesture = Some(start);
            self.adopt(scene, false);
        }
        Ok(())
    }

    /// Says whether any has changed.
    fn mind_the_files(&mut self) -> bool {
        let [own, others] = self.snapshots.each_ref().map(Snapshot::is_stale);
        if !(own || others) {
            return false;
        }
        self.snapshots = snapshots(&self.scene);
        self.has_conflict = self.document.is_outdated();
        if self.has_conflict && !self.document.is_edited() {
            self.reload();
        } else if others {
            self.load(true);
        }
        true
    }

    fn reload(&mut self) {
        if self.document.path().exists() {
            match Document::open(self.document.path()) {
                Ok(document) => (self.document, self.has_conflict) = (document, false),
                Err(error) => return self.error = Some(error),
            }
        }
        self.load(true);
    }

    /// Loads the document's text; `afresh` with its drawings. The last scene stays if that fails.
    fn load(&mut self, afresh: bool) {
        let text = self.document.text();
        let scene = if afresh {
            Scene::from_text(self.document.path(), text.0.clone())
        } else {
            self.scene.revised(text)
        };
        (self.gesture, self.is_dragging) = (None, false);
        match scene {
            Ok(scene) => self.adopt(scene, afresh),
            Err(error) => self.error = Some(error),
        }
    }

    fn adopt(&mut self, scene: Scene, afresh: bool) {
        let (old, new) = (&self.loaded, self.document.text());
        let differs =
            |fields: &[&str]| afresh || fields.iter().any(|field| old.get(field) != new.get(field));
        let walls = differs(&["geometry", "openings", "tolerance", "weld", "materials"]);
        let tracer = walls || differs(&["accelerator", "preprocess", "seed"]);
        let light =
            differs(&["lights", "detectors", "view", "integrator", "samples", "max_bounces"]);
        self.editions.tracer += u64::from(tracer);
        self.editions.light += u64::from(tracer || light);
        self.editions.artwork += u64::from(walls || differs(&["image.tone"]));
        if scene.files != self.scene.files {
            self.snapshots = snapshots(&scene);
        }
        (self.loaded, self.scene, self.error) = (new.clone(), Arc::new(scene), None);
    }

    fn publish(&self, has_new_walls: bool) {
        let Some(page) = self.page.clone() else { return };
        if has_new_walls {
            page.tell("shapes", state::shapes(&self.scene));
        }
        let mut state = state::describe(&self.scene, &self.loaded, &self.registry);
        state["file"] = json!({
            "name": self.document.path().file_name().unwrap_or_default().to_string_lossy(),
            "saved": self.document.is_saved(),
            "edited": self.document.is_edited(),
            "steps": self.document.can_step(),
            "error": self.error.as_ref().map(ToString::to_string),
            // So that the user can keep it.
            "conflicting": self.has_conflict.then_some(&self.document.text().0),
        });
        page.tell("state", state);
        if let Some(wish) = self.wish {
            let Self { serial, editions, is_dragging, .. } = *self;
            self.tray.put(Some(Order {
                page,
                serial,
                scene: self.scene.clone(),
                editions,
                wish,
                is_dragging,
            }));
        }
    }
}

fn snapshots(scene: &Scene) -> [Snapshot; 2] {
    let (own, others): (Vec<_>, Vec<_>) =
        scene.files.iter().cloned().partition(|file| *file == scene.path);
    [Snapshot::of(&own), Snapshot::of(&others)]
}

fn gesture_of(event: &Event) -> Option<u64> {
    match event {
        Event::Letter(_, Letter { request: Request::Edit { gesture, .. }, .. }) => Some(*gesture),
        _ => None,
    }
}
