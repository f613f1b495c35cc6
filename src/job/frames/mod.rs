//! A render for each step of a sweep, as numbered pictures or as an animation.

mod names;
mod progress;
mod series;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use self::names::{is_animation, numbered};
use self::progress::Progress;
use self::series::Series;
use super::{Input, Outputs, Reading, RenderOptions, Watcher, advice, detectors};
use crate::error::Result;
use crate::film::{Grade, Look, Picture, Reel, write_png};
use crate::input::files::extension;

/// So many frames, from all over the sweep, come first and decide the exposure.
const KEY_FRAMES: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Frames {
    /// At least 1.
    pub count: usize,
    /// In a second of an animation.
    pub rate: f64,
}

/// What is kept of a frame's job.
struct Shot {
    picture: Picture,
    look: Look,
    readings: Vec<Reading>,
}

impl Frames {
    pub fn render(
        self,
        input: &Input,
        options: &RenderOptions,
        outputs: &Outputs,
        watcher: &dyn Watcher,
    ) -> Result<()> {
        let (start, progress) = (Instant::now(), Progress::new(watcher, self.count));
        let (scene, options) = input.changeable(options, None, watcher)?;
        let options = self.outputs_of(0, outputs).measuring(&options);
        let mut series =
            Series::new((scene, options.clone()), &input.changes, self.count, |frame, scene| {
                self.outputs_of(frame, outputs).check(scene, &options)
            })?;
        let mut shoot =
            |frame| shoot(&mut series, frame, &self.outputs_of(frame, outputs), &progress);

        let mut keys = BTreeMap::new();
        // The middle one is first, and so chooses the integrator.
        for key in (0..KEY_FRAMES).map(|key| (key + KEY_FRAMES / 2) % KEY_FRAMES) {
            let frame = key * (self.count - 1) / (KEY_FRAMES - 1);
            if !keys.contains_key(&frame) {
                keys.extend(shoot(frame)?.map(|shot| (frame, shot)));
            }
        }
        let grade = is_shown(outputs).then(|| grade_of(&keys)).flatten();
        let animations: Vec<_> =
            outputs.pictures.iter().filter(|path| is_animation(path)).collect();
        let mut reel = (!animations.is_empty()).then(Reel::new).transpose()?;
        let mut readings = Vec::new();
        for frame in 0..self.count {
            let shot = keys.remove(&frame).map_or_else(|| shoot(frame), |shot| Ok(Some(shot)));
            let Some(shot) = shot? else { break };
            let stills = outputs.pictures.iter().filter(|path| !is_animation(path));
            shot.write(stills.map(|path| numbered(path, frame, self.count)), grade, reel.as_mut())?;
            readings.push(shot.readings);
        }

        let done = readings.len();
        if done < self.count {
            watcher.warn(&format!("interrupted: kept {done} of {} frames", self.count));
        }
        if done == 0 {
            return Ok(());
        }
        if let Some(reel) = &reel {
            animations.iter().try_for_each(|path| reel.write(path, self.rate))?;
        }
        if let Some(path) = &outputs.detectors {
            let values = (0..done).map(|frame| series.value_of(frame));
            detectors::write(path, values.zip(readings).collect())?;
        }
        if let Some(exposure) = grade.and_then(Grade::exposure) {
            watcher.note(&format!("exposure {exposure}"));
        }
        let (names, seconds) = (self.names(outputs, done), start.elapsed().as_secs_f64());
        let plural = if done == 1 { "" } else { "s" };
        watcher.note(&format!("wrote {names}: {done} frame{plural} in {seconds:.2} s"));
        Ok(())
    }

    /// With a frame's own names, and its share of the time.
    fn outputs_of(self, frame: usize, all: &Outputs) -> Outputs {
        let own = |path: &PathBuf| numbered(path, frame, self.count);
        let picture = |path: &PathBuf| if is_animation(path) { path.clone() } else { own(path) };
        Outputs {
            pictures: all.pictures.iter().map(picture).collect(),
            stats: all.stats.as_ref().map(own),
            diagram: all.diagram.as_ref().map(|(path, paths)| (own(path), *paths)),
            time: all.time.map(|time| time / self.count as u32),
            ..all.clone()
        }
    }

    fn names(self, outputs: &Outputs, done: usize) -> String {
        let [first, last] = [0, done - 1].map(|frame| self.outputs_of(frame, outputs));
        let span = |(first, last): (&PathBuf, &PathBuf)| match first == last {
            true => first.display().to_string(),
            false => format!("{} to {}", first.display(), last.display()),
        };
        first.named().zip(last.named()).map(span).collect::<Vec<_>>().join(", ")
    }
}

impl Outputs {
    fn named(&self) -> impl Iterator<Item = &PathBuf> {
        self.pictures.iter().chain(self.diagram.iter().map(|(path, _)| path))
    }
}

/// Whether any picture is tone mapped.
fn is_shown(outputs: &Outputs) -> bool {
    outputs.pictures.iter().any(|path| !matches!(&extension(path)[..], "exr" | "pfm"))
}

/// `None` once the watcher has cancelled.
fn shoot(
    series: &mut Series,
    frame: usize,
    outputs: &Outputs,
    progress: &Progress,
) -> Result<Option<Shot>> {
    if progress.cancelled() {
        return Ok(None);
    }
    let mut job = series.job(frame, progress)?;
    outputs.write_diagram(&job)?;
    if outputs.need_light() {
        job.run_for(
            outputs.time.map_or(Duration::MAX, |time| time.saturating_sub(job.building)),
            progress,
        )?;
    }
    if progress.cancelled() {
        return Ok(None);
    }
    progress.end_a_job();
    let look = if is_shown(outputs) { job.look().clone() } else { Look::default() };
    let readings = job.detectors();
    let warnings = job.advice().chain(readings.iter().filter_map(advice::on_reading));
    warnings.for_each(|warning| progress.warn(&format!("frame {frame}: {warning}")));
    outputs.stats.iter().try_for_each(|path| job.write_statistics(path, Duration::ZERO))?;
    Ok(Some(Shot { picture: job.picture(), look, readings }))
}

/// Of the pictures, one above the other.
fn grade_of(shots: &BTreeMap<usize, Shot>) -> Option<Grade> {
    let Shot { picture, look, .. } = shots.values().next()?;
    let pixels = shots.values().flat_map(|shot| &shot.picture.pixels).copied().collect();
    let floor: Vec<_> = shots.values().flat_map(|shot| &shot.look.floor).copied().collect();
    let stack = Picture { width: picture.width, height: picture.height * shots.len(), pixels };
    Some(Grade::of(&stack, &look.settings, &floor))
}

impl Shot {
    fn write(
        &self,
        stills: impl Iterator<Item = PathBuf>,
        grade: Option<Grade>,
        reel: Option<&mut Reel>,
    ) -> Result<()> {
        let Self { picture, look, .. } = self;
        let image = grade.map(|grade| look.show(picture, grade.under(&look.settings)));
        reel.zip(image.as_ref()).map(|(reel, image)| reel.push(image)).transpose()?;
        for path in stills {
            match &image {
                Some(image) if extension(&path) == "png" => write_png(&path, image)?,
                _ => picture.write(&path, look, None).map(drop)?,
            }
        }
        Ok(())
    }
}
