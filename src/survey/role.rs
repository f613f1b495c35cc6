//! What a shape may be.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Wall,
    Window,
    Door,
    /// A window or a door, by a name that does not say which.
    Opening,
    /// Paper laid over a wall, to make a gap in it.
    Gap,
    Furniture,
    /// Stairs and hatching.
    Pattern,
    /// Floors, foundations, beams and roofs.
    OtherLevel,
    /// The outline of a room, which stands for its walls if nothing else does.
    Area,
    Annotation,
    PaintedOver,
}

impl Role {
    /// Those that need a rule, each with what it is called and what the rule does.
    pub const RULED: [(Self, &str, &str); 9] = [
        (Self::Annotation, "annotation", "ignore: true"),
        (Self::PaintedOver, "painted over", "ignore: true"),
        (Self::OtherLevel, "above or below the walls", "ignore: true"),
        (Self::Area, "outlines of areas", "ignore: true"),
        (Self::Pattern, "stairs and hatching", "low: true"),
        (Self::Furniture, "furniture", "low: true"),
        (Self::Door, "doors", "low: true"),
        (Self::Gap, "gaps painted in walls", "opening: true"),
        (Self::Window, "windows", "opening: true, material: \"pane\""),
    ];
}
