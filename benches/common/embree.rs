//! Embree 3, loaded at run time so that nothing else needs it.
//!
//! Each wall is one thin upright triangle that the plane z = 0 cuts in the wall itself, in a
//! high-quality build. Rays are cast one by one or in packets of eight.
#![allow(unsafe_code, reason = "foreign boundary")]

use std::ffi::{c_char, c_void};

use flatlight::{Ray, Segment};
use libloading::Library;

type Handle = *mut c_void;

const TRIANGLES: u32 = 0;
const INDEX_BUFFER: u32 = 0;
const VERTEX_BUFFER: u32 = 1;
const UINT3: u32 = 0x5003;
const FLOAT3: u32 = 0x9003;
const HIGH_QUALITY: u32 = 2;

/// `RTCRayHit` or `RTCRayHit8`: twelve fields of the ray, then eight of the hit.
#[repr(C, align(32))]
#[derive(Clone, Copy)]
pub struct Packet<const N: usize>([[f32; N]; 20]);

const FAR: usize = 8;
/// The fields of the distance, the wall's number (as bits), and its normal's x and y.
const ANSWER: [usize; 4] = [FAR, 17, 12, 13];

impl<const N: usize> Packet<N> {
    /// Whole packets only.
    pub fn pack(rays: &[Ray]) -> Vec<Self> {
        let packet = |rays: &[Ray; N]| {
            let mut fields = [[0.0; N]; 20];
            fields[0] = rays.map(|ray| ray.origin().x as f32);
            fields[1] = rays.map(|ray| ray.origin().y as f32);
            fields[4] = rays.map(|ray| ray.direction().x as f32);
            fields[5] = rays.map(|ray| ray.direction().y as f32);
            fields[FAR] = [f32::INFINITY; N];
            for mask_or_id in [9, 17, 18, 19] {
                fields[mask_or_id] = [f32::from_bits(u32::MAX); N];
            }
            Self(fields)
        };
        rays.as_chunks().0.iter().map(packet).collect()
    }
}

#[repr(C)]
struct Context {
    flags: u32,
    filter: *const c_void,
    instance: u32,
}

const INCOHERENT: Context = Context { flags: 0, filter: std::ptr::null(), instance: u32::MAX };

pub struct Embree {
    scene: Handle,
    intersect1: unsafe extern "C" fn(Handle, *mut Context, *mut Packet<1>),
    intersect8: unsafe extern "C" fn(*const i32, Handle, *mut Context, *mut Packet<8>),
}

impl Embree {
    /// The library and the scene stay for the life of the process.
    pub fn new(walls: &[Segment]) -> Result<Self, libloading::Error> {
        // SAFETY: the signatures and layouts are those of Embree 3's headers, and each buffer is
        // filled with just as many items as it was made for.
        unsafe {
            let library = &*Box::leak(Box::new(Library::new("libembree3.so.3")?));
            macro_rules! call {
                ($name:ident($($argument:expr => $kind:ty),*) $(-> $result:ty)?) => {
                    library.get::<unsafe extern "C" fn($($kind),*) $(-> $result)?>(stringify!($name))?($($argument),*)
                };
            }
            let device = call!(rtcNewDevice(c"threads=1".as_ptr() => *const c_char) -> Handle);
            let scene = call!(rtcNewScene(device => Handle) -> Handle);
            call!(rtcSetSceneBuildQuality(scene => Handle, HIGH_QUALITY => u32));
            let geometry = call!(rtcNewGeometry(device => Handle, TRIANGLES => u32) -> Handle);
            call!(rtcSetGeometryBuildQuality(geometry => Handle, HIGH_QUALITY => u32));
            let buffer = |kind: u32, format: u32, count: usize| {
                Ok(call!(rtcSetNewGeometryBuffer(geometry => Handle, kind => u32, 0 => u32,
                    format => u32, 12 => usize, count => usize) -> Handle))
            };
            let corners = buffer(VERTEX_BUFFER, FLOAT3, 3 * walls.len())?.cast::<[[f32; 3]; 3]>();
            let indices = buffer(INDEX_BUFFER, UINT3, walls.len())?.cast::<[u32; 3]>();
            for (index, wall) in walls.iter().enumerate() {
                let [a, b] = [wall.a, wall.b].map(|end| [end.x as f32, end.y as f32]);
                // Its base is a hair below the plane, so its box is no larger than the wall's.
                let apex = [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0, 1e-4];
                corners.add(index).write([[a[0], a[1], -1e-11], [b[0], b[1], -1e-11], apex]);
                indices.add(index).write([0, 1, 2].map(|corner| 3 * index as u32 + corner));
            }
            call!(rtcCommitGeometry(geometry => Handle));
            call!(rtcAttachGeometry(scene => Handle, geometry => Handle) -> u32);
            call!(rtcCommitScene(scene => Handle));
            Ok(Self {
                scene,
                intersect1: *library.get("rtcIntersect1")?,
                intersect8: *library.get("rtcIntersect8")?,
            })
        }
    }

    /// The fields in [`ANSWER`]. The distance is infinite for a miss; the normal has any length.
    pub fn cast1(&self, mut packet: Packet<1>) -> [f32; 4] {
        let mut context = INCOHERENT;
        // SAFETY: the scene is committed, and the packet is aligned.
        unsafe { (self.intersect1)(self.scene, &mut context, &mut packet) };
        ANSWER.map(|field| packet.0[field][0])
    }

    pub fn cast8(&self, mut packet: Packet<8>) -> [[f32; 8]; 4] {
        #[repr(align(32))]
        struct Valid([i32; 8]);
        let (mut context, valid) = (INCOHERENT, Valid([-1; 8]));
        // SAFETY: as above, and so is the mask.
        unsafe { (self.intersect8)(valid.0.as_ptr(), self.scene, &mut context, &mut packet) };
        ANSWER.map(|field| packet.0[field])
    }
}
