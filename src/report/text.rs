//! Keeping names from users' files as mere text.

/// Text for HTML or SVG, between tags or in a quoted attribute.
pub(super) fn markup_text(text: &str) -> String {
    let escaped = |character: char| match character {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(character)),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    text.chars().map(escaped).collect()
}

/// A whole CSV field that a spreadsheet will not run as a formula.
pub(crate) fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// A number to six significant digits, whatever the scene's units.
pub(crate) fn figure(value: f64) -> String {
    let decimals = (5.0 - value.abs().log10().floor()).clamp(0.0, 20.0);
    format!("{value:.*}", if value == 0.0 { 0 } else { decimals as usize })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        assert_eq!(markup_text("<b a='é'>&"), "&#60;b a=&#39;é&#39;&#62;&#38;");
        assert_eq!(csv_text("cells"), "cells");
        assert_eq!(csv_text("=SUM(1,\"2\")"), "\"'=SUM(1,\"\"2\"\")\"");
    }
}
