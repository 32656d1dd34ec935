//! The `meta.xml` of a Darwin Core Archive, which says what term each column of each file holds.

use crate::data_files::cell::trimmed;
use crate::data_files::edit::Edit;
use crate::data_files::place::{Lines, Place};
use crate::data_files::recognise::{Mention, Mentioned, Recogniser};
use crate::data_files::table::{TableReading, with_collisions};
use crate::data_files::text::WholeText;
use crate::data_files::uses::{Obstacle, Uses};
use crate::data_files::verification::{Discrepancy, FileComparison, Verdict};
use crate::rdf::last_segment;
use crate::read::ReadError;
use crate::read::delimited::Dialect;
use crate::read::xml::{self, Element, XmlEvent};
use crate::sorting::SharedSort;
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct Descriptor {
    pub source: WholeText,
    pub tables: Vec<DescribedTable>,
}

/// One table that a Darwin Core Archive's `meta.xml` describes, in a `<core>` or an `<extension>`
/// element. Each `Range` gives the byte offsets of an attribute's value in that XML.
#[derive(Default)]
pub struct DescribedTable {
    row_type: Option<Range<usize>>,
    terms: Vec<Range<usize>>,
    /// One entry for each `<field>` element of `meta.xml` that has a `default` attribute: the byte
    /// offsets of that attribute's value, and the field's term.
    defaults: Vec<(Range<usize>, String)>,
    /// The paths of the table's data files, each with the offset at which `meta.xml` gives it.
    pub locations: Vec<(String, usize)>,
    /// The CSV dialect of the table's files. It is `None` if their separator or their quotation
    /// mark is not one ASCII character.
    pub dialect: Option<Dialect>,
    /// The name of the data files' character encoding, such as `UTF-8`, if `meta.xml` states one.
    pub encoding: Option<String>,
    pub header_lines: usize,
    /// The term of each column, as `meta.xml` writes it, by the column's index.
    pub columns: FxHashMap<usize, String>,
}

/// A term that an archive's `meta.xml` names in the value of an XML attribute.
struct TermInAttribute {
    /// The byte offsets of the attribute's value in `meta.xml`.
    value: Range<usize>,
    mention: Mention,
    /// Whether replacing the term would give two columns of a table the same term, or two tables
    /// the same `rowType`.
    would_collide: bool,
}

impl DescribedTable {
    fn new(element: &Element<'_>, xml: &str) -> Self {
        // An attribute that is missing gets its default from the Darwin Core Text Guide, which is
        // the specification of `meta.xml`.
        let setting = |name, default: &str| {
            let value = element.attribute(name).unwrap_or_else(|| default.to_owned());
            value.replace("\\t", "\t").replace("\\n", "\n").replace("\\r", "\r")
        };
        let separator = setting("fieldsTerminatedBy", ",");
        let quote = setting("fieldsEnclosedBy", "\"");
        // Programs that read Darwin Core Archives accept LF, CR and CRLF as line ends, whichever of
        // them `meta.xml` states. So the stated row terminator is used only if it is none of those
        // three.
        let terminator = Some(setting("linesTerminatedBy", "\n"))
            .filter(|terminator| !terminator.trim_matches(['\r', '\n']).is_empty());
        let dialect = match (separator.as_bytes(), quote.as_bytes()) {
            (&[separator], [] | [_]) => Some(Dialect {
                quote: quote.bytes().next(),
                terminator,
                ..Dialect::with_separator(separator)
            }),
            _ => None,
        };
        Self {
            row_type: element.value_place(xml, "rowType"),
            dialect,
            encoding: element.attribute("encoding").filter(|label| !label.trim().is_empty()),
            header_lines: element.number("ignoreHeaderLines").unwrap_or_default(),
            ..Self::default()
        }
    }

    fn add_field(&mut self, field: &Element<'_>, xml: &str) {
        self.terms.extend(field.value_place(xml, "term"));
        self.defaults.extend(field.value_place(xml, "default").zip(field.attribute("term")));
        self.columns.extend(field.number("index").zip(field.attribute("term")));
    }
}

impl Descriptor {
    pub fn parse(source: WholeText) -> Result<Self, ReadError> {
        let xml = &source.text;
        let mut tables = Vec::<DescribedTable>::new();
        let mut text_start = 0;
        xml::walk_tags(&source.name, xml, |event, place| match (event, tables.last_mut()) {
            (XmlEvent::Open(element), _) if matches!(element.name(), b"core" | b"extension") => {
                tables.push(DescribedTable::new(&element, xml));
            }
            (XmlEvent::Open(field), Some(table)) if field.name() == b"field" => {
                table.add_field(&field, xml)
            }
            (XmlEvent::Open(_), _) => text_start = place.end,
            (XmlEvent::Close(b"location"), Some(table)) => {
                let written = &xml[text_start..place.start];
                let path = xml::text_of(written).unwrap_or_else(|| written.to_owned());
                table.locations.push((path.trim().to_owned(), text_start));
            }
            _ => {}
        })?;
        if tables.is_empty() {
            let cause = "it has no <core> element, so it describes no Darwin Core Archive";
            return Err(ReadError::new(&source.name, cause));
        }
        Ok(Self { source, tables })
    }

