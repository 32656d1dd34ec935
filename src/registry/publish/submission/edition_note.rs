//! The note that tells a maintainer that the newest edition would read a file differently.

use super::content::SubmissionKind;
use super::{Base, Submission};
use crate::model::Scope;
use crate::model::header::{self, LastHeader};
use crate::model::succession::successions;
use crate::rdf::{Dictionary, Graph, Id, Triple};
use crate::settings::{Edition, Settings};
use crate::sheet::{Edited, Sheet, SheetContext};
use rustc_hash::FxHashSet;

/// Returns a note if the newest edition would give other statements or other versions for a
/// submission than the vocabulary's edition does. `result` is the graph that the vocabulary's
/// edition gave. If the submission is a sheet, it is applied again under the newest edition, and
/// compared with `result`.
pub fn about(
    dictionary: &mut Dictionary,
    base: Base<'_>,
    submission: &Submission<'_>,
    result: &Graph,
) -> Option<String> {
    let edition = base.scope.settings.edition;
    let newest = Edition::NEWEST;
    if edition == newest || !edition.is_recorded() {
        return None;
    }
    let settings = &Settings { edition: newest, ..base.scope.settings.clone() };
    let scope = &Scope::new(settings, dictionary);
    let mut in_cells = None;
    // The file has already been read under these settings, so this does not parse it again.
    let reading = submission.content.reading_under(dictionary, base.scope.settings).ok()?;
    if let SubmissionKind::Sheet(sheet) = &reading.kind
        && !sheet.can_only_be_added()
    {
        let prefixes = &settings.prefixes_with(base.prefixes);
        let merge = submission.release_notes.mode.is_partial();
        let context = SheetContext { merge, ..SheetContext::new(scope, base.plain, prefixes) };
        in_cells = sheet_difference(dictionary, sheet, &context, result);
    }
    let difference = in_cells.or_else(|| model_difference(dictionary, base, scope, result))?;
    Some(format!(
        "it is read under {edition}, and {newest} {difference}; to move up, put edition = {} in vocabulary.toml",
        newest.recorded_number()?
    ))
}

fn sheet_difference(
    dictionary: &mut Dictionary,
    sheet: &Sheet,
    context: &SheetContext<'_>,
    result: &Graph,
) -> Option<String> {
    let Ok(Edited { graph, .. }) = sheet.edit(dictionary, context) else {
        return Some("would refuse some of its cells".to_owned());
    };
    let show = |graph: Graph| {
        let statement =
            |triple: Triple| triple.ids().map(|id| context.prefixes.show(dictionary, id)).join(" ");
        graph.iter().map(statement).min()
    };
    let instead = show(graph.minus(result)).map(|instead| format!("would give {instead}"));
    instead.or_else(|| Some(format!("would not give {}", show(result.minus(&graph))?)))
}

/// Describes one way in which the newest edition would interpret `graph` differently, such as by
/// finding other terms or other successors. `newer` is the scope under that edition. Returns `None`
/// if there is no difference.
fn model_difference(
    dictionary: &mut Dictionary,
    base: Base<'_>,
    newer: &Scope<'_>,
    graph: &Graph,
) -> Option<String> {
    let scopes = [base.scope, newer];
    let inventories = scopes.map(|scope| scope.inventory(dictionary, graph));
    let [links, newer_links] = [0, 1]
        .map(|at| successions(dictionary, scopes[at], base.prefixes, graph, &inventories[at]));
    let prefixes = base.scope.settings.prefixes_with(base.prefixes);
    let show = |id| prefixes.show(dictionary, id);
    let first = |ids: &mut dyn Iterator<Item = Id>| ids.map(show).min();
    let [older_inventory, newer_inventory] = &inventories;
    if let Some(resource) = first(&mut newer.text_resources(dictionary, graph).into_iter()) {
        return Some(format!(
            "would version {resource} as part of the term that it labels or explains (one that is already a term stays one)"
        ));
    }
    if let Some(term) =
        first(&mut older_inventory.terms.iter().copied().filter(|&id| !newer_inventory.is_term(id)))
    {
        return Some(format!("would make no term of a subject such as {term}"));
    }
    if let Some(subject) = first(
        &mut older_inventory
            .versions
            .iter()
            .map(|&(id, _)| id)
            .filter(|&id| !newer_inventory.is_version(id)),
    ) {
        return Some(format!("would not take {subject} for a version"));
    }
    let linked: FxHashSet<(Id, Id)> = links.into_iter().collect();
    if let Some(&(term, successor)) = newer_links.iter().find(|link| !linked.contains(link)) {
        return Some(format!("would make {} the successor of {}", show(successor), show(term)));
    }
    let last = LastHeader { plain: base.plain, links: &Graph::default() };
    let header = header::stand_in(dictionary, newer, graph, last)?;
    Some(format!("would give the list the content of {}", show(header)))
}
