//! The rules that compare a list with its lender, and a group with its parts.

use super::members::{self, Member};
use super::{Finding, IndexedHistory, Rule, Severity};
use crate::date::Date;
use crate::model::Chains;
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, IdSet, split_origin};
use crate::settings::VocabularyName;
use crate::text::{counted, nearest};
use rustc_hash::FxHashSet;

pub fn check(
    history: &IndexedHistory<'_>,
    neighbours: Option<&Graph>,
    findings: &mut Vec<Finding>,
) {
    held_versions(history, neighbours, findings);
    let Some(neighbours) = neighbours else { return };
    match history.scope.settings.kind.lender() {
        Some(lender) => borrowed_terms(history, lender, neighbours, findings),
        None => findings.extend(parts_left_out(history, neighbours)),
    }
}

fn held_versions(
    history: &IndexedHistory<'_>,
    neighbours: Option<&Graph>,
    findings: &mut Vec<Finding>,
) {
    let IndexedHistory { dictionary, scope, graph, inventory, .. } = history;
    let kind = &scope.settings.kind;
    let nothing = &Graph::default();
    // A version of a borrowing list or of a group names versions that belong to other lists: its
    // lender, or its parts. Such a version can be reported as missing only if the statements about
    // those other lists are available, in `neighbours`.
    let knows_all = neighbours.is_some() && (kind.is_group() || kind.lender().is_some());
    let graphs = [neighbours.unwrap_or(nothing), *graph];
    let origin = |id| split_origin(dictionary.text(id)).map(|(origin, _)| origin);
    let origins: FxHashSet<_> =
        graphs[0].descriptions().map(|(id, _)| id).chain([scope.list]).map(origin).collect();
    let should_be_a_version = |member| {
        Date::find_in(dictionary.text(member)).is_some()
            && origins.contains(&origin(member))
            && !history.about(scope.list).has(HAS_PART, member)
    };
    let identify = |member| {
        let value = |property| graphs.iter().find_map(|graph| graph.about(member).object(property));
        match value(IS_VERSION_OF) {
            Some(owner) => Member::Version {
                owner,
                issued: value(ISSUED).and_then(|id| Date::of_literal(dictionary, id)),
            },
            None if knows_all
                && should_be_a_version(member)
                && !inventory.describes(graph.about(member)) =>
            {
                Member::Missing
            }
            None => Member::Other,
        }
    };
    let rule = if kind.is_group() { Rule::GroupMembers } else { Rule::ListMembers };
    for &version in history.chains.from(scope.list) {
        members::check(history, rule.clone(), version, identify, findings);
    }
}

/// Warns if a group's newest version includes no version of one of the group's parts, although that
/// part already had a version on that day. The group's earlier versions are not checked, because
/// the group may have had other parts when they were issued.
fn parts_left_out(history: &IndexedHistory<'_>, neighbours: &Graph) -> Option<Finding> {
    let newest = *history.ordered_chain(history.scope.list)?.last()?;
    let day = *history.issued.get(newest)?;
    let chains = Chains::read(history.dictionary, neighbours);
    let is_held = |part| {
        chains.of(part).iter().any(|version| history.about(newest).has(HAS_PART, version.iri))
    };
    let parts = neighbours.about(history.scope.list).objects(HAS_PART);
    let left_out: Vec<Id> =
        parts.filter(|&part| chains.on(part, day).is_some() && !is_held(part)).collect();
    let message = |count, names: &str| {
        format!(
            "holds no version of {} of the group: {names}; the group's next version will hold them all",
            counted(count, "part")
        )
    };
    (!left_out.is_empty()).then(|| Finding {
        severity: Severity::Warning,
        ..history.finding_for_all(Rule::GroupMembers, newest, left_out, message)
    })
}

fn borrowed_terms(
    history: &IndexedHistory<'_>,
    lender: &VocabularyName,
    neighbours: &Graph,
    findings: &mut Vec<Finding>,
) {
    let lent: IdSet =
        neighbours.iter().filter(|t| t.predicate == IS_VERSION_OF).map(|t| t.object).collect();
    let name = |term| history.scope.settings.namespace.name_of(history.dictionary.text(term));
    for term in history.terms_in_use() {
        if !lent.contains(&term) {
            let lent_names = lent.iter().filter_map(|&term| name(term));
            let near_names = nearest(name(term).unwrap_or_default(), lent_names);
            let remedy = match near_names.first() {
                Some(near) => format!("did you mean {near}?"),
                None => format!("mend its name, or publish it in {lender} first"),
            };
            let message = format!(
                "is borrowed from {lender}, which had no such term on the day of this release; {remedy}"
            );
            findings.push(history.finding(Rule::UnknownBorrowedTerm, term, message));
        } else if neighbours.about(term).has(DEPRECATED, TRUE) {
            let remedy = match history.show_all(neighbours.about(term).objects(IS_REPLACED_BY)) {
                successors if successors.is_empty() => "consider leaving it out".to_owned(),
                successors => format!("consider borrowing its successor {successors}"),
            };
            let message = format!("is borrowed from {lender}, which has deprecated it; {remedy}");
            findings.push(history.finding(Rule::BorrowsDeprecated, term, message));
        }
    }
}
