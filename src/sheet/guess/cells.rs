//! What the cells of a column show about it: its separators, and the way in which it names other terms.

use crate::rdf::Prefixes;
use crate::sheet::names::{beside_label, is_joined, without_label};
use crate::sheet::preamble::is_address;
use crate::sheet::{marks, values};
use crate::text::collapse_whitespace;
use rustc_hash::FxHashSet;

/// Some texts by which a cell can name a term, in lower case.
#[derive(Default)]
pub struct Texts(FxHashSet<String>);

impl<'a> FromIterator<&'a str> for Texts {
    fn from_iter<I: IntoIterator<Item = &'a str>>(texts: I) -> Self {
        Self(texts.into_iter().map(folded).collect())
    }
}

impl Texts {
    pub fn has(&self, text: &str) -> bool {
        self.0.contains(&folded(text))
    }

    /// Counts the `values` that are among these texts.
    pub fn count_among(&self, values: &[&str]) -> usize {
        values.iter().filter(|value| self.has(without_label(value)) || self.has(value)).count()
    }

    /// Counts the `values` that have one of these texts as a label beside a name.
    pub fn count_beside_names(&self, values: &[&str]) -> usize {
        let labels = values.iter().filter_map(|value| Some(beside_label(value)?.1));
        labels.filter(|label| self.has(label)).count()
    }
}

fn folded(text: &str) -> String {
    collapse_whitespace(text).to_lowercase()
}

/// Returns the single values of some cells.
pub fn values<'a>(cells: &[&'a str], separators: &[String]) -> Vec<&'a str> {
    cells.iter().flat_map(|cell| values::split(cell, separators)).collect()
}

/// Returns the separators in a column of links. A cell that `is_one` value as it stands shows none.
pub fn separators_of_links(cells: &[&str], is_one: impl Fn(&str) -> bool) -> Vec<String> {
    let several = Vec::from_iter(cells.iter().filter(|cell| !is_one(cell)));
    let is_used = |separator: &&str| {
        let own = [(*separator).to_owned()];
        // A comma or a semicolon may be part of one address.
        let splits = |cell: &&&str| {
            let is_one_address = is_address(cell) && !is_joined(cell) && *separator != "|";
            !is_one_address && values::split(cell, &own).len() > 1
        };
        several.iter().any(splits)
    };
    let is_spaced =
        |cell: &str| cell.contains(' ') && cell.split(' ').all(|word| word.contains("://"));
    let mut separators = Vec::from_iter([",", ";", "|", "\n"].into_iter().filter(is_used));
    // A label may have spaces, so they separate only in a column of nothing but addresses.
    let has_only_addresses = cells.iter().all(|cell| cell.contains("://") && !cell.contains(" ("));
    let lacks_separator =
        |cell: &str| !separators.iter().any(|it| cell.contains(&format!("{it} ")));
    if has_only_addresses && several.iter().any(|cell| lacks_separator(cell) && is_spaced(cell)) {
        separators.push(" ");
    }
    separators.into_iter().map(str::to_owned).collect()
}

/// Returns the separators in a column of short texts, such as synonyms. A comma also occurs inside
/// such a text, so it counts only if the column `invites_commas` and shows no other separator.
pub fn separators_of_words(cells: &[&str], invites_commas: bool) -> Vec<String> {
    let is_used = |separator: &str| cells.iter().any(|cell| cell.contains(separator));
    let mut separators =
        Vec::from_iter(["\n", ",\n", "|", ";"].into_iter().filter(|it| is_used(it)));
    // Beside a plainer separator, a semicolon belongs to the text.
    if separators.len() > 1 {
        separators.retain(|&separator| separator != ";");
    }
    if separators.is_empty() && invites_commas && is_used(", ") {
        // A comma between digits, as in the name 1,2-diol, separates nothing.
        let has_inner_comma = |cell: &&str| {
            cell.match_indices(',')
                .any(|(at, _)| cell[at + 1..].starts_with(|c: char| c.is_ascii_digit()))
        };
        separators.push(if cells.iter().any(has_inner_comma) { ", " } else { "," });
    }
    separators.into_iter().map(str::to_owned).collect()
}

/// Returns the separators between values that each state their language, as in `Hen@en, Poule@fr`.
pub fn separators_of_translations(cells: &[&str]) -> Vec<String> {
    let mut separators = Vec::from_iter(cells.iter().filter_map(|cell| marks::separator_in(cell)));
    separators.sort_unstable();
    separators.dedup();
    separators.into_iter().map(str::to_owned).collect()
}

/// Whether there are cells, and all of them hold only IRIs and known CURIEs.
pub fn are_links(cells: &[&str], prefixes: &Prefixes) -> bool {
    let separators = separators_of_links(cells, |_| false);
    let is_link = |value: &&str| {
        let value = without_label(value);
        is_address(value) && (prefixes.expand(value).is_some() || value.starts_with("mailto:"))
    };
    !cells.is_empty() && values(cells, &separators).iter().all(is_link)
}

pub fn are_distinct(cells: &[&str]) -> bool {
    FxHashSet::from_iter(cells).len() == cells.len()
}

/// Whether the cells are short enough to be labels, and do not end as sentences do.
pub fn are_short(cells: &[&str]) -> bool {
    let short = cells.iter().filter(|cell| cell.chars().count() <= 80 && !cell.ends_with('.'));
    short.count() * 10 >= cells.len() * 9
}

/// Whether some cells are short, or at least no sentences, as the headings of a classification are.
pub fn are_captions(cells: &[&str]) -> bool {
    let phrases = cells.iter().filter(|cell| !cell.ends_with('.')).count();
    let brief = cells.iter().filter(|cell| cell.chars().count() <= 120).count();
    phrases * 10 >= cells.len() * 9 && brief * 2 >= cells.len()
}
