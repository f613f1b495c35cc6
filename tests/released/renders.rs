//! Stored renders go on as they began, whatever the defaults have become. They are compared with
//! the release's own long run, within noise, since a wrong result may be corrected.

use crate::Workshop;

struct Stored {
    folder: &'static str,
    /// The command line that made it.
    line: &'static str,
    integrator: &'static str,
    /// Two to four times the release's own difference from its long run, at 512 samples.
    noise: f32,
}

const SCENE_LIGHT: Stored =
    Stored { folder: "scene-light", line: "render scene.ron", integrator: "light", noise: 0.01 };
const SCENE_PATH: Stored = Stored {
    folder: "scene-path",
    line: "render scene.ron --integrator path",
    integrator: "path",
    noise: 0.07,
};
const DRAWING_AUTO: Stored =
    Stored { folder: "drawing-auto", line: "render drawing.svg --width 16", ..SCENE_LIGHT };
const DRAWING_LAMP: Stored = Stored {
    folder: "drawing-lamp",
    line: "render drawing.svg --width 16 --light 64,44",
    ..SCENE_LIGHT
};
const ALL: [Stored; 4] = [SCENE_LIGHT, SCENE_PATH, DRAWING_AUTO, DRAWING_LAMP];

impl Workshop {
    /// The sum of the pixels' differences, as a share of the first picture's sum.
    pub fn difference(&self, one: &str, other: &str) -> f32 {
        let (one, other) = (self.pixels(one), self.pixels(other));
        assert_eq!(one.len(), other.len());
        one.iter().zip(other).map(|(a, b)| (a - b).abs()).sum::<f32>() / one.iter().sum::<f32>()
    }
}

impl Stored {
    fn open(&self) -> Workshop {
        let shop = Workshop::released();
        shop.copy_frozen(self.folder);
        shop
    }

    #[track_caller]
    fn assert_agrees(&self, shop: &Workshop, picture: &str) {
        let difference = shop.difference("long.pfm", picture);
        assert!(difference < self.noise, "{}: {picture} is off by {difference}", self.folder);
        // Noise cancels in the sum, where a bias does not.
        let [long, sum] = ["long.pfm", picture].map(|name| shop.pixels(name).iter().sum::<f32>());
        assert!((sum / long - 1.0).abs() < 0.015, "{}: {sum} should be {long}", self.folder);
    }
}

#[test]
fn checkpoints_resume_with_the_command_that_made_them() {
    for stored in ALL {
        let shop = stored.open();
        let resume = format!("{} --checkpoint checkpoint", stored.line);
        shop.run(&format!("{resume} --samples 256 -o stored.pfm"));
        // The second round reads what today's program saved of the old render.
        for (samples, added) in [(768, 512), (1024, 256)] {
            shop.run(&format!("{resume} --samples {samples} -o resumed.pfm --stats stats.json"));
            let stats: serde_json::Value = serde_json::from_str(&shop.read("stats.json")).unwrap();
            assert_eq!(stats["integrator"], stored.integrator, "{}", stored.folder);
            assert_eq!(stats["paths"], added * 16 * 12, "{}", stored.folder);
            stored.assert_agrees(&shop, "resumed.pfm");
        }
        let [before, after] =
            ["stored.pfm", "resumed.pfm"].map(|picture| shop.difference("long.pfm", picture));
        assert!(after < before, "{}: from {before} to {after}", stored.folder);
    }
}

#[test]
fn a_checkpoint_keeps_its_detector_s_readings() {
    let shop = SCENE_LIGHT.open();
    shop.run("render scene.ron --samples 768 --checkpoint checkpoint --detectors resumed.csv");
    let [long, resumed] = ["long.csv", "resumed.csv"].map(|name| shop.column(name, "power"));
    assert_eq!(long.len(), resumed.len());
    for (long, resumed) in long.into_iter().zip(resumed) {
        assert!((resumed / long - 1.0).abs() < 0.03, "{resumed} should be {long}");
    }
}

#[test]
fn shards_merge_with_each_other() {
    for stored in ALL {
        let shop = stored.open();
        let report = shop.run("merge 0.exr 1.exr -o merged.pfm -o merged.png");
        assert!(report.contains("512 of 768"), "{report}");
        stored.assert_agrees(&shop, "merged.pfm");
    }
}

/// A new shard has no stored file to learn from, so it must be told its integrator and its lamp.
#[test]
fn shards_merge_with_a_new_one() {
    for stored in [SCENE_LIGHT, SCENE_PATH, DRAWING_LAMP] {
        let shop = stored.open();
        let line = stored.line.trim_end_matches(" --integrator path");
        let integrator = stored.integrator;
        shop.run(&format!("{line} --integrator {integrator} --samples 768 --shard 2/3 -o 2.exr"));
        let report = shop.run("merge 0.exr 2.exr 1.exr -o merged.pfm");
        assert!(report.contains("768 of 768"), "{report}");
        stored.assert_agrees(&shop, "merged.pfm");
    }
}
