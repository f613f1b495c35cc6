//! Text, and the escapes in it and in names.

use std::borrow::Cow;

use kurbo::{Affine, Vec2};

use super::record::Record;
use super::space::{Space, Vec3};
use crate::drawing::Label;

/// With `\U+00E4` and the older, multibyte `\M+18AD4` as the letters that they stand for.
pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((head, rest)) = text.split_once('\\') else { return text.into() };
    let mut plain = String::from(head);
    for part in rest.split('\\') {
        let hex = |at: usize| u16::from_str_radix(part.get(at..at + 4)?, 16).ok();
        let unicode = || Some((char::from_u32(hex(2)?.into())?.to_string(), 6));
        let multibyte = |encoding: &'static encoding_rs::Encoding| {
            Some((encoding.decode(&hex(3)?.to_be_bytes()).0.into_owned(), 7))
        };
        let letter = match part.as_bytes() {
            [b'U' | b'u', b'+', ..] => unicode(),
            [b'M', b'+', b'1', ..] => multibyte(encoding_rs::SHIFT_JIS),
            [b'M', b'+', b'2', ..] => multibyte(encoding_rs::BIG5),
            [b'M', b'+', b'3', ..] => multibyte(encoding_rs::EUC_KR),
            [b'M', b'+', b'5', ..] => multibyte(encoding_rs::GBK),
            _ => None,
        };
        let (letter, length) = letter.unwrap_or(("\\".into(), 0));
        plain.extend([&letter, &part[length..]]);
    }
    plain.into()
}

/// Of a `TEXT`, an `ATTRIB` or an `MTEXT`.
pub(super) fn label(record: Record, space: &Space, rgb: [u8; 3]) -> Label {
    let (own, height) = (space.facing(record.point(210)), record.number(40, 1.0));
    let upright = own.turned(record.number(50, 0.0));
    let last = record.text(1).unwrap_or("");
    if record.kind() == "MTEXT" {
        let earlier = record.0.iter().filter(|pair| pair.code == 3).map(|pair| pair.text);
        let text = without_formatting(&with_symbols(&earlier.chain([last]).collect::<String>()));
        let normal = record.point(210).unit().unwrap_or(Vec3::Z);
        let axes = record.point(11).unit().map(|x| [x, normal.cross(x)].map(|v| space.vector(v)));
        let along =
            axes.map_or(upright.plane(0.0), |[x, y]| Affine::new([x.x, x.y, y.x, y.y, 0.0, 0.0]));
        let corner = record.whole(71).clamp(1, 9) - 1;
        return Label {
            text: wrapped(&text, record.number(41, 0.0) / height),
            transform: along.with_translation(space.point(record.point(10)).to_vec2())
                * Affine::scale_non_uniform(height, -height),
            anchor: Vec2::new(f64::from(corner % 3), f64::from(corner / 3)) / 2.0,
            rgb,
        };
    }
    let (first, second) = (record.point(10), record.text(11).map(|_| record.point(11)));
    let level = record.whole(if record.kind() == "TEXT" { 73 } else { 74 });
    let down = [1.0, 1.0, 0.5, 0.0][level.clamp(0, 3) as usize];
    let (at, anchor) = match (record.whole(72), second) {
        (0, Some(second)) if level != 0 => (second, (0.0, down)),
        (1, Some(second)) => (second, (0.5, down)),
        (2, Some(second)) => (second, (1.0, down)),
        (4, Some(second)) => (second, (0.5, 0.5)),
        (3 | 5, Some(second)) => (first.plus(second).times(0.5), (0.5, 1.0)),
        _ => (first, (0.0, 1.0)),
    };
    Label {
        text: with_symbols(last),
        transform: upright.plane(0.0).with_translation(own.point(at).to_vec2())
            * Affine::scale_non_uniform(height * record.number(41, 1.0), -height),
        anchor: anchor.into(),
        rgb,
    }
}

fn with_symbols(text: &str) -> String {
    let symbols =
        [("%%d", "°"), ("%%p", "±"), ("%%c", "Ø"), ("%%u", ""), ("%%o", ""), ("%%%", "%")];
    symbols.iter().fold(unescaped(text).into_owned(), |text, (code, symbol)| {
        text.replace(code, symbol).replace(&code.to_uppercase(), symbol)
    })
}

fn without_formatting(text: &str) -> String {
    let (mut letters, mut plain) = (text.chars(), String::new());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'X' | 'N') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let fraction = letters.by_ref().take_while(|&letter| letter != ';');
                    plain.push(' ');
                    plain.extend(fraction.map(|part| if "#^".contains(part) { '/' } else { part }));
                }
                Some(setting) if setting.is_ascii_alphabetic() => {
                    _ = letters.find(|&end| end == ';')
                }
                Some(literal) => plain.push(literal),
            },
            _ => plain.push(letter),
        }
    }
    plain
}

/// Breaks lines at about `width` heights of a capital; 0 is no limit.
fn wrapped(text: &str, width: f64) -> String {
    const LETTER: f64 = 0.75;
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut length) = (Vec::new(), 0);
        for word in paragraph.split(' ') {
            let letters = word.chars().count();
            if width > 0.0 && length > 0 && (length + letters) as f64 * LETTER > width {
                lines.push(std::mem::take(&mut line).join(" "));
                length = 0;
            }
            line.push(word);
            length += letters + 1;
        }
        lines.push(line.join(" "));
    }
    lines.join("\n")
}
