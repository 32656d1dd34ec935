//! A vocabulary's *source texts*, which are in its own language, and their translations.
//!
//! All the texts that one property has in one language are translated together, because RDF does not say
//! which of several notes translates which.

mod freshness;
mod rows;

pub use freshness::{
    Confirmation, Judgement, Outdated, claims_of_amended, implied_claims, judge, outdated,
};
pub use rows::{RowFault, Translated, TranslationRow, apply, restore};

use super::labels::TextKind;
use super::text_resources::takes_text_resources;
use crate::language::{Fit, fit};
use crate::rdf::well_known::{LABEL, LITERAL_FORM, PREF_LABEL, VALUE, XL_PREF_LABEL};
use crate::rdf::{Dictionary, Digest, Graph, Id, Triple};
use crate::settings::Settings;
use crate::text::collapse_whitespace;
use std::collections::BTreeMap;

/// How the texts of one property stand in one language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TranslationState {
    Missing,
    Outdated,
    Current,
}

impl TranslationState {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Outdated => "out of date",
            Self::Current => "up to date",
        }
    }
}

/// One text of a subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Text {
    /// The statement that gives the subject this value.
    pub link: Triple,
    /// The statement that has the literal. It differs from `link` if the value is a resource, as in SKOS-XL.
    pub wording: Triple,
}

/// The texts that one property gives one subject.
#[derive(Debug, Default)]
pub struct PropertyTexts {
    pub sources: Vec<Text>,
    /// The other texts, by their language tag.
    pub translations: BTreeMap<String, Vec<Text>>,
}

impl PropertyTexts {
    /// Reads the texts of a property. The source texts are those in the vocabulary's language. If there are
    /// none, they are those without a tag, or else those in a variant of that language.
    pub fn of(
        dictionary: &Dictionary,
        settings: &Settings,
        graph: &Graph,
        subject: Id,
        property: Id,
    ) -> Self {
        let mut untagged = Vec::new();
        let mut translations = BTreeMap::<String, Vec<Text>>::new();
        for value in graph.about(subject).objects(property) {
            for text in texts_in(dictionary, graph, Triple::new(subject, property, value)) {
                let literal = text.wording.object;
                match dictionary.language(literal) {
                    Some(tag) => translations.entry(tag.to_owned()).or_default().push(text),
                    None if dictionary.typed_literal(literal).is_none() => untagged.push(text),
                    None => {}
                }
            }
        }
        let closest =
            translations.keys().map(|tag| (fit(&settings.language, tag), tag.clone())).min();
        let sources = match closest {
            Some((fit, tag))
                if fit == Fit::Exact || fit < Fit::OtherScript && untagged.is_empty() =>
            {
                translations.remove(&tag).unwrap_or_default()
            }
            _ => untagged,
        };
        Self { sources, translations }
    }

    /// Returns how many translations a language needs: one for each source text, but only one preferred label.
    pub fn needed(&self) -> usize {
        match self.sources.first() {
            Some(text) if matches!(text.link.predicate, PREF_LABEL | XL_PREF_LABEL | LABEL) => 1,
            _ => self.sources.len(),
        }
    }

    pub fn in_language(&self, language: &str) -> &[Text] {
        self.translations.get(language).map_or(&[], Vec::as_slice)
    }
}

fn texts_in<'g>(
    dictionary: &'g Dictionary,
    graph: &'g Graph,
    link: Triple,
) -> impl Iterator<Item = Text> + use<'g> {
    let resource = takes_text_resources(link.predicate).then(|| graph.about(link.object));
    let of_resource = resource.into_iter().flat_map(|about| about.iter());
    let wordings = of_resource.filter(|wording| matches!(wording.predicate, LITERAL_FORM | VALUE));
    let candidates = [link].into_iter().chain(wordings);
    let literals = candidates.filter(|wording| dictionary.is_literal(wording.object));
    literals.map(move |wording| Text { link, wording })
}

/// Returns the properties of a subject whose texts can be translations of each other. Synonyms are left out,
/// because each language has its own.
pub fn properties_of(
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
    subject: Id,
) -> Vec<Id> {
    let has_text = |link: &Triple| texts_in(dictionary, graph, *link).next().is_some();
    let mut properties =
        Vec::from_iter(graph.about(subject).iter().filter(has_text).map(|link| link.predicate));
    properties.dedup();
    let synonyms = TextKind::Synonym.properties(dictionary, settings);
    properties.retain(|property| !synonyms.contains(property));
    properties
}

/// Returns the properties of a subject that have both source texts and translations, each with its texts.
pub fn translated(
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
    subject: Id,
) -> Vec<(Id, PropertyTexts)> {
    let is_foreign = |text: Text| {
        dictionary.language(text.wording.object).is_some_and(|tag| tag != settings.language)
    };
    if !graph.about(subject).iter().any(|link| texts_in(dictionary, graph, link).any(is_foreign)) {
        return Vec::new();
    }
    let properties = properties_of(dictionary, settings, graph, subject).into_iter();
    let all = properties.map(|property| {
        (property, PropertyTexts::of(dictionary, settings, graph, subject, property))
    });
    all.filter(|(_, texts)| !texts.sources.is_empty() && !texts.translations.is_empty()).collect()
}

/// Returns the words of some texts.
pub fn wordings<'a>(
    dictionary: &'a Dictionary,
    texts: &'a [Text],
) -> impl Iterator<Item = &'a str> {
    texts.iter().map(|text| dictionary.text(text.wording.object))
}

/// Returns a hash of some texts, in which neither their order nor their white space counts. Such hashes are
/// stored, so this must never change.
pub fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut texts = Vec::from_iter(texts.into_iter().map(collapse_whitespace));
    texts.retain(|text| !text.is_empty());
    texts.sort_unstable();
    texts.dedup();
    format!("{:016x}", Digest::of_parts(texts).short())
}
