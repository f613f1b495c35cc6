//! Input files as users bring them, through the command line.

mod browser;
mod docs;
mod errors;
mod faults;
mod formats;
mod init;
mod inspect;
mod kinds;
mod limits;
mod outputs;
mod ray_optics;
mod saved;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

const ROOM: &str = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0H9V6H0z"/></svg>"#;

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A scratch folder that commands run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of the files in one of the repository's folders.
    fn copy_of(source: &str) -> Self {
        let folder = Self::new();
        for entry in repository(source).read_dir().unwrap().flatten() {
            folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn output(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flatlight"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("FLATLIGHT_CACHE_DIR", self.0.path().join("cache"));
        command.output().unwrap()
    }

    #[track_caller]
    fn run(&self, arguments: &[&str]) -> String {
        let output = self.output(arguments);
        assert!(
            output.status.success(),
            "{arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// The message of a command that must fail with status 1.
    #[track_caller]
    fn refusal(&self, arguments: &[&str]) -> String {
        let output = self.output(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments:?}: {message}");
        message
    }

    #[track_caller]
    fn rays_traced(&self, arguments: &[&str]) -> f64 {
        let said = String::from_utf8(self.output(arguments).stderr).unwrap();
        let count = said.split(" rays in").next().unwrap().rsplit(' ').next().unwrap();
        count.replace(',', "").parse().expect(&said)
    }

    #[track_caller]
    fn inspect(&self, name: &str) -> Value {
        serde_json::from_str(&self.run(&["inspect", name, "--json"])).unwrap()
    }

    /// Renders a small picture, which must have light in it.
    #[track_caller]
    fn render(&self, name: &str) {
        self.run(&[
            "render",
            name,
            "-o",
            "out.pfm",
            "--width",
            "32",
            "--samples",
            "2",
            "--accel",
            "bvh",
        ]);
        let picture = std::fs::read(self.0.path().join("out.pfm")).unwrap();
        let pixels = picture.splitn(4, |&byte| byte == b'\n').last().unwrap();
        assert!(
            pixels.as_chunks().0.iter().any(|&value| f32::from_le_bytes(value) > 0.0),
            "{name} is dark"
        );
    }
}

#[track_caller]
fn assert_has(message: &str, expected: &str) {
    assert!(message.contains(expected), "{expected:?} is not in:\n{message}");
}
