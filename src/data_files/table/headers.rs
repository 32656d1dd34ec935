//! Finds a table's row of headers, and the terms that they name.

use super::Table;
use super::survey::{NameCounts, choose};
use crate::data_files::cell::is_one_word;
use crate::data_files::place::Place;
use crate::data_files::recognise::{Form, Mention, Named, Recogniser};
use crate::data_files::uses::{BareNames, TablePart, Uses};
use crate::model::term_table::Standing;
use rustc_hash::{FxHashMap, FxHashSet};

/// A shorter header that is spelt much like a name is more likely a word of the file's own.
const SHORTEST_MISSPELT_NAME: usize = 8;

/// A row's number, and those of its cells that are not empty, each with its column.
#[derive(Default)]
pub(super) struct Row {
    pub number: usize,
    pub cells: Vec<(usize, String)>,
}

pub struct HeaderTerm {
    pub mention: Mention,
    /// Whether replacing it would give two columns the same header.
    pub would_collide: bool,
}

/// Returns the position of the headers among the top rows. Titles and comments may stand above
/// them, and are told by having few cells.
pub(super) fn find_row(rows: &[Row], recogniser: &Recogniser<'_>) -> Option<usize> {
    let widest = rows.iter().map(|row| row.cells.len()).max()?;
    // A column of row numbers often has no header.
    let width = |row: &Row| row.cells.len() + usize::from(row.cells[0].0 == 1);
    let is_comment = |row: &Row| row.cells[0].1.starts_with("# ");
    let is_wide = |row: &Row| width(row) * 3 >= widest * 2 && !is_comment(row);
    let first_wide = rows.iter().position(is_wide).unwrap_or_default();
    let names = |&at: &usize| {
        rows[at].cells.iter().filter(|(_, text)| !recogniser.holders_of(text).is_empty()).count()
    };
    (0..=first_wide).filter(|&at| at == first_wide || rows[at].cells.len() > 1).max_by_key(names)
}

/// Returns the term that each header names, by its column.
pub(super) fn read(
    row: &Row,
    table: &Table<'_>,
    uses: &mut Uses<'_>,
) -> FxHashMap<usize, HeaderTerm> {
    let (recogniser, mut mentions, mut bare) = (uses.recogniser, Vec::new(), Vec::new());
    for (column, text) in &row.cells {
        match recogniser
            .identifier(text)
            .filter(|found| found.term().is_some() || is_one_word(text))
        {
            Some(mention) => mentions.push((*column, mention)),
            None => bare.push((*column, text.as_str())),
        }
    }
    // Names such as `language` are in many vocabularies. So unless the user has named several, all
    // the headers are taken from one.
    let mut lists = Vec::new();
    while (lists.is_empty() || recogniser.has_named_lists)
        && let Some(list) = list_of_names(&bare, table, uses)
    {
        let named = bare.extract_if(.., |(_, text)| recogniser.name_in(list, text).is_some());
        let mut columns = Vec::new();
        for (column, text) in named {
            let term = recogniser.name_in(list, text);
            mentions.extend(term.map(|term| (column, Mention::bare(list, Named::Term(term)))));
            columns.push(Place { row: Some(row.number), ..table.place(usize::MAX, column) });
        }
        let vocabulary = recogniser.table.lists[list].name.clone();
        uses.bare_names.push(BareNames { vocabulary, found_in: TablePart::Headers, columns });
        lists.push(list);
    }
    for list in lists {
        let names = Vec::from_iter(recogniser.names_of(list).map(letters_and_digits));
        let misspelt = bare.extract_if(.., |(_, text)| is_misspelt(text, &names));
        let unknown = |text: &str| Mention::bare(list, Named::Unknown(text.to_owned()));
        mentions.extend(misspelt.map(|(column, text)| (column, unknown(text))));
    }
    let other_headers = bare.iter().map(|(_, text)| text.to_lowercase()).collect();
    with_collisions(mentions, other_headers, recogniser)
}

/// Chooses the list that the most headers are names of, if that is more than chance.
fn list_of_names(
    headers: &[(usize, &str)],
    table: &Table<'_>,
    uses: &mut Uses<'_>,
) -> Option<usize> {
    let (recogniser, mut counts) = (uses.recogniser, NameCounts::default());
    headers.iter().for_each(|(_, text)| counts.add(recogniser, recogniser.holders_of(text)));
    let of_part = table.part.as_ref().map(|part| format!(" of {part:?}")).unwrap_or_default();
    let leaders = counts.leaders();
    let list = choose(&leaders, &format!("The headers{of_part}"), uses)?;
    let terms =
        headers.iter().filter_map(|(_, text)| Some((*text, recogniser.name_in(list, text)?)));
    // A name of several words, such as `eventDate`, is seldom a header by chance.
    let is_compound = |name: &str| name.chars().skip(1).any(|c| c.is_uppercase() || c == '_');
    if recogniser.has_named_lists
        || leaders[0].names * 2 >= counts.cells
        || terms.clone().any(|(name, _)| is_compound(name))
    {
        return Some(list);
    }
    let mut retired =
        terms.filter(|&(_, term)| recogniser.table.term(term).standing != Standing::InUse);
    if let Some((name, _)) = retired.next() {
        uses.notes.push(format!(
            "The header {name:?}{of_part} is also the name of a deprecated term of {0}, but most headers are no names of {0}. To check it, name that vocabulary.",
            recogniser.table.lists[list].name
        ));
    }
    None
}

fn letters_and_digits(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a header differs from one of some names only in case and punctuation, and by at most one
/// slip. A number at its end, as in `locality2`, is no slip.
fn is_misspelt(header: &str, names: &[String]) -> bool {
    let header = letters_and_digits(header);
    let is_near = |name: &String| {
        name.len().abs_diff(header.len()) <= 1 && strsim::osa_distance(name, &header) <= 1
    };
    header.len() >= SHORTEST_MISSPELT_NAME
        && !header.ends_with(|c: char| c.is_ascii_digit())
        && names.iter().any(is_near)
}

/// Marks each header whose successor another column has, or would get too. `other_headers` are those
/// that name no term, in lower case.
pub fn with_collisions(
    mentions: Vec<(usize, Mention)>,
    mut other_headers: FxHashSet<String>,
    recogniser: &Recogniser<'_>,
) -> FxHashMap<usize, HeaderTerm> {
    let table = recogniser.table;
    let mut columns_of = FxHashMap::<&str, usize>::default();
    for (_, mention) in &mentions {
        match &mention.named {
            Named::Term(term) => {
                let after = table.only_successor(*term).unwrap_or(&table.term(*term).iri);
                *columns_of.entry(after).or_default() += 1;
            }
            Named::Unknown(name) if mention.form == Form::Bare => {
                other_headers.insert(name.to_lowercase());
            }
            Named::Unknown(_) => {}
        }
    }
    let collides = |successor: &str| {
        let name = successor.rsplit(['/', '#']).next().unwrap_or(successor);
        let spellings = [successor, name, &recogniser.short_form(successor)];
        columns_of[successor] > 1
            || spellings.iter().any(|text| other_headers.contains(&text.to_lowercase()))
    };
    let header_term = |(column, mention): (usize, Mention)| {
        let successor = mention.term().and_then(|term| table.only_successor(term));
        (column, HeaderTerm { would_collide: successor.is_some_and(|iri| collides(iri)), mention })
    };
    mentions.into_iter().map(header_term).collect()
}
