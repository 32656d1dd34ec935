//! Finding out what an IRI names: a list, a term, a version or a ChangeSet.

use super::{aliases, borrowing, other_subjects};
use crate::date::Date;
use crate::error::Result;
use crate::model::{Part, View};
use crate::rdf::{Id, Iri, shared_start, split_origin, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Resource {
    List,
    Term {
        name: String,
    },
    TermVersion {
        name: String,
        date: Date,
    },
    ListVersion {
        date: Date,
    },
    ChangeSet {
        date: Date,
        hash: String,
    },
    /// Something else that a group or a borrowing list describes, such as a standard's document.
    Other {
        iri: Iri,
    },
}

pub type Resolved = (Arc<Vocabulary>, Resource);

/// Finds what an IRI names. A term's own list comes before one that borrows it.
pub fn resource_of(snapshot: &mut RegistrySnapshot, iri: &str) -> Result<Option<Resolved>> {
    let vocabularies = snapshot.vocabularies().to_vec();
    let mut borrowed = None;
    for vocabulary in vocabularies.iter() {
        match resource_in(snapshot, vocabulary, iri)? {
            Some(term @ Resource::Term { .. }) if vocabulary.settings().kind.borrows() => {
                borrowed.get_or_insert((Arc::clone(vocabulary), term));
            }
            Some(resource) => return Ok(Some((Arc::clone(vocabulary), resource))),
            None => {}
        }
    }
    if let Some(vocabulary) = vocabularies.iter().find(|vocabulary| is_document_of(vocabulary, iri))
    {
        return Ok(Some((Arc::clone(vocabulary), Resource::List)));
    }
    for vocabulary in &vocabularies {
        if let Some(resource) = aliases::target(snapshot, vocabulary, iri)? {
            return Ok(Some((Arc::clone(vocabulary), resource)));
        }
    }
    for vocabulary in
        vocabularies.iter().filter(|list| borrowed.is_none() && list.settings().kind.borrows())
    {
        let term = snapshot.dictionary_mut().intern_iri(iri);
        if let Some(name) = vocabulary.settings().namespace.name_of(iri)
            && borrowing::was_borrowed(snapshot, vocabulary, vocabulary.newest(), term)?
        {
            return Ok(Some((Arc::clone(vocabulary), Resource::Term { name: name.to_owned() })));
        }
    }
    borrowed.map_or_else(|| other_subjects::find(snapshot, iri), |borrowed| Ok(Some(borrowed)))
}

/// Finds what an IRI names in the other lists and groups, if they had it on a day. Unlike
/// [`resource_of`], this is quick enough to ask of every link on a page, and leaves out borrowed
/// terms.
pub fn resource_elsewhere(
    snapshot: &mut RegistrySnapshot,
    own: &Vocabulary,
    iri: &str,
    day: Option<Date>,
) -> Result<Option<Resolved>> {
    let may_have_it = |other: &&Arc<Vocabulary>| {
        let settings = other.settings();
        let is_term_or_version = (settings.kind.defines_terms() || other.is_its_own_lender())
            && (iri.starts_with(settings.namespace.as_str())
                || iri.starts_with(settings.term_version_iri.fixed_start()));
        let mut list_versions =
            other.releases.iter().filter_map(|release| release.details.list_version.as_deref());
        other.name() != own.name()
            && (is_term_or_version
                || iri == settings.iri
                || list_versions.any(|version| version == iri))
    };
    for other in snapshot.vocabularies().iter().filter(may_have_it).cloned().collect::<Vec<_>>() {
        let Some(release) = other.until(day).last() else { continue };
        let Some(resource) = resource_in(snapshot, &other, iri)? else { continue };
        let id = snapshot.dictionary_mut().intern_iri(iri);
        let existed = match &resource {
            Resource::Term { .. } => is_term(snapshot, &other, release, id)?,
            Resource::TermVersion { date, .. } | Resource::ListVersion { date } => {
                *date <= release.date
            }
            _ => true,
        };
        return Ok(existed.then_some((other, resource)));
    }
    Ok(None)
}

/// Lists everything that the vocabulary has a document for. The list comes first, and the rest
/// follow in order of the day on which they appeared.
pub fn resources(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Vec<(Iri, Resource)>> {
    let mut subjects = |part, property| -> Result<Vec<Iri>> {
        let layers = vocabulary.layers(vocabulary.newest(), &[part]);
        let found = snapshot.matching(&layers, [None, Some(property), None])?;
        let iris =
            found.descriptions().map(|(id, _)| id).filter(|&id| snapshot.dictionary().is_iri(id));
        Ok(iris.map(|id| snapshot.dictionary().iri(id)).collect())
    };
    let mut iris = subjects(Part::Versions, well_known::IS_VERSION_OF)?;
    iris.extend(subjects(Part::ChangeSets, well_known::SUBJECT_OF_CHANGE)?);
    let plain = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let terms = scope.inventory(snapshot.dictionary(), &plain).terms;
    iris.extend(terms.into_iter().map(|id| snapshot.dictionary().iri(id)));
    let mut resources = vec![(vocabulary.settings().iri.clone(), Resource::List)];
    let mut born = HashMap::new();
    for iri in iris {
        let Some(resource) = resource_in(snapshot, vocabulary, &iri)? else { continue };
        if let Resource::TermVersion { name, date } = &resource {
            born.entry(name.clone()).and_modify(|first| *first = *date.min(first)).or_insert(*date);
        }
        resources.push((iri, resource));
    }
    for term in borrowing::former_terms(snapshot, vocabulary)? {
        let iri = snapshot.dictionary().iri(term);
        let name = vocabulary.settings().namespace.name_of(&iri).unwrap_or_default().to_owned();
        resources.push((iri, Resource::Term { name }));
    }
    resources[1..].sort_by_cached_key(|(iri, resource)| match resource {
        Resource::List | Resource::Other { .. } => (None, iri.clone()),
        Resource::Term { name } => (born.get(name).copied(), iri.clone()),
        Resource::TermVersion { date, .. }
        | Resource::ListVersion { date }
        | Resource::ChangeSet { date, .. } => (Some(*date), iri.clone()),
    });
    Ok(resources)
}

/// Lists the origins, such as `https://example.org`, under which the registry has IRIs.
pub fn origins(snapshot: &RegistrySnapshot) -> Vec<String> {
    let mut origins = Vec::new();
    for release in snapshot.vocabularies().iter().flat_map(|vocabulary| &vocabulary.releases) {
        let settings = &release.details.settings;
        // The origin of borrowed terms is the lender's.
        let terms = [settings.namespace.as_str(), settings.term_version_iri.fixed_start()]
            .into_iter()
            .filter(|_| settings.kind.defines_terms());
        for iri in terms
            .chain([&settings.iri, release.details.list_version.as_deref().unwrap_or_default()])
        {
            if let Some((origin, _)) = split_origin(iri)
                && !origins.iter().any(|known| known == origin)
            {
                origins.push(origin.to_owned());
            }
        }
    }
    origins
}

/// Returns the name of the term that has this IRI, if the release has such a term.
pub fn term_name<'i>(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    iri: &'i str,
) -> Result<Option<&'i str>> {
    let Some(name) = vocabulary.settings().namespace.name_of(iri) else { return Ok(None) };
    let term = snapshot.dictionary_mut().intern_iri(iri);
    Ok(is_term(snapshot, vocabulary, release, term)?.then_some(name))
}

