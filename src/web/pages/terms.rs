//! A term's document, and a term version's.

use super::documents;
use super::documents::{DOCUMENT_FORMAT, DocumentFormat};
use crate::change::review::{Marking, Piece, Transition};
use crate::date::Date;
use crate::model::{Chains, Status};
use crate::rdf::{Syntax, well_known};
use crate::registry::browse::borrowing;
use crate::registry::browse::moves::{self, FormerHistory};
use crate::registry::browse::timeline::{self, Event};
use crate::registry::lookup::describe::{self, ResourceGraph};
use crate::registry::lookup::replacements::{self, Replacements};
use crate::registry::proposals::{self, Proposal};
use crate::registry::{Release, Vocabulary};
use crate::web::api::memento;
use crate::web::components::lineage::Diagram;
use crate::web::components::lists;
use crate::web::components::referrers::Incoming;
use crate::web::components::rows::{GroupedRows, PropertyRow};
use crate::web::components::statements::{LanguageText, PresentedValue, Presenter};
use crate::web::components::texts::Prose;
use crate::web::components::tree::TermInTree;
use crate::web::http::links::Links;
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::{AT, DATE, TERM, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;
use std::sync::Arc;

#[derive(Template)]
#[template(path = "term.html")]
struct TermPage<'a> {
    links: &'a Links,
    vocabulary: &'a str,
    name: &'a str,
    /// The day that the reader asked for.
    day: Option<Date>,
    /// On a version's page, its date and status.
    version: Option<(Date, Option<Status>)>,
    iri: String,
    label: LanguageText,
    definition: Option<Prose>,
    is_deprecated: bool,
    successors: Vec<PresentedValue>,
    tables: GroupedRows,
    /// A version's page has no place, and nothing points at it.
    place: Option<TermInTree>,
    incoming: Incoming,
    /// The terms that the vocabulary suggests looking at. None of them is a successor.
    suggestions: Vec<PresentedValue>,
    /// The terms at the end of the chain of successors, if some successors are deprecated too.
    last_successors: Vec<PresentedValue>,
    /// The terms of other lists that this one replaces.
    predecessors: Vec<PresentedValue>,
    /// If the page's list borrows the term, the link to it where it is defined.
    lent: Option<PresentedValue>,
    /// The day of the lender's version that the list holds, if the term has changed since.
    outdated: Option<Date>,
    borrowers: Vec<Borrower>,
    lineage: Option<Diagram>,
    timeline: Vec<Event>,
    /// The term's histories under the IRIs that it had before its namespace moved.
    former: Vec<FormerHistory>,
    /// The version that a citation names: its IRI and date.
    cited: Option<(String, Date)>,
    vocabulary_label: LanguageText,
    alternatives: Vec<(Syntax, String)>,
    /// The proposals for the term that are on their way to a release.
    proposals: Vec<Proposal>,
    offers_editing: bool,
}

impl TermPage<'_> {
    /// Returns the day on which the page's list ceased to borrow the term, if it has.
    fn left_out_on(&self) -> Option<Date> {
        self.timeline
            .first()
            .filter(|event| event.transition == Transition::Removed)
            .map(|event| event.date)
    }
}

/// A list that borrows the term, with what it says about it.
struct Borrower {
    label: LanguageText,
    href: String,
    notes: Vec<PropertyRow>,
}

parameters! {
    TermParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
        at: Argument<Date> = AT,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
    }
}

pub fn term(request: &Request, parameters: TermParameters) -> Result<Reply> {
    let name = parameters.term.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let term = describe::term(&mut snapshot, &vocabulary, release, name)?;
    let mut memento_day = None;
    if day == Some(release.date) {
        let releases = vocabulary.until(day);
        let last_two = &releases[releases.len().saturating_sub(2)..];
        memento_day = timeline::days_of_change(&mut snapshot, &vocabulary, last_two, term.subject)?
            .pop()
            .filter(|&changed| changed == release.date);
    }
    let original = |reply| {
        memento::with_links(
            request,
            &request.links.term(vocabulary.name(), name),
            memento_day,
            reply,
        )
    };
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, release, &term.graph, syntax).map(original);
    }
    let presenter = &mut Presenter::new(request, snapshot, &vocabulary, release, day);
    let mut page = page(request, presenter, (&vocabulary, release), name, &term, &term)?;
    page.day = day;
    if day.is_none() && request.links.is_live() {
        page.proposals = proposals::about(&presenter.snapshot, &vocabulary, &page.iri)?;
        page.proposals.retain(|proposal| proposal.state.is_pending());
        page.offers_editing = request.offers_editing(&vocabulary)?;
    }
    page.alternatives = request
        .links
        .alternatives(&request.links.at(&request.links.term(vocabulary.name(), name), day));
    Reply::page(&page).map(original)
}

parameters! {
    TermVersionParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
        date: Date = DATE,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
    }
}

