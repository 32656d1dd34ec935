//! Notes on what a release's header says, where that bears on how it is published.

use crate::date::Date;
use crate::model::header::{DATE_PROPERTIES, Header};
use crate::rdf::{Dictionary, Graph, IdSet, well_known};
use crate::text::some_of;

/// Returns a note on the ontologies that a release imports but does not describe, whose terms are
/// therefore not in it. Imports that the `last` release had too are mentioned again only if terms
/// are missing, which they may explain.
pub fn imports(
    dictionary: &Dictionary,
    release: &Graph,
    last: &Graph,
    terms_are_missing: bool,
) -> Option<String> {
    let values = |graph: &Graph, property| -> IdSet {
        graph
            .iter()
            .filter(|triple| triple.predicate == property)
            .map(|triple| triple.object)
            .collect()
    };
    let mut imported = values(release, well_known::IMPORTS);
    if imported.is_empty() {
        return None;
    }
    let version_iris = values(release, well_known::VERSION_IRI);
    let is_described = |id| !release.about(id).is_empty() || version_iris.contains(&id);
    imported.retain(|&id| !is_described(id));
    if imported.is_empty()
        || !terms_are_missing && imported.is_subset(&values(last, well_known::IMPORTS))
    {
        return None;
    }
    let mut iris: Vec<String> =
        imported.iter().map(|&id| format!("<{}>", dictionary.text(id))).collect();
    iris.sort();
    let consequence =
        if terms_are_missing { "That may be why terms are missing" } else { "Nothing is fetched" };
    Some(format!(
        "it imports {}, which none of its files describes. {consequence}; if these are modules of this vocabulary, put all the files of the release in one folder, named by its date",
        some_of(iris.into_iter(), 5)
    ))
}

/// Returns a note if a file that is being dated today states another day.
pub fn stated_date(
    dictionary: &Dictionary,
    release: &Graph,
    list: &str,
    used: Date,
) -> Option<String> {
    let header = Header::of(dictionary, release, list);
    let (stated, name) = DATE_PROPERTIES
        .iter()
        .find_map(|&(property, name)| Some((header.date(property)?, name)))?;
    (stated != used).then(|| format!("its {name} says {stated}, but it is published as of today; to use that day, give it as the release's date"))
}
