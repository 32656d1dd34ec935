//! Reading the texts by which a vocabulary's terms can be found.

use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Id, well_known};
use crate::registry::browse::borrowing;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::rich_text::{Markup, RichText};
use crate::settings::Settings;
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
    /// Whether it is a hidden label, which a search finds and no page shows.
    #[serde(skip)]
    pub is_hidden: bool,
}

pub struct IndexedTerm {
    pub vocabulary: Arc<Vocabulary>,
    pub name: String,
    pub is_deprecated: bool,
    /// Whether a search of all vocabularies skips this entry, because it is a borrowed term that
    /// another entry already stands for.
    pub is_repeated: bool,
    pub texts: Vec<IndexedText>,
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
        let is_hidden = |text: Id| {
            let mut resources = about.objects(well_known::XL_HIDDEN_LABEL);
            about.has(well_known::HIDDEN_LABEL, text)
                || resources.any(|label| plain.about(label).has(well_known::LITERAL_FORM, text))
        };
        let texts = values.into_iter().filter_map(|(field, id)| {
            let text = IndexedText::of(dictionary, field, id, vocabulary.settings())?;
            Some(IndexedText { is_hidden: field == Field::OtherLabel && is_hidden(id), ..text })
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

impl IndexedText {
    fn new(field: Field, text: &str, language: Option<&str>) -> Self {
        Self {
            field,
            text: text.to_owned(),
            language: language.map(str::to_owned),
            markup: Markup::Plain,
            is_hidden: false,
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