    /// Records in `uses` each term that `meta.xml` names, and returns the edits that replace the
    /// deprecated ones. `part` is the path of `meta.xml` in its archive, if it is in one.
    pub fn edits(&self, part: Option<&str>, uses: &mut Uses<'_>) -> Vec<Edit> {
        let xml = &self.source.text;
        let recogniser = uses.recogniser;
        // The columns of one table must keep distinct terms, and the tables must keep distinct
        // `rowType` values. So each of those groups is checked for a replacement that would make a
        // duplicate.
        let row_types = self.tables.iter().filter_map(|table| table.row_type.clone()).collect();
        let groups = self.tables.iter().map(|table| &table.terms).chain([&row_types]);
        let mut found = Vec::new();
        for values in groups {
            let mut mentions = Vec::new();
            let mut others = Vec::new();
            for (at, value) in values.iter().enumerate() {
                let text = xml[value.clone()].trim();
                let found = recogniser.identifier(text).or_else(|| bare_name(text, recogniser));
                match found {
                    Some(mention) if !uses.ignores(last_segment(text)) => {
                        mentions.push((at, mention))
                    }
                    _ => others.push(text),
                }
            }
            for (at, term) in with_collisions(mentions, others, recogniser) {
                found.push(TermInAttribute {
                    value: values[at].clone(),
                    mention: term.mention,
                    would_collide: term.would_collide,
                });
            }
        }
        let mut lines = Lines::of(xml);
        let mut place_at = |offset| Place { part: part.map(str::to_owned), ..lines.place(offset) };
        for described in &self.tables {
            let table = TableReading::described(String::new(), &described.columns, uses);
            for (value, term) in &described.defaults {
                let text = xml[value.clone()].trim();
                let header = last_segment(term);
                if uses.ignores(header) {
                    continue;
                }
                let place = Place { header: Some(header.to_owned()), ..place_at(value.start) };
                let mention = recogniser
                    .identifier(text)
                    .or_else(|| table.name_in_default(text, place, uses));
                if let Some(mention) = mention {
                    found.push(TermInAttribute {
                        value: value.clone(),
                        mention,
                        would_collide: false,
                    });
                }
            }
        }
        found.shared_sort_by_key(|term| term.value.start);

        let mut edits = Vec::new();
        for TermInAttribute { value, mention, would_collide } in found {
            let Some(successor) = uses.record(&mention, || place_at(value.start)) else { continue };
            let inner = trimmed(&xml[value.clone()]);
            let range = value.start + inner.start..value.start + inner.end;
            let text = recogniser.respell(&xml[range.clone()], &mention, successor);
            if would_collide {
                uses.leave(&mention, Obstacle::DuplicateColumn);
            } else if !self.source.encoding.can_hold(&text) {
                uses.leave(&mention, Obstacle::CannotBeWritten);
            } else {
                let text = escape(text).into_owned();
                uses.note_spelling(&mention, &xml[range.clone()], &text);
                edits.push(Edit { range, text });
            }
        }
        edits
    }

    /// Compares the migrated `meta.xml`, `mended`, with this original line by line, and fails if
    /// they differ in anything but replaced terms. `part` is its path in the archive, for messages.
    pub fn verify(
        &self,
        mended: &WholeText,
        part: Option<&str>,
        comparison: &mut FileComparison<'_, '_>,
    ) -> Verdict {
        let mut new_lines = mended.text.split('\n');
        let place =
            |line| Place { part: part.map(str::to_owned), line: Some(line), ..Place::default() };
        let mut number = 0;
        for old in self.source.text.split('\n') {
            number += 1;
            let new = new_lines.next().ok_or_else(|| Discrepancy::at(&place(number)))?;
            comparison.texts(old, new, || place(number))?;
        }
        if new_lines.next().is_some() {
            return Err(Discrepancy::at(&place(number + 1)));
        }
        Ok(())
    }
}

/// Recognises a term that is given without its namespace, as in `eventDate`, if exactly one list
/// has a term of that name. Some `meta.xml` files name their terms so, and the software of GBIF,
/// the main portal for Darwin Core data, accepts it.
fn bare_name(text: &str, recogniser: &Recogniser<'_>) -> Option<Mention> {
    match *recogniser.holders_of(text) {
        [(list, term)] => Some(Mention::bare(list, Mentioned::Term(term))),
        _ => None,
    }
}
