//! The parts of pages that show term lists and groups: a link to one list, a tree of groups with
//! their parts, and a tree of the list versions that make up one version of a group.

use crate::date::Date;
use crate::registry::browse::groups::{HeldVersion, TreeRow};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::texts;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::ListKind;
use crate::web::http::links::Links;
use crate::web::http::{Request, Result};
use crate::web::messages::{Messages, Phrase};
use askama::Template;
use std::sync::Arc;

/// If a tree of groups and their lists has more rows than this, its groups are collapsed at first.
pub const OPEN_ROWS: usize = 30;

/// A link to a list or a group, with a summary of how many terms and releases it has.
#[derive(Template)]
#[template(path = "list_link.html")]
pub struct ListLink {
    pub name: String,
    pub label: LanguageText,
    pub href: String,
    terms: Phrase,
    releases: Phrase,
    pub definition: Option<LanguageText>,
}

impl ListLink {
    pub fn of(
        request: &Request,
        snapshot: &mut RegistrySnapshot,
        list: &Vocabulary,
        day: Option<Date>,
    ) -> Result<Self> {
        let release = list.at(day)?;
        let links = &request.links;
        let releases = match list.until(day) {
            [only] if only.details.list_version.is_none() => links.say("no-versions"),
            releases => links.say("releases-until").count(releases.len()).day("day", release.date),
        };
        let counts = release.details.counts;
        let terms = match &list.settings().kind {
            ListKind::Group { .. } if counts.in_use + counts.deprecated == 0 => {
                links.say("no-terms")
            }
            _ if counts.in_use == 0 => {
                links.say("deprecated-terms-counted").count(counts.deprecated)
            }
            ListKind::Borrowing { .. } if !list.is_its_own_lender() => {
                links.say("borrowed-terms-counted").count(counts.in_use)
            }
            _ => links.say("terms-counted").count(counts.in_use),
        };
        Ok(Self {
            name: list.name().to_owned(),
            label: texts::list_label(snapshot, list, day, &request.languages(list))?,
            href: request.links.at(&request.links.vocabulary(list.name()), day),
            terms,
            releases,
            definition: None,
        })
    }

    pub fn all(
        request: &Request,
        snapshot: &mut RegistrySnapshot,
        lists: &[Arc<Vocabulary>],
        day: Option<Date>,
    ) -> Result<Vec<Self>> {
        lists.iter().map(|list| Self::of(request, snapshot, list, day)).collect()
    }
}

#[derive(Template)]
#[template(path = "list_tree.html")]
pub struct ListTree {
    pub messages: Messages,
    pub rows: Vec<TreeRow<ListLink>>,
    pub is_open: bool,
}

impl askama::filters::HtmlSafe for ListTree {}

impl ListTree {
    pub fn of(
        request: &Request,
        snapshot: &mut RegistrySnapshot,
        rows: &[TreeRow<Arc<Vocabulary>>],
        day: Option<Date>,
    ) -> Result<Self> {
        let link = |row: &TreeRow<Arc<Vocabulary>>| {
            Ok(row.with(ListLink::of(request, snapshot, &row.item, day)?))
        };
        Ok(Self {
            messages: request.links.messages.clone(),
            rows: rows.iter().map(link).collect::<Result<_>>()?,
            is_open: rows.len() <= OPEN_ROWS,
        })
    }
}

/// A tree that shows which version of each of a group's parts belongs to one version of the group.
#[derive(Template)]
#[template(path = "held_versions.html")]
pub struct HeldTree<'a> {
    pub links: &'a Links,
    /// The day of the group's version.
    pub date: Date,
    pub rows: Vec<TreeRow<HeldVersion>>,
}

impl askama::filters::HtmlSafe for HeldTree<'_> {}

impl HeldTree<'_> {
    /// Names the lists that got a new version on the same day as the group, if any did. At most five are
    /// named, and the rest are counted.
    pub fn news(&self) -> Option<Phrase> {
        let new =
            self.rows.iter().filter(|row| row.item.date == self.date && !row.item.list.is_group());
        let names = Vec::from_iter(new.map(|row| row.item.list.name()));
        let (named, others) = names.split_at(names.len().min(5));
        let news = self.links.say("held-news");
        match others.len() {
            _ if named.is_empty() => None,
            0 => Some(news.with("lists", named.join(", "))),
            count => Some(news.html(
                "lists",
                self.links.say("held-more").with("names", named.join(", ")).count(count),
            )),
        }
    }
}
