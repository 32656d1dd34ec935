//! Gathers everything that the page of a term, or of one of its versions, says about the term.

use super::browser::Browser;
use super::incoming::IncomingLists;
use super::kinds::TermKind;
use super::language_text::LanguageText;
use super::link_target::LinkTarget;
use super::moves::{self, FormerHistory};
use super::statements::{self, SubjectStatements};
use super::texts::{self, ResolvedText};
use super::timeline::{self, Event};
use super::tree::TreePosition;
use super::values::{self, ResolvedValue};
use super::{borrowing, links};
use crate::date::Date;
use crate::error::Result;
use crate::model::Chains;
use crate::model::announcements::announced_day;
use crate::rdf::{Id, well_known};
use crate::registry::lookup::describe::{self, ResourceGraph};
use crate::registry::lookup::replacements::{self, Lineage, LinkedTerm, Replacements};
use crate::registry::lookup::translations;
use crate::registry::{Release, Vocabulary};
use std::sync::Arc;

pub struct TermDetails {
    /// The IRI of what the page shows, which is either a term or one of its versions.
    pub iri: String,
    pub label: LanguageText,
    pub definition: Option<ResolvedText>,
    /// Whether the label, and whether the definition, translates a text that has changed since.
    pub is_heading_outdated: [bool; 2],
    pub is_deprecated: bool,
    /// The day on or after which the term will be deprecated, if that is announced.
    pub announced: Option<Date>,
    pub statements: SubjectStatements,
    /// The term's place in the hierarchy. This is `None` on the page of a version.
    pub position: Option<TreePosition>,
    /// The resources that point at the term. This is empty on the page of a version.
    pub incoming: IncomingLists,
    pub succession: TermSuccession,
    /// The terms that the vocabulary suggests in place of this one, with `oboInOwl:consider`. They
    /// do not count as successors.
    pub suggestions: Vec<ResolvedValue>,
    /// If the vocabulary borrows the term, a link to the term in the list that defines it.
    pub lent: Option<LinkTarget>,
    /// If the vocabulary borrows an outdated version of the term, the date of that version.
    pub outdated: Option<Date>,
    pub borrowers: Vec<BorrowersNotes>,
    pub timeline: Vec<Event>,
    /// The term's histories under the IRIs that it had before its namespace moved.
    pub former: Vec<FormerHistory>,
    /// The IRI and the date of the term's newest version.
    pub newest_version: Option<(String, Date)>,
    pub vocabulary_label: LanguageText,
}

/// The terms that replace a term, and the terms that it replaces.
pub struct TermSuccession {
    pub successors: Vec<ResolvedValue>,
    /// The terms to use in place of this term, found by following successors until one is not
    /// deprecated. This is left empty if it would only repeat terms from `successors`.
    pub last_successors: Vec<ResolvedValue>,
    /// The terms that this term replaces and that belong to a different list from its own.
    pub predecessors: Vec<ResolvedValue>,
    /// The terms that this term replaces or is replaced by, directly or through a series of
    /// replacements. This is `None` if there are no such terms.
    pub lineage: Option<ResolvedLineage>,
}

pub struct ResolvedLineage {
    pub lineage: Lineage,
    /// Each of `lineage.terms`, in the same order, looked up so that a page can link to it.
    pub values: Vec<ResolvedValue>,
}

/// A list that borrows the term, with what that list adds about the term.
pub struct BorrowersNotes {
    pub list: Arc<Vocabulary>,
    pub label: LanguageText,
    /// The term's name, which is the same in the borrower as in the lender.
    pub term_name: String,
    pub notes: SubjectStatements,
}

