//! Guesses from a column's cells how their values are to be read.

use super::cells::{self, Texts};
use super::read_column::ReadColumn;
use super::sheets::Chosen;
use super::words;
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::rdf::{Prefixes, last_segment};
use crate::settings::ValueColumn;
use crate::sheet::kinds::ValueKind;
use crate::sheet::{literals, properties};

/// Knows the texts by which a cell may name one of the sheet's terms.
pub struct ValueGuesser<'a> {
    chosen: &'a Chosen<'a>,
    prefixes: &'a Prefixes,
    names: Texts,
    labels: Texts,
    codes: Texts,
}

impl<'a> ValueGuesser<'a> {
    pub fn new(chosen: &'a Chosen<'a>, prefixes: &'a Prefixes, columns: &[ReadColumn<'_>]) -> Self {
        let labels = columns.iter().filter(|read| read.column.is_label());
        let codes = columns.iter().filter(|read| read.is("skos:notation"));
        Self {
            chosen,
            prefixes,
            names: chosen.tables.iter().flat_map(|table| table.names()).collect(),
            labels: labels.flat_map(|read| read.cells.clone()).collect(),
            codes: codes.flat_map(|read| read.cells.clone()).collect(),
        }
    }

    /// Completes a column's setting from what its cells hold.
    pub fn complete(&self, read: &mut ReadColumn<'_>) {
        let prefixes = self.prefixes;
        let is_text = read.column.holds.kind.is_text();
        let takes_sentences = read.column.is_label()
            || read.property.contains("/skos/core#")
            || read.is("dcterms:description");
        let has_links = is_text
            && !takes_sentences
            && !read.column.holds.is_explicit
            && cells::are_links(&read.cells, prefixes);
        if has_links {
            read.setting.r#type = Some("iri".to_owned());
        }
        if read.column.holds.kind == ValueKind::Iri || has_links {
            self.look_at_links(read);
        } else if read.is("owl:deprecated") {
            if read.cells.iter().any(|cell| literals::boolean(cell).is_none()) {
                read.setting.properties =
                    words::REASON_FOR_DEPRECATING.split(" + ").map(str::to_owned).collect();
                read.is_doubtful = true;
            }
        } else if properties::is_list_of_words(&read.property) {
            let is_plural =
                words::of(read.header).iter().any(|word| word.ends_with('s') && word != "skos");
            // VocExcel, whose first fact is the vocabulary's IRI, always splits synonyms at commas.
            let is_vocexcel = !read.header.contains(':')
                && self.chosen.preambles.iter().any(|it| it.list().is_some());
            read.setting.separators =
                cells::separators_of_words(&read.cells, is_plural || is_vocexcel);
            read.is_doubtful |=
                !is_vocexcel && read.setting.separators.iter().any(|it| it.trim() == ",");
        } else if read.column.is_label() {
            read.setting.separators = cells::separators_of_translations(&read.cells);
        } else if read.is("vs:term_status") {
            read.setting.r#type = Some("string".to_owned());
        }
    }

    fn look_at_links(&self, read: &mut ReadColumn<'_>) {
        let prefixes = self.prefixes;
        let is_one = |cell: &str| self.names.has(cell) || self.labels.has(cell);
        if read.setting.separators.is_empty() {
            read.setting.separators = cells::separators_of_links(&read.cells, is_one);
        }
        let values = cells::values(&read.cells, &read.setting.separators);
        let is_link = |value: &&&str| cells::are_links(&[value], prefixes);
        let plain = Vec::from_iter(values.iter().filter(|value| !is_link(value)).copied());
        if plain.is_empty()
            || read.is("rdf:type") && plain.iter().all(|value| is_known_class(value))
        {
            return;
        }
        let as_names = self.names.count_among(&plain);
        let as_labels = self.labels.count_among(&plain).max(self.labels.count_beside_names(&plain));
        let as_codes = self.codes.count_among(&plain);
        if as_labels > as_names.max(as_codes) {
            read.setting.by = Some("label".to_owned());
        } else if as_codes > as_names {
            read.setting.by = Some("skos:notation".to_owned());
        } else if as_names == 0 && !read.setting.properties.is_empty() {
            // The cells name no terms, so a link would lead nowhere. They are kept as text.
            let as_text = match last_segment(&read.property) {
                "type" => "dcterms:type",
                "domain" | "range" | "member" | "broader" => "dcterms:subject",
                _ => return,
            };
            read.setting =
                ValueColumn { properties: vec![as_text.to_owned()], ..ValueColumn::default() };
            read.property = properties::expand(as_text);
            read.is_doubtful = true;
        }
    }
}

fn is_known_class(text: &str) -> bool {
    ["class", "property", "concept", "conceptscheme", "collection"]
        .contains(&text.to_lowercase().as_str())
}

/// If a table has no labels, takes its definitions for labels if they read like captions. A list of codes
/// often calls its labels descriptions.
pub fn find_label(columns: &mut [ReadColumn<'_>]) {
    if columns.iter().any(|read| read.column.is_label()) {
        return;
    }
    let may_be_label = |read: &&mut ReadColumn<'_>| {
        read.is("skos:definition")
            && !read.is_settled
            && !read.setting.properties.is_empty()
            && !read.cells.is_empty()
    };
    // The translations of a text are all labels or all definitions, though some languages are wordier.
    let mut candidates = Vec::from_iter(columns.iter_mut().filter(may_be_label));
    if !candidates.iter().any(|read| cells::are_captions(&read.cells)) {
        return;
    }
    for read in &mut candidates {
        read.setting.properties[0] = read.setting.properties[0].replace("definition", "label");
        read.column.properties = [LABEL, PREF_LABEL];
        read.property = properties::expand("skos:prefLabel");
        read.is_doubtful = true;
    }
}
