//! Infers the patterns that an imported history's version IRIs follow, such as
//! `…/version/{name}-{date}`.

use crate::date::Date;
use crate::model::{Chains, Scope};
use crate::rdf::{Dictionary, Id};
use crate::settings::IriPattern;
use std::collections::BTreeMap;

/// Infers the pattern of the term versions' IRIs, by finding the term's name and the version's date
/// in each. Returns `None` if that yields no valid pattern.
pub fn term_pattern(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    chains: &Chains,
    terms: &[Id],
) -> Option<IriPattern> {
    let namespace = &scope.settings.namespace;
    let candidates = terms.iter().flat_map(|&term| {
        let name = scope.settings.namespace.name_of(dictionary.text(term)).unwrap_or_default();
        chains.of(term).iter().filter_map(move |version| {
            let dated =
                replace_last(dictionary.text(version.iri), &version.date.to_string(), "\0")?;
            // If the IRI starts with the namespace, the term's name is looked for only after it,
            // because the namespace may happen to contain the name.
            let skipped = if dated.starts_with(namespace.as_str()) { namespace.len() } else { 0 };
            let (start, rest) = dated.split_at(skipped);
            let pattern = format!("{start}{}", replace_last(rest, name, "{name}")?);
            Some((version.date, pattern.replace('\0', "{date}")))
        })
    });
    IriPattern::parse(&newest_commonest(candidates)?, namespace, &["{name}", "{date}"]).ok()
}

/// Infers the pattern of the list versions' IRIs, by finding the version's date in each. Returns
/// `None` if that yields no valid pattern.
pub fn list_pattern(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    chains: &Chains,
) -> Option<IriPattern> {
    let candidates = chains.of(scope.list).iter().filter_map(|version| {
        let iri = dictionary.text(version.iri);
        let pattern = replace_last(iri, &version.date.to_string(), "{date}")?;
        Some((version.date, pattern))
    });
    IriPattern::parse(&newest_commonest(candidates)?, &scope.settings.namespace, &["{date}"]).ok()
}

fn replace_last(text: &str, old: &str, new: &str) -> Option<String> {
    text.rsplit_once(old).map(|(before, after)| format!("{before}{new}{after}"))
}

/// Picks the pattern that was used most recently, because a publisher may have changed its pattern
/// over time. A tie goes to the pattern that was used most often.
fn newest_commonest(candidates: impl Iterator<Item = (Date, String)>) -> Option<String> {
    let mut uses = BTreeMap::<String, (Option<Date>, usize)>::new();
    for (date, pattern) in candidates {
        let (newest, count) = uses.entry(pattern).or_default();
        *newest = (*newest).max(Some(date));
        *count += 1;
    }
    uses.into_iter().max_by_key(|&(_, uses)| uses).map(|(pattern, _)| pattern)
}
