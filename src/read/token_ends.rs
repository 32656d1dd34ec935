//! Finds where a string, a comment or an IRI ends in SPARQL or Turtle, for code that looks through
//! such a text without parsing it.

/// Returns the length in bytes of the string literal at the start of `bytes`, including its quotes.
/// Returns `None` if the string is never closed.
pub fn string_length(bytes: &[u8]) -> Option<usize> {
    let mark = *bytes.first()?;
    let is_long = bytes.starts_with(&[mark; 3]);
    let quote = &bytes[..if is_long { 3 } else { 1 }];
    let mut at = quote.len();
    loop {
        at += memchr::memchr2(mark, b'\\', bytes.get(at..)?)?;
        if bytes[at..].starts_with(quote) {
            return Some(at + quote.len());
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
}

/// Returns the length in bytes of the comment at the start of `bytes`, without its line break.
pub fn comment_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len())
}

/// Given the bytes after a `<` in SPARQL, returns the offset of the first byte that an IRI cannot
/// contain. If that byte is `>`, the `<` may open an IRI. Otherwise it is a less-than sign.
pub fn end_of_iri_characters(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|byte| b"<>\"{}|^`".contains(byte) || *byte <= b' ')
}
