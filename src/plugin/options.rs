//! Overriding some of a plugin's options without knowing the others.

use crate::scene::fields;

/// `options` with these fields set. Text that is no RON struct is left for the plugin to refuse.
pub(super) fn with_fields(options: &str, overrides: &[(&str, String)]) -> String {
    let (Some(fields), false) = (fields(options), overrides.is_empty()) else {
        return options.into();
    };
    let kept = fields.iter().filter(|(name, _)| overrides.iter().all(|(other, _)| other != name));
    let kept = kept.map(|(name, value)| format!("{name}: {value}"));
    let set = overrides.iter().map(|(name, value)| format!("{name}: {value}"));
    format!("({})", kept.chain(set).collect::<Vec<_>>().join(", "))
}

pub(super) fn field(options: &str, name: &str) -> Option<String> {
    fields(options)?.into_iter().find(|field| field.0 == name).map(|field| field.1)
}

/// The byte offset that a message starting `LINE:COLUMN` points at, and the message
/// without that start.
pub(super) fn place<'a>(options: &str, message: &'a str) -> Option<(usize, &'a str)> {
    let (position, cause) = message.split_once(": ")?;
    let (line, column) = position.split('-').next()?.split_once(':')?;
    let [line, column] = [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
    let line_start: usize = options.split_inclusive('\n').take(line?).map(str::len).sum();
    let within = options[line_start..].char_indices().nth(column?).map_or(0, |(at, _)| at);
    Some((line_start + within, cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overrides_replace_their_fields_and_keep_the_rest() {
        let level = [("level", "Cdt".to_string())];
        assert_eq!(with_fields("()", &level), "(level: Cdt)");
        let options = "(level: Full, // why\n effort: 2, other: Some(X(1)),)";
        assert_eq!(with_fields(options, &level), "(effort: 2, other: Some(X(1)), level: Cdt)");
    }

    #[test]
    fn messages_point_into_the_options() {
        assert_eq!(place("(a: 1,\n é: 2)", "2:3-2:4: bad"), Some((10, "bad")));
        assert_eq!(place("()", "effort: too low"), None);
    }
}