pub fn version(request: &Request, parameters: TermVersionParameters) -> Result<Reply> {
    let name = parameters.term.as_str();
    let date = parameters.date;
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let term = describe::term(&mut snapshot, &vocabulary, vocabulary.newest(), name)?;
    let version = describe::term_version(&mut snapshot, &vocabulary, &term, date)?;

    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, vocabulary.newest(), &version.graph, syntax);
    }
    let presenter =
        &mut Presenter::new(request, snapshot, &vocabulary, vocabulary.at(Some(date))?, None);
    let mut page =
        page(request, presenter, (&vocabulary, vocabulary.newest()), name, &term, &version)?;
    page.version = Some((date, Status::of(version.graph.about(version.subject))));
    page.alternatives =
        request.links.alternatives(&request.links.version(vocabulary.name(), name, date));
    page.cited = Some((page.iri.clone(), date));
    Reply::page(&page)
}

/// Makes the page of `shown`, which is the term or one of its versions.
fn page<'a>(
    request: &'a Request,
    presenter: &mut Presenter<'_>,
    (vocabulary, release): (&'a Arc<Vocabulary>, &Release),
    name: &'a str,
    term: &ResourceGraph,
    shown: &ResourceGraph,
) -> Result<TermPage<'a>> {
    let timeline = timeline::events(&mut presenter.snapshot, vocabulary, release, term)?;
    let former = moves::former_histories(&mut presenter.snapshot, vocabulary, name)?;
    let Replacements { successors, mut last_successors, predecessors_elsewhere, lineage } =
        replacements::of(&mut presenter.snapshot, vocabulary, term.subject, presenter.day)?;
    if last_successors.iter().all(|last| successors.iter().any(|next| next.term == last.term)) {
        last_successors.clear();
    }
    let borrowers = borrowers(request, presenter, vocabulary, term)?;
    let borrows = vocabulary.settings().kind.borrows();
    // A borrower's own statements may be no more than a note.
    let with_lenders_words = borrows
        .then(|| {
            borrowing::with_lenders_words(
                &mut presenter.snapshot,
                release,
                presenter.day,
                shown.graph.clone(),
                &[term.subject],
            )
        })
        .transpose()?;
    let words = with_lenders_words.as_ref().unwrap_or(&shown.graph);
    let outdated =
        borrowing::outdated_version(&mut presenter.snapshot, release, presenter.day, term.subject)?;
    let list = describe::list_labels(&mut presenter.snapshot, vocabulary, release)?;
    let suggestions = timeline::suggestions(&mut presenter.snapshot, release, term);
    let is_the_term = shown.subject == term.subject;
    let place = is_the_term.then(|| presenter.place(term.subject)).transpose()?;
    let incoming =
        if is_the_term { presenter.incoming(term.subject)? } else { Incoming::default() };
    let definition = presenter.definition(words, shown.subject)?;
    let dictionary = presenter.snapshot.dictionary();
    let newest = Chains::read(dictionary, &term.graph).newest(term.subject);
    let current = with_lenders_words.as_ref().unwrap_or(&term.graph).about(term.subject);
    Ok(TermPage {
        links: &request.links,
        vocabulary: vocabulary.name(),
        name,
        day: None,
        version: None,
        iri: dictionary.text(shown.subject).to_owned(),
        label: presenter.label(words, shown.subject, name),
        definition,
        is_deprecated: current.has(well_known::DEPRECATED, well_known::TRUE),
        timeline,
        former,
        cited: newest.map(|version| (dictionary.text(version.iri).to_owned(), version.date)),
        vocabulary_label: presenter.label(&list.graph, list.subject, vocabulary.name()),
        last_successors: presenter.linked_terms(&last_successors)?,
        successors: presenter.linked_terms(&successors)?,
        predecessors: presenter.linked_terms(&predecessors_elsewhere)?,
        lent: (borrows && !vocabulary.is_its_own_lender())
            .then(|| presenter.at_its_source(term.subject))
            .transpose()?,
        outdated,
        borrowers,
        lineage: Diagram::of(presenter, lineage)?,
        suggestions: suggestions.into_iter().map(|id| presenter.term(id)).collect::<Result<_>>()?,
        tables: presenter.tables_below(
            &shown.graph,
            shown.subject,
            place.as_ref().map_or(&[], |place| &place.child_ids),
        )?,
        place,
        incoming,
        alternatives: Vec::new(),
        proposals: Vec::new(),
        offers_editing: false,
    })
}

fn borrowers(
    request: &Request,
    presenter: &mut Presenter<'_>,
    vocabulary: &Vocabulary,
    term: &ResourceGraph,
) -> Result<Vec<Borrower>> {
    let day = presenter.day;
    let mut borrowers = Vec::new();
    let name = vocabulary
        .settings()
        .namespace
        .name_of(presenter.snapshot.dictionary().text(term.subject))
        .unwrap_or_default()
        .to_owned();
    for (borrower, notes) in borrowing::borrowers(&mut presenter.snapshot, vocabulary, day, term)? {
        borrowers.push(Borrower {
            label: lists::label(request, &mut presenter.snapshot, &borrower, day)?,
            href: request.links.at(&request.links.term(borrower.name(), &name), day),
            notes: presenter.tables(&notes, term.subject)?.content,
        });
    }
    Ok(borrowers)
}
