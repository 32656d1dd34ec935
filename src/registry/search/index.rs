//! The texts of every term, gathered once for each generation so that searches need not read the
//! file.

use super::ranking::FoldedTexts;
use super::trigrams::Trigrams;
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Id, Iri, well_known};
use crate::registry::browse::borrowing;
use crate::registry::{RegistryView, Vocabulary};
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Field {
    Name,
    Label,
    OtherLabel,
    FormerLabel,
    Definition,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct IndexedText {
    pub field: Field,
    pub text: String,
    pub language: Option<String>,
}

pub(super) struct IndexedTerm {
    pub(super) vocabulary: Arc<Vocabulary>,
    pub(super) name: String,
    pub(super) is_deprecated: bool,
    /// Whether the term is borrowed, and another entry already stands for it in a search of
    /// everything.
    pub(super) is_repeated: bool,
    pub(super) texts: Vec<IndexedText>,
}

/// Every term's words, as of the newest releases.
pub struct SearchIndex {
    /// The terms, in order of their names and then of their vocabularies' names.
    pub(super) entries: Vec<IndexedTerm>,
    pub(super) folded: FoldedTexts,
    pub(super) trigrams: Trigrams,
}

fn read_terms(
    registry_view: &mut RegistryView,
    vocabulary: &Arc<Vocabulary>,
) -> Result<Vec<IndexedTerm>> {
    let newest = vocabulary.newest();
    let plain = registry_view.load_part(vocabulary, Some(newest), Part::Plain)?;
    let plain = borrowing::for_listing(registry_view, newest, None, plain)?;
    let links = registry_view.load_part(vocabulary, Some(newest), Part::Links)?;
    let versions = vocabulary.layers(newest, &[Part::Versions]);
    let mut past = Vec::new();
    let label_properties = registry_view.text_properties(vocabulary, TextKind::Label);
    for property in label_properties.into_iter().chain([well_known::LITERAL_FORM]) {
        past.extend(registry_view.matching(&versions, [None, Some(property), None])?.iter());
    }
    let (dictionary, past) = (registry_view.dictionary_mut(), past.into());
    let scope = newest.scope(dictionary);
    let former_labels = Texts::new(dictionary, scope.settings, &past, TextKind::Label);
    let fields = [
        (Field::Label, TextKind::Label),
        (Field::OtherLabel, TextKind::Synonym),
        (Field::Definition, TextKind::Definition),
    ]
    .map(|(field, kind)| (field, Texts::new(dictionary, scope.settings, &plain, kind)));
    let entry = |&term: &Id| {
        let (about, name) =
            (plain.about(term), scope.settings.namespace.name_of(dictionary.text(term))?);
        let mut values = Vec::new();
        for (field, texts) in &fields {
            values.extend(texts.of(term).map(|id| (*field, id)));
        }
        for version in links.about(term).objects(well_known::HAS_VERSION) {
            for id in former_labels.of(version) {
                if values.iter().all(|&(_, known)| known != id) {
                    values.push((Field::FormerLabel, id));
                }
            }
        }
        let texts =
            values.into_iter().filter_map(|(field, id)| IndexedText::of(dictionary, field, id));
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
        Self { field, text: text.to_owned(), language: language.map(str::to_owned) }
    }

    fn of(dictionary: &Dictionary, field: Field, id: Id) -> Option<Self> {
        dictionary.literal(id).map(|literal| Self::new(field, literal.value(), literal.language()))
    }
}

impl SearchIndex {
    pub fn build(registry_view: &mut RegistryView) -> Result<Self> {
        let mut entries = Vec::new();
        let mut lists = registry_view.vocabularies().to_vec();
        lists.retain(|list| !list.is_group());
        for list in &lists {
            entries.extend(read_terms(registry_view, list)?);
        }
        mark_repeated(&mut entries);
        // The lists are in order of name already, and this sort is stable.
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        let folded = FoldedTexts::of(&entries);
        let texts = (0..entries.len()).map(|at| folded.of_term(at).map(|(text, _)| text));
        Ok(Self { trigrams: Trigrams::of(texts), folded, entries })
    }
}
