//! Finds the term in a header that also has a label, a unit, a remark or the name of a table.

use crate::data_files::cell;
use crate::data_files::recognise::{Mention, Recogniser, is_compound};
use std::ops::Range;

/// Finds the term in a header that has one IRI or CURIE beside a label or a unit, such as
/// `dwc:eventDate (UTC)`. Returns the term, and its byte range in the header.
pub fn term_with_label(
    header: &str,
    recogniser: &Recogniser<'_>,
) -> Option<(Mention, Range<usize>)> {
    let found = cell::identifiers(header);
    if !found.are_values {
        return None;
    }
    let [word] = <[_; 1]>::try_from(found.words).ok()?;
    let mention = recogniser.identifier(&header[word.clone()])?;
    mention.term().map(|_| (mention, word))
}

/// Finds the term in a header that is an identifier with an asterisk, such as `dwc:sex*`. Returns
/// the term, and its byte range in the header.
pub fn term_with_mark(
    header: &str,
    recogniser: &Recogniser<'_>,
) -> Option<(Mention, Range<usize>)> {
    if !header.contains('*') {
        return None;
    }
    let is_mark = |c: char| c == '*' || c.is_whitespace();
    let end = header.trim_end_matches(is_mark).len();
    let start = end - header[..end].trim_start_matches(is_mark).len();
    let mention = recogniser.identifier(&header[start..end])?;
    mention.term().map(|_| (mention, start..end))
}

/// Recognises a header such as `dwc.sex` or `dwc_sex` as the CURIE `dwc:sex`. R and databases write
/// it so, because they allow no colon in a column's name.
pub fn curie_without_colon(header: &str, recogniser: &Recogniser<'_>) -> Option<Mention> {
    let is_a_name = !recogniser.holders_of(header).is_empty();
    if is_a_name {
        return None;
    }
    let (prefix, name) = header.split_once(['.', '_'])?;
    recogniser.identifier(&format!("{prefix}:{name}")).filter(|found| found.term().is_some())
}

/// Returns the byte range of the part of a header that could be a term's name, leaving out the
/// remarks and signs around it. That is `sex` in `sex (optional)` and `[sex]`, and `eventDate` in
/// `eventDate*` and `occurrence.eventDate`. In a header of several lines, the name may be on any
/// line.
pub fn name_with_remark(header: &str, recogniser: &Recogniser<'_>) -> Option<Range<usize>> {
    let is_a_name = |text: &str| !recogniser.holders_of(text).is_empty();
    if is_a_name(header) {
        return None;
    }
    if header.contains('\n') {
        let mut start = 0;
        for line in header.split_inclusive('\n') {
            // In a header of several lines, a term's name on a later line counts only if it has
            // several words, as `eventDate` has. A single word there is more likely the end of a
            // wrapped heading.
            if let Some(name) = name_in_line(line.trim_end(), recogniser)
                && is_a_name(&line[name.clone()])
                && (start == 0 || is_compound(&line[name.clone()]))
            {
                return Some(start + name.start..start + name.end);
            }
            start += line.len();
        }
    }
    name_in_line(header, recogniser).filter(|name| name.len() < header.len())
}

fn name_in_line(line: &str, recogniser: &Recogniser<'_>) -> Option<Range<usize>> {
    let is_mark = |c: char| !c.is_alphanumeric();
    let start = line.len() - line.trim_start_matches(is_mark).len();
    let ends_like_a_remark =
        line.trim_end_matches(['"', '\'']).ends_with([')', ']', '）', '］', '*']);
    let remark_start = match line[start..].find(['(', '[', '（', '［']) {
        Some(at) if ends_like_a_remark => start + at,
        _ => line.len(),
    };
    let rest = line[start..remark_start].trim_end_matches(is_mark);
    let name = match rest.rsplit_once('.') {
        Some((table, name)) if table.chars().all(|c| c.is_alphanumeric() || c == '_') => {
            // In a header such as `occurrence.eventDate`, the text after the dot counts as a term's
            // name only if it has several words. A single word is more likely part of a header that
            // the file's author made up, as in `leaf.area`.
            Some(name).filter(|name| is_compound(name))?
        }
        _ => rest,
    };
    // A header such as `area (ha)` is common in any table. So a single word is not taken for a
    // term's name if only one list has such a term, and many of that list's terms are named with
    // ordinary words. This does not apply if the user has chosen the lists to look for.
    let is_common_word = !is_compound(name)
        && !recogniser.has_named_lists
        && matches!(recogniser.holders_of(name), [(list, _)] if recogniser.has_many_words(*list));
    let end = start + rest.len();
    (!name.is_empty() && !is_common_word).then_some(end - name.len()..end)
}
