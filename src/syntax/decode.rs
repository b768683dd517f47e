//! From bytes as people save them to text with `\n` line ends.

use crate::error::{Error, Result};
use crate::limits::MAX_TEXT_BYTES;

/// Reads UTF-8, UTF-16 or UTF-32. Bytes that are none of these become U+FFFD, which only comments may hold.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Error::too_large("the input", MAX_TEXT_BYTES, "bytes"));
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or('\u{fffd}')).collect()
    };
    // Without a byte-order mark, the zero bytes of the first ASCII character tell the encoding.
    let first_zero = bytes.iter().take(64).position(|&byte| byte == 0).filter(|_| bytes.len().is_multiple_of(2));
    let mut text: String = match (bytes, first_zero) {
        ([0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..], _) => utf32(u32::from_le_bytes),
        ([0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..], _) => utf32(u32::from_be_bytes),
        ([0xff, 0xfe, ..], _) => utf16(u16::from_le_bytes),
        ([0xfe, 0xff, ..], _) => utf16(u16::from_be_bytes),
        (_, Some(zero)) if 8 * bytes.iter().filter(|&&byte| byte == 0).count() > bytes.len() => {
            utf16(if zero % 2 == 1 { u16::from_le_bytes } else { u16::from_be_bytes })
        }
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // U+001A ends files from DOS.
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned())
}

/// White space, with the invisible characters that come along with pasted text.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}')
}

pub(super) const NOT_UNICODE: &str = "this is not UTF-8 or UTF-16; save the file in one of those";

/// What text in a wrong encoding turns into. No name may hold these.
pub(super) const UNDECODED: [char; 2] = ['\u{fffd}', '\0'];
