//! The names that scenes had before version 5.

use serde_json::Value;

use super::fields::Fields;

/// Each old type, its name now, and what its field `p` held.
const TYPES: [(&str, &str, &str); 30] = [
    ("laser", "SingleRay", "brightness"),
    ("parallel", "Beam", "brightness"),
    ("radiant", "PointSource", "brightness"),
    ("led", "AngleSource", "emisAngle"),
    ("mirror", "Mirror", "p"),
    ("arcmirror", "ArcMirror", "p"),
    ("parabolicmirror", "ParabolicMirror", "p"),
    ("curvedmirror", "CustomMirror", "eqn"),
    ("idealmirror", "IdealMirror", "focalLength"),
    ("beamsplitter", "BeamSplitter", "transRatio"),
    ("halfplane", "PlaneGlass", "refIndex"),
    ("circlelens", "CircleGlass", "refIndex"),
    ("refractor", "Glass", "refIndex"),
    ("curvedglass", "CustomGlass", "refIndex"),
    ("sphericallens", "SphericalLens", "refIndex"),
    ("lens", "IdealLens", "focalLength"),
    ("grin_circlelens", "CircleGrinGlass", "p"),
    ("grin_refractor", "GrinGlass", "p"),
    ("blackline", "Blocker", "p"),
    ("blackcircle", "CircleBlocker", "p"),
    ("aperture", "Aperture", "p"),
    ("diffractiongrating", "DiffractionGrating", "p"),
    ("power", "Detector", "p"),
    ("ruler", "Ruler", "p"),
    ("protractor", "Protractor", "p"),
    ("text", "TextLabel", "p"),
    ("line", "LineArrow", "p"),
    ("drawing", "Drawing", "p"),
    ("handle", "Handle", "p"),
    ("cropbox", "CropBox", "p"),
];

const FIELDS: [(&str, &str); 9] = [
    ("divergence", "emisAngle"),
    ("isDichroic", "filter"),
    ("isDichroicFilter", "invert"),
    ("cauchyCoeff", "cauchyB"),
    ("definedBy", "defBy"),
    ("p_tex", "refIndexFn"),
    ("line_density", "lineDensity"),
    ("slit_ratio", "slitRatio"),
    ("irradianceMap", "irradMap"),
];

/// Whether it was of an old type. Those were saved with working values, which mean nothing.
pub(super) fn rename(object: &mut Fields) -> bool {
    let kind = object.0.get("type").and_then(Value::as_str);
    let Some(&(_, kind, meaning)) = TYPES.iter().find(|(old, ..)| Some(*old) == kind) else {
        return false;
    };
    object.0.insert("type".into(), kind.into());
    for (old, new) in FIELDS.into_iter().chain([("p", meaning)]) {
        if let Some(value) = object.take(old) {
            object.0.insert(new.into(), value);
        }
    }
    true
}