impl TermDetails {
    /// Gathers the details of `shown`, which is either the `term` or one of its versions.
    ///
    /// `vocabulary` must be the one that is being browsed. The term's history is included up to the
    /// release `until`. Labels come from the release that `browser` holds, which on a version's
    /// page may be earlier than `until`.
    pub fn gather(
        browser: &mut Browser<'_>,
        vocabulary: &Arc<Vocabulary>,
        until: &Release,
        name: &str,
        term: &ResourceGraph,
        shown: &ResourceGraph,
    ) -> Result<Self> {
        let day = browser.day;
        let timeline =
            timeline::events(browser.snapshot, vocabulary, until, term, &browser.languages)?;
        let former = moves::former_histories(browser.snapshot, vocabulary, name)?;
        // A version's page gives the term's present status, and so its present successors.
        let languages = browser.readers_languages().to_vec();
        let day_of_status = day.filter(|_| shown.subject == term.subject);
        let on_day =
            &mut Browser::new(browser.snapshot, vocabulary, until, day_of_status, languages);
        let succession = succession(on_day, vocabulary, term.subject)?;
        let borrowers = borrowers(browser, term)?;

        // A list that borrows a term may give it no label or definition, so the lender's are added.
        let mut with_lenders_words = None;
        let mut lent = None;
        if vocabulary.settings().kind.borrows() {
            let own = shown.graph.clone();
            let graph =
                borrowing::with_lenders_words(browser.snapshot, until, day, own, &[term.subject])?;
            with_lenders_words = Some(graph);
            if !vocabulary.is_its_own_lender() {
                lent = Some(links::at_its_source(browser, term.subject)?);
            }
        }
        let words = with_lenders_words.as_ref().unwrap_or(&shown.graph);
        let current = with_lenders_words.as_ref().unwrap_or(&term.graph).about(term.subject);
        let outdated = borrowing::outdated_version(browser.snapshot, until, day, term.subject)?;
        let list = describe::list_labels(browser.snapshot, vocabulary, until)?;

        let mut suggestions = Vec::new();
        for suggested in timeline::suggestions(browser.snapshot, until, term) {
            suggestions.push(values::simple(browser, suggested)?);
        }
        let mut position = None;
        let mut incoming = IncomingLists::default();
        if shown.subject == term.subject {
            let kind = TermKind::of(browser.dictionary(), &term.graph, term.subject);
            position = Some(TreePosition::gather(browser, term.subject, kind)?);
            incoming = IncomingLists::gather(browser, term.subject)?;
        }
        let children = position.iter().flat_map(|position| &position.children);
        let children = Vec::from_iter(children.map(|child| child.id));

        let label = texts::label(browser, words, shown.subject, name);
        let definition = texts::definition(browser, words, shown.subject)?;
        let is_deprecated = current.has(well_known::DEPRECATED, well_known::TRUE);
        let scope = until.scope(browser.snapshot.dictionary_mut());
        let announced = announced_day(browser.dictionary(), &scope, current);
        let mut statements =
            statements::below_heading(browser, &shown.graph, shown.subject, &children)?;
        let mut is_heading_outdated = [false; 2];
        let is_present = shown.subject == term.subject && until.date == vocabulary.newest().date;
        if is_present && !is_deprecated && vocabulary.settings().kind.defines_terms() {
            let outdated =
                translations::outdated(browser.snapshot, vocabulary, &term.graph, &[term.subject])?;
            let of_definition = definition.as_ref().map_or("", |text| &text.source.language);
            is_heading_outdated =
                statements.mark_outdated(&outdated, [&label.language, of_definition]);
        }

        let dictionary = browser.dictionary();
        let newest = Chains::read(dictionary, &term.graph).newest(term.subject);
        Ok(Self {
            iri: dictionary.text(shown.subject).to_owned(),
            newest_version: newest
                .map(|version| (dictionary.text(version.iri).to_owned(), version.date)),
            label,
            vocabulary_label: texts::label(browser, &list.graph, list.subject, vocabulary.name()),
            definition,
            is_heading_outdated,
            is_deprecated,
            announced,
            statements,
            position,
            incoming,
            succession,
            suggestions,
            lent,
            outdated,
            borrowers,
            timeline,
            former,
        })
    }
}

fn succession(
    browser: &mut Browser<'_>,
    vocabulary: &Arc<Vocabulary>,
    term: Id,
) -> Result<TermSuccession> {
    let Replacements { successors, mut last_successors, predecessors_elsewhere, lineage } =
        replacements::of(browser.snapshot, vocabulary, term, browser.day)?;
    let is_direct = |last: &LinkedTerm| successors.iter().any(|next| next.term == last.term);
    if last_successors.iter().all(is_direct) {
        last_successors.clear();
    }
    let lineage = if lineage.terms.len() < 2 {
        None
    } else {
        let values = values::linked_terms(browser, lineage.terms.iter().map(|(term, _)| term))?;
        Some(ResolvedLineage { lineage, values })
    };
    Ok(TermSuccession {
        successors: values::linked_terms(browser, &successors)?,
        last_successors: values::linked_terms(browser, &last_successors)?,
        predecessors: values::linked_terms(browser, &predecessors_elsewhere)?,
        lineage,
    })
}

fn borrowers(browser: &mut Browser<'_>, term: &ResourceGraph) -> Result<Vec<BorrowersNotes>> {
    let Browser { vocabulary, day, .. } = *browser;
    let iri = browser.dictionary().text(term.subject);
    let term_name = vocabulary.settings().namespace.name_of(iri).unwrap_or_default().to_owned();
    let mut borrowers = Vec::new();
    for (list, notes) in borrowing::borrowers(browser.snapshot, vocabulary, day, term)? {
        let mut languages = browser.readers_languages().to_vec();
        languages.push(&list.settings().language);
        borrowers.push(BorrowersNotes {
            label: texts::list_label(browser.snapshot, &list, day, &languages)?,
            term_name: term_name.clone(),
            notes: statements::all(browser, &notes, term.subject)?,
            list,
        });
    }
    Ok(borrowers)
}
