//! Finds the language in which a release is written, among its translations.

use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Description, Dictionary, Graph};
use crate::settings::Settings;
use crate::sorting::SharedSort;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Returns the languages that could be the main one, the likeliest first.
///
/// A complete translation is often a term or two ahead of its original, so any language with nearly
/// the most labels counts. Those in which the `header` has text come first.
pub fn of_labels(
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
    header: Description<'_>,
) -> Vec<String> {
    let labels = Texts::new(dictionary, settings, graph, TextKind::Label);
    let mut counts = BTreeMap::<&str, usize>::new();
    let terms = graph.descriptions().filter(|&(id, _)| dictionary.is_in(id, &settings.namespace));
    for (term, _) in terms {
        let languages = labels.of(term).filter_map(|label| dictionary.language(label));
        for language in FxHashSet::from_iter(languages) {
            *counts.entry(language).or_default() += 1;
        }
    }
    let most = counts.values().copied().max().unwrap_or_default();
    counts.retain(|_, count| *count * 10 >= most * 9);
    let of_header = header.iter().filter_map(|triple| dictionary.language(triple.object));
    let of_header = FxHashSet::from_iter(of_header);
    let mut languages = Vec::from_iter(counts);
    languages.shared_sort_by_key(|&(language, count)| {
        (!of_header.contains(language), language != settings.language, Reverse(count))
    });
    languages.into_iter().map(|(language, _)| language.to_owned()).collect()
}
