//! The commands for meshes, rays and plugins, run as a user runs them.

#[cfg(unix)]
mod long_renders;
mod meshes;
#[cfg(unix)]
mod plugins;
mod rays;

use std::path::PathBuf;
use std::process::Command;

/// A folder of its own to run the program in.
struct Workshop(tempfile::TempDir);

impl Workshop {
    /// With a small scene, `grass.poly`.
    fn new() -> Self {
        let this = Self(tempfile::tempdir().unwrap());
        this.run("generate grass --count 6 --segments 5 -o grass.poly");
        this
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flatlight"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command.env("FLATLIGHT_CACHE_DIR", self.path("cache")).env_remove("FLATLIGHT_PLUGIN_PATH");
        command
    }

    /// The standard output and error of a command that must end with `status`.
    fn finish(command: &mut Command, status: i32) -> (String, String) {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{command:?}: {err}");
        (out, err)
    }

    fn run(&self, line: &str) -> String {
        Self::finish(&mut self.command(line), 0).0
    }

    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{line} --json"))).unwrap()
    }

    #[track_caller]
    fn refuses(&self, line: &str, status: i32, words: &[&str]) {
        let (_, message) = Self::finish(&mut self.command(line), status);
        assert!(
            words.iter().all(|word| message.contains(word)),
            "{message:?} should hold {words:?}"
        );
    }

    /// One column of a CSV file; infinite where it is empty.
    fn column(&self, file: &str, name: &str) -> Vec<f64> {
        let text = self.read(file);
        let mut rows = text.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let index = rows.next().unwrap().iter().position(|heading| *heading == name).unwrap();
        rows.map(
            |row| if row[index].is_empty() { f64::INFINITY } else { row[index].parse().unwrap() },
        )
        .collect()
    }
}
