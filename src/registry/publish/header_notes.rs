//! Notes for the report about a release's ontology header, where the header affects how the release
//! is published.

use crate::date::Date;
use crate::model::header::{DATE_PROPERTIES, Header};
use crate::model::modules::ModularRelease;
use crate::rdf::{Dictionary, Graph, Id, IdSet, well_known};
use crate::text::some_of;

/// Where a maintainer puts the files of a release that has several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModuleFiles {
    InDatedFolder,
    InSource,
}

/// Returns a note on the ontologies that a release names with `owl:imports` but does not describe.
/// There is no note if the `last` release imported all of them too.
pub fn new_imports(
    dictionary: &Dictionary,
    release: &Graph,
    last: &Graph,
    files: ModuleFiles,
) -> Option<String> {
    let imported = undescribed_imports(release);
    if imported.is_empty() || imported.is_subset(&values_of(last, well_known::IMPORTS)) {
        return None;
    }
    Some(note_on_imports(dictionary, &imported, "Nothing is fetched", files))
}

/// Returns a note for a release that leaves out some terms, if it names ontologies with
/// `owl:imports` but does not describe them. The missing terms may be in those ontologies.
pub fn imports_with_missing_terms(dictionary: &Dictionary, release: &Graph) -> Option<String> {
    let imported = undescribed_imports(release);
    if imported.is_empty() {
        return None;
    }
    Some(note_on_imports(
        dictionary,
        &imported,
        "That may be why terms are missing",
        ModuleFiles::InDatedFolder,
    ))
}

/// Returns the ontologies that a release names with `owl:imports`, but whose statements it does not
/// contain.
pub fn undescribed_imports(release: &Graph) -> IdSet {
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

fn note_on_imports(
    dictionary: &Dictionary,
    imported: &IdSet,
    consequence: &str,
    files: ModuleFiles,
) -> String {
    let advice = match files {
        ModuleFiles::InDatedFolder => {
            "put all the files of the release in one folder, named by its date"
        }
        ModuleFiles::InSource => "add their files to the setting `source`",
    };
    let mut iris: Vec<String> =
        imported.iter().map(|&id| format!("<{}>", dictionary.text(id))).collect();
    iris.sort();
    format!(
        "it imports {}, which none of its files describes. {consequence}; if these are modules of this vocabulary, {advice}",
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
    let header = Header::of(dictionary, release, list).or_anonymous(release);
    let (stated, name) = DATE_PROPERTIES
        .iter()
        .find_map(|&(property, name)| Some((header.date(property)?, name)))?;
    (stated != used).then(|| format!("its {name} says {stated}, but it is published as of today; to use that day, give it as the release's date"))
}

/// Returns a note if a `new` release only moves statements between the modules of the `last` one.
pub fn on_redivided(last: &ModularRelease, new: &ModularRelease) -> Option<String> {
    let is_redivided =
        !last.modules.is_empty() && last.modules != new.modules && last.plain == new.plain;
    let note = "it only divides the same statements among its files in another way, which makes no \
                release; the next release records the new modules";
    is_redivided.then(|| note.to_owned())
}