/// Whether a subject is one of a release's terms.
pub(in crate::registry) fn is_term(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    subject: Id,
) -> Result<bool> {
    let scope = release.scope(snapshot.dictionary_mut());
    if !scope.covers(snapshot.dictionary(), subject) {
        return Ok(false);
    }
    if scope.settings.kind.borrows() {
        let current = vocabulary.view(release, View::Current);
        let named = snapshot
            .matching(&current, [Some(scope.list), Some(well_known::HAS_PART), Some(subject)])?;
        if !named.is_empty() {
            return Ok(true);
        }
        // The list does not name a term that it calls deprecated, and an imported one may leave out
        // others.
        let plain = vocabulary.layers(release, &[Part::Plain]);
        let mut statements = snapshot.matching(&plain, [Some(subject), None, None])?;
        // A label or a note that is a resource is told by the link to it.
        if statements
            .iter()
            .any(|triple| matches!(triple.predicate, well_known::VALUE | well_known::LITERAL_FORM))
        {
            statements = statements.union(&snapshot.matching(&plain, [None, None, Some(subject)])?);
        }
        return Ok(scope.inventory(snapshot.dictionary(), &statements).is_term(subject));
    }
    let links = vocabulary.layers(release, &[Part::Links]);
    let has_version = !snapshot
        .matching(&links, [Some(subject), Some(well_known::HAS_VERSION), None])?
        .is_empty();
    if has_version || vocabulary.last_imported().is_none() {
        return Ok(has_version);
    }
    // Only an imported history can have a term with no version.
    let plain = vocabulary.layers(release, &[Part::Plain]);
    let mut statements = snapshot.matching(&plain, [Some(subject), None, None])?;
    if statements.about(subject).object(well_known::VALUE).is_some() {
        statements = statements.union(&snapshot.matching(&plain, [None, None, Some(subject)])?);
    }
    Ok(scope.inventory(snapshot.dictionary(), &statements).is_term(subject))
}

