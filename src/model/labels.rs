//! The properties that give a resource its labels, synonyms and definitions. Rules, pages and
//! search all read them from here.

use crate::language::distance;
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Graph, Id, Triple};
use crate::settings::Settings;

/// Whether a text about a resource is a label, a synonym or a definition.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextKind {
    Label,
    Synonym,
    Definition,
}

impl TextKind {
    /// Returns the well-known properties that give this kind of text, in order of preference.
    fn well_known(self) -> &'static [Id] {
        match self {
            Self::Label => &[
                PREF_LABEL,
                XL_PREF_LABEL,
                LABEL,
                TITLE,
                DC_TITLE,
                NAME_HTTPS,
                NAME_HTTP,
                OBO_PREFERRED_TERM,
            ],
            Self::Synonym => &[
                ALT_LABEL,
                XL_ALT_LABEL,
                HIDDEN_LABEL,
                XL_HIDDEN_LABEL,
                EXACT_SYNONYM,
                NARROW_SYNONYM,
                BROAD_SYNONYM,
                RELATED_SYNONYM,
                HAS_SYNONYM,
                OBO_ALTERNATIVE_TERM,
                ALTERNATIVE,
                ALTERNATE_NAME_HTTPS,
                ALTERNATE_NAME_HTTP,
            ],
            Self::Definition => &[
                DEFINITION,
                OBO_DEFINITION,
                HAS_DEFINITION,
                OBO_ELUCIDATION,
                COMMENT,
                DESCRIPTION,
                DC_DESCRIPTION,
                DESCRIPTION_HTTPS,
                DESCRIPTION_HTTP,
            ],
        }
    }

    /// Whether `property` is one of the built-in properties for labels, synonyms or definitions.
    pub fn is_well_known(property: Id) -> bool {
        let kinds = [Self::Label, Self::Synonym, Self::Definition];
        kinds.iter().any(|kind| kind.well_known().contains(&property))
    }

    /// Returns the IRIs of the extra properties that a vocabulary's settings name for this kind of
    /// text.
    pub fn own(self, settings: &Settings) -> &[String] {
        match self {
            Self::Label => &settings.content.label_properties,
            Self::Synonym => &[],
            Self::Definition => &settings.content.definition_properties,
        }
    }

    /// Returns the properties that give this kind of text (labels, synonyms or definitions), in
    /// order of preference. Those from the vocabulary's settings come first, and then the built-in
    /// ones. A property that the dictionary lacks is left out, because no statement can use it.
    pub fn properties(self, dictionary: &Dictionary, settings: &Settings) -> Vec<Id> {
        let own = self.own(settings).iter().filter_map(|iri| dictionary.find_iri(iri));
        own.chain(self.well_known().iter().copied()).collect()
    }
}

/// Reads the labels, the synonyms or the definitions of a graph's subjects, depending on the
/// [`TextKind`] that it was made with.
pub struct Texts<'a> {
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    properties: Vec<Id>,
}

impl<'a> Texts<'a> {
    pub fn new(
        dictionary: &'a Dictionary,
        settings: &Settings,
        graph: &'a Graph,
        kind: TextKind,
    ) -> Self {
        Self { dictionary, graph, properties: kind.properties(dictionary, settings) }
    }

    /// Returns the literals that a subject's statements (`about`) give for any of
    /// `self.properties`. Each is paired with the index of its property in `self.properties`, in
    /// which the preferred properties come first.
    fn ranked(&self, about: Description<'a>) -> impl Iterator<Item = (usize, Id)> {
        let position = |triple: Triple| {
            let position = self.properties.iter().position(|&known| known == triple.predicate)?;
            Some((position, triple.object))
        };
        about.iter().filter_map(position).flat_map(|(position, value)| {
            literals_of(self.dictionary, self.graph, value).map(move |literal| (position, literal))
        })
    }

    /// Returns the labels, synonyms or definitions (whichever this reads) among a subject's
    /// statements, in no particular order.
    pub fn among(&self, about: Description<'a>) -> impl Iterator<Item = Id> {
        self.ranked(about).map(|(_, literal)| literal)
    }

    /// Returns a subject's labels, synonyms or definitions (whichever this reads), with those of
    /// the most preferred property first.
    pub fn of(&self, subject: Id) -> impl Iterator<Item = Id> {
        let mut texts = Vec::from_iter(self.ranked(self.graph.about(subject)));
        texts.sort_by_key(|&(position, _)| position);
        texts.into_iter().map(|(_, literal)| literal)
    }

    /// Picks the subject's label, synonym or definition that best suits a reader of `languages`. If
    /// none is in those languages, it picks an untagged one, and failing that one in any language.
    /// Ties go to the preferred property, and then to the first by language tag and text.
    pub fn best(&self, subject: Id, languages: &[&str]) -> Option<Id> {
        let rank = |&(position, id): &(usize, Id)| {
            let language = self.dictionary.language(id);

            (distance(languages, language), position, self.dictionary.key(id))
        };
        self.ranked(self.graph.about(subject)).min_by_key(rank).map(|(_, id)| id)
    }
}

/// Returns the text that a value stands for. A literal stands for itself, and a label or a note
/// that is a resource stands for its `skosxl:literalForm` or its `rdf:value`.
pub fn literals_of<'a>(
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    value: Id,
) -> impl Iterator<Item = Id> + use<'a> {
    let about =
        if dictionary.is_literal(value) { Description::default() } else { graph.about(value) };
    let candidates =
        [value].into_iter().chain(about.objects(LITERAL_FORM)).chain(about.objects(VALUE));
    candidates.filter(|&id| dictionary.is_literal(id))
}
