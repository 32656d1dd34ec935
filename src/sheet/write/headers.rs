//! Chooses the headers of an exported sheet. Each header is first given to the sheet reader, to
//! check that it reads back as intended, since the vocabulary's settings can give a header another
//! meaning.

use super::SheetFormat;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::well_known::{CONCEPT, TYPE};
use crate::rdf::{Dictionary, Id};
use crate::settings::ColumnSetting;
use crate::sheet::columns::{Headers, Meaning};
use crate::sheet::header_keys::setting_for;
use crate::sheet::kinds::ValueKind;
use crate::sheet::{SheetContext, everyday, properties};
use oxigraph::model::vocab::xsd;

pub struct HeaderWriter<'a> {
    reader: Headers<'a>,
    terms: &'a [Id],
    /// The format decides the style of the headers. A workbook is for people, so its headers are
    /// words. The headers of a CSV file are CURIEs.
    format: SheetFormat,
}

impl<'a> HeaderWriter<'a> {
    pub fn new(
        dictionary: &'a mut Dictionary,
        context: &'a SheetContext<'a>,
        terms: &'a [Id],
        format: SheetFormat,
    ) -> Self {
        Self { reader: Headers::new(dictionary, context), terms, format }
    }

    pub fn for_names(&self) -> String {
        let usual = if self.format == SheetFormat::Xlsx { "Term" } else { "term" };
        let is_free = |header: &&str| {
            setting_for(self.reader.context.scope.settings, header)
                .is_none_or(|setting| *setting == ColumnSetting::Term)
        };
        [usual, "term_localName", "term_iri"]
            .into_iter()
            .find(is_free)
            .unwrap_or("term_id")
            .to_owned()
    }

    pub fn for_values(&mut self, property: &str, kind: &ValueKind) -> String {
        let id = self.reader.dictionary.intern_iri(property);
        let mut exact = self.exact_headers(property, kind);
        let in_full = exact.pop().unwrap_or_default();
        let exact =
            exact.into_iter().find(|header| self.reads_back(header, id, kind)).unwrap_or(in_full);
        if self.format == SheetFormat::Csv {
            return exact;
        }
        let titles = everyday::titles(property);
        let mut worded = titles.iter().map(|title| match kind {
            ValueKind::Text(language) => format!("{title} ({language})"),
            _ => (*title).to_owned(),
        });
        worded.find(|header| self.reads_back(header, id, kind)).unwrap_or_else(|| {
            let title =
                titles.first().map_or_else(|| self.title_of(id), |title| (*title).to_owned());
            format!("{title} [{exact}]")
        })
    }

    /// Returns three column headers that state a property and its language or type exactly, such as
    /// `skos:note@fr`, with the shortest first. The last has only full IRIs, so its meaning does
    /// not depend on any prefix.
    fn exact_headers(&self, property: &str, kind: &ValueKind) -> Vec<String> {
        let prefixes = self.reader.context.prefixes;
        let short = |iri: &str| {
            prefixes
                .curie(iri)
                .filter(|curie| !curie.ends_with(':'))
                .unwrap_or_else(|| format!("<{iri}>"))
        };
        let suffix = match kind {
            ValueKind::Iri if properties::takes_iris(property) => String::new(),
            ValueKind::Iri => "^^iri".to_owned(),
            ValueKind::Text(language) if properties::takes_iris(property) => {
                format!("@{language}^^text")
            }
            ValueKind::Text(language) => format!("@{language}"),
            _ if kind.has_type(xsd::BOOLEAN) && short(property) == "owl:deprecated" => {
                String::new()
            }
            _ if kind.has_type(xsd::STRING) => "^^string".to_owned(),
            ValueKind::Typed(datatype) => format!("^^{}", short(datatype)),
        };
        let full_suffix = match kind {
            ValueKind::Iri => "^^iri".to_owned(),
            ValueKind::Text(language) => format!("@{language}^^text"),
            ValueKind::Typed(datatype) => format!("^^<{datatype}>"),
        };
        vec![
            short(property) + &suffix,
            format!("<{property}>{suffix}"),
            format!("<{property}>{full_suffix}"),
        ]
    }

    /// Returns whether the sheet reader would read a column with this `header` as values of
    /// `property` in the language or type `kind`. That must hold for every term that has the
    /// property, since a header such as `Label` means another property on a `skos:Concept`.
    fn reads_back(&mut self, header: &str, property: Id, kind: &ValueKind) -> bool {
        let Ok(Meaning::Values(columns)) = self.reader.read(0, header) else { return false };
        let [column] = &columns[..] else { return false };
        let fits = |&term: &Id| {
            let about = self.reader.context.last.about(term);
            about.object(property).is_none()
                || column.properties[usize::from(about.has(TYPE, CONCEPT))] == property
        };
        column.holds.kind == *kind
            && column.separators.is_empty()
            && column.by.is_none()
            && !column.is_inverse
            && (column.properties == [property; 2] || self.terms.iter().all(fits))
    }

    /// Makes a readable column title for a property. It uses the property's label in the
    /// vocabulary, or else the last part of its IRI, so that `domainIncludes` gives
    /// `Domain includes`.
    fn title_of(&self, property: Id) -> String {
        let dictionary = &*self.reader.dictionary;
        let context = self.reader.context;
        let settings = context.scope.settings;
        let label = Texts::new(dictionary, settings, context.last, TextKind::Label)
            .best(property, &[&settings.language]);
        let name = label.map_or_else(
            || dictionary.text(property).rsplit(['/', '#', ':']).next().unwrap_or_default(),
            |label| dictionary.text(label),
        );
        let mut title = String::new();
        for c in name.chars().take(60) {
            let follows_lower_case = title.ends_with(char::is_lowercase);
            match c {
                _ if !c.is_alphanumeric() => title.push(' '),
                _ if title.is_empty() => title.extend(c.to_uppercase()),
                _ if c.is_uppercase() && follows_lower_case => {
                    title.extend([' '].into_iter().chain(c.to_lowercase()))
                }
                _ => title.push(c),
            }
        }
        title.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
