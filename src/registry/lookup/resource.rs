//! The kinds of thing that a vocabulary has a document for, and which of them an IRI names in one
//! vocabulary.

use super::terms::is_term;
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::{Iri, shared_start, split_origin, well_known};
use crate::registry::{RegistrySnapshot, Vocabulary};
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

/// Finds what an IRI names in one vocabulary, as of its newest release.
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
    // A version names its owner with `dcterms:isVersionOf`. Only this vocabulary's own list and
    // terms count as owners, because a borrower may describe its lender's versions. An imported
    // version may name a second owner by mistake, so the owner whose IRI shares the longest start
    // with the version's is chosen.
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
    let name = owner.and_then(|owner| settings.namespace.name_of(owner)).map(str::to_owned);
    Ok(Some(match (name, date) {
        (Some(name), Some(date)) => Resource::TermVersion { name, date },
        (Some(name), None) => Resource::Term { name },
        (None, _) => Resource::List,
    }))
}

/// Finds what an IRI names in the other lists and groups, if it existed there on a day. Unlike
/// [`resource_of`](super::resolve::resource_of), this is quick enough to call for every link on a
/// page, and it does not find a term in a list that only borrows it.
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

/// Lists the origins, such as `https://example.org`, under which the registry has IRIs.
pub fn origins(snapshot: &RegistrySnapshot) -> Vec<String> {
    let mut origins = Vec::new();
    for release in snapshot.vocabularies().iter().flat_map(|vocabulary| &vocabulary.releases) {
        let settings = &release.details.settings;
        // A borrowing list's namespace belongs to its lender, which may be outside the registry.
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
