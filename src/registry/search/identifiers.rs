//! Recognises a search that is a term's IRI, CURIE or OBO id.

use crate::rdf::{Prefixes, last_segment};
use crate::registry::Vocabulary;

/// Returns, in lower case, every text that can stand before a term's name to identify the term,
/// such as the namespace or `herb:`. `known` are the registry's prefixes.
pub fn starts(vocabulary: &Vocabulary, known: &Prefixes) -> Vec<String> {
    let namespace = vocabulary.settings().namespace.as_str();
    let mut starts = vec![namespace.to_owned(), format!("{}:", vocabulary.name())];
    if let Some((_, rest)) = namespace.split_once("://") {
        starts.extend(["http://", "https://", ""].map(|scheme| format!("{scheme}{rest}")));
    }
    for (prefix, iri) in known.iter().chain(vocabulary.newest().details.prefixes.iter()) {
        starts.extend(namespace.strip_prefix(iri).map(|rest| format!("{prefix}:{rest}")));
    }
    // For a namespace that ends in `GO_`, this is the `GO_` with which an OBO id starts. It is
    // empty if the namespace ends in a slash, as it does when the names themselves start with
    // `GO_`.
    starts.push(last_segment(namespace).to_owned());
    for start in &mut starts {
        start.make_ascii_lowercase();
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// Whether a search has any of the separators that identifiers have.
pub fn may_identify(query: &str) -> bool {
    query.contains([':', '_', '/'])
}

/// Returns the names that a search can stand for, in a vocabulary with these [`starts`].
pub fn names(query: &str, starts: &[String]) -> Vec<String> {
    let query = query.trim().trim_start_matches('<').trim_end_matches('>');
    if !may_identify(query) {
        return Vec::new();
    }
    let mut names = Vec::new();
    let obo_name = query.replacen(':', "_", 1);
    for form in [query, &obo_name, &obo_name.to_ascii_uppercase()] {
        for start in starts {
            if let Some((front, name)) = form.split_at_checked(start.len())
                && front.eq_ignore_ascii_case(start)
            {
                names.push(name.to_owned());
            }
        }
    }
    // A query that is just a name is not an identifier. It is ranked with the other texts.
    names.retain(|name| name != query);
    names
}
