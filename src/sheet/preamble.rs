//! Finds the facts about a vocabulary, and the prefixes, that stand above a table or on a sheet of
//! their own.

use super::grid::{Cell, Grid, SheetRow};
use super::header_keys::setting_for;
use super::header_row::{is_prefixed_name, is_row_of_properties, is_surely_header};
use super::{everyday, languages};
use crate::settings::{ColumnSetting, Settings};
use oxigraph::model::NamedNodeRef;

/// How many rows from the top of a sheet can belong to its preamble.
const SEARCHED_ROWS: usize = 200;

/// The most filled cells in the row of a fact: its caption, its value and some remarks.
const WIDEST_FACT: usize = 4;

/// The captions of the vocabulary's IRI, as [`everyday::key`] gives them.
const LIST_CAPTIONS: &str = "vocabularyiri vocabularyuri vocabularyurl conceptschemeuri \
    conceptschemeiri conceptscheme schemeuri schemeiri ontologyiri ontologyuri graphuri";
const NAMESPACE_CAPTIONS: &str = "namespace namespaceuri namespaceiri baseuri baseiri base";

/// Each property of the list, with its captions as [`everyday::key`] gives them.
const PROPERTY_CAPTIONS: [(&str, &str); 21] = [
    ("dcterms:title", "title vocabularytitle vocabularyname titel titre titulo"),
    ("dcterms:description", "description beschreibung descripcion"),
    ("skos:prefLabel", "preferredlabel"),
    ("skos:definition", "definition"),
    ("dcterms:conformsTo", "conformsto"),
    ("dcterms:source", "source"),
    ("dcterms:created", "created createddate datecreated creationdate erstellt"),
    (
        "dcterms:modified",
        "modified modifieddate datemodified lastmodified lastupdated updated geandert",
    ),
    ("dcterms:issued", "issued dateissued releasedate publicationdate"),
    ("dcterms:creator", "creator creators author authors autor auteur"),
    ("dcterms:contributor", "contributor contributors"),
    ("dcterms:publisher", "publisher herausgeber editeur"),
    ("dcterms:license", "license licence lizenz licencia"),
    ("dcterms:rights", "rights copyright"),
    ("dcterms:provenance", "provenance"),
    ("dcterms:identifier", "cataloguepid doi"),
    ("owl:versionInfo", "version versionnumber"),
    ("skos:historyNote", "historynote"),
    ("dcat:contactPoint", "custodian contact"),
    ("prov:wasDerivedFrom", "derivedfrom"),
    ("foaf:homepage", "homepage"),
];

/// The rows above a table, or those of a sheet that has no table.
pub struct Preamble<'a> {
    pub facts: Vec<Fact<'a>>,
    /// Each declared prefix with its namespace.
    pub prefixes: Vec<(&'a str, &'a str)>,
    /// The index of the header row below, if one is recognised.
    pub header: Option<usize>,
    /// The index of the row after the last known fact or prefix.
    pub end: usize,
}

/// A row that has a caption, and a value beside it.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub caption: &'a str,
    pub value: &'a Cell,
    pub meaning: FactMeaning<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FactMeaning<'a> {
    ListIri,
    Namespace,
    /// A property of the list, as a CURIE. The caption may give it a language or a type.
    Property(&'a str),
    Unknown,
}

impl<'a> Preamble<'a> {
    /// Returns the preamble of a sheet, if it plainly has one. A mere title above a table is none.
    pub fn of(grid: &'a Grid, settings: &Settings) -> Option<Self> {
        let mut preamble = Self { facts: Vec::new(), prefixes: Vec::new(), header: None, end: 0 };
        for (index, row) in grid.rows.iter().enumerate().take(SEARCHED_ROWS) {
            if let Some(prefix) = declaration_in(row) {
                preamble.prefixes.push(prefix);
                preamble.end = index + 1;
            } else if starts_table(row, settings) {
                preamble.header = Some(index);
                break;
            } else if let Some(fact) = Fact::in_row(row) {
                preamble.facts.push(fact);
                if fact.meaning != FactMeaning::Unknown {
                    preamble.end = index + 1;
                }
            }
        }
        preamble.is_plain().then_some(preamble)
    }