pub fn resource_in(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<Option<Resource>> {
    let settings = vocabulary.settings();
    if iri == settings.iri {
        return Ok(Some(Resource::List));
    }
    let subject = snapshot.dictionary_mut().intern_iri(iri);
    let value = |snapshot: &mut RegistrySnapshot, part, property| -> Result<_> {
        let layers = vocabulary.layers(vocabulary.newest(), &[part]);
        let found = snapshot.matching(&layers, [Some(subject), Some(property), None])?;
        Ok(found.about(subject).object(property))
    };
    for release in &vocabulary.releases {
        let Some(rest) =
            release.details.list_version.as_deref().and_then(|own| iri.strip_prefix(own))
        else {
            continue;
        };
        let date = release.date;
        if rest.is_empty() {
            return Ok(Some(Resource::ListVersion { date }));
        }
        if let Some(hash) = rest.strip_prefix("/changes/")
            && value(snapshot, Part::ChangeSets, well_known::SUBJECT_OF_CHANGE)?.is_some()
        {
            return Ok(Some(Resource::ChangeSet { date, hash: hash.to_owned() }));
        }
    }
    if let Some(name) = settings.namespace.name_of(iri)
        && is_term(snapshot, vocabulary, vocabulary.newest(), subject)?
    {
        return Ok(Some(Resource::Term { name: name.to_owned() }));
    }
    // An imported version may name a second owner by mistake, and a borrower may describe its
    // lender's.
    let versions = vocabulary.layers(vocabulary.newest(), &[Part::Versions]);
    let owners =
        snapshot.matching(&versions, [Some(subject), Some(well_known::IS_VERSION_OF), None])?;
    let is_own = |iri: &str| {
        iri == settings.iri
            || settings.kind.defines_terms() && settings.namespace.name_of(iri).is_some()
    };
    let owners =
        owners.iter().map(|link| link.object).filter(|&id| is_own(snapshot.dictionary().text(id)));
    let Some(term) = owners.max_by_key(|&id| shared_start(snapshot.dictionary().text(id), iri))
    else {
        return Ok(None);
    };
    let issued = value(snapshot, Part::Versions, well_known::ISSUED)?;
    let date = issued.and_then(|issued| Date::of_literal(snapshot.dictionary(), issued));
    let owner = Some(snapshot.dictionary().text(term)).filter(|&owner| owner != settings.iri);
    // An imported version may have no date. It then has no document of its own, and is shown in
    // that of its term or list.
    Ok(Some(
        match (owner.and_then(|owner| settings.namespace.name_of(owner)).map(str::to_owned), date) {
            (Some(name), Some(date)) => Resource::TermVersion { name, date },
            (Some(name), None) => Resource::Term { name },
            (None, _) => Resource::List,
        },
    ))
}

/// Whether an IRI leads to the vocabulary's own page. The list's IRI and the namespace do, with or
/// without a final slash. So does what is left of a hash IRI after a client has dropped its
/// fragment.
fn is_document_of(vocabulary: &Vocabulary, iri: &str) -> bool {
    let trim = |iri: &str| iri.trim_end_matches(['/', '#']).to_owned();
    let settings = vocabulary.settings();
    let namespace = settings.kind.defines_terms().then_some(settings.namespace.as_str());
    let own = [settings.iri.as_str()].into_iter().chain(namespace);
    let patterns = [settings.list_version_iri.fixed_start()]
        .into_iter()
        .chain(namespace.map(|_| settings.term_version_iri.fixed_start()));
    let documents = own.clone().chain(patterns).filter_map(|own| Some(own.split_once('#')?.0));
    // TDWG's versions say that they are defined by this IRI.
    let is_list_of_versions = vocabulary.last_imported().is_some()
        && namespace.and_then(|namespace| iri.strip_prefix(namespace)) == Some("version/");
    is_list_of_versions || own.chain(documents).any(|own| trim(own) == trim(iri))
}
