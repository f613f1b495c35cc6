//! No two source files import each other, apart from a module and its own descendants.

mod imports;
mod modules;

use std::path::{Path, PathBuf};

use modules::Modules;

/// Every file below a folder, but for hidden ones and what Cargo built.
fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name(), entry.path());
        if !entry.file_type().unwrap().is_dir() {
            files.push(path);
        } else if name != "target"
            && name != "node_modules"
            && !name.to_string_lossy().starts_with('.')
        {
            files.extend(files_below(&path));
        }
    }
    files
}

/// Cargo forbids cycles between crates, so each is searched alone.
fn mutual_imports(root: &Path) -> Vec<String> {
    let files = files_below(root);
    let mut pairs = Vec::new();
    for manifest in files.iter().filter(|file| file.ends_with("Cargo.toml")) {
        let source = manifest.with_file_name("src");
        let mut modules = Modules::default();
        for file in files.iter().filter(|file| file.extension().is_some_and(|end| end == "rs")) {
            if let Ok(within) = file.strip_prefix(&source) {
                let name = file.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
                modules.read(&name, within, &std::fs::read_to_string(file).unwrap());
            }
        }
        pairs.extend(modules.mutual_imports());
    }
    pairs.sort();
    pairs
}

#[test]
fn no_two_files_import_each_other() {
    let pairs = mutual_imports(Path::new(env!("CARGO_MANIFEST_DIR")));
    assert!(pairs.is_empty(), "these files import each other:\n{}", pairs.join("\n"));
}

/// The pairs in a made-up crate, where `b/inner.rs` imports `a.rs` and `a.rs` holds `text`.
fn pairs_with(text: &str) -> Vec<String> {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("Cargo.toml", ""),
        ("src/lib.rs", "mod a; mod b; pub use b::Renamed as Top; pub struct Root(a::A);"),
        ("src/a.rs", &format!("pub struct A; {text}")),
        (
            "src/b/mod.rs",
            "parts! { inner, other } #[cfg(test)] mod tests;
             pub use self::inner::Inner as Renamed; pub use other::*; pub struct B;",
        ),
        ("src/b/inner.rs", "use super::B; use crate::a::A; pub struct Inner; pub struct Listed;"),
        ("src/b/other.rs", "pub struct Other; pub use super::inner::Inner as Far;"),
        ("src/b/tests.rs", "use crate::a::A; pub struct Helper;"),
    ] {
        let path = root.path().join("member").join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    mutual_imports(root.path())
}

#[test]
fn an_import_is_found_however_it_is_written() {
    for text in [
        "use crate::b::inner::Inner;",
        "use crate::b::inner::{self};",
        "use crate::b::inner::*;",
        "use super::{b::{B, Renamed as Mine}};",
        "use crate::Top;",
        "use crate::b::Far;",
        "use crate::b::Listed;",
        "use crate::b; fn f(_: b::Renamed) {}",
        "use crate::b::*; fn f(_: Renamed) {}",
        "fn f() { use crate::Top; }",
        "fn f() { crate::b::Renamed::new(); }",
        "fn f() { vec![(1, super::Top::new()); 2]; }",
        "items! { use crate::{Top}; }",
        "mod nested { use super::super::Top; }",
        "#[cfg(not(test))] use crate::Top;",
    ] {
        let pairs = pairs_with(text);
        assert_eq!(pairs.len(), 1, "{text}: {pairs:?}");
        assert!(pairs[0].starts_with("member/src/a.rs and member/src/b/inner.rs"), "{pairs:?}");
    }
}

#[test]
fn parents_tests_and_one_way_imports_are_allowed() {
    for text in [
        "use crate::{Root, b::{B, Other}};",
        "use crate::b::*; fn f(inner: Other) -> Other { inner }",
        "use elsewhere::b::inner::Inner;",
        "#[cfg(test)] mod tests { use crate::Top; }",
        "#[cfg(all(test, unix))] use crate::Top;",
        "impl A { #[cfg(test)] fn f(_: crate::Top) {} }",
        "use crate::b::tests::Helper;",
        "/// See [`crate::Top`].\nfn f() {}",
    ] {
        assert_eq!(pairs_with(text), [""; 0], "{text}");
    }
}