    /// Returns the text that states the vocabulary's IRI, which may be a CURIE.
    pub fn list(&self) -> Option<&'a str> {
        self.value_of(FactMeaning::ListIri)
    }

    pub fn value_of(&self, meaning: FactMeaning<'_>) -> Option<&'a str> {
        let fact = self.facts.iter().find(|fact| fact.meaning == meaning)?;
        Some(fact.value.text.as_str()).filter(|text| !text.is_empty())
    }

    fn is_plain(&self) -> bool {
        // A sheet of help has the same captions, with an explanation where the IRI would be.
        if let Some(list) = self.list() {
            return is_address(list);
        }
        let known = self.facts.iter().filter(|fact| fact.meaning != FactMeaning::Unknown).count();
        !self.prefixes.is_empty() || known >= 2 && known * 2 >= self.facts.len()
    }
}

impl<'a> Fact<'a> {
    fn in_row(row: &'a SheetRow) -> Option<Self> {
        let (column, caption) = row.filled_cells().next()?;
        let value = row.cell(column + 1);
        let key = everyday::key(languages::split(caption).0);
        let is_among = |captions: &str| captions.split_whitespace().any(|known| known == key);
        let known = PROPERTY_CAPTIONS.iter().find(|(_, captions)| is_among(captions));
        // xls2rdf takes the cell B1 for the vocabulary's IRI, whatever its caption says.
        let is_first_address = row.number == 1
            && column == 0
            && row.texts().count() == 2
            && value.text.starts_with("http")
            && is_address(&value.text);
        // A wide row that starts with a CURIE is a term's.
        let meaning = if is_prefixed_name(caption) && row.texts().count() <= WIDEST_FACT {
            FactMeaning::Property(caption)
        } else if let Some((property, _)) = known {
            FactMeaning::Property(property)
        } else if is_among(NAMESPACE_CAPTIONS) {
            FactMeaning::Namespace
        } else if is_among(LIST_CAPTIONS) && row.texts().count() > 1 || is_first_address {
            FactMeaning::ListIri
        } else if value.text.is_empty() || is_header_of_facts(row) {
            return None;
        } else {
            FactMeaning::Unknown
        };
        Some(Self { caption, value, meaning })
    }
}

/// Whether a text is one IRI or one CURIE.
pub fn is_address(text: &str) -> bool {
    text.contains(':') && !text.contains(char::is_whitespace)
}

/// Whether a row is the header of a block of facts, such as `Property, Value, Notes`.
pub fn is_header_of_facts(row: &SheetRow) -> bool {
    row.texts().nth(1).is_some_and(|text| everyday::key(text) == "value")
}

fn starts_table(row: &SheetRow, settings: &Settings) -> bool {
    let gives_names = |text| setting_for(settings, text) == Some(&ColumnSetting::Term);
    let is_stated = row.texts().count() > 1 && row.texts().any(gives_names);
    is_stated || !is_header_of_facts(row) && (is_surely_header(row) || is_row_of_properties(row))
}

/// Reads a row such as `PREFIX, days, http://example.org/days#`.
fn declaration_in(row: &SheetRow) -> Option<(&str, &str)> {
    let (column, word) = row.filled_cells().next()?;
    if !word.trim_start_matches('@').eq_ignore_ascii_case("prefix") {
        return None;
    }
    prefix_and_namespace(row, column + 1)
}

fn prefix_and_namespace(row: &SheetRow, column: usize) -> Option<(&str, &str)> {
    let prefix = row.cell(column).text.trim_end_matches(':');
    let namespace = row.cell(column + 1).text.trim_matches(['<', '>']);
    let is_valid = !prefix.contains(char::is_whitespace) && NamedNodeRef::new(namespace).is_ok();
    is_valid.then_some((prefix, namespace))
}

/// Returns the prefixes of a sheet whose table has the columns `Prefix` and `Namespace`.
pub fn table_of_prefixes(grid: &Grid) -> Option<Vec<(&str, &str)>> {
    let mut rows = grid.rows.iter();
    let header = rows.find(|row| row.texts().count() > 1)?;
    let (column, first) = header.filled_cells().next()?;
    let second = everyday::key(&header.cell(column + 1).text);
    let is_namespace = second.starts_with("namespace") || ["uri", "iri", "url"].contains(&&*second);
    let is_header = everyday::key(first) == "prefix" && is_namespace;
    is_header.then(|| rows.filter_map(|row| prefix_and_namespace(row, column)).collect())
}
