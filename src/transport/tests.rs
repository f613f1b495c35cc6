use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::scene::settings::Integrator;

/// Cancels once so many passes have begun.
struct Impatient(AtomicU64);

impl Observer for Impatient {
    fn cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed) >= 3
    }

    fn advance(&self, passes: u64) {
        self.0.fetch_add(passes, Ordering::Relaxed);
    }
}

#[test]
fn passes_add_up_however_they_are_split_or_stopped() {
    let text = "Scene(geometry: [Polyline(points: [(0, 0), (0, 4), (4, 4)])], lights: [Point(position: (1, 2))],
        detectors: [(from: (3, 0), to: (3, 4))])";
    let scene = Scene::from_text("a.ron", text).unwrap();
    let tracer = scene.tracer(&crate::AcceleratorKind::Bvh.into()).unwrap();
    for integrator in [Integrator::Light, Integrator::Path] {
        let options =
            RenderOptions { integrator: Some(integrator), width: Some(260), ..Default::default() };
        let mut plan = Plan::new(&scene, &options).unwrap();
        plan.measures.detectors = true;
        let renderer = Renderer::new(&scene, &tracer, plan).unwrap();
        let (mut whole, mut pieces) = (renderer.film(), renderer.film());
        renderer.render(0..7, &mut whole, &()).unwrap();

        renderer.render(6..7, &mut pieces, &()).unwrap();
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let stopped =
            one_thread.install(|| renderer.render(0..6, &mut pieces, &Impatient(0.into())));
        let next = stopped.unwrap().next_pass;
        assert!((3..6).contains(&next));
        renderer.render(next..6, &mut pieces, &()).unwrap();

        assert_eq!((whole.paths, whole.readings.paths), (pieces.paths, pieces.readings.paths));
        let sums = |film: &crate::film::Film| {
            [film.pixels.as_flattened(), film.readings.sums.as_flattened().as_flattened()].concat()
        };
        assert!(whole.readings.estimate(0..32).luminance > 0.1);
        assert!(sums(&whole).iter().zip(sums(&pieces)).all(|(a, b)| (a - b).abs() < 1e-9));
    }
}
