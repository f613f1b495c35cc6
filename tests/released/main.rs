//! What the first release promised, checked against the frozen files in its folder of fixtures.

#[cfg(unix)]
mod commands;
mod fields;
#[rustfmt::skip]
#[path = "../fixtures/released-7068026/library.rs"]
mod library;
#[cfg(unix)]
mod plugins;
mod renders;
#[path = "../common/workshop.rs"]
mod workshop;

use workshop::Workshop;

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released-7068026");

impl Workshop {
    /// With copies of the frozen files.
    fn released() -> Self {
        let shop = Self::new();
        shop.copy_frozen("");
        shop
    }

    fn copy_frozen(&self, folder: &str) {
        for entry in std::fs::read_dir(format!("{FROZEN}/{folder}")).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                let bytes = std::fs::read(entry.path()).unwrap();
                std::fs::write(self.path("").join(entry.file_name()), bytes).unwrap();
            }
        }
    }

    #[cfg(unix)]
    fn c_plugin(&self) {
        self.compile("cc", &["-std=c99", "-shared", "-fPIC", "plugin.c", "-o", "frozen.so"]);
    }
}
