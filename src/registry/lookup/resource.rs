//! [`Resource`], which lists the kinds of thing that have their own page or RDF document, such as
//! terms and versions. This module also finds which of them an IRI names in one vocabulary.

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
    /// A subject that a group or a borrowing list describes and that is not a term, a list or a
    /// version. An example is a document that belongs to a standard.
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
    // A version's owner is the term or the list that it names with `dcterms:isVersionOf`. Accept
    // only this vocabulary's own list and terms as owners, because a borrowing list may also
    // describe its lender's versions. An imported version may name two owners by mistake. In that
    // case, choose the owner whose IRI has the longest start in common with the version's IRI.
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
    // An imported version may have no date. It then has no page of its own, so its IRI leads to the
    // page of its term or its list.
    let name = owner.and_then(|owner| settings.namespace.name_of(owner)).map(str::to_owned);
    Ok(Some(match (name, date) {
        (Some(name), Some(date)) => Resource::TermVersion { name, date },
        (Some(name), None) => Resource::Term { name },
        (None, _) => Resource::List,
    }))
}

/// Finds what an IRI named on a day in any list or group other than `own`. Unlike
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
        // Skip the namespace of a borrowing list. It belongs to the lender, which may be outside
        // the registry.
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
