//! Chooses a distinct vocabulary name for each list and group that an import has found.

use super::Family;
use super::discover::FoundLists;
use super::kinds::FoundKind;
use crate::rdf::well_known::{PREFERRED_PREFIX, TDWG_VOCABULARY, TYPE};
use crate::rdf::{Dictionary, Graph, split_origin};
use crate::settings::VocabularyName;
use crate::sorting::SharedSort;

/// Returns a name for each list. A list that is already published keeps its name. A list that
/// defines terms is named after their prefix, so that its CURIEs stay the usual ones. Any other
/// list is named after the path of its IRI.
pub fn choose(
    dictionary: &Dictionary,
    graph: &Graph,
    found: &FoundLists,
    kinds: &[FoundKind],
    family: &Family<'_>,
) -> Vec<VocabularyName> {
    let mut names: Vec<Option<VocabularyName>> =
        found.lists.iter().map(|list| family.published.get(&list.iri).cloned()).collect();
    let mut order: Vec<usize> = (0..names.len()).filter(|&at| names[at].is_none()).collect();
    order.shared_sort_by_key(|&at| !matches!(kinds[at], FoundKind::Defining(_)));
    for at in order {
        let iri = dictionary.text(found.lists[at].iri);
        let about = graph.about(found.lists[at].iri);
        let mut wishes: Vec<String> = Vec::new();
        if let FoundKind::Defining(namespace) = &kinds[at] {
            let preferred = about.objects(PREFERRED_PREFIX).map(|prefix| dictionary.text(prefix));
            wishes.extend(preferred.min().map(str::to_owned));
            for (prefix, iri) in family.prefixes.iter() {
                if iri == namespace.as_str() {
                    wishes.push(prefix.to_owned());
                }
            }
        }
        let path = split_origin(iri)
            .map(|(_, path)| path)
            .filter(|path| path.contains(char::is_alphanumeric));
        let plain = path.unwrap_or(iri.split_once("://").map_or(iri, |(_, rest)| rest));
        // TDWG's type "vocabulary" marks a group. The path of such a group's IRI, such as `dwc`, is
        // often also the prefix that its main list is named after. So the group's name gets a
        // suffix, to keep the two names apart.
        let plain = if about.has(TYPE, TDWG_VOCABULARY) {
            format!("{plain}/vocabulary")
        } else {
            plain.to_owned()
        };
        let numbered = (2..).map(|number| format!("{plain}/{number}"));
        let mut candidates = wishes
            .into_iter()
            .chain([plain.clone()])
            .chain(numbered)
            .filter_map(|text| VocabularyName::derived_from(&text));
        names[at] = candidates.find(|name| !names.iter().flatten().any(|taken| taken == name));
    }
    names.into_iter().flatten().collect()
}
