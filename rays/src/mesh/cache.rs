//! Preprocessed meshes, stored by the content they were made from.
//!
//! A file is the magic, a checksum of the rest, three counts, and the mesh's arrays; all
//! little-endian. Files appear atomically, so processes can share a folder.

use std::io::Write;
use std::path::PathBuf;

use flatlight_plugin::{Constraint, Role};

use super::{Mesh, validate};
use crate::error::Result;
use crate::output;

/// Ends in the format's version.
const MAGIC: &[u8; 8] = b"FLMESH\x00\x01";

/// A digest of everything that decides a mesh.
pub struct CacheKey(blake3::Hash);

impl CacheKey {
    pub fn new(input: &Mesh, recipe: &str) -> Self {
        let mut hasher = blake3::Hasher::new();
        Self(hasher.update(&encode(input)).update(recipe.as_bytes()).finalize())
    }
}

#[derive(Clone, Debug)]
pub struct Cache {
    pub folder: PathBuf,
}

impl Cache {
    fn path(&self, key: &CacheKey) -> PathBuf {
        self.folder.join(format!("{}.mesh", &key.0.to_hex()[..32]))
    }

    /// A missing, damaged or wrong file is only a miss.
    pub fn load(&self, key: &CacheKey, input: &Mesh) -> Option<Mesh> {
        let mesh = decode(&std::fs::read(self.path(key)).ok()?)?;
        validate(&mesh, input).is_ok().then_some(mesh)
    }

    pub fn store(&self, key: &CacheKey, mesh: &Mesh) -> Result<()> {
        output::write(&self.path(key), |file| file.write_all(&encode(mesh)))
    }
}

fn encode(mesh: &Mesh) -> Vec<u8> {
    let counts = [mesh.points.len(), mesh.triangles.len(), mesh.constraints.len()];
    let mut body: Vec<u8> = counts.iter().flat_map(|&count| (count as u32).to_le_bytes()).collect();
    body.extend(mesh.points.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
    body.extend(mesh.roles.iter().map(|&role| role as u8));
    body.extend(mesh.triangles.as_flattened().iter().flat_map(|corner| corner.to_le_bytes()));
    let constraints = mesh.constraints.iter().flat_map(|c| [c.ends[0], c.ends[1], c.line]);
    body.extend(constraints.flat_map(u32::to_le_bytes));
    [MAGIC.as_slice(), blake3::hash(&body).as_bytes(), &body].concat()
}

fn decode(file: &[u8]) -> Option<Mesh> {
    let (checksum, body) = file.strip_prefix(MAGIC)?.split_first_chunk::<32>()?;
    if blake3::hash(body) != *checksum {
        return None;
    }
    let (counts, rest) = body.split_at_checked(12)?;
    let [points, triangles, constraints] = triples(counts).next()?.map(|count| count as usize);
    let (coordinates, rest) = rest.split_at_checked(points.checked_mul(16)?)?;
    let (roles, rest) = rest.split_at_checked(points)?;
    let (corners, rest) = rest.split_at_checked(triangles.checked_mul(12)?)?;
    let coordinates = coordinates.as_chunks::<8>().0.as_chunks::<2>().0;
    let mesh = Mesh {
        points: coordinates.iter().map(|point| point.map(f64::from_le_bytes)).collect(),
        roles: roles.iter().map(|&code| Role::from_code(code)).collect::<Option<_>>()?,
        triangles: triples(corners).collect(),
        constraints: triples(rest).map(|[a, b, line]| Constraint { ends: [a, b], line }).collect(),
    };
    (mesh.constraints.len() == constraints).then_some(mesh)
}

fn triples(bytes: &[u8]) -> impl Iterator<Item = [u32; 3]> {
    bytes.as_chunks::<4>().0.as_chunks::<3>().0.iter().map(|words| words.map(u32::from_le_bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn triangle() -> Mesh {
        Mesh {
            points: vec![[0.0, 0.0], [2.0, 0.0], [0.0, 1.5]],
            roles: vec![Role::Fixed; 3],
            triangles: vec![[0, 1, 2]],
            constraints: (0..3)
                .map(|line| Constraint { ends: [line, (line + 1) % 3], line })
                .collect(),
        }
    }

    #[test]
    fn version_1_still_opens() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/cache-v1.mesh");
        assert_eq!(decode(&std::fs::read(path).unwrap()), Some(triangle()));
    }

    #[test]
    fn any_damage_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache { folder: folder.path().into() };
        let key = CacheKey::new(&triangle(), "recipe");
        cache.store(&key, &triangle()).unwrap();
        assert_eq!(cache.load(&key, &triangle()), Some(triangle()));
        assert_eq!(cache.load(&CacheKey::new(&triangle(), "other"), &triangle()), None);
        let good = encode(&triangle());
        for place in 0..good.len() {
            let mut flipped = good.clone();
            flipped[place] ^= 1;
            assert_eq!(decode(&flipped), None);
            assert_eq!(decode(&good[..place]), None);
        }
    }
}
