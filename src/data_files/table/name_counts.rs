//! Counts how many of some cells are names in each list, which is the evidence for reading them so.

use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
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
    /// How many of the names have several words.
    pub compounds: usize,
    pub single_letters: usize,
    pub properties: usize,
    pub has_deprecated: bool,
    /// The term that all of the names stand for, if they are all the same.
    pub only_term: Option<TermNumber>,
}

impl NameCounts {
    /// Counts a cell, whose name these lists hold.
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

/// Keeps the lists that have the greatest `weight`, in the table's order.
pub fn leaders<W: Ord>(mut lists: Vec<ListCount>, weight: fn(&ListCount) -> W) -> Vec<ListCount> {
    let greatest = lists.iter().map(weight).max();
    lists.retain(|count| Some(weight(count)) == greatest);
    lists.sort_by_key(|count| count.list);
    lists
}

/// Among headers, one name such as `eventDate` says more than any number of words such as `title`.
pub fn weight_in_headers(count: &ListCount) -> (usize, usize) {
    (count.compounds, count.names)
}

/// Picks one of several lists that fit equally well. If that would decide whether a term is
/// deprecated, it picks none, and a note says so.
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
