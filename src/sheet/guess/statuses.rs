//! Guesses which statuses mean that a term is deprecated.

use super::read_column::ReadColumn;
use super::{SheetDoubt, SheetGuess, cells, words};
use crate::rdf::last_segment;
use crate::sheet::header_keys::tidied;
use crate::sheet::{SheetContext, literals};
use crate::text::some_of;

/// The words with which a status says that a term is no longer in use.
const RETIRED: &str = "deprecated obsolete obsoleted retired superseded withdrawn inactive archaic \
    discontinued removed deleted cancelled expired invalid veraltet obsolète déprécié obsoleto";

/// The words with which a status says that a term is in use, or is on its way there.
const IN_USE: &str = "active current valid stable testing unstable accepted approved published \
    recommended draft proposed submitted experimental provisional new final released";

/// If a column gives each term's status, records which statuses mean that it is deprecated.
pub fn guess(read: &ReadColumn<'_>, context: &SheetContext<'_>, guess: &mut SheetGuess) {
    if !last_segment(&read.property).to_lowercase().ends_with("status") {
        return;
    }
    let prefixes = context.prefixes;
    let asks_whether_active = words::of(read.header).iter().any(|word| word == "active");
    let question =
        if asks_whether_active { Question::WhetherActive } else { Question::WhichStatus };
    let statuses = sorted(&read.cells, question);
    let in_full = |value: &str| prefixes.expand(value).map_or(value.to_owned(), String::from);
    let mut retired = Vec::from_iter(statuses.retired.iter().map(|value| in_full(value)));
    if retired.is_empty() && !asks_whether_active && !cells::are_links(&read.cells, prefixes) {
        // No term is deprecated yet, but the first that is must not stay in use.
        retired.extend(["deprecated", "Deprecated"].map(str::to_owned));
    }
    let property = context.scope.settings.prefixes().curie(&read.property);
    let property = property.unwrap_or(read.property.clone());
    guess.deprecated_when.extend(retired.into_iter().map(|value| [property.clone(), value]));
    if !statuses.unclear.is_empty() {
        let unclear = some_of(statuses.unclear.iter().map(|value| format!("{value:?}")), 6);
        let header = tidied(read.header);
        let text = format!(
            "The column {header:?} has the status {unclear}, and such a term is taken to be in use."
        );
        let remedy = "If it is not, add that status to `deprecated-when`.";
        guess.doubts.push(SheetDoubt::new("deprecated-when", text, remedy));
    }
}

/// Whether the cells are plainly statuses, whatever their header is: each is a known one, and one is retired.
pub fn are_known(cells: &[&str]) -> bool {
    let statuses = sorted(cells, Question::WhichStatus);
    cells.iter().all(|cell| !cell.contains(' '))
        && statuses.unclear.is_empty()
        && !statuses.retired.is_empty()
}

/// The distinct values in a column of statuses, by what they say.
struct Statuses<'a> {
    retired: Vec<&'a str>,
    unclear: Vec<&'a str>,
}

/// What a column's header asks about each term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    WhichStatus,
    /// A no means that the term is retired.
    WhetherActive,
}

fn sorted<'a>(cells: &[&'a str], question: Question) -> Statuses<'a> {
    let mut distinct = cells.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let mut statuses = Statuses { retired: Vec::new(), unclear: Vec::new() };
    for value in distinct {
        let name = if value.contains(':') { last_segment(value) } else { value };
        let name = name.rsplit(':').next().unwrap_or(name);
        // The first word decides, as in `Obsolete/legacy`.
        let word = words::of(name).into_iter().next().unwrap_or_default();
        let is_among = |words: &str| words.split_whitespace().any(|known| known == word);
        let is_active = literals::boolean(value).filter(|_| question == Question::WhetherActive);
        if is_among(RETIRED) || is_active == Some(false) {
            statuses.retired.push(value);
        } else if !is_among(IN_USE) && is_active.is_none() {
            statuses.unclear.push(value);
        }
    }
    statuses
}
