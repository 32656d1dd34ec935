//! The texts of every term, gathered once for each generation so that searches need not read the
//! file.

use super::ranking::FoldedTexts;
use super::spelling::Words;
use super::trigrams::Trigrams;
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Id, Iri, well_known};
use crate::registry::browse::borrowing;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::rich_text::{Markup, RichText};
use crate::settings::Settings;
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;
use std::sync::OnceLock;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Field {
    Name,
    Label,
    OtherLabel,
    FormerLabel,
    Definition,
    /// A code or an id, such as `P1.07` or `GO:0005634`.
    Notation,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct IndexedText {
    pub field: Field,
    pub text: String,
    pub language: Option<String>,
    #[serde(skip)]
    pub markup: Markup,
}

pub struct IndexedTerm {
    pub vocabulary: Arc<Vocabulary>,
    pub name: String,
    pub is_deprecated: bool,
    /// Whether the term is borrowed, and another entry already stands for it in a search of
    /// everything.
    pub is_repeated: bool,
    pub texts: Vec<IndexedText>,
}

/// Every term's words, as of the newest releases.
pub struct SearchIndex {
    /// The terms, in order of their names and then of their vocabularies' names.
    pub(super) entries: Vec<IndexedTerm>,
    pub(super) folded: FoldedTexts,
    pub(super) trigrams: Trigrams,
    /// The words of names and labels, which are gathered when a search first finds nothing.
    pub(super) words: OnceLock<Words>,
}

/// Reads the texts of the terms that a vocabulary had on a day.
pub fn read_terms(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Arc<Vocabulary>,
    day: Option<Date>,
) -> Result<Vec<IndexedTerm>> {
    let release = vocabulary.at(day)?;
    let plain = snapshot.load_part(vocabulary, Some(release), Part::Plain)?;
    let plain = borrowing::for_listing(snapshot, release, day, plain)?;
    let links = snapshot.load_part(vocabulary, Some(release), Part::Links)?;
    let versions = vocabulary.layers(release, &[Part::Versions]);
    let mut past = Vec::new();
    let label_properties = snapshot.text_properties(vocabulary, TextKind::Label);
    for property in label_properties.into_iter().chain([well_known::LITERAL_FORM]) {
        past.extend(snapshot.matching(&versions, [None, Some(property), None])?.iter());
    }
    let dictionary = snapshot.dictionary_mut();
    let past = past.into();
    let scope = release.scope(dictionary);
    let former_labels = Texts::new(dictionary, scope.settings, &past, TextKind::Label);
    let fields = [
        (Field::Label, TextKind::Label),
        (Field::OtherLabel, TextKind::Synonym),
        (Field::Definition, TextKind::Definition),
    ]
    .map(|(field, kind)| (field, Texts::new(dictionary, scope.settings, &plain, kind)));
    let entry = |&term: &Id| {
        let about = plain.about(term);
        let name = scope.settings.namespace.name_of(dictionary.text(term))?;
        let mut values = Vec::new();
        for (field, texts) in &fields {
            values.extend(texts.of(term).map(|id| (*field, id)));
        }
        for property in [well_known::NOTATION, well_known::OBO_ID, well_known::ALTERNATIVE_ID] {
            values.extend(about.objects(property).map(|id| (Field::Notation, id)));
        }
        for version in links.about(term).objects(well_known::HAS_VERSION) {
            for id in former_labels.of(version) {
                if values.iter().all(|&(_, known)| known != id) {
                    values.push((Field::FormerLabel, id));
                }
            }
        }
        let texts = values.into_iter().filter_map(|(field, id)| {
            IndexedText::of(dictionary, field, id, vocabulary.settings())
        });
        Some(IndexedTerm {
            vocabulary: Arc::clone(vocabulary),
            name: name.to_owned(),
            is_deprecated: scope.is_deprecated(dictionary, about),
            is_repeated: false,
            texts: [IndexedText::new(Field::Name, name, None)].into_iter().chain(texts).collect(),
        })
    };
    Ok(scope.inventory(dictionary, &plain).terms.iter().filter_map(entry).collect())
}

/// Marks each borrowed term that its own list has too, or that an earlier list borrows.
fn mark_repeated(entries: &mut [IndexedTerm]) {
    let borrows = |entry: &IndexedTerm| entry.vocabulary.settings().kind.borrows();
    if !entries.iter().any(borrows) {
        return;
    }
    let iri = |entry: &IndexedTerm| entry.vocabulary.settings().namespace.term(&entry.name);
    let mut seen: FxHashSet<Iri> =
        entries.iter().filter(|entry| !borrows(entry)).map(iri).collect();
    for entry in entries.iter_mut().filter(|entry| borrows(entry)) {
        entry.is_repeated = !seen.insert(iri(entry));
    }
}

impl IndexedText {
    fn new(field: Field, text: &str, language: Option<&str>) -> Self {
        Self {
            field,
            text: text.to_owned(),
            language: language.map(str::to_owned),
            markup: Markup::Plain,
        }
    }

    fn of(dictionary: &Dictionary, field: Field, id: Id, settings: &Settings) -> Option<Self> {
        let literal = dictionary.literal(id)?;
        let mut text = Self::new(field, literal.value(), literal.language());
        if field == Field::Definition {
            text.markup = Markup::of(dictionary, id, settings.content.text_format);
        }
        Some(text)
    }

    /// Returns the text without its markup.
    pub fn words(&self) -> String {
        RichText { text: &self.text, markup: self.markup, namespace: "" }.to_plain()
    }
}

impl SearchIndex {
    pub fn build(snapshot: &mut RegistrySnapshot) -> Result<Self> {
        let mut entries = Vec::new();
        let mut lists = snapshot.vocabularies().to_vec();
        lists.retain(|list| !list.is_group());
        for list in &lists {
            entries.extend(read_terms(snapshot, list, None)?);
        }
        mark_repeated(&mut entries);
        // The lists are in order of name already, and this sort is stable.
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        let folded = FoldedTexts::of(&entries);
        let texts = (0..entries.len()).map(|at| folded.of_term(at).map(|(text, _)| text));
        Ok(Self { trigrams: Trigrams::of(texts), folded, entries, words: OnceLock::new() })
    }
}
