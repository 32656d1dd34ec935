//! Binding the arguments of a catalogue query: dates, vocabularies and terms, as users name them.

use crate::date::Date;
use crate::error::{InvalidRequest, NotFound, Result};
use crate::rdf::Iri;
use crate::rdf::obo_iri;
use crate::registry::lookup::resolve;
use crate::registry::lookup::resource::Resource;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use crate::sparql::Query;
use crate::sparql::catalogue::{CatalogueParameter, CatalogueQuery, ParameterKind};
use oxigraph::model::NamedNode;
use spargebra::term::GroundTerm;
use std::sync::Arc;

/// A catalogue query with its parameters bound.
pub(in crate::registry) struct BoundQuery {
    pub query: Query,
    /// The vocabularies that the query is run on.
    ///
    /// A list that borrows terms from another list in this registry is included only if the query
    /// names it, or a group that it is in. Otherwise what the borrower says about a term would be
    /// mixed with what the term's own list says.
    pub sees: Vec<Arc<Vocabulary>>,
}

/// Binds a catalogue query's parameters. An empty argument counts as left out. If `at` is given,
/// the query reads the registry as it was on that day.
pub(in crate::registry) fn catalogue_query(
    snapshot: &mut RegistrySnapshot,
    entry: &CatalogueQuery,
    arguments: &[(String, String)],
    at: Option<Date>,
) -> Result<BoundQuery> {
    let names: Vec<&str> = entry.parameters.iter().map(|parameter| parameter.name).collect();
    if let Some((unknown, _)) = arguments.iter().find(|(key, _)| !names.contains(&key.as_str())) {
        return Err(InvalidRequest::UnknownArgument {
            query: entry.name,
            name: unknown.clone(),
            known: names,
        }
        .into());
    }
    let mut query = entry.query()?;
    let mut named = None;
    let mut days = Vec::new();
    for parameter in &entry.parameters {
        let mut given = arguments.iter().filter(|(key, _)| key == parameter.name);
        let text = given.next().map(|(_, text)| text.trim()).filter(|text| !text.is_empty());
        let CatalogueParameter { name, help, required, kind } = *parameter;
        if given.next().is_some() {
            return Err(InvalidRequest::RepeatedArgument { query: entry.name, name, help }.into());
        }
        if required && text.is_none() {
            return Err(InvalidRequest::MissingArgument { query: entry.name, name, help }.into());
        }
        match kind {
            ParameterKind::Date => {
                let day = Date::parse_at(text.unwrap_or("9999"))
                    .map_err(|cause| InvalidRequest::MalformedArgument { name, cause })?;
                query.bind(name, &[day.literal().into()]);
                days.push(at.map_or(day, |at| at.min(day)));
            }
            ParameterKind::Term => {
                let term = term_named(snapshot, text.unwrap_or_default())?;
                query.bind(name, &[node(term)]);
            }
            ParameterKind::Vocabulary => named = Some((name, vocabulary_named(snapshot, text)?)),
        }
    }
    let Some((name, vocabulary)) = named else {
        let sees = snapshot
            .vocabularies()
            .iter()
            .filter(|list| snapshot.lender_of(list.settings()).is_none());
        return Ok(BoundQuery { query, sees: sees.cloned().collect() });
    };
    // A group that is given as an argument is replaced by the lists in it. If the query has no date
    // parameter, those are all the lists that the group has had in any release.
    if days.is_empty() {
        days.extend(vocabulary.until(at).iter().map(|release| release.date));
    }
    let mut lists: Vec<_> =
        days.into_iter().flat_map(|day| snapshot.lists_in(&vocabulary, Some(day))).collect();
    sort_and_dedup(&mut lists);
    let iris: Vec<GroundTerm> =
        lists.iter().map(|list| node(list.settings().iri.clone())).collect();
    query.bind(name, &iris);
    let lenders = lists.iter().filter_map(|list| snapshot.lender_of(list.settings()));
    let mut sees: Vec<_> = lenders.chain(lists.iter().cloned()).collect();
    sort_and_dedup(&mut sees);
    Ok(BoundQuery { query, sees })
}

fn sort_and_dedup(lists: &mut Vec<Arc<Vocabulary>>) {
    lists.shared_sort_by(|a, b| a.name().cmp(b.name()));
    lists.dedup_by(|a, b| a.name() == b.name());
}

fn node(iri: Iri) -> GroundTerm {
    NamedNode::from(iri).into()
}

/// Finds a list or a group by its name, its IRI or its namespace. If `text` is `None`, the registry
/// must have only one vocabulary, or only one list that defines terms, and that is returned.
fn vocabulary_named(snapshot: &RegistrySnapshot, text: Option<&str>) -> Result<Arc<Vocabulary>> {
    let all = snapshot.vocabularies();
    let Some(text) = text else {
        let defining: Vec<_> = snapshot.defining_lists().collect();
        return match (&defining[..], all) {
            ([only], _) => Ok(Arc::clone(only)),
            (_, [only]) => Ok(Arc::clone(only)),
            (_, []) => Err(NotFound::AnyVocabulary.into()),
            _ => Err(InvalidRequest::AmbiguousVocabulary {
                names: all.iter().map(|vocabulary| vocabulary.name().to_owned()).collect(),
            }
            .into()),
        };
    };
    let iri = snapshot.prefixes().expand(text);
    let by_iri = all.iter().find(|list| Some(&list.settings().iri) == iri.as_ref());
    let by_namespace =
        || snapshot.defining_lists().find(|list| Some(&*list.settings().namespace) == iri.as_ref());
    match by_iri.or_else(by_namespace) {
        Some(vocabulary) => Ok(Arc::clone(vocabulary)),
        None => snapshot.vocabulary(text),
    }
}

/// Returns the IRI of a term that is given as an IRI, a CURIE, an OBO id or a bare name. A name must
/// match exactly one term in the registry.
fn term_named(snapshot: &mut RegistrySnapshot, text: &str) -> Result<Iri> {
    if let Some(iri) = snapshot.prefixes().expand(text) {
        return Ok(iri);
    }
    let lists = snapshot.vocabularies().iter();
    let mut candidates = Vec::from_iter(lists.map(|list| list.settings().namespace.term(text)));
    candidates.extend(obo_iri(text).map(Iri::new_unchecked));
    let mut found = Vec::new();
    for iri in candidates {
        if let Some((_, Resource::Term { .. })) = resolve::resource_of(snapshot, &iri)? {
            found.push(iri);
        }
    }
    found.sort();
    found.dedup();
    match <[Iri; 1]>::try_from(found) {
        Ok([iri]) => Ok(iri),
        Err(none) if none.is_empty() => {
            Err(NotFound::TermInAnyVocabulary { text: text.to_owned() }.into())
        }
        Err(iris) => Err(InvalidRequest::AmbiguousTerm { text: text.to_owned(), iris }.into()),
    }
}
