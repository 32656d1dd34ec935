//! A term's document, and a term version's.

use super::documents;
use super::documents::{DOCUMENT_FORMAT, DocumentFormat};
use crate::change::review::{Marking, Piece, Transition};
use crate::date::Date;
use crate::model::Status;
use crate::rdf::Syntax;
use crate::registry::browse::browser::Browser;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::moves::FormerHistory;
use crate::registry::browse::term_details::{BorrowersNotes, TermDetails};
use crate::registry::browse::timeline::{self, Event};
use crate::registry::lookup::describe;
use crate::registry::proposals::{self, Proposal};
use crate::web::api::memento;
use crate::web::components::lineage::Diagram;
use crate::web::components::presenter::Presenter;
use crate::web::components::referrers::Incoming;
use crate::web::components::rows::GroupedRows;
use crate::web::components::tree::TermInTree;
use crate::web::components::values::{PresentedValue, PropertyRow, Prose};
use crate::web::http::links::Links;
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::{AT, DATE, TERM, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;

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
    /// Whether the label, and whether the definition, translates a text that has changed since.
    is_heading_outdated: [bool; 2],
    is_deprecated: bool,
    announced: Option<Date>,
    successors: Vec<PresentedValue>,
    tables: GroupedRows,
    /// The term's place in the hierarchy. This is `None` on a version's page.
    place: Option<TermInTree>,
    incoming: Incoming,
    /// The terms that a deprecated term's page suggests considering instead. They are not its
    /// successors.
    suggestions: Vec<PresentedValue>,
    /// If a successor of this term is itself deprecated, the terms that are reached by following
    /// successors to the end. For example, if A was replaced by B and B by C, the page of A has C.
    last_successors: Vec<PresentedValue>,
    /// The terms of other lists that this one replaces.
    predecessors: Vec<PresentedValue>,
    /// If the page's list borrows the term, the link to the term in the list that defines it.
    lent: Option<PresentedValue>,
    /// If the page's list borrows the term, and the term has changed since it was borrowed, the
    /// date of the older version that the list still holds.
    outdated: Option<Date>,
    borrowers: Vec<Borrower>,
    lineage: Option<Diagram>,
    timeline: Vec<Event>,
    /// The term's histories under the IRIs that it had before its namespace moved.
    former: Vec<FormerHistory>,
    /// The IRI and the date of the term version that the page's suggested citation refers to.
    cited: Option<(String, Date)>,
    vocabulary_label: LanguageText,
    alternatives: Vec<(Syntax, String)>,
    /// The pending proposals that would change the term.
    proposals: Vec<Proposal>,
    offers_editing: bool,
}

impl TermPage<'_> {
    /// Returns the event since which the term has been deprecated, if its own history has it.
    fn deprecation(&self) -> Option<&Event> {
        self.timeline.iter().take_while(|event| event.is_deprecated).last()
    }

    /// If the page's list used to borrow the term but no longer does, returns the day on which the
    /// list dropped it.
    fn left_out_on(&self) -> Option<Date> {
        self.timeline
            .first()
            .filter(|event| event.transition == Transition::Removed)
            .map(|event| event.date)
    }
}

/// A list that borrows the page's term, with the statements that this list adds about the term.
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
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, day, request.own_languages());
    let details = TermDetails::gather(browser, &vocabulary, release, name, &term, &term)?;
    let mut proposals = Vec::new();
    let mut offers_editing = false;
    if day.is_none() && request.links.is_live() {
        proposals = proposals::about(&snapshot, &vocabulary, &details.iri)?;
        proposals.retain(|proposal| proposal.state.is_pending());
        offers_editing = request.offers_editing(&vocabulary)?;
    }

    let presenter = &Presenter { links: &request.links, vocabulary: vocabulary.name(), day };
    let page = TermPage {
        alternatives: request.links.alternatives(&presenter.term_href(vocabulary.name(), name)),
        proposals,
        offers_editing,
        ..page(presenter, presenter, name, details)
    };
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
    let newest = vocabulary.newest();
    let term = describe::term(&mut snapshot, &vocabulary, newest, name)?;
    let version = describe::term_version(&mut snapshot, &vocabulary, &term, date)?;
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, newest, &version.graph, syntax);
    }
    let release = vocabulary.at(Some(date))?;
    let links = &request.links.not_before(date);
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, links.day, request.own_languages());
    let details = TermDetails::gather(browser, &vocabulary, newest, name, &term, &version)?;

    let presenter = &Presenter { links, vocabulary: vocabulary.name(), day: None };
    let of_successors = &Presenter { day: links.day.map(|day| day.max(newest.date)), ..*presenter };
    Reply::page(&TermPage {
        version: Some((date, Status::of(version.graph.about(version.subject)))),
        alternatives: links.alternatives(&links.version(vocabulary.name(), name, date)),
        cited: Some((details.iri.clone(), date)),
        ..page(presenter, of_successors, name, details)
    })
}

/// Fills in the parts that the page of a term and the page of a version have in common. The links to
/// successors come from `of_successors`, because they may not have existed on the reader's day.
fn page<'a>(
    presenter: &Presenter<'a>,
    of_successors: &Presenter<'_>,
    name: &'a str,
    details: TermDetails,
) -> TermPage<'a> {
    let succession = details.succession;
    let borrower = |borrower: BorrowersNotes| Borrower {
        label: borrower.label,
        href: presenter.term_href(borrower.list.name(), &borrower.term_name),
        notes: GroupedRows::of(presenter, borrower.notes).content,
    };
    TermPage {
        links: presenter.links,
        vocabulary: presenter.vocabulary,
        name,
        day: presenter.day,
        version: None,
        iri: details.iri,
        label: details.label,
        definition: details.definition.map(|text| presenter.prose(text)),
        is_heading_outdated: details.is_heading_outdated,
        is_deprecated: details.is_deprecated,
        announced: details.announced,
        tables: GroupedRows::of(presenter, details.statements),
        place: details.position.map(|position| TermInTree::of(presenter, &position)),
        incoming: Incoming::of(presenter, details.incoming),
        successors: of_successors.values(succession.successors),
        last_successors: of_successors.values(succession.last_successors),
        predecessors: presenter.values(succession.predecessors),
        lineage: succession.lineage.map(|lineage| Diagram::of(of_successors, lineage)),
        suggestions: presenter.values(details.suggestions),
        lent: details.lent.map(|term| presenter.link(&term)),
        outdated: details.outdated,
        borrowers: details.borrowers.into_iter().map(borrower).collect(),
        timeline: details.timeline,
        former: details.former,
        cited: details.newest_version,
        vocabulary_label: details.vocabulary_label,
        alternatives: Vec::new(),
        proposals: Vec::new(),
        offers_editing: false,
    }
}
