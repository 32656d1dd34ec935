//! The Atom feeds of a vocabulary: one of its releases, and one of all its events.

use crate::rdf::is_forbidden_in_xml;
use crate::registry::admin::events::{self, Event};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Reply, Request, Result, WebError};
use askama::Template;

/// How many of the newest events their feed has.
const EVENTS_IN_FEED: u32 = 100;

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
    let snapshot = &request.read()?;
    let vocabulary = &snapshot.vocabulary(name)?;
    atom(&Feed { request, vocabulary, snapshot })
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
