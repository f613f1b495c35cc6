//! What an element is called.

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Names {
    pub id: Option<String>,
    pub classes: Vec<String>,
    /// Its names as a layer; first the one that its editor shows.
    pub layers: Vec<String>,
}

/// Whether `stored` is `name`, or the id that an editor makes of it.
pub(crate) fn is_named(stored: &str, name: &str) -> bool {
    stored == name
        || (stored.contains('_') && from_illustrator(stored) == name)
        // Figma writes each byte of UTF-8 as a character.
        || stored.chars().eq(name.bytes().map(char::from))
}

/// Illustrator writes a blank as `_` and other marks as `_x2F_`, and numbers a repeated name.
fn from_illustrator(id: &str) -> String {
    let numbered = id.strip_suffix('_').and_then(|id| id.rsplit_once('_'));
    let numbered = numbered.filter(|(_, number)| number.bytes().all(|byte| byte.is_ascii_digit()));
    let mut parts = numbered.map_or(id, |(name, _)| name).split('_').peekable();
    let mut name = String::from(parts.next().unwrap_or(""));
    while let Some(part) = parts.next() {
        let code = part.strip_prefix('x').and_then(|hex| u32::from_str_radix(hex, 16).ok());
        match code.and_then(char::from_u32).filter(|_| parts.peek().is_some()) {
            Some(mark) => {
                name.push(mark);
                name.extend(parts.next());
            }
            None => name.extend([" ", part]),
        }
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_match_the_names_that_they_were_made_from() {
        for (id, name) in [
            ("_x31_st_x5F_floor_walls", "1st_floor walls"),
            ("Furniture_1_", "Furniture"),
            ("Layer_1", "Layer 1"),
            ("Layer_1", "Layer_1"),
            ("A_x2F_", "A/"),
            ("K\u{c3}\u{bc}che", "Küche"),
        ] {
            assert!(is_named(id, name), "{id}");
        }
        assert!(!is_named("Layer_1", "Layer") && !is_named("Walls", "Wall"));
    }
}
