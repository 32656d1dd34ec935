//! A proposal's conflicts, written for people.

use super::heading;
use crate::model::Scope;
use crate::model::labels::{TextKind, Texts, literals_of};
use crate::model::proposal::{Conflict, Overlay, PropertyChange, only_successor, successors_in};
use crate::rdf::{Dictionary, Graph, Id, Iri};
use crate::registry::Vocabulary;
use schemars::JsonSchema;
use serde::Serialize;

/// What two changes disagree about.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ConflictKind {
    /// Both change the values of one property in one language.
    Values,
    /// Both add a term of the same name.
    NameTaken,
    /// The proposal changes a term that has been taken back.
    TermGone,
    /// The proposal renames, merges or splits a term that the other change has retired.
    TermRetired,
}

/// Something that a later release, or another proposal, has changed too. Its values are written for
/// people, and are only those of the languages that conflict.
#[derive(Serialize, JsonSchema)]
pub struct ConflictReview {
    pub kind: ConflictKind,
    pub term: Iri,
    pub subject: Iri,
    /// This is null if the conflict is about a whole term.
    pub property: Option<Iri>,
    #[serde(skip)]
    pub heading: String,
    /// The values that the proposal started from.
    pub before: Vec<String>,
    /// The values that the release, or the other proposal, gives.
    pub released: Vec<String>,
    pub proposed: Vec<String>,
    /// The values with both changes made. This is null if they cannot be combined.
    pub both: Option<Vec<String>>,
    /// Whether the conflict can be settled in the proposal's favour.
    #[serde(skip)]
    pub can_prevail: bool,
}

/// Writes the values and the terms of a proposal's conflicts.
pub(super) struct ConflictWriter<'a> {
    pub dictionary: &'a Dictionary,
    pub vocabulary: &'a Vocabulary,
    pub scope: Scope<'a>,
    /// What the proposal was laid over.
    pub release: &'a Graph,
    pub overlay: &'a Overlay,
}

impl ConflictWriter<'_> {
    pub fn review(&self, conflict: &Conflict) -> ConflictReview {
        let Self { dictionary, release, overlay, scope, .. } = self;
        let (subject, property) = conflict.place();
        let about_a_term = |kind, heading: &str| ConflictReview {
            kind,
            term: dictionary.iri(conflict.term()),
            subject: dictionary.iri(subject),
            property: property.map(|property| dictionary.iri(property)),
            heading: heading.to_owned(),
            before: Vec::new(),
            released: self.texts_of(release, subject),
            proposed: self.texts_of(&overlay.state, subject),
            both: None,
            can_prevail: true,
        };
        match conflict {
            Conflict::Values(clash) => ConflictReview {
                before: self.values(&clash.change, &clash.change.before),
                released: self.values(&clash.change, &clash.now),
                proposed: self.values(&clash.change, &clash.change.after),
                both: clash.both.as_ref().map(|both| self.values(&clash.change, both)),
                ..about_a_term(ConflictKind::Values, &heading(dictionary, &clash.change))
            },
            Conflict::NameTaken(term) => ConflictReview {
                can_prevail: overlay.steps.iter().all(|step| !step.created().contains(term)),
                ..about_a_term(ConflictKind::NameTaken, "Two terms of one name")
            },
            Conflict::TermGone(_) => about_a_term(ConflictKind::TermGone, "No such term"),
            Conflict::StepOvertaken(term) => {
                let steps = overlay.steps.iter().filter(|step| step.old == *term);
                let involved = steps.clone().flat_map(|step| &step.successors).chain([term]);
                ConflictReview {
                    released: involved.filter_map(|&term| self.retirement(term)).collect(),
                    proposed: steps
                        .map(|step| self.vocabulary.step_in_words(dictionary, step))
                        .collect(),
                    can_prevail: only_successor(dictionary, scope, release, *term).is_some(),
                    ..about_a_term(ConflictKind::TermRetired, "No longer in use")
                }
            }
        }
    }

    /// Says what has become of a term, if the release has it as deprecated.
    fn retirement(&self, term: Id) -> Option<String> {
        if !self.scope.is_deprecated(self.dictionary, self.release.about(term)) {
            return None;
        }
        let name = |term| self.vocabulary.name_in_words(self.dictionary.text(term));
        let successors = successors_in(self.dictionary, &self.scope, self.release, term);
        let names = Vec::from_iter(successors.into_iter().map(name));
        if names.is_empty() {
            return Some(format!("{} is deprecated", name(term)));
        }
        Some(format!("{} is replaced by {}", name(term), names.join(" and ")))
    }

    /// Returns the labels and the definitions that a graph gives a term.
    fn texts_of(&self, graph: &Graph, term: Id) -> Vec<String> {
        let mut texts = Vec::new();
        for kind in [TextKind::Label, TextKind::Definition] {
            let of_kind = Texts::new(self.dictionary, self.scope.settings, graph, kind);
            texts.extend(of_kind.of(term).map(|text| self.with_language(text)));
        }
        texts
    }

    /// Writes the values that some `statements` give the subject and the property of a change.
    pub fn values(&self, change: &PropertyChange, statements: &Graph) -> Vec<String> {
        let objects = |&property| statements.about(change.subject).objects(property);
        let values = change.property.iter().flat_map(objects);
        let mut words = Vec::from_iter(values.map(|value| self.value(statements, value)));
        words.sort();
        words
    }

    fn value(&self, statements: &Graph, value: Id) -> String {
        let dictionary = self.dictionary;
        let graphs = [statements, &self.overlay.state, self.release];
        if let Some(text) =
            graphs.iter().find_map(|graph| literals_of(dictionary, graph, value).next())
        {
            return self.with_language(text);
        }
        if dictionary.is_blank(value) {
            return "an expression".to_owned();
        }
        let settings = self.scope.settings;
        let label_in = |graph: &&Graph| {
            Texts::new(dictionary, settings, graph, TextKind::Label)
                .best(value, &[&settings.language])
        };
        let reference = self.vocabulary.prefixes(self.vocabulary.newest()).show(dictionary, value);
        match graphs.iter().find_map(label_in) {
            Some(label) => format!("{} ({reference})", dictionary.text(label)),
            None => reference,
        }
    }

    fn with_language(&self, text: Id) -> String {
        let language = self.dictionary.language(text).map(|tag| format!(" ({tag})"));
        self.dictionary.text(text).to_owned() + &language.unwrap_or_default()
    }
}
