//! Makes Unicode text of a DXF, whether it is binary or in a code page.

use std::io::Write;
use std::path::Path;

use encoding_rs::Encoding;

use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::TextFile;

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

pub(crate) fn decode(path: &Path, mut bytes: Vec<u8>) -> Result<TextFile> {
    if let Some(rest) = bytes.strip_prefix(SENTINEL) {
        bytes = spell_out(rest).map_err(|error| error.within(path))?;
    }
    // Valid UTF-8 is no accident, whatever a stale header says.
    if std::str::from_utf8(&bytes).is_err()
        && let Some(encoding) = declared_encoding(&bytes)
    {
        bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
    }
    TextFile::decode(path, bytes, limits::FILE_BYTES)
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]).to_ascii_uppercase();
    let variable = |name| head.split_once(name)?.1.split_whitespace().nth(1);
    if variable("$ACADVER").is_some_and(|version| version >= "AC1021") {
        return Some(encoding_rs::UTF_8);
    }
    let page = variable("$DWGCODEPAGE")?;
    let label = match page.trim_start_matches("ANSI_").trim_start_matches("DOS") {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number if page.starts_with("ANSI_") => format!("windows-{number}"),
        other => other.into(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// The ASCII form of a binary file: two lines for each value.
fn spell_out(body: &[u8]) -> Result<Vec<u8>> {
    // Up to R12 a code is one byte, so `SECTION` follows the first at once.
    let wide = body.get(1) == Some(&0);
    let (mut rest, mut text) = (body, Vec::new());
    while !rest.is_empty() && !text.ends_with(b"\n0\nEOF\n") {
        let offset = SENTINEL.len() + body.len() - rest.len();
        spell_pair(&mut rest, wide, &mut text).ok_or_else(|| {
            Error::new(format_args!("the binary DXF is damaged or cut short at byte {offset}"))
        })?;
        if text.len() > limits::FILE_BYTES {
            let most = limits::FILE_BYTES >> 20;
            return Err(Error::limit(format_args!("as text it is over {most} MiB, the limit")));
        }
    }
    Ok(text)
}

fn spell_pair(rest: &mut &[u8], wide: bool, text: &mut Vec<u8>) -> Option<()> {
    fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
        rest.split_off(..N)?.try_into().ok()
    }
    let code = match if wide { [255] } else { take(rest)? } {
        [255] => u16::from_le_bytes(take(rest)?),
        [code] => code.into(),
    };
    writeln!(text, "{code}").ok()?;
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            write!(text, "{:?}", f64::from_le_bytes(take(rest)?)).ok()?;
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            write!(text, "{}", i16::from_le_bytes(take(rest)?)).ok()?;
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            write!(text, "{}", i32::from_le_bytes(take(rest)?)).ok()?;
        }
        160..=169 => write!(text, "{}", i64::from_le_bytes(take(rest)?)).ok()?,
        290..=299 => write!(text, "{}", take::<1>(rest)?[0]).ok()?,
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            rest.split_off(..usize::from(length))?;
        }
        0..=1009 => {
            let string = rest.split_off(..rest.iter().position(|&byte| byte == 0)?)?;
            text.extend(string.iter().map(|&byte| byte.max(b' ')));
            take::<1>(rest)?;
        }
        _ => return None,
    }
    text.push(b'\n');
    Some(())
}
