//! Warnings about labels and definitions: `missing-label`, `missing-definition`, `duplicate-label`
//! and `padded-label`.

use super::kinds::TermKind;
use super::{Finding, IndexedHistory, Rule};
use crate::model::labels::TextKind;
use crate::rdf::well_known::OBO_DEFINITION;
use crate::rdf::{Id, OBO};
use crate::text::{collapse_whitespace, some_of};
use oxigraph::model::Literal;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// If more terms than this have the same fault, and they are at least half of all terms, the fault
/// is taken for a habit of the maintainer. It then gets one finding, in place of one for each term.
const A_HABIT: usize = 20;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    missing_texts(history, findings);
    duplicate_labels(history, findings);
    padded_labels(history, findings);
}

fn is_a_habit(faulty: usize, all: usize) -> bool {
    faulty > A_HABIT && faulty * 2 >= all
}

/// A kind of text that terms are expected to have: a label or a definition.
struct ExpectedText {
    rule: Rule,
    kind: TextKind,
    /// The kinds of term that are not reported if they lack this label or definition.
    exempt: &'static [TermKind],
    /// The word for the missing text in a finding's message: "label" or "definition".
    noun: &'static str,
    /// The properties that a finding tells the maintainer to add, if the vocabulary uses none yet.
    properties: &'static str,
}

fn missing_texts(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    use TermKind::{AnnotationProperty, Collection, Individual, Scheme, Text};
    let expected = [
        ExpectedText {
            rule: Rule::MissingLabel,
            kind: TextKind::Label,
            exempt: &[Scheme, Text],
            noun: "label",
            properties: "rdfs:label or skos:prefLabel",
        },
        ExpectedText {
            rule: Rule::MissingDefinition,
            kind: TextKind::Definition,
            exempt: &[AnnotationProperty, Collection, Scheme, Individual, Text],
            noun: "definition",
            properties: if history.scope.settings.namespace.starts_with(OBO)
                || history
                    .terms_in_use()
                    .any(|term| history.about(term).object(OBO_DEFINITION).is_some())
            {
                "def: in OBO, or obo:IAO_0000115"
            } else {
                "rdfs:comment or skos:definition"
            },
        },
    ];
    for ExpectedText { rule, kind, exempt, noun, properties } in expected {
        let texts = history.texts(kind);
        let is_missing = |&term: &Id| {
            texts
                .among(history.about(term))
                .all(|text| history.dictionary.text(text).trim().is_empty())
        };
        let terms: Vec<Id> =
            history.terms_in_use().filter(|&term| !exempt.contains(&history.kind(term))).collect();
        let faulty: Vec<Id> = terms.iter().copied().filter(is_missing).collect();
        if faulty.is_empty() {
            continue;
        }
        let properties =
            usual_property(history, kind, &terms).unwrap_or_else(|| properties.to_owned());
        if is_a_habit(faulty.len(), terms.len()) {
            let message = |count, names: &str| {
                format!(
                    "has {count} terms of {} with no {noun}: {names}; add {properties}, or name your own property in `{noun}-properties`",
                    terms.len()
                )
            };
            findings.push(history.finding_for_all(rule, history.scope.list, faulty, message));
        } else {
            let message = format!("has no {noun}; add {properties}");
            findings.extend(
                faulty.into_iter().map(|term| history.finding(rule.clone(), term, &message)),
            );
        }
    }
}

/// Names the property that most of some `terms` use for a kind of text, if any has such a text.
fn usual_property(history: &IndexedHistory<'_>, kind: TextKind, terms: &[Id]) -> Option<String> {
    let users = |property| {
        terms.iter().filter(|&&term| history.about(term).object(property).is_some()).count()
    };
    let properties = kind.properties(history.dictionary, history.scope.settings).into_iter();
    let (count, property) = properties
        .map(|property| (users(property), property))
        .rev()
        .max_by_key(|&(count, _)| count)?;
    // The usual advice for OBO names both forms of its property.
    (count > 0 && property != OBO_DEFINITION).then(|| history.show(property))
}

