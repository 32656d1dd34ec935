//! Enforces the limit on nesting for the syntaxes that nest with brackets.

use super::token_ends::{comment_length, end_of_iri_characters, string_length};
use crate::limits::NESTING;

/// The syntax whose rules decide which brackets count as nesting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    Sparql,
    /// Turtle and its relatives. This also serves for JSON, which has nothing outside its strings
    /// that Turtle's rules would misread.
    Turtle,
}

/// Returns the byte offset of the first bracket that exceeds the limit on nesting, if there is one.
/// Brackets in strings and comments do not count.
pub fn too_deep(text: &str, syntax: Brackets) -> Option<usize> {
    deeper_than(NESTING.value(), text.as_bytes(), syntax)
}

fn deeper_than(most: usize, bytes: &[u8], syntax: Brackets) -> Option<usize> {
    let mut depth = 0_usize;
    let mut at = 0;
    // A `#` or `'` inside an IRI does not start a comment or a string, so `iri_end` tracks where
    // the current IRI ends. But in SPARQL, what looks like an IRI may really be two comparisons, as
    // in `1<((2))&&3>2`. So the brackets in it still count, in `opened_in_iri`, which is reset at
    // the `>`.
    let mut iri_end = 0;
    let mut opened_in_iri = 0_usize;
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        match byte {
            b'(' | b'[' | b'{' if depth + opened_in_iri >= most => return Some(at),
            b'(' | b'[' if at < iri_end => opened_in_iri += 1,
            b')' | b']' if opened_in_iri > 0 => opened_in_iri -= 1,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ if at < iri_end => {}
            b'>' => opened_in_iri = 0,
            b'<' if syntax == Brackets::Turtle => {
                at += memchr::memchr2(b'>', b'<', rest).unwrap_or(rest.len())
            }
            b'<' => {
                let end = end_of_iri_characters(rest);
                iri_end = end.filter(|&end| rest[end] == b'>').map_or(0, |end| at + 1 + end);
            }
            b'\\' => at += 1,
            b'#' => at += comment_length(&bytes[at..]) - 1,
            b'"' | b'\'' => at += string_length(&bytes[at..])? - 1,
            _ => {}
        }
        at += 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{Brackets, deeper_than};

    #[test]
    fn brackets_in_strings_comments_and_iris_are_not_nesting() {
        let depth =
            |text: &str, syntax| (0..).find(|&n| deeper_than(n, text.as_bytes(), syntax).is_none());
        let sparql = |text| depth(text, Brackets::Sparql).unwrap();
        assert_eq!(sparql("ASK { FILTER(?a = \"((\\\"(\" || ?b = '''(')(''') # (((\n }"), 2);
        assert_eq!(sparql("ASK { <http://a/#b> ?p ((1)) }"), 3);
        assert_eq!(sparql("ASK { FILTER(1<((2))&&3>2) }"), 4);
        assert_eq!(sparql("ASK { <a:(> <a:(> <a:(> }"), 2);
        assert_eq!(depth("<a:((> <a:#> [ <a:p> ( '[' ) ] .", Brackets::Turtle), Some(2));
    }
}
