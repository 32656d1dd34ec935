//! The Atom feeds of a vocabulary: one of its releases, and one of all its events.

use crate::date::Date;
use crate::rdf::is_forbidden_in_xml;
use crate::registry::admin::events::{self, Event};
use crate::registry::lookup::announcements;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::some_of;
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Reply, Request, Result, WebError};
use askama::Template;
use std::collections::BTreeMap;

/// How many of the newest events their feed has.
const EVENTS_IN_FEED: u32 = 100;

const ANNOUNCEMENTS_IN_ENTRY: usize = 50;

#[derive(Template)]
#[template(path = "events.xml")]
struct EventFeed<'a> {
    request: &'a Request,
    vocabulary: &'a Vocabulary,
    events: Vec<Event>,
}

#[derive(Template)]
#[template(path = "feed.xml")]
struct Feed<'a> {
    request: &'a Request,
    vocabulary: &'a Vocabulary,
    snapshot: &'a RegistrySnapshot,
    /// The deprecations that each release is the first to announce, in words.
    announcements: BTreeMap<Date, String>,
}

impl Feed<'_> {
    /// For a group, describes the releases that its lists have had since the group's previous
    /// version, with their reasons, and names the parts that have joined or left.
    fn news_of_parts(&self, release: &Release) -> String {
        if !self.vocabulary.is_group() {
            return String::new();
        }
        let since = self.vocabulary.before(release.date).map(|before| before.date);
        let mut news = String::new();
        for list in self.snapshot.lists_in(self.vocabulary, Some(release.date)) {
            for Release { date, reason, .. } in
                list.until(Some(release.date)).iter().filter(|own| Some(own.date) > since)
            {
                let reason = reason
                    .as_ref()
                    .map(|reason| format!(": {}", reason.trim_end_matches('.')))
                    .unwrap_or_default();
                news += &format!(" {} {date}{reason}.", list.name());
            }
        }
        let parts = |release: &'_ Release| release.details.settings.kind.parts().to_vec();
        let now = parts(release);
        let Some(before) = self.vocabulary.before(release.date).map(parts) else { return news };
        for (verb, own, other) in [("joins", &now, &before), ("leaves", &before, &now)] {
            for part in own.iter().filter(|part| !other.contains(part)) {
                news += &format!(" {part} {verb} the group.");
            }
        }
        news
    }

    fn url(&self, release: &Release) -> String {
        self.request.url(&self.request.links.release(self.vocabulary.name(), release.date))
    }
}

parameters! {
    FeedParameters {
        vocabulary: String = VOCABULARY,
    }
}

pub fn releases(request: &Request, parameters: FeedParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let snapshot = &mut request.read()?;
    let vocabulary = &snapshot.vocabulary(name)?;
    let announcements = new_announcements(snapshot, vocabulary)?;
    atom(&Feed { request, vocabulary, snapshot, announcements })
}

fn new_announcements(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<BTreeMap<Date, String>> {
    let mut all = BTreeMap::new();
    let mut before = BTreeMap::new();
    for release in &vocabulary.releases {
        let days = announcements::days(snapshot, vocabulary, release)?;
        let new = days.iter().filter(|&(term, day)| before.get(term) != Some(day));
        let new =
            Vec::from_iter(new.map(|(term, day)| {
                format!("{} (on or after {day})", vocabulary.name_in_words(term))
            }));
        if !new.is_empty() {
            all.insert(
                release.date,
                format!(" To be deprecated: {}.", some_of(new.into_iter(), ANNOUNCEMENTS_IN_ENTRY)),
            );
        }
        before = days;
    }
    Ok(all)
}

pub fn events(request: &Request, parameters: FeedParameters) -> Result<Reply> {
    let snapshot = request.read()?;
    let vocabulary = &snapshot.vocabulary(&parameters.vocabulary)?;
    let events = events::newest(&snapshot, vocabulary.name(), EVENTS_IN_FEED)?;
    atom(&EventFeed { request, vocabulary, events })
}

fn atom(feed: &impl Template) -> Result<Reply> {
    let feed = feed.render().map_err(WebError::internal)?;
    Ok(Reply::new(
        "application/atom+xml; charset=utf-8",
        feed.replace(is_forbidden_in_xml, "\u{fffd}"),
    ))
}
