//! The home page: the standards, vocabularies and lists as a tree.

use crate::date::Date;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::well_known::{STANDARD, TDWG_VOCABULARY, TYPE};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::{groups, texts};
use crate::registry::lookup::describe;
use crate::registry::search::{SearchWords, fold};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use crate::web::components::lists::{ListTree, OPEN_ROWS};
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::shared_parameters::AT;
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The messages that head the sections of the page, in order.
const SECTIONS: [&str; 4] = ["home-standards", "home-families", "home-groups", "home-lists"];

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    links: &'a Links,
    has_filter: bool,
    words: &'a str,
    sections: Vec<(&'static str, ListTree)>,
}

const FILTER: Parameter<String> =
    Parameter::text("filter", "Words that a list's title, name or IRI must have");

parameters! {
    HomeParameters {
        words: Argument<String> = FILTER,
        at: Argument<Date> = AT,
    }
}

pub fn home(request: &Request, parameters: HomeParameters) -> Result<Reply> {
    let snapshot = &mut request.read()?;
    let words = parameters.words.text()?.unwrap_or_default().trim();
    let day = parameters.at.get()?;
    let mut all = snapshot.vocabularies().to_vec();
    all.retain(|list| !list.until(day).is_empty());
    let shown = matching(request, snapshot, &all, day, words)?;
    let held: FxHashSet<&str> = all
        .iter()
        .filter_map(|group| group.until(day).last())
        .flat_map(|release| release.details.settings.kind.parts())
        .map(|part| part.as_str())
        .collect();
    let is_small = all.len() <= OPEN_ROWS;

    let mut roots = BTreeMap::<usize, Vec<_>>::new();
    for root in all.iter().filter(|list| !held.contains(list.name()) && shown.contains(list.name()))
    {
        let release = root.at(day)?;
        let list = describe::list(snapshot, root, release)?;
        let has_type = |class| list.graph.about(list.subject).has(TYPE, class);
        // Choose the heading under which this list or group appears, as an index into `SECTIONS`.
        let section = if !root.is_group() {
            3
        } else if has_type(STANDARD) {
            0
        } else if has_type(TDWG_VOCABULARY) {
            1
        } else {
            2
        };
        let texts =
            Texts::new(snapshot.dictionary(), root.settings(), &list.graph, TextKind::Definition);
        let languages = request.languages(root);
        let mut definition = None;
        if is_small && let Some(text) = texts.best(list.subject, &languages) {
            definition = Some(LanguageText::of(snapshot.dictionary(), text));
        }
        let label = texts::list_label(snapshot, root, day, &languages)?;
        let has_no_terms = release.details.counts.in_use == 0;
        let order = (has_no_terms, fold(&label.text));
        roots.entry(section).or_default().push((order, Arc::clone(root), definition));
    }
    let mut sections = Vec::new();
    for (section, mut roots) in roots {
        roots.shared_sort_by(|a, b| a.0.cmp(&b.0));
        let lists = roots.iter().map(|(_, root, _)| Arc::clone(root)).collect();
        let rows = groups::tree(snapshot, lists, day, |part| shown.contains(part.name()))?;
        let mut tree = ListTree {
            is_open: is_small || !words.is_empty(),
            ..ListTree::of(request, snapshot, &rows, day)?
        };
        for row in &mut tree.rows {
            row.item.definition = roots
                .iter_mut()
                .find(|(_, root, _)| root.name() == row.item.name)
                .and_then(|(.., definition)| definition.take());
        }
        sections.push((SECTIONS[section], tree));
    }
    let has_filter = request.links.is_live() && (!is_small || !words.is_empty());
    Reply::page(&HomePage { links: &request.links, has_filter, words, sections })
}

/// Returns the names of the lists and groups that match the search text `words`, together with the
/// names of the groups that contain any of those.
fn matching(
    request: &Request,
    snapshot: &mut RegistrySnapshot,
    all: &[Arc<Vocabulary>],
    day: Option<Date>,
    words: &str,
) -> Result<FxHashSet<String>> {
    let search = SearchWords::of(words);
    let mut matches = FxHashSet::default();
    for list in all {
        if words.is_empty()
            || search.occur_in(&fold(&format!(
                "{} {} {}",
                texts::list_label(snapshot, list, day, &request.languages(list))?.text,
                list.name(),
                list.settings().iri
            )))
        {
            matches.insert(list.name());
        }
    }
    let holds_a_match = |list: &&Arc<Vocabulary>| {
        matches.contains(list.name())
            || snapshot.with_all_parts(list, day).iter().any(|part| matches.contains(part.name()))
    };
    Ok(all.iter().filter(holds_a_match).map(|list| list.name().to_owned()).collect())
}
