//! Tells the edits to one subject in a few plain words, such as "German label added".

use crate::change::review::StatementEdit;
use crate::date::Date;
use crate::language::english_name;
use crate::model::review::VERSION_HELD;
use crate::rdf::Id;
use crate::rdf::well_known::*;
use crate::text::{collapse_whitespace, some_of};

/// The most values or languages that one phrase names.
const MOST_NAMED: usize = 3;

/// The most characters in a label or a version that a phrase quotes.
const LONGEST_QUOTED: usize = 100;

/// The nouns for the [headings](crate::rdf::headings) that do not read well before "changed". Any
/// other heading is its own noun.
const NOUNS: [(&str, &str); 27] = [
    ("Also called", "synonym"),
    ("Broader synonyms", "synonym"),
    ("Narrower synonyms", "synonym"),
    ("Related synonyms", "synonym"),
    ("Also found by", "search word"),
    ("Scope", "scope note"),
    ("Usage", "usage note"),
    ("Broader", "parent"),
    ("Subclass of", "logical definition"),
    ("Subproperty of", "logical definition"),
    ("Equivalent to", "equivalence"),
    ("Implied by the chain", "logical definition"),
    ("Disjoint with", "disjointness"),
    ("Inverse of", "inverse"),
    ("Narrower", "narrower term"),
    ("Related", "related term"),
    ("Used on", "domain"),
    ("Values", "range"),
    ("Listed under", "grouping"),
    ("See also", "see-also link"),
    ("Replaces", "link to a replaced term"),
    ("Defined by", "link to its vocabulary"),
    ("In scheme", "link to its scheme"),
    ("Top concept of", "place at the top of a scheme"),
    ("In subset", "subset"),
    ("IAO_0000114", "curation status"),
    ("Axiom", "annotation or axiom"),
];

/// What the wording depends on, besides the edits.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    /// The vocabulary's main language, which goes without saying.
    pub language: &'a str,
    /// The property that gives the subject's definition, which may be `rdfs:comment`.
    pub definition: Option<Id>,
}

/// Returns the phrases for some edits, which must be in reading order.
pub fn of(edits: &[&StatementEdit], wording: Wording<'_>) -> Vec<String> {
    let mut phrases: Vec<String> = Vec::new();
    for of_property in edits.chunk_by(|a, b| a.property == b.property) {
        for phrase in about_property(of_property, wording) {
            if !phrases.contains(&phrase) {
                phrases.push(phrase);
            }
        }
    }
    phrases
}

/// Returns the phrases for the edits of one property.
fn about_property(edits: &[&StatementEdit], wording: Wording<'_>) -> Vec<String> {
    let first = edits[0];
    if first.property == VERSION_HELD {
        return vec!["now follows another version from the vocabulary that defines it".to_owned()];
    }
    if first.prose.predicate == Some(DEPRECATE_ON) {
        return vec![match edits.iter().find_map(|edit| edit.prose.new.as_deref()) {
            Some(value) => format!(
                "to be deprecated on or after {}",
                Date::find_in(value).map_or(value.to_owned(), |(day, _)| day.to_string())
            ),
            None => "no longer to be deprecated".to_owned(),
        }];
    }
    if let Some(relation) = relation(first)
        && edits.iter().all(|edit| has_named_values(edit))
    {
        return about_relation(edits, relation);
    }
    let noun = noun(first, wording);
    let in_main_language = |edit: &&StatementEdit| {
        let language = &edit.prose.language;
        language.is_empty() || language.eq_ignore_ascii_case(wording.language)
    };
    let (main, translated): (Vec<_>, Vec<_>) = edits.iter().copied().partition(in_main_language);
    let mut phrases = Vec::new();
    if !main.is_empty() {
        phrases.push(quoting(&main, &noun).unwrap_or_else(|| format!("{noun} {}", verb(&main))));
    }
    phrases.extend(about_translations(&translated, &noun));
    phrases
}

