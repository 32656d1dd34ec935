//! What a reader sees of borrowing: the label and definition that a borrowed term has in its
//! lender, and the lists that borrow a term.

use crate::date::Date;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::text_resources::takes_text_resources;
use crate::model::{Chains, Contents, Part, View};
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, IdMap, Triple};
use crate::registry::lookup::describe::ResourceGraph;
use crate::registry::lookup::terms::{self, is_deprecated};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::sync::Arc;

/// Adds to a borrowing list's `graph` what the lender said about some `terms` on a day, so that
/// those terms can be listed and searched. It adds their types and whether they are deprecated. It
/// also adds their labels and definitions, where the borrowing list gives none.
pub fn with_lenders_words(
    snapshot: &mut RegistrySnapshot,
    release: &Release,
    day: Option<Date>,
    graph: Graph,
    terms: &[Id],
) -> Result<Graph> {
    let settings = &release.details.settings;
    let Some(lender) = snapshot.lender_of(settings) else { return Ok(graph) };
    // Choose the day as of which the lender's terms are read. If the borrowing list's settings name
    // the lender, that is the date of the borrowing list's release. Otherwise it is the `day` that
    // the reader asked for.
    let held_on = if settings.kind.lender().is_some() { Some(release.date) } else { day };
    let [Some(lent), Some(today)] = [held_on, day].map(|day| lender.until(day).last()) else {
        return Ok(graph);
    };
    let lent = lender.view(lent, View::Current);
    let mut added = Vec::new();
    for &term in terms {
        if is_deprecated(snapshot, &lender, today, term)? {
            added.push(Triple::new(term, DEPRECATED, TRUE));
        }
        let description: Graph = snapshot.description(&lent, term)?.into();
        let dictionary = snapshot.dictionary();
        let about = description.about(term);
        added.extend(about.iter().filter(|triple| triple.predicate == TYPE));
        for (kind, property) in [(TextKind::Label, LABEL), (TextKind::Definition, COMMENT)] {
            if Texts::new(dictionary, settings, &graph, kind).of(term).next().is_none() {
                let texts = Texts::new(dictionary, lender.settings(), &description, kind);
                added.extend(texts.of(term).map(|text| Triple::new(term, property, text)));
            }
        }
    }
    Ok(graph.union(&added.into()))
}

/// Prepares a release's graph for a page that shows all its terms. If the release borrows its
/// terms, [the lender's types, labels and definitions](with_lenders_words) are added. Any other
/// graph is returned unchanged.
pub fn for_listing(
    snapshot: &mut RegistrySnapshot,
    release: &Release,
    day: Option<Date>,
    graph: Graph,
) -> Result<Graph> {
    if !release.details.settings.kind.borrows() {
        return Ok(graph);
    }
    let scope = release.scope(snapshot.dictionary_mut());
    let terms = scope.inventory(snapshot.dictionary(), &graph).terms;
    with_lenders_words(snapshot, release, day, graph, &terms)
}

/// Checks whether a borrowing list's `release` holds an outdated version of a term, which means
/// that the lender had made a newer version by `day`. If so, returns the date of the outdated
/// version.
pub fn outdated_version(
    snapshot: &mut RegistrySnapshot,
    release: &Release,
    day: Option<Date>,
    term: Id,
) -> Result<Option<Date>> {
    let settings = &release.details.settings;
    if settings.kind.lender().is_none() {
        return Ok(None);
    }
    let Some(lender) = snapshot.lender_of(settings) else { return Ok(None) };
    let versions = lender.layers(lender.newest(), &[Part::Versions]);
    let mut statements = snapshot.matching(&versions, [None, Some(IS_VERSION_OF), Some(term)])?;
    for link in statements.clone().iter() {
        statements = statements
            .union(&snapshot.matching(&versions, [Some(link.subject), Some(ISSUED), None])?);
    }
    let chains = Chains::read(snapshot.dictionary(), &statements);
    let newest =
        day.map_or(chains.newest(term), |day| chains.on(term, day)).map(|version| version.date);
    Ok(chains.on(term, release.date).map(|held| held.date).filter(|&held| Some(held) < newest))
}

/// Returns a map from each term that a release borrows to the version of that term which the
/// release holds. The versions are those that the lender minted.
pub fn held_versions(
    snapshot: &mut RegistrySnapshot,
    borrower: &Vocabulary,
    release: &Release,
) -> Result<IdMap<Id>> {
    let mut held = IdMap::default();
    let Some(lender) = snapshot.lender_of(&release.details.settings) else { return Ok(held) };
    let lent = lender.layers(lender.newest(), &[Part::Versions]);
    for member in snapshot.members_of(borrower, release)? {
        let owners = snapshot.matching(&lent, [Some(member), Some(IS_VERSION_OF), None])?;
        held.extend(owners.iter().map(|owner| (owner.object, member)));
    }
    Ok(held)
}

/// Returns the lists, other than `vocabulary`, that borrow a term on a day. Each comes with a graph
/// of the statements that it makes about the term and that are not already in `term.graph`.
pub fn borrowers(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    day: Option<Date>,
    term: &ResourceGraph,
) -> Result<Vec<(Arc<Vocabulary>, Graph)>> {
    let mut borrowers = Vec::new();
    for borrower in snapshot.borrowers_of(vocabulary.settings()) {
        let Some(release) = borrower.until(day).last() else { continue };
        if !terms::is_term(snapshot, &borrower, release, term.subject)? {
            continue;
        }
        let said: Graph =
            snapshot.description(&borrower.layers(release, &[Part::Plain]), term.subject)?.into();
        let is_a_note = |t: Triple| {
            !term.graph.contains(t)
                && !matches!(t.predicate, IS_PART_OF | IS_DEFINED_BY | CREATED | MODIFIED)
        };
        let notes = Contents::of(snapshot.dictionary(), &said).select(
            snapshot.dictionary(),
            term.subject,
            is_a_note,
        );
        let resources = notes
            .iter()
            .filter(|t| takes_text_resources(t.predicate))
            .flat_map(|t| said.about(t.object).iter());
        let notes = notes.union(&resources.collect());
        borrowers.push((Arc::clone(&borrower), notes));
    }
    Ok(borrowers)
}
