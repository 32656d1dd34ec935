//! The rules of the version model. They read only statements, never the state of the code that
//! minted them, so they can also check a history that was published by other means.

pub mod announcements;
mod chains;
mod cycles;
mod finding;
mod hierarchy;
mod house;
mod house_headers;
mod id_table;
mod kinds;
mod latest;
mod links;
mod literals;
mod members;
mod mentions;
mod neighbours;
mod outsiders;
mod references;
pub mod release;
mod repeated;
mod report;
mod rule_settings;
pub mod shapes;
mod skos;
mod standard_names;
pub mod translations;
mod wording;

pub use finding::{Finding, KnownFindings, Rule, Severity};
pub use repeated::RepeatedStatements;
pub use report::{CheckJson, CheckReport, FindingJson};
pub use rule_settings::{RuleSettingError, apply_levels, validate};

use crate::date::Date;
use crate::limits::Exceeded;
use crate::model::labels::{TextKind, Texts};
use crate::model::{History, Inventory, Scope};
use crate::rdf::{Description, Dictionary, Graph, Id, IdSet, Prefixes, well_known};
use crate::read::ReadError;
use crate::settings::Settings;
use crate::text::{collapse_whitespace, on_one_line, some_of};
use id_table::IdTable;
use links::LinkTable;

