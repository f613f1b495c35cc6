use rand::{RngExt, SeedableRng};

use super::editor::Editor;
use super::partition::Partition;
use crate::Random;
use crate::testing::{assert_consistent, assert_valid, import, scatter};

#[test]
fn every_move_knows_its_weight_and_keeps_the_mesh_sound() {
    let mut kept = Vec::new();
    for seed in 0..6 {
        let input = scatter(4, seed, |x| x);
        let mut mesh = import(input.clone());
        let mut editor = Editor::new(&mut mesh, Random::seed_from_u64(seed), true, 0.0);
        for step in 0..4000 {
            let triangle = editor.random.random_range(0..editor.mesh.slots());
            if !editor.mesh.holds(triangle) {
                continue;
            }
            let before = editor.mesh.clone();
            let (kind, change) = editor.random_move(triangle, 0.3);
            let mesh = &*editor.mesh;
            let Some(change) = change else {
                assert!(mesh.export() == before.export(), "{kind:?} was not undone");
                continue;
            };
            assert!((mesh.weight() - before.weight() - change).abs() < 1e-10, "{kind:?}");
            assert!(mesh.obtuse_count() <= before.obtuse_count(), "{kind:?}");
            assert_consistent(mesh);
            if step % 16 == 0 {
                assert_valid(&input, &mesh.export());
            }
            if !kept.contains(&kind) {
                kept.push(kind);
            }
        }
    }
    assert_eq!(kept.len(), 7, "only {kept:?} were ever kept");
}

#[test]
fn patches_join_into_the_mesh_that_they_came_from() {
    let input = scatter(12, 1, |x| x);
    let mesh = import(input.clone());
    for count in [1, 2, 7, 500] {
        let partition = Partition::new(&mesh, count, &mut Random::seed_from_u64(1));
        assert!(partition.parts.len() >= count.min(100));
        assert!((partition.parts.iter().map(|part| part.share).sum::<f64>() - 1.0).abs() < 1e-9);
        let joined =
            mesh.join(partition.parts.iter().map(|part| partition.cut(&mesh, part)).collect());
        assert_consistent(&joined);
        assert_valid(&input, &joined.export());
        assert_eq!(joined.movable_vertices().len(), mesh.movable_vertices().len());
        assert!((joined.weight() - mesh.weight()).abs() < 1e-10);
    }
}