/// Returns the words that stand between "now" and a value of the edited property, if its values
/// are worth naming.
fn relation(edit: &StatementEdit) -> Option<&'static str> {
    match edit.prose.predicate? {
        SUB_CLASS_OF | SUB_PROPERTY_OF | BROADER => Some("under"),
        DOMAIN | DOMAIN_INCLUDES_HTTP | DOMAIN_INCLUDES_HTTPS => Some("used on"),
        RANGE | RANGE_INCLUDES_HTTP | RANGE_INCLUDES_HTTPS => Some("takes"),
        TYPE => Some("of the type"),
        IMPORTS => Some("imports"),
        _ => None,
    }
}

/// Whether an edit's values are named resources. A review writes an IRI without any space, and an
/// OWL expression with several.
fn has_named_values(edit: &StatementEdit) -> bool {
    edit.old.iter().chain(&edit.new).all(|value| !value.contains(' '))
}

/// Returns phrases such as "now under Boat" and "no longer under Raft".
fn about_relation(edits: &[&StatementEdit], relation: &str) -> Vec<String> {
    let mut gained = Vec::new();
    let mut lost = Vec::new();
    for edit in edits {
        // Two resources can have the same label, and then only their IRIs tell them apart.
        if edit.prose.old == edit.prose.new {
            gained.extend(edit.new.clone());
            lost.extend(edit.old.clone());
        } else {
            gained.extend(edit.prose.new.clone());
            lost.extend(edit.prose.old.clone());
        }
    }
    let mut phrases = Vec::new();
    if !gained.is_empty() {
        phrases.push(format!("now {relation} {}", some_of(gained.into_iter(), MOST_NAMED)));
    }
    if !lost.is_empty() {
        phrases.push(format!("no longer {relation} {}", some_of(lost.into_iter(), MOST_NAMED)));
    }
    phrases
}

fn noun(edit: &StatementEdit, wording: Wording<'_>) -> String {
    if wording.definition.is_some() && edit.prose.predicate == wording.definition {
        return "definition".to_owned();
    }
    let heading = edit.prose.heading.as_str();
    if let Some((_, noun)) = NOUNS.iter().find(|(known, _)| *known == heading) {
        return (*noun).to_owned();
    }
    // A heading starts with a capital, which stays only if it is part of an abbreviation.
    let mut letters = heading.chars();
    let first = letters.next().unwrap_or_default();
    let rest = letters.as_str();
    if rest.starts_with(char::is_uppercase) {
        return heading.to_owned();
    }
    format!("{}{rest}", first.to_lowercase())
}

fn verb(edits: &[&StatementEdit]) -> &'static str {
    if edits.iter().all(|edit| edit.old.is_none()) {
        "added"
    } else if edits.iter().all(|edit| edit.new.is_none()) {
        "removed"
    } else {
        "changed"
    }
}

/// Returns a phrase that quotes a changed label or version, since a reader knows things by those.
fn quoting(edits: &[&StatementEdit], noun: &str) -> Option<String> {
    let [edit] = edits else { return None };
    let old = collapse_whitespace(edit.prose.old.as_deref()?);
    let new = collapse_whitespace(edit.prose.new.as_deref()?);
    if old == new || old.chars().count().max(new.chars().count()) > LONGEST_QUOTED {
        return None;
    }
    match edit.prose.predicate? {
        LABEL | PREF_LABEL | XL_PREF_LABEL | TITLE | DC_TITLE => {
            Some(format!("{noun} changed from “{old}”"))
        }
        VERSION_INFO => Some(format!("{noun} changed to “{new}”")),
        _ => None,
    }
}

/// Returns phrases such as "German label added" and "definition changed in 12 languages".
fn about_translations(edits: &[&StatementEdit], noun: &str) -> Vec<String> {
    let mut phrases = Vec::new();
    for wanted in ["added", "changed", "removed"] {
        let by_language = edits.chunk_by(|a, b| a.prose.language == b.prose.language);
        let languages: Vec<String> = by_language
            .filter(|edits| verb(edits) == wanted)
            .map(|edits| english_name(&edits[0].prose.language))
            .collect();
        match languages.as_slice() {
            [] => {}
            [language] => phrases.push(format!("{language} {noun} {wanted}")),
            [others @ .., last] if languages.len() <= MOST_NAMED => {
                phrases.push(format!("{noun} {wanted} in {} and {last}", others.join(", ")));
            }
            _ => phrases.push(format!("{noun} {wanted} in {} languages", languages.len())),
        }
    }
    phrases
}
