//! What changed in one term between any two days.

use crate::change::review::{Marking, Piece, StatementEdit};
use crate::date::Date;
use crate::registry::browse::browser::Browser;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::texts;
use crate::registry::browse::timeline::{self, Event};
use crate::registry::lookup::describe;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::shared_parameters::{TERM, VOCABULARY, day};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;

#[derive(Template)]
#[template(path = "term_changes.html")]
struct TermChangesPage<'a> {
    links: &'a Links,
    vocabulary: &'a str,
    name: &'a str,
    label: LanguageText,
    from: Date,
    to: Date,
    /// The day on which the term was added, if that was after `from`. The `edits` then start on that day.
    added: Option<Date>,
    edits: Vec<StatementEdit>,
    is_borrowed: bool,
    timeline: Vec<Event>,
}

const FROM: Parameter<Date> =
    day("from", "The day to start from. By default it is that of the term's first version.");
const TO: Parameter<Date> =
    day("to", "The day to end at. By default it is that of the term's last change.");

parameters! {
    TermChangesParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
        from: Argument<Date> = FROM,
        to: Argument<Date> = TO,
    }
}

pub fn changes(request: &Request, parameters: TermChangesParameters) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let name = &parameters.term;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let newest = vocabulary.newest();
    let term = describe::term(&mut snapshot, &vocabulary, newest, name)?;
    // The term's timeline, which is the list of its changes, gives the defaults for `from` and `to`
    // and fills the form for choosing other days. A static site always names both days and has no
    // such form, so it needs no timeline.
    let languages = Vec::from_iter(request.own_languages());
    let timeline = if request.links.is_live() {
        timeline::events(&mut snapshot, &vocabulary, newest, &term, &languages)?
    } else {
        Vec::new()
    };
    let day_of = |event: Option<&Event>| event.map_or(newest.date, |event| event.date);
    let mut from = parameters.from.get()?.unwrap_or(day_of(timeline.last()));
    let mut to = parameters.to.get()?.unwrap_or(day_of(timeline.first()));
    // A past page is compared with today, also if the term has not changed since that day.
    if parameters.to.get()?.is_none() && to <= from {
        to = Date::today().max(from);
    }
    // If the reader gives the later day first, swap the days, so that the page always shows the
    // change from old to new.
    if from > to {
        std::mem::swap(&mut from, &mut to);
    }
    let added = timeline.last().map(|event| event.date).filter(|&added| from < added);
    let mut edits = Vec::new();
    if added.is_none_or(|added| added < to) {
        let releases = [vocabulary.at(Some(added.unwrap_or(from)))?, vocabulary.at(Some(to))?];
        edits = timeline::edits_between(
            &mut snapshot,
            &vocabulary,
            releases,
            term.subject,
            &languages,
        )?;
    }
    let browser = Browser::new(&mut snapshot, &vocabulary, newest, None, request.own_languages());
    let label = texts::label(&browser, &term.graph, term.subject, name);
    Reply::page(&TermChangesPage {
        links: &request.links,
        vocabulary: vocabulary.name(),
        name,
        label,
        is_borrowed: vocabulary.settings().kind.borrows() && !vocabulary.is_its_own_lender(),
        from,
        to,
        added,
        edits,
        timeline,
    })
}
