//! Counts, for each list, how many cells of a row or a column hold the name of one of its terms.
//! These counts decide which list, if any, the cells are taken to refer to.

use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
use crate::sorting::SharedSort;
use crate::text::comma_separated;

#[derive(Clone, Default)]
pub struct NameCounts {
    pub cells: usize,
    pub lists: Vec<ListCount>,
}

#[derive(Clone, Copy, Default)]
pub struct ListCount {
    pub list: usize,
    pub names: usize,
    /// How many of the matched names have several words, as `eventDate` has.
    pub compounds: usize,
    pub single_letters: usize,
    pub properties: usize,
    pub has_deprecated: bool,
    /// The matched term, if every cell that matches this list names the same one.
    pub only_term: Option<TermNumber>,
}

impl NameCounts {
    /// Counts one cell. `holders` are the terms whose name is the cell's text, each after the index
    /// of its list.
    pub fn add(&mut self, recogniser: &Recogniser<'_>, holders: &[(usize, TermNumber)]) {
        self.cells += 1;
        for &(list, term) in holders {
            let at = self.lists.iter().position(|count| count.list == list).unwrap_or_else(|| {
                self.lists.push(ListCount { list, only_term: Some(term), ..ListCount::default() });
                self.lists.len() - 1
            });
            let count = &mut self.lists[at];
            let table = recogniser.table;
            count.names += 1;
            let name = table.name(term);
            count.compounds += usize::from(is_compound(name));
            count.single_letters += usize::from(name.len() == 1);
            count.properties += usize::from(table.term(term).is_property);
            count.has_deprecated |= !table.is_in_use(term);
            count.only_term.take_if(|only| *only != term);
        }
    }
}

/// Returns the counts that tie for the greatest `weight`, in order of their list's index.
pub fn leaders<W: Ord>(mut lists: Vec<ListCount>, weight: fn(&ListCount) -> W) -> Vec<ListCount> {
    let greatest = lists.iter().map(weight).max();
    lists.retain(|count| Some(weight(count)) == greatest);
    lists.shared_sort_by_key(|count| count.list);
    lists
}

/// Returns a score for how well a list's term names match a table's headers. One match with a name
/// of several words, such as `eventDate`, outweighs any number of matches with ordinary words, such
/// as `title`.
pub fn weight_in_headers(count: &ListCount) -> (usize, usize) {
    (count.compounds, count.names)
}

/// Picks the first of `leaders`, the lists that match some cells equally well. If there are several
/// and a matched term is deprecated in any of them, the choice would affect what is replaced. It
/// then picks none, and adds a note to the report. `what` describes the cells in that note.
pub fn choose(leaders: &[ListCount], what: &str, uses: &mut Uses<'_>) -> Option<ListCount> {
    if leaders.len() > 1 && leaders.iter().any(|count| count.has_deprecated) {
        let lists = &uses.recogniser.table.lists;
        let names = Vec::from_iter(leaders.iter().map(|count| &lists[count.list].name));
        uses.notes.push(format!(
            "{what} may be names in any of {}, so they were not checked. To check them, name one vocabulary.",
            comma_separated(&names)
        ));
        return None;
    }
    leaders.first().copied()
}
