//! Keeping names from users' files as mere text.

/// Text for HTML or SVG, between tags or in a quoted attribute.
pub(crate) fn markup_text(text: &str) -> String {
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

/// `(x, y)`, with three digits more than it takes to show a length of `step`.
pub(crate) fn pair(point: crate::geometry::Point, step: f64) -> String {
    let decimals = (3.0 - step.log10().floor()).clamp(0.0, 24.0) as usize;
    let [x, y] = [point.x, point.y]
        .map(|value| format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0);
    format!("({x}, {y})")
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