/// Reports terms that share a label, if they are of the same kind, such as two classes. Three cases
/// are not reported, because they are usually intended: terms of different kinds, SKOS concepts of
/// different schemes, and SKOS collections, whose labels are only headings.
fn duplicate_labels(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let dictionary = history.dictionary;
    let mut groups = FxHashMap::<_, Vec<Id>>::default();
    for (term, label) in labels_that_may_be_shared(history) {
        let kind = history.kind(term);
        let series = if kind == TermKind::Class { id_series(dictionary.text(term)) } else { None };
        let text = collapse_whitespace(dictionary.text(label));
        let language = dictionary.language(label);
        if kind != TermKind::Collection {
            groups.entry(((kind, series), text, language)).or_default().push(term);
        }
    }
    // The shared labels are collected for each pair of terms, so that two terms with the same
    // labels in many languages get only one finding.
    let mut shared = FxHashMap::<(Id, Id), Vec<String>>::default();
    for ((_, text, language), mut terms) in groups {
        if terms.len() < 2 || text.is_empty() {
            continue;
        }
        dictionary.sort(&mut terms);
        terms.dedup();
        for (at, &term) in terms.iter().enumerate() {
            if let Some(first) = history.first_in_same_scheme(term, &terms[..at])
                && !is_literal_twin(dictionary.text(term), dictionary.text(first))
            {
                let tag = language.map(|language| format!("@{language}")).unwrap_or_default();
                shared
                    .entry((term, first))
                    .or_default()
                    .push(format!("{}{tag}", Literal::new_simple_literal(&text)));
            }
        }
    }
    for ((term, first), mut labels) in shared {
        labels.sort();
        let message = format!(
            "shares the label {} with {}; reword one of them",
            some_of(labels.into_iter(), 3),
            history.show(first)
        );
        findings.push(history.finding(Rule::DuplicateLabel, term, message));
    }
}

/// Returns pairs of a term and its label, for the labels that may be duplicates. Every label is
/// hashed by its language and its words, and is returned if another label has the same hash. That
/// is rare, so the caller has only a few labels to compare as text.
fn labels_that_may_be_shared(history: &IndexedHistory<'_>) -> Vec<(Id, Id)> {
    let labels = history.texts(TextKind::Label);
    let mut hashed = Vec::new();
    for term in history.terms_in_use() {
        for label in labels.among(history.about(term)) {
            let Some(literal) = history.dictionary.literal(label) else { continue };
            let mut hasher = FxHasher::default();
            literal.language().hash(&mut hasher);
            literal.value().split_whitespace().for_each(|word| word.hash(&mut hasher));
            hashed.push((hasher.finish(), term, label));
        }
    }
    hashed.sort_unstable_by_key(|&(hash, ..)| hash);
    let runs = hashed.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1);
    runs.flatten().map(|&(_, term, label)| (term, label)).collect()
}

/// Whether `iri` is `other` followed by `Literal`. TDWG uses such pairs for two forms of one
/// property: `provider` takes an IRI as its value, and `providerLiteral` takes text.
fn is_literal_twin(iri: &str, other: &str) -> bool {
    iri.strip_prefix(other) == Some("Literal")
}

/// Returns the part of a numbered IRI before its number, if that part ends in `_`. An ontology may
/// number different kinds of thing separately, as in `topic_0080` and `operation_2403`. So terms
/// for which this part differs may share a label.
fn id_series(iri: &str) -> Option<&str> {
    Some(iri.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|start| start.ends_with('_'))
}

fn padded_labels(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let ignore_whitespace = history.scope.settings.content.ignore_whitespace;
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    let is_padded = |&label: &Id| {
        let text = history.dictionary.text(label);
        // White space around a label of several lines usually comes from the file's indentation. It
        // is not reported if the maintainer has set `ignore-whitespace`.
        let is_accepted = ignore_whitespace && text.contains('\n');
        !is_accepted
            && !text.trim().is_empty()
            && (text.starts_with(is_padding) || text.ends_with(is_padding))
    };
    let kinds = [TextKind::Label, TextKind::Synonym].map(|kind| history.texts(kind));
    let padded = |term| {
        kinds.iter().flat_map(move |texts| texts.among(history.about(term))).filter(is_padded)
    };
    let faulty: Vec<Id> =
        history.terms_in_use().filter(|&term| padded(term).next().is_some()).collect();
    if !ignore_whitespace && is_a_habit(faulty.len(), history.terms_in_use().count()) {
        let message = |count, names: &str| {
            format!(
                "has {count} terms whose labels start or end with white space: {names}; stop the program that saves the file from indenting text, or set ignore-whitespace = true"
            )
        };
        findings.push(history.finding_for_all(
            Rule::PaddedLabel,
            history.scope.list,
            faulty,
            message,
        ));
        return;
    }
    for term in faulty {
        let is_label = kinds[0].among(history.about(term)).any(|text| is_padded(&text));
        let noun = if is_label { "label" } else { "synonym" };
        let message = format!(
            "has the {noun} {}, which starts or ends with a space or an invisible character; remove that",
            history.show_all(padded(term))
        );
        findings.push(history.finding(Rule::PaddedLabel, term, message));
    }
}
