//! Finds a vocabulary's own ways of saying that a term is deprecated, and of naming its successor.

use crate::model::Scope;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Triple};
use std::collections::{BTreeMap, BTreeSet};

/// The words that plainly say that a term is no longer to be used.
const PLAIN_WORDS: [&str; 7] =
    ["deprecated", "obsolete", "obsoleted", "retired", "superseded", "superceded", "archaic"];
/// The words that may say so, or may say something about the thing that the term stands for.
const VAGUE_WORDS: [&str; 6] =
    ["withdrawn", "inactive", "invalid", "discontinued", "deleted", "outdated"];
/// The names of the properties that give the status of a term itself.
const STATUS_NAMES: [&str; 8] = [
    "status",
    "termstatus",
    "conceptstatus",
    "itemstatus",
    "curationstatus",
    "lifecyclestatus",
    "publicationstatus",
    "registrationstatus",
];
const SUCCESSOR_NAMES: [&str; 5] =
    ["replacedby", "supersededby", "supercededby", "termreplacedby", "useinstead"];
/// These name a successor only on a deprecated term. Elsewhere they may put things in a series.
const VAGUE_SUCCESSOR_NAMES: [&str; 3] = ["successor", "succeededby", "replacement"];

/// A property and a value that seem to mark terms as deprecated.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Flag {
    pub property: String,
    pub value: String,
}

enum Certainty {
    Plain,
    Unsure,
}

/// What one release says about its terms in ways that Verbarium does not know by itself.
#[derive(Default)]
pub struct OwnFlags {
    pub plain: BTreeSet<Flag>,
    pub unsure: BTreeSet<Flag>,
    /// The IRIs of the terms that have only flags that are unsure.
    pub unsure_terms: Vec<String>,
    pub successor_properties: BTreeSet<String>,
}

impl OwnFlags {
    pub fn find(dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph) -> Self {
        let mut found = Self::default();
        // For each property that may name successors, whether every term that has it is deprecated.
        let mut vague_successors = BTreeMap::<&str, bool>::new();
        for (term, about) in graph.descriptions() {
            if term == scope.list || !dictionary.is_in(term, &scope.settings.namespace) {
                continue;
            }
            let is_deprecated = scope.is_deprecated(dictionary, about)
                || found.add_flags(dictionary, dictionary.text(term), about.iter());
            for triple in about.iter().filter(|triple| dictionary.is_iri(triple.object)) {
                let property = dictionary.text(triple.predicate);
                let name = name_of(property);
                if scope.is_replacement_link(dictionary, triple.predicate) {
                    continue;
                }
                if SUCCESSOR_NAMES.contains(&name.as_str()) {
                    found.successor_properties.insert(property.to_owned());
                } else if VAGUE_SUCCESSOR_NAMES.contains(&name.as_str()) {
                    *vague_successors.entry(property).or_insert(true) &= is_deprecated;
                }
            }
        }
        vague_successors.retain(|_, is_only_on_deprecated| *is_only_on_deprecated);
        found.successor_properties.extend(vague_successors.into_keys().map(str::to_owned));
        found.unsure_terms.sort_unstable();
        found
    }

    /// Records the flags among a term's `statements`. Returns whether one of them is plain.
    fn add_flags(
        &mut self,
        dictionary: &Dictionary,
        term: &str,
        statements: impl Iterator<Item = Triple>,
    ) -> bool {
        let mut has_plain_flag = false;
        let mut unsure = Vec::new();
        for triple in statements.filter(|triple| !dictionary.is_blank(triple.object)) {
            let Some(certainty) = judge(dictionary, triple) else { continue };
            let flag = Flag {
                property: dictionary.text(triple.predicate).to_owned(),
                value: dictionary.text(triple.object).trim().to_owned(),
            };
            match certainty {
                Certainty::Plain => {
                    has_plain_flag = true;
                    self.plain.insert(flag);
                }
                Certainty::Unsure => unsure.push(flag),
            }
        }
        if !has_plain_flag && !unsure.is_empty() {
            self.unsure.extend(unsure);
            self.unsure_terms.push(term.to_owned());
        }
        has_plain_flag
    }
}

