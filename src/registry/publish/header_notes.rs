//! Notes for the report about a release's ontology header, where the header affects how the release
//! is published.

use crate::date::Date;
use crate::model::header::{DATE_PROPERTIES, Header};
use crate::model::modules::ModularRelease;
use crate::rdf::{Dictionary, Graph, Id, IdSet, well_known};
use crate::text::some_of;

/// Returns a note on the ontologies that a release names with `owl:imports` but does not describe.
/// There is no note if the `last` release imported all of them too.
pub fn new_imports(dictionary: &Dictionary, release: &Graph, last: &Graph) -> Option<String> {
    let imported = undescribed_imports(release);
    if imported.is_empty() || imported.is_subset(&values_of(last, well_known::IMPORTS)) {
        return None;
    }
    Some(note_on_imports(dictionary, &imported, "Nothing is fetched"))
}

/// Returns a note for a release that leaves out some terms, if it names ontologies with
/// `owl:imports` but does not describe them. The missing terms may be in those ontologies.
pub fn imports_with_missing_terms(dictionary: &Dictionary, release: &Graph) -> Option<String> {
    let imported = undescribed_imports(release);
    if imported.is_empty() {
        return None;
    }
    Some(note_on_imports(dictionary, &imported, "That may be why terms are missing"))
}

/// Returns the ontologies that a release names with `owl:imports`, but whose statements it does not
/// contain.
fn undescribed_imports(release: &Graph) -> IdSet {
    let mut imported = values_of(release, well_known::IMPORTS);
    if !imported.is_empty() {
        let version_iris = values_of(release, well_known::VERSION_IRI);
        imported.retain(|&id| release.about(id).is_empty() && !version_iris.contains(&id));
    }
    imported
}

fn values_of(graph: &Graph, property: Id) -> IdSet {
    graph.iter().filter(|triple| triple.predicate == property).map(|triple| triple.object).collect()
}

fn note_on_imports(dictionary: &Dictionary, imported: &IdSet, consequence: &str) -> String {
    let mut iris: Vec<String> =
        imported.iter().map(|&id| format!("<{}>", dictionary.text(id))).collect();
    iris.sort();
    format!(
        "it imports {}, which none of its files describes. {consequence}; if these are modules of this vocabulary, put all the files of the release in one folder, named by its date",
        some_of(iris.into_iter(), 5)
    )
}

/// Returns a note if the file's header states a date other than `used`. This is for a release that
/// was given no date, so `used` is today.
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

/// Returns a note if a `new` release lacks a module of the `last` one, or if it only moves
/// statements between modules.
pub fn on_modules(last: &ModularRelease, new: &ModularRelease) -> Option<String> {
    if last.modules.is_empty() || last.modules == new.modules {
        return None;
    }
    if last.plain == new.plain {
        let note = "it only divides the same statements among its files in another way, which \
                    makes no release; the next release records the new modules";
        return Some(note.to_owned());
    }
    let mut ended = Vec::new();
    for (iri, _) in last.modules.iter() {
        if new.modules.iter().all(|(other, _)| other != iri) {
            ended.push(format!("<{iri}>"));
        }
    }
    (!ended.is_empty()).then(|| {
        format!(
            "it no longer has a file for {}; the IRI of such a module goes on giving what the last release with it said",
            some_of(ended.into_iter(), 5)
        )
    })
}
