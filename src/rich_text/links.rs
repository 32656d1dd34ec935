//! Makes links of the URLs and the CURIEs in plain text.

use linkify::{LinkFinder, LinkKind};

/// A function that is given a URL or a CURIE, and returns the link to that term's page if there is
/// one.
pub type FindLink<'a> = &'a mut dyn FnMut(&str) -> Option<String>;

pub(super) fn push_escaped(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(c),
        }
    }
}

pub(super) fn push_start(out: &mut String, href: &str) {
    out.push_str("<a href=\"");
    push_escaped(out, href);
    out.push_str("\">");
}

fn push_link(out: &mut String, text: &str, href: Option<&str>) {
    let Some(href) = href else { return push_escaped(out, text) };
    push_start(out, href);
    push_escaped(out, text);
    out.push_str("</a>");
}

pub(super) fn push_linked(out: &mut String, text: &str, find: FindLink<'_>) {
    for span in LinkFinder::new().kinds(&[LinkKind::Url]).spans(text) {
        let text = span.as_str();
        match span.kind() {
            Some(_) if text.starts_with("http://") || text.starts_with("https://") => {
                push_link(out, text, Some(find(text).as_deref().unwrap_or(text)));
            }
            _ => push_curies(out, text, find),
        }
    }
}

fn push_curies(out: &mut String, text: &str, find: FindLink<'_>) {
    let is_in_curie = |c: char| c.is_alphanumeric() || matches!(c, ':' | '_' | '-' | '.');
    for piece in text.split_inclusive(|c| !is_in_curie(c)) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let href = if word.contains(':') { find(word) } else { None };
        push_link(out, word, href.as_deref());
        push_escaped(out, &piece[word.len()..]);
    }
}
