//! The way to a value, as in `lights[0].position.x` or `materials["crown 1.5"].ior`.

use std::str::FromStr;

use crate::input::suggest::suggestion;
use crate::scene::tokens::{Tokens, steps};
use crate::scene::{Text, quoted};

#[derive(Clone, Debug)]
pub(super) struct Path {
    pub typed: String,
    /// At least one, with no quotes.
    pub steps: Vec<String>,
}

impl FromStr for Path {
    type Err = &'static str;

    fn from_str(typed: &str) -> Result<Self, Self::Err> {
        const MALFORMED: &str =
            "expected a path such as lights[0].direction or materials.flint.ior";
        let (mut found, mut rest) = (Vec::new(), typed.trim());
        while let Some(start) = rest.find('[') {
            let (inside, after) = rest[start + 1..].split_once(']').ok_or(MALFORMED)?;
            found.extend(steps(&rest[..start]).chain([inside]));
            rest = after;
        }
        found.extend(steps(rest));
        let bare = |step: &str| step.trim().trim_matches(['"', '\'']).to_owned();
        let steps: Vec<_> = found.into_iter().map(bare).collect();
        if steps.is_empty() || steps.iter().any(|step| step.is_empty() || step.contains(['"', ']']))
        {
            return Err(MALFORMED);
        }
        Ok(Self { typed: typed.trim().into(), steps })
    }
}

impl Path {
    /// Gives the path as [`Text::set`] takes it, and makes room for a value that it could not add.
    pub fn prepare(&self, text: &mut Text) -> Result<String, String> {
        let mut place = String::new();
        for (depth, step) in self.steps.iter().enumerate() {
            let (parent, is_last) = (self.steps[..depth].join("."), depth + 1 == self.steps.len());
            if parent.ends_with("transform.translate") && text.get(&place).is_none() {
                text.set(&place, "(0, 0)");
            }
            let step = if parent == "materials" {
                material(text, step, is_last)?
            } else {
                part(text, &place, step, is_last).map_err(|cause| match depth {
                    0 => format!("a scene {cause}"),
                    _ => format!("`{parent}` {cause}"),
                })?
            };
            place = if depth == 0 { step } else { format!("{place}.{step}") };
        }
        Ok(place)
    }
}

/// A whole material may be new.
fn material(text: &Text, name: &str, is_whole: bool) -> Result<String, String> {
    let keys = Tokens::new(&text.0).keys("materials");
    let known: Vec<_> = keys.into_iter().map(|key| text.0[key].trim_matches('"')).collect();
    if is_whole || known.contains(&name) {
        Ok(quoted(name))
    } else {
        Err(format!("unknown material `{name}`; {}", suggestion(name, known)))
    }
}

/// A field or an item of the value at `place`. An item just past the end of a list is added.
fn part(text: &mut Text, place: &str, step: &str, is_last: bool) -> Result<String, String> {
    let written = text.get(place).filter(|&value| value != "None");
    let count = text.items(place).len();
    let has_fields = text.get(&format!("{place}.0")).is_none() && count > 0;
    let (is_list, has_items) =
        (written.is_none_or(|value| value.starts_with('[')), count > 0 && !has_fields);
    let axis = ["x", "y"].iter().position(|&axis| has_items && axis == step);
    let is_name = step.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    match (step.parse().ok().or(axis), written) {
        (_, Some(value)) if !value.ends_with([')', ']']) => {
            Err(format!("is {value}, which has no parts"))
        }
        (Some(_), _) if has_fields => Err("has named fields, and no numbered items".into()),
        (Some(index), _) if index < count => Ok(index.to_string()),
        (Some(index), _) if index == count && is_list && is_last => {
            text.push(place, "0");
            Ok(index.to_string())
        }
        (Some(_), None) => Err("is not written in the scene, so set the whole of it".into()),
        (Some(_), _) if count == 0 => Err("is empty".into()),
        (Some(_), _) => Err(format!("has only the items [0] to [{}]", count - 1)),
        (None, _) if has_items => Err(format!("has numbered items, [0] to [{}]", count - 1)),
        (None, _) if is_name => Ok(step.into()),
        (None, _) => Err(format!("has no field `{step}`")),
    }
}
