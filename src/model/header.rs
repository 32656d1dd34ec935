//! A file's header: the ontology or concept scheme in which the vocabulary describes itself.

use super::{Scope, is_described};
use crate::date::Date;
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Graph, Id, Iri, have_same_origin, shared_start};
use crate::text::collapse_whitespace;
use std::cmp::Reverse;

/// The properties besides `owl:versionInfo` with which headers give a version number.
const VERSION_PROPERTIES: [&str; 5] = [
    "http://www.w3.org/ns/dcat#version",
    "http://purl.org/pav/version",
    "https://schema.org/version",
    "http://schema.org/version",
    "http://usefulinc.com/ns/doap#Version",
];

/// The properties of a header that can state a release's date, the most trustworthy first.
pub const DATE_PROPERTIES: [(Id, &str); 6] = [
    (VERSION_IRI, "owl:versionIRI"),
    (VERSION_INFO, "owl:versionInfo"),
    (ISSUED, "dcterms:issued"),
    (MODIFIED, "dcterms:modified"),
    (OBO_IN_OWL_DATE, "oboInOwl:date"),
    (OBO_DATE, "obo:date"),
];

/// The most characters in a release's label, which is its short name, such as `2.1.0`. A longer
/// `owl:versionInfo` is taken to be a description and not a name.
const LONGEST_LABEL: usize = 32;

/// The statements in which a release describes the vocabulary itself, with its version and date.
pub struct Header<'a> {
    dictionary: &'a Dictionary,
    about: Description<'a>,
}

impl<'a> Header<'a> {
    /// Finds the header of the vocabulary whose list has the IRI `list`. If the graph describes the
    /// list, the list is the header. Otherwise the header is the ontology or the concept scheme
    /// whose IRI is most like the list's.
    pub fn of(dictionary: &'a Dictionary, graph: &'a Graph, list: &str) -> Self {
        let own = dictionary.find_iri(list).filter(|&id| is_described(graph.about(id)));
        let other = |class| {
            let candidates = instances(dictionary, graph, class);
            // A file often also declares other ontologies, whose terms it uses. So if several
            // subjects have the type `class`, only those on the same host as the list can be the
            // header.
            let is_ours =
                |&id: &Id| candidates.len() == 1 || have_same_origin(dictionary.text(id), list);
            nearest(dictionary, graph, list, candidates.iter().copied().filter(is_ours))
        };
        let header = own.or_else(|| other(ONTOLOGY)).or_else(|| other(CONCEPT_SCHEME));
        Self { dictionary, about: header.map(|id| graph.about(id)).unwrap_or_default() }
    }

    /// If there is no header, takes an ontology that has no IRI, as an OBO file with no `ontology:`
    /// line has. That cannot be the list, but it can date a release.
    pub fn or_anonymous(&self, graph: &'a Graph) -> Self {
        let is_anonymous = |&(id, about): &(Id, Description<'_>)| {
            self.dictionary.is_blank(id) && about.has(TYPE, ONTOLOGY)
        };
        let anonymous = || graph.descriptions().find(is_anonymous).map(|(_, about)| about);
        let about = self.subject().map_or_else(anonymous, |_| Some(self.about));
        Self { dictionary: self.dictionary, about: about.unwrap_or_default() }
    }

    /// Returns the resource that the header describes, or `None` if the graph has no header.
    pub fn subject(&self) -> Option<Id> {
        self.about.iter().next().map(|triple| triple.subject)
    }

    fn texts(&self, property: Id) -> Vec<&'a str> {
        let mut texts: Vec<&str> =
            self.about.objects(property).map(|id| self.dictionary.text(id)).collect();
        texts.sort_unstable();
        texts
    }

    pub fn is_ontology(&self) -> bool {
        self.about.has(TYPE, ONTOLOGY)
    }

    pub fn version_iri(&self) -> Option<Iri> {
        self.texts(VERSION_IRI).into_iter().find_map(|text| text.parse().ok())
    }

    /// Returns the version number or short name that the header gives to the release, such as
    /// `2.1.0`.
    pub fn label(&self) -> Option<String> {
        let others = VERSION_PROPERTIES.iter().filter_map(|iri| self.dictionary.find_iri(iri));
        [VERSION_INFO]
            .into_iter()
            .chain(others)
            .flat_map(|property| self.texts(property))
            .find_map(label_in)
    }

    /// Returns the latest date among the header's values of `property`, which is one of the
    /// [`DATE_PROPERTIES`].
    pub fn date(&self, property: Id) -> Option<Date> {
        self.texts(property).into_iter().filter_map(|text| Some(Date::find_in(text)?.0)).max()
    }
}

