//! Choosing an accelerator, and counting its operations.

use flatlight_rays::{ErrorKind, Level, Ray, Segment, Tracer, TracerOptions};

use crate::tracers;

fn fence() -> Vec<Segment> {
    (0..20).map(f64::from).map(|x| Segment::new((x, x.sin()), (x + 0.3, 3.0 + x.cos()))).collect()
}

fn options(change: impl FnOnce(&mut TracerOptions)) -> TracerOptions {
    let mut options = TracerOptions::default();
    change(&mut options);
    options
}

fn rays() -> Vec<Ray> {
    (0..200).map(f64::from).map(|at| Ray::new((0.09 * at, 1.2), (at.cos(), at.sin()))).collect()
}

fn cost(options: &TracerOptions) -> u64 {
    let tracer = Tracer::with_options(&fence(), options).unwrap();
    tracer.cast_counted(&rays()).unwrap().iter().map(|ray| ray.total()).sum()
}

#[test]
fn counting_changes_no_hit_and_a_ray_s_count_is_its_own() {
    for (kind, tracer) in tracers(&fence()) {
        for (ray, counted) in rays().iter().zip(tracer.cast_counted(&rays()).unwrap()) {
            assert_eq!(counted.hit(), tracer.cast(ray), "{kind:?}");
            assert_eq!(counted.operations().len(), tracer.counters().len());
            assert_eq!(counted.operations(), tracer.cast_counted(&[*ray]).unwrap()[0].operations());
            assert!(counted.total() > 0, "{kind:?}");
        }
    }
}

#[test]
fn the_level_and_the_node_cost_shape_the_structure() {
    assert_ne!(cost(&options(|_| {})), cost(&options(|it| it.level = Some(Level::Cdt))));
    let tree = |node_cost| {
        options(|it| (it.accelerator, it.node_cost) = (Some("bvh".into()), Some(node_cost)))
    };
    assert_ne!(cost(&tree(0.25)), cost(&tree(100.0)));
}

#[test]
fn a_cache_keeps_one_mesh_for_each_seed() {
    let folder = tempfile::tempdir().unwrap();
    let cached =
        |seed| cost(&options(|it| (it.cache, it.seed) = (Some(folder.path().into()), seed)));
    assert_eq!(cached(None), cached(Some(0)));
    cached(Some(1));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn bad_options_tell_their_kind() {
    let free_nodes =
        options(|it| (it.accelerator, it.node_cost) = (Some("kd-tree".into()), Some(0.0)));
    for (options, kind, words) in [
        (options(|it| it.accelerator = Some("octree".into())), ErrorKind::Plugin, "`octree`"),
        (options(|it| it.plugins = vec!["missing.so".into()]), ErrorKind::Read, "missing.so"),
        (options(|it| it.plugins = vec!["Cargo.toml".into()]), ErrorKind::Plugin, "Cargo.toml"),
        (options(|it| it.effort = Some(f64::NAN)), ErrorKind::Invalid, "`effort`"),
        (options(|it| it.effort = Some(-1.0)), ErrorKind::Invalid, "`effort`"),
        (options(|it| it.node_cost = Some(1.0)), ErrorKind::Invalid, "kd-tree"),
        (free_nodes, ErrorKind::Invalid, "0.25"),
    ] {
        let error = Tracer::with_options(&fence(), &options).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
        assert_eq!(error.place().map(|place| &place.file), options.plugins.first());
    }
    let far = Tracer::new(&[Segment::new((0.0, 0.0), (1e20, 0.0))]).unwrap_err();
    assert_eq!(far.kind(), ErrorKind::Limit);
}
