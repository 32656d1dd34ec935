//! The text of a cell as XLSX stores it. The text is divided into *runs*, which are stretches with
//! the same formatting, and some characters are written as escapes such as `_x000D_`.

use crate::data_files::edit::Edit;
use crate::read::xml::XmlEvent;
use std::ops::Range;

#[derive(Default)]
pub struct TextRuns {
    /// The byte ranges of the XML that hold the cell's text, one for the content of each `<t>` or
    /// `<v>` element.
    runs: Vec<Range<usize>>,
    /// Whether the XML that is being read is inside `<rPh>`, a guide to pronunciation that is not
    /// part of the text.
    is_in_guide: bool,
}

/// A piece of the XML of a cell's text. It is either plain text, or one escape such as `&amp;` or
/// `_x000D_`.
struct RunPiece<'a> {
    written: Range<usize>,
    text: std::borrow::Cow<'a, str>,
    run: usize,
}

impl TextRuns {
    /// Handles the next XML event inside a cell or a shared string, and records where the content
    /// of each `<t>` or `<v>` element starts and ends. `place` is the event's byte range.
    pub fn take(&mut self, event: &XmlEvent<'_>, place: &Range<usize>) {
        match event {
            XmlEvent::Open(element) if element.name() == b"rPh" => self.is_in_guide = true,
            XmlEvent::Close(b"rPh") => self.is_in_guide = false,
            _ if self.is_in_guide => {}
            XmlEvent::Open(element) if matches!(element.name(), b"t" | b"v") => {
                self.runs.push(place.end..place.end)
            }
            XmlEvent::Close(b"t" | b"v") => {
                if let Some(run) = self.runs.last_mut() {
                    run.end = place.start;
                }
            }
            _ => {}
        }
    }

    pub fn only_run(&self) -> Option<Range<usize>> {
        match &self.runs[..] {
            [only] => Some(only.clone()),
            _ => None,
        }
    }

    pub fn text(&self, xml: &str) -> String {
        self.pieces(xml).into_iter().map(|piece| piece.text).collect()
    }

    /// Turns edits of a cell's text into edits of the XML that stores it. Returns `None` if an edit
    /// spans several `<t>` elements, whose formatting may differ, or is in one that has a CDATA
    /// section.
    pub fn edits_of_xml(&self, xml: &str, edits: &[Edit]) -> Option<Vec<Edit>> {
        let pieces = self.pieces(xml);
        let mut starts = Vec::new();
        let mut length = 0;
        for piece in &pieces {
            starts.push(length);
            length += piece.text.len();
        }
        let of_xml = |edit: &Edit| {
            let first = starts.partition_point(|&start| start <= edit.range.start) - 1;
            let last = starts.partition_point(|&start| start < edit.range.end) - 1;
            let is_literal = xml[self.runs[pieces[first].run].clone()].contains("<![CDATA[");
            let start = pieces[first].written.start + edit.range.start - starts[first];
            let end = pieces[last].written.end
                - (starts[last] + pieces[last].text.len() - edit.range.end);
            let text = escape(&edit.text);
            (pieces[first].run == pieces[last].run && !is_literal)
                .then_some(Edit { range: start..end, text })
        };
        edits.iter().map(of_xml).collect()
    }

    fn pieces<'a>(&self, xml: &'a str) -> Vec<RunPiece<'a>> {
        let mut pieces = Vec::new();
        for (run, range) in self.runs.iter().enumerate() {
            let mut at = range.start;
            while at < range.end {
                let rest = &xml[at..range.end];
                let (length, text) = escape_at_start(rest).unwrap_or_else(|| {
                    let next = rest.bytes().skip(1).position(|byte| b"&_<\r".contains(&byte));
                    let length = next.map_or(rest.len(), |next| next + 1);
                    (length, rest[..length].into())
                });
                pieces.push(RunPiece { written: at..at + length, text, run });
                at += length;
            }
        }
        pieces
    }
}

/// Decodes the XML and XLSX escapes, such as `&amp;` and `_x000D_`, in a formula or an attribute's
/// value.
pub fn unescape(xml: &str) -> String {
    TextRuns { runs: Vec::from_iter(Some(0..xml.len())), is_in_guide: false }.text(xml)
}

/// Escapes a text for an element or an attribute of an XLSX file. XML would lose or change a
/// control character, so XLSX writes one in the form `_x000a_`. If the text itself has something of
/// that form, its first `_` is escaped too.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        if c.is_ascii_control() || coded_character(&text[at..]).is_some() {
            escaped += &format!("_x{:04x}_", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    quick_xml::escape::escape(escaped).into_owned()
}

/// If a text starts with an XLSX escape such as `_x000D_`, this returns the character that it
/// stands for.
fn coded_character(text: &str) -> Option<char> {
    let digits = text.get(..7)?.strip_prefix("_x")?.strip_suffix('_')?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Decodes the escape at the start of `xml`, if there is one: an entity such as `&amp;`, an XLSX
/// escape such as `_x000D_`, a CDATA section, or a carriage return, which XML reads as a line feed.
/// Returns its length in bytes, and the text that it stands for.
fn escape_at_start(xml: &str) -> Option<(usize, std::borrow::Cow<'_, str>)> {
    if let Some(rest) = xml.strip_prefix('\r') {
        return Some((1 + usize::from(rest.starts_with('\n')), "\n".into()));
    }
    if let Some(rest) = xml.strip_prefix("<![CDATA[") {
        let (text, after) = rest.split_once("]]>").unwrap_or((rest, ""));
        return Some((xml.len() - after.len(), text.into()));
    }
    if xml.starts_with('&') {
        let length = xml.bytes().take(12).position(|byte| byte == b';')? + 1;
        return Some((length, quick_xml::escape::unescape(&xml[..length]).ok()?));
    }
    Some((7, coded_character(xml)?.to_string().into()))
}
