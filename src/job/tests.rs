use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::scene::settings::Integrator;

const ROOM: &str =
    "Scene(geometry: [Polyline(points: [(0, 0), (0, 4), (4, 4)], material: \"wall\")],
    materials: {\"wall\": Diffuse(albedo: Grey(0.7))}, preprocess: [],
    lights: [Point(position: (1, 2))], detectors: [(from: (3, 0), to: (3, 4))])";

fn room(text: &str, options: &RenderOptions) -> Job {
    Job::new(Scene::from_text("a.ron", text).unwrap(), options, &()).unwrap()
}

/// Cancels at its third report.
struct Impatient(AtomicU64);

impl Watcher for Impatient {
    fn cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed) >= 3
    }

    fn progress(&self, _: Phase, _: f64) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn passes_add_up_however_they_are_split_stopped_or_stored() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("saved");
    for integrator in [Integrator::Light, Integrator::Path] {
        let options = |samples| RenderOptions {
            integrator: Some(integrator),
            width: Some(260),
            samples: Some(samples),
            ..Default::default()
        };
        let (mut whole, mut first) = (room(ROOM, &options(12.0)), room(ROOM, &options(10.0)));
        whole.run(&()).unwrap();
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        one_thread.install(|| first.run(&Impatient(0.into()))).unwrap();
        assert!(first.samples() > 0.0 && !first.is_finished());
        first.save_checkpoint(&saved).unwrap();
        let mut rest = room(ROOM, &options(10.0));
        assert!(rest.resume(&saved).unwrap());
        rest.run(&()).unwrap();
        rest.add_samples(2.0).unwrap();
        rest.run(&()).unwrap();

        assert_eq!(
            (whole.film.paths, whole.film.readings.paths),
            (rest.film.paths, rest.film.readings.paths)
        );
        assert_eq!(whole.statistics().rays, first.statistics().rays + rest.statistics().rays);
        let sums = |film: &Film| {
            [film.pixels.as_flattened(), film.readings.sums.as_flattened().as_flattened()].concat()
        };
        assert!(whole.detectors()[0].power > 0.1);
        assert!(sums(&whole.film).iter().zip(sums(&rest.film)).all(|(a, b)| (a - b).abs() < 1e-9));
    }
}

#[test]
fn lights_and_materials_change_without_a_new_accelerator_and_walls_do_not() {
    let options = RenderOptions { width: Some(24), ..Default::default() };
    let first = room(ROOM, &options);
    for (old, new, shares) in [
        ("(1, 2)", "(2, 1)", true),
        ("Diffuse(albedo: Grey(0.7))", "Mirror()", true),
        ("(4, 4)", "(4, 5)", false),
        ("preprocess", "accelerator: Bvh, preprocess", false),
    ] {
        let text = ROOM.replace(old, new);
        let mut changed =
            first.changed(Scene::from_text("a.ron", &*text).unwrap(), &options, &()).unwrap();
        assert_eq!(std::ptr::eq(first.tracer(), changed.tracer()), shares, "{new}");
        let mut fresh = room(&text, &options);
        changed.run(&()).and(fresh.run(&())).unwrap();
        assert_eq!(changed.picture(), fresh.picture(), "{new}");
    }
}

#[test]
fn shards_of_a_job_merge_into_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let parts = ["0.exr", "1.exr"].map(|name| folder.path().join(name));
    let options = |shard| RenderOptions { width: Some(24), shard, ..Default::default() };
    for (index, path) in (0..).zip(&parts) {
        let mut job = room(ROOM, &options(Some((index, 2))));
        job.run(&()).and_then(|()| job.save(path)).unwrap();
    }
    let mut whole = room(ROOM, &options(None));
    whole.run(&()).unwrap();
    let (merged, whole) = (crate::Merged::of(&parts).unwrap(), whole.picture());
    let pairs = merged.picture().pixels().as_flattened().iter().zip(whole.pixels().as_flattened());
    assert!(merged.is_complete() && pairs.into_iter().all(|(a, b)| (a - b).abs() <= 1e-5 * b));
}

/// Has wanted the render to end for this long.
struct Late(Duration);

impl crate::integrators::Observer for Late {
    fn overdue(&self) -> Option<Duration> {
        Some(self.0)
    }
}

#[test]
fn passes_that_are_ended_in_haste_keep_their_light() {
    for integrator in [Integrator::Light, Integrator::Path] {
        let job = room(
            ROOM,
            &RenderOptions { integrator: Some(integrator), width: Some(64), ..Default::default() },
        );
        let [(calm, all), (hasty, few)] = [0, 440].map(|late| {
            let (mut film, late) = (job.setup.film(), Late(Duration::from_millis(late)));
            let rendered = crate::integrators::render(
                &job.scene,
                &job.setup,
                &mut None,
                0..60,
                &mut film,
                &late,
            )
            .unwrap();
            (film.pixels.as_flattened().iter().sum::<f64>(), rendered.tally.rays)
        });
        assert!(
            (hasty / calm - 1.0).abs() < 0.02 && 3 * few < all,
            "{hasty} for {calm}, {few} rays for {all}"
        );
    }
}
