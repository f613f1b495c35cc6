//! The owned form of a mesh.

use crate::abi::{self, Constraint, array};

/// What a preprocessor may do with a vertex.
#[repr(u8)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A corner or a lone point of the input. It must stay, bit for bit.
    Fixed = abi::ROLE_FIXED,
    /// An input vertex between two collinear walls of one material. It may slide or go.
    Joint = abi::ROLE_JOINT,
    /// A vertex that a preprocessor added.
    Steiner = abi::ROLE_STEINER,
}

impl Role {
    /// The role with this number in the C ABI.
    pub fn from_code(code: u8) -> Option<Self> {
        [Self::Fixed, Self::Joint, Self::Steiner].get(usize::from(code)).copied()
    }
}

/// A triangulation of a convex domain that holds every wall, in the scene's units.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// The vertices, in any order.
    pub points: Vec<[f64; 2]>,
    /// Each vertex's role.
    pub roles: Vec<Role>,
    /// Triples of vertices, each of positive signed area.
    pub triangles: Vec<[u32; 3]>,
    /// Every edge on a wall or on the border.
    pub constraints: Vec<Constraint>,
}

impl Mesh {
    /// A view for the C ABI, valid until the mesh changes.
    pub fn as_raw(&self) -> abi::Mesh {
        abi::Mesh {
            points: self.points.as_ptr(),
            roles: self.roles.as_ptr().cast(),
            point_count: self.points.len().min(self.roles.len()),
            triangles: self.triangles.as_ptr(),
            triangle_count: self.triangles.len(),
            constraints: self.constraints.as_ptr(),
            constraint_count: self.constraints.len(),
        }
    }

    /// Copies a view, or gives `None` if it has an unknown role.
    ///
    /// # Safety
    /// Each pointer in `raw` must be null or point at as many values as its count says.
    pub unsafe fn from_raw(raw: &abi::Mesh) -> Option<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let codes = array(raw.roles, raw.point_count);
            Some(Self {
                points: array(raw.points, raw.point_count).to_vec(),
                roles: codes.iter().map(|&code| Role::from_code(code)).collect::<Option<_>>()?,
                triangles: array(raw.triangles, raw.triangle_count).to_vec(),
                constraints: array(raw.constraints, raw.constraint_count).to_vec(),
            })
        }
    }
}
