//! Builds the rows for the export of deprecated terms and their successors. The CSV and SSSOM
//! formats are both written from these rows.

use crate::date::Date;
use crate::error::Result;
use crate::model::term_table::{Standing, TermNumber};
use crate::rdf::Iri;
use crate::registry::lookup::term_table::TermsOnDay;
use crate::registry::lookup::terms;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;

pub(super) struct LabelledIri {
    pub iri: Iri,
    pub label: String,
}

/// One row of the exported table of replacements: a deprecated term, with one of the terms that may
/// take its place. A term for which there is none still gets one row, whose `successor` is `None`.
pub(super) struct ReplacementRow {
    pub term: LabelledIri,
    pub deprecated: Option<Date>,
    pub relation: SuccessorRelation,
    pub successor: Option<LabelledIri>,
    /// Whether the successor is indirect: the term was replaced by another deprecated term, whose
    /// own successors lead to this one.
    pub is_chained: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SuccessorRelation {
    OnlySuccessor,
    OneOfSeveral,
    Suggestion,
    NoSuccessor,
}

impl SuccessorRelation {
    pub fn name(self) -> &'static str {
        match self {
            Self::OnlySuccessor => "replaced",
            Self::OneOfSeveral => "split",
            Self::Suggestion => "consider",
            Self::NoSuccessor => "none",
        }
    }
}

pub(super) fn rows(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    day: Option<Date>,
) -> Result<Vec<ReplacementRow>> {
    let terms = TermsOnDay::read(snapshot, day)?;
    let table = &terms.table;
    let lists = terms.lists_of(snapshot, vocabulary);
    let days = terms.days_of_deprecation(snapshot, &lists)?;
    let retired = table.terms().filter(|(_, known)| known.standing != Standing::InUse);
    let mut retired = Vec::from_iter(retired.filter(|(_, known)| lists.contains(&known.list)));
    retired.shared_sort_by_key(|(_, known)| &known.iri);
    let mut rows = Vec::new();
    for (term, known) in retired {
        if !is_held(snapshot, vocabulary, &terms, term)? {
            continue;
        }
        let ends = table.last_successors(term);
        let relation = if ends.len() == 1 {
            SuccessorRelation::OnlySuccessor
        } else {
            SuccessorRelation::OneOfSeveral
        };
        let suggested = known.suggestions.iter().filter(|iri| !ends.contains(iri));
        let mut links = Vec::from_iter(ends.iter().map(|&iri| (relation, Some(iri))));
        links.extend(suggested.map(|iri| (SuccessorRelation::Suggestion, Some(iri))));
        if links.is_empty() {
            links.push((SuccessorRelation::NoSuccessor, None));
        }
        let mut labelled = |iri: &Iri| -> Result<LabelledIri> {
            let label = terms.label(snapshot, iri)?.unwrap_or_default();
            Ok(LabelledIri { iri: iri.clone(), label })
        };
        for (relation, successor) in links {
            rows.push(ReplacementRow {
                term: labelled(&known.iri)?,
                deprecated: days.get(&term).copied(),
                relation,
                is_chained: relation != SuccessorRelation::Suggestion
                    && successor.is_some_and(|iri| !known.successors.contains(iri)),
                successor: successor.map(&mut labelled).transpose()?,
            });
        }
    }
    Ok(rows)
}

/// Whether `vocabulary` defines or borrows a term, or is a group with a list that does. This check
/// is needed because a borrowing list has only some of its lender's terms.
fn is_held(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    terms: &TermsOnDay,
    term: TermNumber,
) -> Result<bool> {
    let known = terms.table.term(term);
    let id = snapshot.dictionary_mut().intern_iri(&known.iri);
    for list in snapshot.lists_in(vocabulary, terms.day) {
        if list.name() == terms.table.lists[known.list].name
            || terms::is_term(snapshot, &list, list.at(terms.day)?, id)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}
