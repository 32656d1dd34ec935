//! Notices files that describe different vocabularies, before they are taken for the history of one
//! or joined into one release.

use super::decision::{Decision, Remarks};
use super::given::Given;
use super::survey::Surveyed;
use super::{CandidateRelease, InitError, Result};
use crate::input::module_files;
use crate::model::infer::split_version;
use crate::rdf::Namespace;
use crate::read::file_stem;
use crate::text::some_of;
use rustc_hash::{FxHashMap, FxHashSet};

type Release = (CandidateRelease, Surveyed);

/// Fails if some of the `releases` have nothing to do with the others. If the maintainer has given
/// each its date, that is only a doubt. Tags are never refused, since they are the history of the
/// same files.
pub fn check_history(releases: &[Release], remarks: &mut Remarks) -> Result<()> {
    if releases.iter().all(|(candidate, _)| candidate.commit_dates.is_some()) {
        return Ok(());
    }
    let firsts = one_of_each_group(releases, |(one, of_one), (other, of_other)| {
        are_of_one_vocabulary(of_one, of_other) || are_named_as_a_series(one, other)
    });
    if firsts.len() <= 1 {
        return Ok(());
    }
    let files = described(&firsts);
    if !releases.iter().all(|(candidate, _)| candidate.is_date_given) {
        return Err(InitError::UnrelatedReleases { files });
    }
    remarks.decisions.push(Decision::doubt(
        format!("These files are taken as releases of one history, but share no terms: {files}."),
        "If they are different vocabularies, start again with --each.",
    ));
    Ok(())
}

/// Whether two files could be releases of one vocabulary, even if its namespace has moved.
pub fn are_of_one_vocabulary(one: &Surveyed, other: &Surveyed) -> bool {
    let (Some(namespace), Some(other_namespace)) = (one.namespace(), other.namespace()) else {
        return true;
    };
    if one.list.is_some() && one.list == other.list {
        return true;
    }
    let names = FxHashSet::from_iter(one.names_in(namespace));
    let other_names = FxHashSet::from_iter(other.names_in(other_namespace));
    if namespace == other_namespace {
        // Sheets have the namespace that they were given, which says nothing about them.
        if one.sheet.is_some()
            && other.sheet.is_some()
            && !names.is_empty()
            && !other_names.is_empty()
        {
            return !names.is_disjoint(&other_names) || overlap_by_half(&one.labels, &other.labels);
        }
        return one.list.is_none() || other.list.is_none() || !names.is_disjoint(&other_names);
    }
    // Names such as `C001` recur in any number of vocabularies, so labels are the better evidence.
    if one.labels.is_empty() || other.labels.is_empty() {
        return overlap_by_half(&names, &other_names);
    }
    overlap_by_half(&one.labels, &other.labels)
}

fn overlap_by_half<T: Eq + std::hash::Hash>(one: &FxHashSet<T>, other: &FxHashSet<T>) -> bool {
    let shared = one.intersection(other).count();
    shared > 0 && shared * 2 >= one.len().min(other.len())
}

/// Whether two names differ only in their dates, as `birds-2020-01-01` and `birds-2021-01-01` do.
fn are_named_as_a_series(one: &CandidateRelease, other: &CandidateRelease) -> bool {
    let stem =
        |candidate: &CandidateRelease| split_version(&file_stem(&candidate.path)).0.to_owned();
    let are_dated = one.named_date.is_some() && other.named_date.is_some();
    are_dated && one.named_date != other.named_date && stem(one) == stem(other)
}

