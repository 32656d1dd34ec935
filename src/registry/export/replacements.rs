//! A table of a vocabulary's deprecated terms, each with what takes its place.

use super::sssom;
use crate::date::Date;
use crate::error::Result;
use crate::model::term_table::{Standing, TermNumber};
use crate::rdf::Iri;
use crate::registry::lookup::term_table::TermsOnDay;
use crate::registry::lookup::terms;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sheet::write_table;
use std::io::Write;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReplacementsFormat {
    Csv,
    /// The tab-separated form of the Simple Standard for Sharing Ontological Mappings.
    Sssom,
}

impl ReplacementsFormat {
    pub const ALL: [Self; 2] = [Self::Csv, Self::Sssom];

    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Sssom => "sssom",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Sssom => "SSSOM",
        }
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Csv => "replacements.csv",
            Self::Sssom => "replacements.sssom.tsv",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Csv => "text/csv",
            Self::Sssom => "text/tab-separated-values",
        }
    }
}

impl FromStr for ReplacementsFormat {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        (Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name)))
            .ok_or_else(|| format!("{name:?} is not a format of replacements; use csv or sssom"))
    }
}

pub(super) struct LabelledIri {
    pub iri: Iri,
    pub label: String,
}

/// One deprecated term with one of the terms that may take its place, or with none if none does.
pub(super) struct Replacement {
    pub term: LabelledIri,
    pub deprecated: Option<Date>,
    pub relation: Relation,
    pub successor: Option<LabelledIri>,
    /// Whether the successor replaces the term through other terms that are deprecated too.
    pub is_chained: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    OnlySuccessor,
    OneOfSeveral,
    Suggestion,
    NoSuccessor,
}

impl Relation {
    fn name(self) -> &'static str {
        match self {
            Self::OnlySuccessor => "replaced",
            Self::OneOfSeveral => "split",
            Self::Suggestion => "consider",
            Self::NoSuccessor => "none",
        }
    }
}

/// Writes the replacements as they stood on a day. For a group, it writes those of all its lists.
pub fn write(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    day: Option<Date>,
    format: ReplacementsFormat,
    out: &mut dyn Write,
) -> Result<()> {
    let release = vocabulary.at(day)?;
    let rows = rows(snapshot, vocabulary, day)?;
    if format == ReplacementsFormat::Sssom {
        return sssom::write(snapshot, vocabulary, release, &rows, out);
    }
    let headers = ["term", "label", "deprecated", "relation", "successor", "successor_label"];
    let cells =
        rows.into_iter().map(|Replacement { term, deprecated, relation, successor, .. }| {
            let (iri, label) =
                successor.map(|new| (new.iri.to_string(), new.label)).unwrap_or_default();
            let day = deprecated.map(|day| day.to_string()).unwrap_or_default();
            vec![term.iri.to_string(), term.label, day, relation.name().to_owned(), iri, label]
        });
    Ok(write_table(&headers, cells, out)?)
}

fn rows(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    day: Option<Date>,
) -> Result<Vec<Replacement>> {
    let terms = TermsOnDay::read(snapshot, day)?;
    let table = &terms.table;
    let lists = terms.lists_of(snapshot, vocabulary);
    let days = terms.days_of_deprecation(snapshot, &lists)?;
    let retired = table.terms().filter(|(_, known)| known.standing != Standing::InUse);
    let mut retired = Vec::from_iter(retired.filter(|(_, known)| lists.contains(&known.list)));
    retired.sort_by_key(|(_, known)| &known.iri);
    let mut rows = Vec::new();
    for (term, known) in retired {
        if !is_held(snapshot, vocabulary, &terms, term)? {
            continue;
        }
        let ends = table.last_successors(term);
        let relation =
            if ends.len() == 1 { Relation::OnlySuccessor } else { Relation::OneOfSeveral };
        let suggested = known.suggestions.iter().filter(|iri| !ends.contains(iri));
        let mut links = Vec::from_iter(ends.iter().map(|&iri| (relation, Some(iri))));
        links.extend(suggested.map(|iri| (Relation::Suggestion, Some(iri))));
        if links.is_empty() {
            links.push((Relation::NoSuccessor, None));
        }
        let mut labelled = |iri: &Iri| -> Result<LabelledIri> {
            let label = terms.label(snapshot, iri)?.unwrap_or_default();
            Ok(LabelledIri { iri: iri.clone(), label })
        };
        for (relation, successor) in links {
            rows.push(Replacement {
                term: labelled(&known.iri)?,
                deprecated: days.get(&term).copied(),
                relation,
                is_chained: relation != Relation::Suggestion
                    && successor.is_some_and(|iri| !known.successors.contains(iri)),
                successor: successor.map(&mut labelled).transpose()?,
            });
        }
    }
    Ok(rows)
}

/// Whether a term belongs to a vocabulary. A list that borrows has only some of its lender's terms.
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
