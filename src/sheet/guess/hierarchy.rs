//! Notices a hierarchy that only the terms' names show.

use super::SheetDoubt;
use super::read_column::ReadColumn;
use super::sheets::Chosen;
use crate::sheet::name_column::is_level;
use rustc_hash::FxHashSet;

const LINKS: [&str; 4] = ["skos:broader", "skos:narrower", "rdfs:subClassOf", "rdfs:subPropertyOf"];

/// Returns a doubt if most names continue another, as `01.1` continues `01`, and no column gives parents.
pub fn doubt(chosen: &Chosen<'_>, columns: &[ReadColumn<'_>]) -> Option<SheetDoubt> {
    let main = chosen.tables[0];
    let has_links = columns.iter().any(|read| LINKS.iter().any(|link| read.is(link)));
    if has_links || main.table.header_row().texts().any(is_level) {
        return None;
    }
    let names = FxHashSet::from_iter(main.names());
    let parent_of = |name: &str| {
        let (start, _) = name.rsplit_once(['.', '-', '/'])?;
        names.get(start).copied()
    };
    let children = Vec::from_iter(main.names().filter_map(|name| Some((name, parent_of(name)?))));
    let (child, parent) = children.first().filter(|_| children.len() * 2 > names.len())?;
    let text = format!(
        "The names seem to form a hierarchy, with {child} under {parent}. But no column gives the parents, so the list is flat."
    );
    Some(SheetDoubt::new(
        "columns",
        text,
        "To publish the hierarchy, add a column \"Parent\" to the sheet, and start again.",
    ))
}