/// Fails if a release is a folder whose files have nothing to do with each other. If they have
/// different namespaces but use each other's terms, that is only a doubt.
pub fn check_joined(
    release: &CandidateRelease,
    given: &Given,
    remarks: &mut Remarks,
) -> Result<()> {
    // A maintainer who gives the namespace has said which of the files' terms are meant.
    if !release.path.is_dir() || given.namespace.is_some() {
        return Ok(());
    }
    let mut files = Vec::new();
    for path in module_files(&release.path)? {
        let name = path.strip_prefix(&release.path).unwrap_or(&path).display().to_string();
        let file = CandidateRelease { name, path, ..CandidateRelease::default() };
        // The release as a whole has been read. So a file that fails here has no terms, or is no
        // RDF, and cannot be a vocabulary of its own.
        if let Ok(survey) = Surveyed::read(&file, &Given::default()) {
            files.push((file, survey));
        }
    }
    let apart = one_of_each_group(&files, |(_, one), (_, other)| {
        are_modules(one, other) || uses_terms_of(one, other) || uses_terms_of(other, one)
    });
    if apart.len() > 1 {
        let release = release.name.clone();
        return Err(InitError::UnrelatedModules { release, files: described(&apart) });
    }
    // A file with no header, such as one of examples, does not claim to be a vocabulary.
    files.retain(|(_, survey)| survey.list.is_some());
    remarks.decisions.extend(doubt_about_versions(release, &files));
    let linked = one_of_each_group(&files, |(_, one), (_, other)| are_modules(one, other));
    if linked.len() > 1 {
        let problem = format!(
            "The files of {} are joined into one release, though they have different namespaces and do not import each other: {}.",
            release.name,
            described(&linked)
        );
        let remedy = "To make a vocabulary of each, start again with --each. Otherwise give only the vocabulary's own files.";
        remarks.decisions.push(Decision::doubt(problem, remedy));
    }
    Ok(())
}

/// Returns a doubt if two of the `files` that are joined are different versions of one ontology.
fn doubt_about_versions(release: &CandidateRelease, files: &[Release]) -> Option<Decision> {
    let mut labels = FxHashMap::default();
    for (file, survey) in files {
        let Some(label) = &survey.label else { continue };
        if let Some((other, other_label)) = labels.insert(&survey.list, (file, label))
            && other_label != label
        {
            let problem = format!(
                "{} and {} are joined into the release of {}, though they are versions {other_label} and {label} of one ontology.",
                other.name, file.name, release.name
            );
            let remedy = "If one is an old copy, start again and give only the other's path.";
            return Some(Decision::doubt(problem, remedy));
        }
    }
    None
}

fn are_modules(one: &Surveyed, other: &Surveyed) -> bool {
    let (Some(namespace), Some(other_namespace)) = (one.namespace(), other.namespace()) else {
        return true;
    };
    let is_within = |inner: &Namespace, outer: &Namespace| inner.starts_with(outer.as_str());
    let imports = |importer: &Surveyed, imported: &Surveyed| {
        imported.header_iris.iter().any(|iri| importer.imports.contains(iri))
    };
    is_within(namespace, other_namespace)
        || is_within(other_namespace, namespace)
        || one.list.is_some() && one.list == other.list
        || imports(one, other)
        || imports(other, one)
}

fn uses_terms_of(user: &Surveyed, owner: &Surveyed) -> bool {
    let Some(namespace) = owner.namespace() else { return false };
    user.mentioned_namespaces.iter().any(|mentioned| mentioned.starts_with(namespace.as_str()))
}

/// Sorts the `files` into groups, so that related files are in the same group. Returns the first
/// file of each.
fn one_of_each_group(
    files: &[Release],
    are_related: impl Fn(&Release, &Release) -> bool,
) -> Vec<&Release> {
    let mut firsts = Vec::new();
    let mut unplaced = Vec::from_iter(files.iter().rev());
    while let Some(first) = unplaced.pop() {
        firsts.push(first);
        let mut pending = vec![first];
        while let Some(member) = pending.pop() {
            pending.extend(unplaced.extract_if(.., |other| are_related(member, other)));
        }
    }
    firsts
}

/// Names a few files, each with the vocabulary that it describes.
fn described(files: &[&Release]) -> String {
    let with_subject = |(candidate, survey): &&Release| {
        let subject = survey.list.as_ref().or(survey.namespace().map(|namespace| &**namespace));
        match subject {
            Some(iri) => format!("{} ({iri})", candidate.name),
            None => candidate.name.clone(),
        }
    };
    some_of(files.iter().map(with_subject), 3)
}