/// Says how surely a statement marks its subject as deprecated, or `None` if it does not seem to.
fn judge(dictionary: &Dictionary, triple: Triple) -> Option<Certainty> {
    let text = dictionary.text(triple.object);
    let is_iri = dictionary.is_iri(triple.object);
    let value = if is_iri { name_of(text) } else { letters_of(text) };
    let value = value.strip_prefix("status").unwrap_or(&value);
    let name = name_of(dictionary.text(triple.predicate));
    let is_true = matches!(value, "true" | "1" | "yes" | "y");
    let is_false = matches!(value, "false" | "0" | "no" | "n");
    let is_plain_word = PLAIN_WORDS.contains(&value);
    match triple.predicate {
        TYPE | SUB_CLASS_OF | SUB_PROPERTY_OF => {
            let word = ["class", "property", "concept", "term"]
                .iter()
                .find_map(|noun| value.strip_suffix(noun))?;
            PLAIN_WORDS.contains(&word).then_some(Certainty::Plain)
        }
        EDITORIAL_NOTE | HISTORY_NOTE | CHANGE_NOTE | NOTE | SCOPE_NOTE | COMMENT
        | VERSION_INFO => {
            if is_plain_word {
                return Some(Certainty::Plain);
            }
            opens_with_a_warning(text).then_some(Certainty::Unsure)
        }
        LABEL | PREF_LABEL => has_a_warning_in_brackets(text).then_some(Certainty::Unsure),
        _ if PLAIN_WORDS.contains(&name.as_str()) => {
            if is_true {
                return Some(Certainty::Plain);
            }
            // The value may be the day or the version since which the term is deprecated.
            (!is_false && !value.is_empty()).then_some(Certainty::Unsure)
        }
        _ if VAGUE_WORDS.contains(&name.as_str()) => is_true.then_some(Certainty::Unsure),
        _ if name == "active" => is_false.then_some(Certainty::Unsure),
        _ if is_plain_word && STATUS_NAMES.contains(&name.as_str()) => Some(Certainty::Plain),
        _ if name.contains("status") || name.ends_with("state") => {
            (is_plain_word || VAGUE_WORDS.contains(&value)).then_some(Certainty::Unsure)
        }
        _ => None,
    }
}

/// Whether a note starts as "Deprecated: use…" or "Obsolete since 2.0" do. A definition such as
/// "Obsolete weapons of war" does not.
fn opens_with_a_warning(note: &str) -> bool {
    let start = String::from_iter(note.chars().take(60)).to_lowercase();
    let start = start.trim_start_matches(|c: char| !c.is_alphabetic());
    let mut rests = PLAIN_WORDS.iter().filter_map(|word| start.strip_prefix(word));
    rests.any(|rest| {
        let goes_on = [" since", " in ", " as of", " by ", " use ", " -"];
        rest.starts_with([':', ';', ',', '.', '!', ')', ']'])
            || goes_on.iter().any(|words| rest.starts_with(words))
    })
}

fn has_a_warning_in_brackets(label: &str) -> bool {
    let mut in_brackets = label.split(['(', '[']).skip(1);
    in_brackets.any(|rest| matches!(letters_of(rest).as_str(), "deprecated" | "obsolete"))
}

/// Returns the last segment of an IRI in a form for comparing, so that `ex:is_deprecated` and
/// `ex:Deprecated` both give `deprecated`.
fn name_of(iri: &str) -> String {
    let segment = iri.trim_end_matches('/').rsplit(['/', '#', ':']).next().unwrap_or_default();
    let name = letters_of(segment);
    let rest = name.strip_prefix("is").or_else(|| name.strip_prefix("has"));
    rest.unwrap_or(&name).to_owned()
}

/// Returns the first letters and digits of a text, in lower case.
fn letters_of(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}
