//! What library users will pass sooner or later.

use flatlight_rays::{Hit, Ray, Segment, Tracer};

use crate::scenes::{lattice, random, star};
use crate::tracers;

#[test]
fn unsound_rays_hit_nothing() {
    let sound = Ray::new((0.0, 0.0), (1.0, 0.3));
    for (kind, tracer) in tracers(&star(&mut random(1))) {
        let located = tracer.locate(&sound);
        let rays = [
            Ray::new((0.0, 0.0), (0.0, 0.0)),
            Ray::new((f64::NAN, 0.0), (1.0, 0.0)),
            Ray::new((f64::INFINITY, 0.0), (-1.0, 0.0)),
            Ray::new((1e300, 1e300), (1.0, 1.0)),
            located.toward((f64::NAN, 1.0)),
            located.with_limit(f64::NAN),
            located.with_limit(-1.0),
            tracer.bounce(&sound, &Hit::MISS, (1.0, 0.0)),
        ];
        let (mut hits, mut blocked) = (Vec::new(), Vec::new());
        tracer.cast_batch(&rays, &mut hits);
        tracer.occluded_batch(&rays, &mut blocked);
        assert_eq!((hits, blocked), (vec![Hit::MISS; 8], vec![false; 8]), "{kind:?}");
        assert!(rays.iter().all(|ray| !tracer.cast(ray).is_hit()), "{kind:?}");
    }
}

#[test]
fn directions_may_have_any_length() {
    for (kind, tracer) in tracers(&[Segment::new((3.0, -9.0), (3.0, 9.0))]) {
        for length in [1e-300, 1e-3, 1e300] {
            let distance =
                tracer.cast(&Ray::new((0.0, 0.0), (3.0 * length, 4.0 * length))).distance();
            assert!((distance - 5.0).abs() < 1e-14, "{kind:?}: {distance}");
        }
    }
}

#[test]
fn no_segments_stop_nothing_and_bad_ones_are_named() {
    for (kind, tracer) in tracers(&[]) {
        assert_eq!(tracer.cast(&Ray::new((0.5, 0.5), (1.0, 0.0))), Hit::MISS, "{kind:?}");
    }
    let walls = [Segment::new((0.0, 0.0), (1.0, 0.0)), Segment::new((0.0, f64::NAN), (1.0, 0.0))];
    assert_eq!(Tracer::new(&walls).unwrap_err().to_string(), "segment 1 is not finite");
    let endless = Tracer::new(&[Segment::new((-1e200, 0.0), (1e200, 1.0))]);
    assert!(endless.unwrap_err().to_string().contains("the limit on coordinates"));
}

#[test]
fn hits_are_equal_whichever_accelerator_found_them() {
    let (all, ray) = (tracers(&star(&mut random(1))), Ray::new((0.0, 0.0), (1.0, 0.3)));
    let first = all[0].1.cast(&ray);
    assert!(first != Hit::MISS && all.iter().all(|(_, tracer)| tracer.cast(&ray) == first));
}

#[test]
fn crossing_segments_keep_their_numbers() {
    for (kind, tracer) in
        tracers(&[Segment::new((0.0, 0.0), (4.0, 4.0)), Segment::new((0.0, 4.0), (4.0, 0.0))])
    {
        let rays = [Ray::new((3.0, 2.0), (0.0, 1.0)), Ray::new((3.0, 2.0), (0.0, -1.0))];
        assert_eq!(
            rays.map(|ray| tracer.segment(&ray, &tracer.cast(&ray))),
            [Some(0), Some(1)],
            "{kind:?}"
        );
    }
}

#[test]
fn rays_and_hits_of_another_tracer_are_harmless() {
    let (large, small) = (tracers(&lattice(&mut random(2))), tracers(&star(&mut random(3))));
    let mut hits = Vec::new();
    for ((_, from), (_, to)) in large.iter().flat_map(|from| small.iter().map(move |to| (from, to)))
    {
        let rays = (0..64)
            .map(|i| from.locate(&Ray::new((0.12 * f64::from(i), 3.3), (1.0, f64::from(i)))));
        let rays: Vec<_> = rays.collect();
        let strays: Vec<_> =
            rays.iter().map(|ray| to.bounce(ray, &from.cast(ray), (1.0, 1.0))).collect();
        to.cast_batch(&[rays, strays].concat(), &mut hits);
        assert!(hits.len() == 128 && hits.iter().all(|hit| hit.distance() >= 0.0));
    }
}
