//! Turns a file's bytes into text, whatever encoding it was saved in.

use super::ReadError;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

/// Decodes text in the encoding that its byte order mark or XML declaration gives. Without either,
/// the text is read as UTF-8, unless it starts like UTF-16. Text that is not valid UTF-8 but looks
/// Western European is read as Windows-1252, and a warning is added to `notes`.
pub fn decode(
    file: &Path,
    mut bytes: Vec<u8>,
    notes: &mut Vec<String>,
) -> Result<String, ReadError> {
    let (encoding, mark) = stated_encoding(&bytes);
    if (encoding, mark) == (UTF_8, 0) {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => bytes = error.into_bytes(),
        }
        if let Some(text) = as_western_european(&bytes).filter(|text| !has_foreign_word(text)) {
            let sample = text
                .split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic())
                .find(|word| !word.is_ascii());
            notes.push(format!(
                "it is not UTF-8, so it was read as Windows-1252; if \"{}\" is wrong, save it as UTF-8",
                sample.unwrap_or_default()
            ));
            return Ok(text);
        }
    }
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let cause = format!("the text is not valid {}; save the file as UTF-8", encoding.name());
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        return Err(ReadError::new(file, cause).at(&text, offset));
    }
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Decodes the bytes as Windows-1252, or returns `None` if the result looks wrong. The signs of
/// another encoding are control characters, runs of accented letters, capitals or symbols in the
/// middle of words, and stretches of valid UTF-8.
fn as_western_european(bytes: &[u8]) -> Option<String> {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    let chars: Vec<char> = text.chars().collect();
    let is_odd = |window: &[char]| {
        let before = window[0];
        let c = window[1];
        let after = window[2];
        let is_inside_a_word = before.is_ascii_lowercase() && after.is_ascii_alphabetic();
        let may_be_inside = c.is_lowercase() || "’‘´·–—…\u{a0}\u{ad}“”«»".contains(c);
        !c.is_ascii()
            && (c.is_control()
                || window.iter().all(|c| !c.is_ascii() && c.is_alphabetic())
                || is_inside_a_word && !may_be_inside
                || before.is_ascii_lowercase() && c.is_uppercase())
    };
    let has_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    (!has_utf8 && !chars.windows(3).any(is_odd)).then_some(text)
}

/// Returns whether text that was decoded as Windows-1252 has a word with no ASCII letter at all.
/// Korean or Chinese text gives such words when it is decoded wrongly. Western languages have only
/// a few short ones, like `à` and `þá`, which are allowed.
fn has_foreign_word(text: &str) -> bool {
    const PUNCTUATION: &str = "‘’‚“”„«»‹›–—…•·\u{a0}€£§©®™¡¿";
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    words.filter(|word| !word.chars().any(|c| c.is_ascii())).any(|word| {
        match word.chars().filter(|&c| !PUNCTUATION.contains(c)).collect::<Vec<_>>()[..] {
            [] | [_] => false,
            [first, second] => !((first >= 'ß' || "ÞÖ".contains(first)) && second >= 'ß'),
            _ => true,
        }
    })
}

/// Reads a file as Windows-1252 although [`decode`] refuses its encoding, as Verbarium did before
/// releases recorded their edition. Returns the garbled text, which is needed to rebuild such an
/// old release, and the error to report for a new release. Returns `None` if the file was not
/// misread in this way.
pub fn formerly_misread(file: &Path, bytes: &[u8]) -> Option<(String, ReadError)> {
    let is_other_text = str::from_utf8(bytes).is_err()
        && !bytes.contains(&0)
        && Encoding::for_bom(bytes).is_none()
        && unmarked(bytes) == UTF_8;
    let text = is_other_text.then(|| as_western_european(bytes))??;
    Some((text, decode(file, bytes.to_vec(), &mut Vec::new()).err()?))
}

/// Converts text to UTF-8 from the encoding that its sender has declared. If the bytes start with a
/// byte order mark, that mark overrides the declared encoding. The result starts with a mark of its
/// own, so that [`decode`] does not guess the encoding again.
pub fn to_utf8(
    file: &Path,
    bytes: &[u8],
    declared: &'static Encoding,
) -> Result<Vec<u8>, ReadError> {
    let (text, encoding, malformed) = declared.decode(bytes);
    if malformed {
        let cause =
            format!("the text is not valid {}, which is its declared charset", encoding.name());
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        return Err(ReadError::new(file, cause).at(&text, offset));
    }
    Ok(format!("\u{feff}{text}").into_bytes())
}

/// Returns the encoding that the first bytes of a file indicate, and the length of its byte order
/// mark, which is 0 if it has none.
pub fn stated_encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0))
}

/// Guesses the encoding of text that has no byte order mark.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        // If the XML declaration can be read as ASCII, the file is not in UTF-16, even if the
        // declaration says that it is. `output_encoding` replaces UTF-16 with UTF-8.
        _ => declared_by_xml(bytes).map_or(UTF_8, Encoding::output_encoding),
    }
}

fn declared_by_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
}
