//! Recognises a search text that is a term's IRI, its CURIE, or an OBO id such as `GO:0008150`.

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
    // An OBO id such as `GO_0008150` starts with the last segment of its namespace, here `GO_`. If
    // the namespace ends in a slash, that segment is empty, and the `GO_` is part of each term's
    // name.
    starts.push(last_segment(namespace).to_owned());
    for start in &mut starts {
        start.make_ascii_lowercase();
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// Whether a search text could be an IRI, a CURIE or an OBO id, because it contains `:`, `_` or
/// `/`.
pub fn may_identify(query: &str) -> bool {
    query.contains([':', '_', '/'])
}

/// Returns the names of the terms that a search text could identify, such as `Loan` for
/// `herb:Loan`. `starts` has [the texts that can come before a name](starts) in the vocabulary.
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
    // A bare name, with no namespace or prefix before it, does not count as an identifier. The
    // ordinary search finds and ranks it.
    names.retain(|name| name != query);
    names
}
