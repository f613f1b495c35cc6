//! Scenes made in code. They are written out as text, so that one parser checks every scene.

use std::fmt::Write;

use super::{Scene, VERSION, quoted};
use crate::error::Result;
use crate::geometry::Point;

/// What a shape is made of.
#[derive(Clone, Debug, PartialEq)]
pub struct Material(String);

impl Material {
    /// A matt wall that reflects these shares of red, green and blue.
    pub fn diffuse(albedo: [f64; 3]) -> Self {
        Self(format!("Diffuse(albedo: {})", color(albedo)))
    }

    /// A smooth mirror.
    pub fn mirror(reflectance: f64) -> Self {
        Self(format!("Mirror(reflectance: Grey({reflectance:?}))"))
    }

    /// Clear glass of this index, which fills closed shapes.
    pub fn glass(index: f64) -> Self {
        Self(format!("Glass(ior: {index:?})"))
    }

    /// Any material, as a scene file has it: `Conductor(metal: Gold)`.
    pub fn written(text: &str) -> Self {
        Self(text.into())
    }
}

/// A source of light.
#[derive(Clone, Debug, PartialEq)]
pub struct Light(String);

impl Light {
    /// A lamp with this power in red, green and blue.
    pub fn point(position: impl Into<Point>, power: [f64; 3]) -> Self {
        Self(format!("Point(position: {}, color: {})", pair(position), color(power)))
    }

    /// White parallel light of power 1, which travels at `degrees` from +x toward +y.
    pub fn beam(middle: impl Into<Point>, degrees: f64, width: f64) -> Self {
        Self(format!("Beam(position: {}, direction: {degrees:?}, width: {width:?})", pair(middle)))
    }

    /// Any light, as a scene file has it: `Sun(direction: 60)`.
    pub fn written(text: &str) -> Self {
        Self(text.into())
    }
}

/// Makes a [`Scene`] from shapes and lights. Later volumes fill over earlier ones.
///
/// ```
/// use flatlight::{Light, Material, SceneBuilder};
///
/// let scene = SceneBuilder::new()
///     .polygon([(0.0, 0.0), (4.0, 0.0), (0.0, 3.0)], &Material::diffuse([0.7; 3]))
///     .light(&Light::point((1.0, 1.0), [1.0, 0.8, 0.5]))
///     .build()?;
/// assert_eq!(scene.segments().len(), 3);
/// # Ok::<(), flatlight::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SceneBuilder {
    geometry: String,
    materials: Vec<Material>,
    lights: String,
    detectors: String,
    view: String,
}

impl SceneBuilder {
    /// With nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an open chain of walls.
    pub fn polyline(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Point>>,
        material: &Material,
    ) -> &mut Self {
        self.shape(&format!("Polyline(points: {}", list(points)), material)
    }

    /// Adds a closed shape.
    pub fn polygon(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Point>>,
        material: &Material,
    ) -> &mut Self {
        self.shape(&format!("Polygon(points: {}", list(points)), material)
    }

    /// Adds a circle.
    pub fn circle(
        &mut self,
        center: impl Into<Point>,
        radius: f64,
        material: &Material,
    ) -> &mut Self {
        self.shape(&format!("Circle(center: {}, radius: {radius:?}", pair(center)), material)
    }

    /// Adds a light.
    pub fn light(&mut self, light: &Light) -> &mut Self {
        _ = writeln!(self.lights, "        {},", light.0);
        self
    }

    /// Adds a line that blocks nothing, and measures what crosses it in so many equal parts.
    pub fn detector(
        &mut self,
        from: impl Into<Point>,
        to: impl Into<Point>,
        bins: u32,
    ) -> &mut Self {
        _ = writeln!(
            self.detectors,
            "        (from: {}, to: {}, bins: {bins}),",
            pair(from),
            pair(to)
        );
        self
    }

    /// Sets what the picture shows, which is otherwise everything.
    pub fn view(&mut self, min: impl Into<Point>, max: impl Into<Point>) -> &mut Self {
        self.view = format!("    view: (min: {}, max: {}),\n", pair(min), pair(max));
        self
    }

    /// The scene as a scene file.
    pub fn text(&self) -> String {
        let Self { geometry, lights, detectors, view, .. } = self;
        let entry = |(index, material): (usize, &Material)| {
            format!("        {}: {},\n", name(index), material.0)
        };
        let materials: String = self.materials.iter().enumerate().map(entry).collect();
        format!(
            "Scene(\n    version: {VERSION},\n    geometry: [\n{geometry}    ],\n    materials: {{\n{materials}    }},\n    \
             lights: [\n{lights}    ],\n    detectors: [\n{detectors}    ],\n{view})\n"
        )
    }

    /// Checks everything and repairs the walls. An error's place is in [`Self::text`].
    pub fn build(&self) -> Result<Scene> {
        Scene::from_text("scene.ron", self.text())
    }

    fn shape(&mut self, opening: &str, material: &Material) -> &mut Self {
        let index =
            self.materials.iter().rposition(|known| known == material).unwrap_or_else(|| {
                self.materials.push(material.clone());
                self.materials.len() - 1
            });
        _ = writeln!(self.geometry, "        {opening}, material: {}),", name(index));
        self
    }
}

fn name(material: usize) -> String {
    quoted(&format!("material {}", material + 1))
}

fn color([red, green, blue]: [f64; 3]) -> String {
    format!("Rgb({red:?}, {green:?}, {blue:?})")
}

fn pair(point: impl Into<Point>) -> String {
    let Point { x, y } = point.into();
    format!("({x:?}, {y:?})")
}

fn list(points: impl IntoIterator<Item = impl Into<Point>>) -> String {
    format!("[{}]", points.into_iter().map(pair).collect::<Vec<_>>().join(", "))
}
