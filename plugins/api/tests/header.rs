//! The C header declares just what the Rust definitions do: the C compiler checks every constant,
//! and every field's name, offset and type, against declarations derived from the Rust types.
#![cfg(unix)]

use std::ffi::c_void;
use std::io::Write;
use std::process::{Command, Stdio};

use flatlight_plugin::abi::{self, Constraint, Hit, Job, Mesh, Plugin, Ray, Wall};

trait InC {
    fn in_c() -> String;
}

macro_rules! named {
    ($($rust:ty => $c:literal),*) => {
        $(impl InC for $rust {
            fn in_c() -> String {
                $c.into()
            }
        })*
    };
}

// `c_char` is `i8` or `u8`, so the check below gives `char` the same sign.
named!(() => "void", c_void => "void", i8 => "char", u8 => "uint8_t", u32 => "uint32_t",
    u64 => "uint64_t", usize => "size_t", f64 => "double", Constraint => "FlatlightConstraint",
    Mesh => "FlatlightMesh", Wall => "FlatlightWall", Ray => "FlatlightRay", Hit => "FlatlightHit",
    Job => "FlatlightJob", Plugin => "FlatlightPlugin");

macro_rules! derived {
    ($([$($generics:tt)*] $rust:ty => $c:expr;)*) => {
        $(impl<$($generics)*> InC for $rust {
            fn in_c() -> String {
                format!("__typeof__({})", $c)
            }
        })*
    };
}

derived! {
    [T: InC] *const T => format!("const {} *", T::in_c());
    [T: InC] *mut T => format!("{} *", T::in_c());
    [T: InC] Option<T> => T::in_c();
    [T: InC, const N: usize] [T; N] => format!("{}[{N}]", T::in_c());
}

macro_rules! functions {
    ($(($($argument:ident),*))*) => {
        $(derived! {
            [R: InC, $($argument: InC),*] unsafe extern "C" fn($($argument),*) -> R =>
                format!("{} (*)({})", R::in_c(), [$($argument::in_c()),*].join(", "));
        })*
    };
}

functions!((A)(A, B)(A, B, C)(A, B, C, D)(A, B, C, D, E, F));

fn field<S: InC, F: InC>(name: &str, offset: usize, _: fn(&S) -> &F) -> String {
    let (of, kind) = (S::in_c(), F::in_c());
    format!(
        "offsetof({of}, {name}) == {offset} && sizeof({of}) == {} && \
         __builtin_types_compatible_p(__typeof__((({of} *)0)->{name}), {kind})",
        size_of::<S>()
    )
}

macro_rules! fields {
    ($($of:ident { $($name:ident),* })*) => {{
        // A new Rust field that is not listed here fails to compile.
        $(let _ = |$of { $($name: _),* }: $of| ();)*
        [$($(field(stringify!($name), std::mem::offset_of!($of, $name), |it: &$of| &it.$name)),*),*]
    }};
}

macro_rules! constants {
    ($($name:ident),*) => { [$(format!("FLATLIGHT_{} == {}u", stringify!($name), abi::$name)),*] };
}

fn compile(header: &str) -> Result<(), String> {
    let fields = fields! {
        Constraint { ends, line }
        Mesh { points, roles, point_count, triangles, triangle_count, constraints, constraint_count }
        Wall { a, b }
        Ray { origin, direction, limit, cell, wall }
        Hit { distance, wall, cells }
        Job { options, seed, threads, context, cancelled, progress, fail, deliver }
        Plugin { abi_version, name, version, summary, options, preprocess, build, intersect, bytes, destroy, counters }
    };
    let constants = constants!(
        ABI_VERSION,
        NONE,
        MAX_COUNTERS,
        OK,
        FAILED,
        BAD_OPTIONS,
        ROLE_FIXED,
        ROLE_JOINT,
        ROLE_STEINER
    );
    let claims = fields
        .iter()
        .chain(&constants)
        .map(|claim| format!("_Static_assert({claim}, \"{claim}\");\n"));
    let char_as_in_rust = if std::ffi::c_char::MIN == 0 { "#define char uint8_t" } else { "" };
    let source = format!(
        "#include <stddef.h>\n#include <stdint.h>\n{char_as_in_rust}\n{header}{}",
        claims.collect::<String>()
    );
    let mut compiler = Command::new("cc")
        .args(["-fsyntax-only", "-x", "c", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    compiler.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = compiler.wait_with_output().unwrap();
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

const HEADER: &str = include_str!("../include/flatlight_plugin.h");

#[test]
fn the_header_matches_the_rust_definitions() {
    compile(HEADER).unwrap();
}

#[test]
fn drift_is_noticed() {
    for (old, new) in [
        ("double limit", "uint64_t limit"),
        ("double weight", "float weight"),
        ("FAILED 1u", "FAILED 3u"),
    ] {
        assert!(
            compile(&HEADER.replace(old, new)).unwrap_err().contains("static assertion"),
            "{new}"
        );
    }
}