/// Extracts a release's version number or short name from the text of its `owl:versionInfo` or a
/// similar property. For example, `Version 1.0.2 - 2024-09-04.` gives `1.0.2`.
fn label_in(text: &str) -> Option<String> {
    let text = collapse_whitespace(text);
    let is_filler = |c: char| " -–—,;:.(".contains(c);
    let before_date =
        Date::find_in(&text).map(|(_, start)| text[..start].trim_end_matches(is_filler));
    let named =
        before_date.filter(|name| name.contains(|c: char| c.is_ascii_digit())).unwrap_or(&text);
    let named =
        ["Version ", "version "].iter().find_map(|word| named.strip_prefix(word)).unwrap_or(named);
    if named.chars().count() <= LONGEST_LABEL {
        return Some(named.to_owned()).filter(|name| !name.is_empty());
    }
    let first_word = named.split(' ').next()?.trim_end_matches(is_filler);
    let is_number = first_word.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit());
    (is_number && first_word.len() <= LONGEST_LABEL).then(|| first_word.to_owned())
}

fn instances(dictionary: &Dictionary, graph: &Graph, class: Id) -> Vec<Id> {
    let typed = graph.iter().filter(|t| (t.predicate, t.object) == (TYPE, class));
    typed.map(|triple| triple.subject).filter(|&id| dictionary.is_iri(id)).collect()
}

/// Picks the candidate whose IRI has the longest start in common with the list's IRI. A tie goes to
/// the candidate with the most statements.
fn nearest(
    dictionary: &Dictionary,
    graph: &Graph,
    list: &str,
    candidates: impl Iterator<Item = Id>,
) -> Option<Id> {
    candidates.min_by_key(|&id| {
        let shared = shared_start(dictionary.text(id), list);
        (Reverse((shared, graph.about(id).iter().count())), dictionary.key(id))
    })
}

/// Returns the list's *stand-in*, which is the ontology that gives the list its content when the
/// release does not describe the list itself.
///
/// An ontology can stand in if its IRI extends the list's, as `…/birds/1.1` extends `…/birds`. If
/// the previous release (`last`) had a header, two more kinds of ontology can stand in: that same
/// header, and any ontology that is new in this release.
pub fn stand_in(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    plain: &Graph,
    last: LastHeader<'_>,
) -> Option<Id> {
    if !scope.settings.edition.knows_ontology_headers() || is_described(plain.about(scope.list)) {
        return None;
    }
    let list = scope.settings.iri.as_str();
    let previous = last.find(dictionary, scope);
    let is_under_list = |id| {
        let rest = dictionary.text(id).strip_prefix(list.trim_end_matches(['/', '#']));
        rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    let fits = |&id: &Id| {
        is_under_list(id)
            || previous.is_some_and(|previous| id == previous || last.plain.about(id).is_empty())
    };
    let candidates = instances(dictionary, plain, ONTOLOGY).into_iter().filter(fits);
    nearest(dictionary, plain, list, candidates)
}

/// The previous release's own statements (`plain`), and those that the registry derived for it
/// (`links`). Together they show which ontology was that release's header, from which the list took
/// its title and other content.
#[derive(Clone, Copy)]
pub struct LastHeader<'a> {
    pub plain: &'a Graph,
    pub links: &'a Graph,
}

impl LastHeader<'_> {
    /// Returns the ontology that gave the list its content in the last release. It may be the list
    /// itself.
    pub fn find(self, dictionary: &Dictionary, scope: &Scope<'_>) -> Option<Id> {
        if self.plain.about(scope.list).has(TYPE, ONTOLOGY) {
            return Some(scope.list);
        }
        // If the list took its content from an ontology with another IRI, `links` has a copy of
        // that content with the list as its subject. Find the ontology by looking for the one that
        // shares the most statements with the copy.
        let repeated = self.links.about(scope.list);
        if !repeated.has(TYPE, ONTOLOGY) {
            return None;
        }
        let shared = |id| {
            self.plain.about(id).iter().filter(|t| repeated.has(t.predicate, t.object)).count()
        };
        instances(dictionary, self.plain, ONTOLOGY)
            .into_iter()
            .min_by_key(|&id| (Reverse(shared(id)), dictionary.key(id)))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_label_is_the_version_without_its_date_or_prose() {
        for (text, label) in [
            ("\n  2.2.0\n ", Some("2.2.0")),
            ("Version 1.0.2 - 2024-09-04.", Some("1.0.2")),
            ("1.25-20200618T0915Z", Some("1.25")),
            ("2025-05-14", Some("2025-05-14")),
            ("2.0 beta", Some("2.0 beta")),
            ("v3: the properties were regrouped into modules", Some("v3")),
            ("A new modular version of the whole ontology.", None),
            (" ", None),
        ] {
            assert_eq!(super::label_in(text).as_deref(), label, "{text}");
        }
    }
}
