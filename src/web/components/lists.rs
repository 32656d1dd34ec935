//! The parts of pages that show term lists and groups: a link to one list, a tree of groups with
//! their parts, and a tree of the list versions that make up one version of a group.

use crate::date::Date;
use crate::registry::browse::groups::{HeldVersion, TreeRow};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::texts;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::ListKind;
use crate::text::counted;
use crate::web::http::links::Links;
use crate::web::http::{Request, Result};
use askama::Template;
use std::sync::Arc;

/// If a tree of groups and their lists has more rows than this, its groups are collapsed at first.
pub const OPEN_ROWS: usize = 30;

/// A link to a list or a group, with a summary of how many terms and releases it has.
pub struct ListLink {
    pub name: String,
    pub label: LanguageText,
    pub href: String,
    pub summary: String,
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
        let releases = match list.until(day) {
            [only] if only.details.list_version.is_none() => "no versions".to_owned(),
            releases => format!("{} to {}", counted(releases.len(), "release"), release.date),
        };
        let counts = release.details.counts;
        let terms = match &list.settings().kind {
            ListKind::Group { .. } if counts.in_use + counts.deprecated == 0 => {
                "no terms".to_owned()
            }
            _ if counts.in_use == 0 => counted(counts.deprecated, "deprecated term"),
            ListKind::Borrowing { .. } if !list.is_its_own_lender() => {
                counted(counts.in_use, "borrowed term")
            }
            _ => counted(counts.in_use, "term"),
        };
        Ok(Self {
            name: list.name().to_owned(),
            label: texts::list_label(snapshot, list, day, &request.languages(list))?,
            href: request.links.at(&request.links.vocabulary(list.name()), day),
            summary: format!("{terms} · {releases}"),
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
    /// Returns the names of the lists that got a new version on the same day as the group, joined
    /// into one text. At most five are named, and the rest are counted.
    pub fn news(&self) -> String {
        let new =
            self.rows.iter().filter(|row| row.item.date == self.date && !row.item.list.is_group());
        crate::text::some_of(
            new.map(|row| row.item.list.name().to_owned()).collect::<Vec<_>>().into_iter(),
            5,
        )
    }
}
