//! Colours as CSS writes them.

/// 8-bit sRGB and opacity.
pub(crate) fn parse_color(text: &str) -> Option<[u8; 4]> {
    match text.parse() {
        Ok(svgtypes::Color { red, green, blue, alpha }) => Some([red, green, blue, alpha]),
        // Only the newer functions: this crate would also take a word such as `bad` for hex digits.
        Err(_) if text.contains('(') => Some(csscolorparser::parse(text).ok()?.to_rgba8()),
        Err(_) => None,
    }
}
