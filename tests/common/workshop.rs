//! Running the program as a user does.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

/// A folder of its own to run the program in.
pub struct Workshop(tempfile::TempDir);

impl Workshop {
    /// With a small scene, `grass.poly`.
    pub fn new() -> Self {
        let this = Self(tempfile::tempdir().unwrap());
        this.run("generate grass --count 6 --segments 5 -o grass.poly");
        this
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flatlight"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command.env("FLATLIGHT_CACHE_DIR", self.path("cache")).env_remove("FLATLIGHT_PLUGIN_PATH");
        command
    }

    /// The standard output and error of a command that must end with `status`.
    pub fn finish(command: &mut Command, status: i32) -> (String, String) {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{command:?}: {err}");
        (out, err)
    }

    pub fn run(&self, line: &str) -> String {
        Self::finish(&mut self.command(line), 0).0
    }

    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{line} --json"))).unwrap()
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, status: i32, words: &[&str]) {
        let (_, message) = Self::finish(&mut self.command(line), status);
        assert!(
            words.iter().all(|word| message.contains(word)),
            "{message:?} should hold {words:?}"
        );
    }

    /// One column of a CSV file; infinite where it is empty.
    pub fn column(&self, file: &str, name: &str) -> Vec<f64> {
        let text = self.read(file);
        let mut rows = text.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let index = rows.next().unwrap().iter().position(|heading| *heading == name).unwrap();
        rows.map(
            |row| if row[index].is_empty() { f64::INFINITY } else { row[index].parse().unwrap() },
        )
        .collect()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn pixels(&self, name: &str) -> Vec<f32> {
        let file = self.bytes(name);
        let data = file.splitn(4, |&byte| byte == b'\n').last().unwrap();
        data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
    }

    pub fn compile(&self, compiler: &str, arguments: &[&str]) {
        Self::finish(Command::new(compiler).args(arguments).current_dir(self.path("")), 0);
    }

    /// Copies a plugin that Cargo built beside this test, and gives its name here.
    #[allow(dead_code, reason = "not every test needs one")]
    pub fn cargo_plugin(&self, name: &str) -> String {
        let file = format!("{DLL_PREFIX}{name}{DLL_SUFFIX}");
        std::fs::copy(std::env::current_exe().unwrap().with_file_name(&file), self.path(&file))
            .unwrap();
        file
    }

    /// Builds a Rust plugin against today's `flatlight-plugin`.
    pub fn rust_plugin(&self, source: &str, output: &str) {
        let api = concat!(env!("CARGO_MANIFEST_DIR"), "/plugins/api/src/lib.rs");
        let library = ["--edition=2024", "--crate-type=rlib", "--crate-name=flatlight_plugin", api];
        self.compile("rustc", &library);
        let flags = ["--edition=2024", "--crate-type=cdylib", "-L.", "--extern=flatlight_plugin"];
        self.compile("rustc", &[&flags[..], &[source, "-o", output]].concat());
    }
}