#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error(transparent)]
    Settings(#[from] RuleSettingError),
    #[error(transparent)]
    TooLarge(#[from] Exceeded),
    #[error(transparent)]
    HouseRule(#[from] ReadError),
    #[error(transparent)]
    Worker(#[from] crate::workers::JobFailure),
}

/// The views of one vocabulary that the rules read.
#[derive(Default)]
pub struct Views {
    pub history: Graph,
    /// Only house rules read this.
    pub plain: Graph,
}

impl Views {
    pub fn of(history: &History) -> Self {
        Self { history: history.history_view(), plain: history.plain.clone() }
    }

    /// Returns the views of a history in a file. That has no plain view, so its current view serves as one.
    pub fn of_file(dictionary: &mut Dictionary, settings: &Settings, history: Graph) -> Self {
        let inventory = Scope::new(settings, dictionary).inventory(dictionary, &history);
        Self { plain: house::current_view(dictionary, &history, &inventory), history }
    }
}

/// Runs every rule that can be checked on one history, including the house rules. The findings
/// are sorted with errors first. `prefixes` are the vocabulary's own, which house rules may use.
pub fn history(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    views: Views,
) -> Result<Vec<Finding>, CheckError> {
    let mut findings = excerpt(dictionary, scope, prefixes, &views, &|_| true)?;
    findings.extend(shapes::check(dictionary, scope.settings, prefixes, &views.plain, None)?);
    findings.sort();
    Ok(findings)
}

/// Runs the same rules as [`history`], except the [`shapes`], on a history view that has every term, but the versions of
/// only some terms. A term with no version is a fault only if `needs_versions` returns true for it.
pub fn excerpt(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    views: &Views,
    needs_versions: &dyn Fn(Id) -> bool,
) -> Result<Vec<Finding>, CheckError> {
    let history = IndexedHistory::new(dictionary, scope, &views.history);
    let mut findings = Vec::new();
    chains::check(&history, needs_versions, &mut findings);
    references::check(&history, &mut findings);
    cycles::check(&history, &mut findings);
    literals::check(&history, &mut findings);
    // These rules judge how terms are defined. A list that borrows its terms does not define them,
    // so its lender is judged instead.
    if scope.settings.kind.defines_terms() {
        latest::check(&history, &mut findings)?;
        wording::check(&history, &mut findings);
        mentions::check(&history, &mut findings);
        skos::check(&history, &mut findings);
        hierarchy::check(&history, &mut findings);
        standard_names::check(&history, &mut findings);
        outsiders::check(&history, &mut findings);
    }
    let prefixes = &scope.settings.prefixes_with(prefixes);
    findings.extend(house::check(dictionary, scope, prefixes, views, &history.inventory)?);
    apply_levels(scope.settings, &mut findings);
    findings.sort();
    findings.dedup();
    Ok(findings)
}

/// Returns the rules about labels and definitions that find a fault in so many terms of a `plain` view
/// that they report them all as one finding.
pub fn habits_of_wording(dictionary: &Dictionary, scope: &Scope<'_>, plain: &Graph) -> Vec<Rule> {
    let mut findings = Vec::new();
    wording::check(&IndexedHistory::new(dictionary, scope, plain), &mut findings);
    findings.retain(|finding| !finding.places.is_empty());
    findings.into_iter().map(|finding| finding.rule).collect()
}

/// Runs the rules that compare a list with its lender, or a group with its parts. `neighbours` has
/// [the statements about those other lists](crate::model::members), and is `None` if they are not
/// available.
pub fn against_neighbours(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    graph: &Graph,
    neighbours: Option<&Graph>,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !scope.settings.kind.defines_terms() {
        neighbours::check(
            &IndexedHistory::new(dictionary, scope, graph),
            neighbours,
            &mut findings,
        );
        apply_levels(scope.settings, &mut findings);
    }
    findings
}

/// A history's graph, with the indexes that several rules need. It is built once and then shared by
/// those rules.
struct IndexedHistory<'a> {
    dictionary: &'a Dictionary,
    scope: &'a Scope<'a>,
    graph: &'a Graph,
    inventory: Inventory,
    prefixes: Prefixes,
    /// The statements about each term, each version and the list.
    descriptions: IdTable<Description<'a>>,
    deprecated: IdSet,
    /// The date of issue of each version that has exactly one valid date.
    issued: IdTable<Date>,
    /// The versions of each term and of the list, oldest first.
    chains: LinkTable,
}

impl<'a> IndexedHistory<'a> {
    fn new(dictionary: &'a Dictionary, scope: &'a Scope<'a>, graph: &'a Graph) -> Self {
        let inventory = scope.inventory(dictionary, graph).without_lenders_versions(scope);
        let is_ours = |id| id == scope.list || inventory.is_term(id) || inventory.is_version(id);
        let descriptions =
            IdTable::of(dictionary, graph.descriptions().filter(|&(id, _)| is_ours(id)));
        let mut issued = Vec::new();
        let mut deprecated = IdSet::default();
        for (id, &about) in descriptions.iter() {
            if inventory.is_version(id) {
                let date = only(about.objects(well_known::ISSUED));
                if let Some(date) = date.and_then(|date| Date::of_literal(dictionary, date)) {
                    issued.push((id, date));
                }
            } else if scope.is_deprecated(dictionary, about) {
                deprecated.insert(id);
            }
        }
        let issued = IdTable::of(dictionary, issued);
        let owned = inventory.versions.iter().map(|&(version, owner)| (owner, version));
        let mut chains = LinkTable::of(dictionary, owned.collect());
        chains.sort_targets_by_key(|version| (issued.get(version), dictionary.key(version)));
        let prefixes = scope.settings.prefixes();
        Self {
            dictionary,
            scope,
            graph,
            inventory,
            prefixes,
            descriptions,
            deprecated,
            issued,
            chains,
        }
    }

    fn about(&self, id: Id) -> Description<'a> {
        self.descriptions.get(id).copied().unwrap_or_default()
    }

    /// Returns the versions of a term or of the list, oldest first. Returns `None` if there are
    /// none, if one has no valid date, or if two share a date. The `issued` rule reports such
    /// dates, so the rules that need the order can skip this term.
    fn ordered_chain(&self, owner: Id) -> Option<&[Id]> {
        let chain = self.chains.from(owner);
        let dates = chain.iter().map(|&version| self.issued.get(version));
        let are_all_dated = dates.clone().all(|date| date.is_some());
        let is_ordered = !chain.is_empty() && are_all_dated && dates.is_sorted_by(|a, b| a < b);
        is_ordered.then_some(chain)
    }

    fn texts(&self, kind: TextKind) -> Texts<'a> {
        Texts::new(self.dictionary, self.scope.settings, self.graph, kind)
    }

    fn is_in_use(&self, id: Id) -> bool {
        self.inventory.is_term(id) && !self.deprecated.contains(&id)
    }

    fn terms_in_use(&self) -> impl Iterator<Item = Id> {
        self.inventory.terms.iter().copied().filter(|term| !self.deprecated.contains(term))
    }

    fn show(&self, id: Id) -> String {
        self.prefixes.show(self.dictionary, id)
    }

    fn show_all(&self, ids: impl IntoIterator<Item = Id>) -> String {
        let mut shown: Vec<String> = ids.into_iter().map(|id| self.show(id)).collect();
        shown.sort();
        shown.dedup();
        shown.join(", ")
    }

    fn finding(&self, rule: Rule, subject: Id, message: impl Into<String>) -> Finding {
        Finding::new(rule, self.dictionary.text(subject), message)
    }

    /// Makes one finding for a fault that all the subjects in `places` share. `subject` becomes the
    /// finding's own subject. `message` is given the number of subjects in `places` and a list of
    /// the first few, and returns the finding's text.
    fn finding_for_all(
        &self,
        rule: Rule,
        subject: Id,
        places: impl IntoIterator<Item = Id>,
        message: impl FnOnce(usize, &str) -> String,
    ) -> Finding {
        let mut places = Vec::from_iter(places);
        self.dictionary.sort(&mut places);
        places.dedup();
        let names = some_of(places.iter().map(|&id| self.show(id)), 3);
        let finding = self.finding(rule, subject, message(places.len(), &names));
        Finding {
            places: places.iter().map(|&id| self.dictionary.text(id).to_owned()).collect(),
            ..finding
        }
    }

    /// Formats a term for a message as its CURIE and its label. The label helps because many CURIEs
    /// are only numbers, such as `GO:0005634`.
    fn show_with_label(&self, term: Id) -> String {
        match self.texts(TextKind::Label).best(term, &[&self.scope.settings.language]) {
            Some(label) => format!(
                "{} ({})",
                self.show(term),
                on_one_line(&collapse_whitespace(self.dictionary.text(label)))
            ),
            None => self.show(term),
        }
    }
}

/// Returns an iterator's item if it has exactly one.
fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.next().is_none().then_some(first)
}
