//! Guesses which sheets of a workbook make up the vocabulary.

use super::{SheetDoubt, SheetGuess, names, words};
use crate::rdf::obo_iri;
use crate::settings::Settings;
use crate::sheet::grid::{Grid, SheetRow};
use crate::sheet::header_row::{HeadedGrid, is_row_of_properties};
use crate::sheet::names::without_label;
use crate::sheet::preamble::{Preamble, is_address};
use crate::sheet::tables::{SheetParts, heads_collections, is_sentence, tables_from};
use crate::sheet::{Sheet, everyday};
use crate::text::some_of;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// The words in a sheet's name which say that it is not part of the vocabulary.
const ASIDES: &str = "example examples sample template instructions help readme read guide \
    documentation introduction intro legend lookup lookups validation changelog changes history old backup copy \
    beispiel anleitung exemple ejemplo";

/// The parts of a file that are to be read.
pub struct Chosen<'a> {
    /// The main table comes first.
    pub tables: Vec<NamedTable<'a>>,
    pub preambles: Vec<Preamble<'a>>,
}

impl Chosen<'_> {
    /// Whether the file is laid out for xls2rdf, with the vocabulary's IRI above a row of properties.
    pub fn is_for_xls2rdf(&self) -> bool {
        let has_list = self.preambles.iter().any(|preamble| preamble.list().is_some());
        has_list && is_row_of_properties(self.tables[0].table.header_row())
    }

    /// Whether most of the terms are named as in the OBO Foundry, by ids such as `GO:0005634`.
    pub fn has_obo_ids(&self) -> bool {
        let names = self.tables[0].names();
        names.clone().filter(|name| obo_iri(name).is_some()).count() * 2 > names.count()
    }
}

/// A table, with the position of the column that seems to give its terms' names.
#[derive(Clone, Copy)]
pub struct NamedTable<'a> {
    pub table: HeadedGrid<'a>,
    pub names: Option<usize>,
}

struct Candidate<'a> {
    grid: &'a Grid,
    preamble: Option<Preamble<'a>>,
    tables: Vec<NamedTable<'a>>,
}

/// How a sheet stands to the one that has most of the terms.
#[derive(PartialEq, Eq)]
enum Role {
    Part,
    /// The sheet holds terms too, but they may be another vocabulary's.
    Rival,
    Other,
}

/// Returns `None` if no sheet has anything like a table.
pub fn choose<'a>(
    sheet: &'a Sheet,
    settings: &Settings,
    guess: &mut SheetGuess,
) -> Option<Chosen<'a>> {
    let mut candidates = candidates(sheet, settings);
    let is_stated =
        |it: &Candidate<'_>| settings.sheet.names.iter().any(|name| it.grid.is_named(name));
    let has_stated = !sheet.is_text && candidates.iter().any(is_stated);
    candidates.retain(|candidate| !has_stated || is_stated(candidate));
    let main = (0..candidates.len()).rev().max_by_key(|&at| candidates[at].rank(sheet.is_text))?;
    let main = candidates.remove(main);
    let terms = *main.tables.first()?;

    let mut parts = Vec::new();
    let mut rivals = Vec::new();
    for other in candidates.into_iter().filter(|_| !sheet.is_text) {
        match other.role(&main, terms) {
            _ if has_stated => parts.push(other),
            Role::Part => parts.push(other),
            Role::Rival => rivals.push(format!("{:?}", other.grid.name)),
            Role::Other => {}
        }
    }
    if !rivals.is_empty() {
        let rivals = some_of(rivals.into_iter(), 8);
        let text = format!(
            "The terms are read from the sheet {:?}, and not from {rivals}.",
            main.grid.name
        );
        let remedy = "If such a sheet belongs to this vocabulary, add it to `sheet`. If it is another vocabulary, start a folder for it with its own `sheet`.";
        guess.doubts.push(SheetDoubt::new("sheet", text, remedy));
    }
    parts.insert(0, main);
    if !sheet.is_text
        && !has_stated
        && sheet.grids.iter().filter(|grid| !grid.is_empty()).count() > 1
    {
        guess.sheets = parts.iter().map(|part| part.grid.name.trim().to_owned()).collect();
    }
    let tables = parts.iter().flat_map(|part| part.tables.clone()).collect();
    Some(Chosen { tables, preambles: parts.into_iter().filter_map(|part| part.preamble).collect() })
}

fn candidates<'a>(sheet: &'a Sheet, settings: &Settings) -> Vec<Candidate<'a>> {
    let of_prefixes = sheet.sheets_of_prefixes(settings);
    let mut candidates = Vec::new();
    for grid in sheet.grids.iter().filter(|grid| !grid.is_empty()) {
        if of_prefixes.iter().any(|(other, _)| other.name == grid.name) {
            continue;
        }
        let SheetParts { preamble, mut tables, .. } = SheetParts::of(grid, settings);
        if tables.is_empty()
            && let Some(header) = likeliest_header(grid, preamble.as_ref())
        {
            tables = tables_from(grid, header, settings);
        }
        let named = |table| NamedTable { table, names: names::column(table, settings) };
        candidates.push(Candidate {
            grid,
            preamble,
            tables: tables.into_iter().map(named).collect(),
        });
    }
    candidates
}

/// Returns the index of the first row that is nearly as wide as the widest, for a sheet in which no header
/// is recognised. Below a block of facts, it must follow an empty row.
fn likeliest_header(grid: &Grid, preamble: Option<&Preamble<'_>>) -> Option<usize> {
    let is_empty = |row: &SheetRow| row.texts().next().is_none();
    let start = match preamble {
        Some(preamble) => preamble.end + grid.rows[preamble.end..].iter().position(is_empty)?,
        None => 0,
    };
    let widths = grid.rows.iter().map(|row| row.texts().count()).enumerate().skip(start);
    let widths = Vec::from_iter(widths.filter(|&(_, width)| width > 1).take(20));
    let widest = widths.iter().map(|&(_, width)| width).max()?;
    let (index, _) = widths.into_iter().find(|&(_, width)| width * 3 > widest * 2)?;
    // A row with a number or a whole sentence is data, so the sheet has no header.
    let is_data =
        |text: &str| text.parse::<u8>().is_ok() || is_sentence(text) && text.ends_with('.');
    (!grid.rows[index].texts().any(is_data)).then_some(index)
}

/// How much a sheet looks like the one with the terms. An earlier field outweighs the later ones.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    has_table: bool,
    /// For a text file, whether nearly all the rows have as many cells as the header.
    is_regular: bool,
    /// For a text file, whose sheets are its possible separators, how many cells the header has.
    width: usize,
    has_names: bool,
    is_no_aside: bool,
    has_no_collections: bool,
    describes_terms: bool,
    rows: usize,
    header: Reverse<usize>,
}

impl<'a> Candidate<'a> {
    fn rank(&self, is_text: bool) -> Rank {
        let Some(&first) = self.tables.first() else { return Rank::default() };
        let header = first.table.header_row();
        Rank {
            has_table: true,
            is_regular: is_text && first.is_regular(),
            width: if is_text && first.table.header < 10 { header.texts().count() } else { 0 },
            has_names: first.names().next().is_some(),
            is_no_aside: !self.is_aside(),
            has_no_collections: !heads_collections(header),
            describes_terms: first.labels().next().is_some(),
            rows: first.names().count(),
            header: Reverse(first.table.header),
        }
    }

    fn is_aside(&self) -> bool {
        let is_aside = |word: &String| ASIDES.split_whitespace().any(|known| known == word);
        words::of(&self.grid.name).iter().any(is_aside)
    }

    fn list(&self) -> Option<&'a str> {
        self.preamble.as_ref()?.list()
    }

    fn role(&self, main: &Self, terms: NamedTable<'_>) -> Role {
        let is_of_another = self.list().zip(main.list()).is_some_and(|(own, other)| own != other);
        let Some(&own) = self.tables.first() else {
            let has_facts = self.preamble.is_some() && !self.is_aside() && !is_of_another;
            return if has_facts { Role::Part } else { Role::Other };
        };
        if self.is_aside() || own.names.is_none() {
            return Role::Other;
        }
        let known = FxHashSet::from_iter(terms.names());
        let is_mostly = |holds: &dyn Fn(&&str) -> bool| {
            own.names().filter(holds).count() * 2 > own.names().count()
        };
        let has_same_header = own.header_of_names() == terms.header_of_names();
        let repeats_labels = own.labels().any(|label| terms.labels().any(|other| other == label));
        let says_more =
            !repeats_labels && (has_same_header || is_mostly(&|name| known.contains(name)));
        let has_terms = own.labels().next().is_some() && own.names().next().is_some();
        let adds_to_terms = says_more && (!has_terms || is_mostly(&|name| known.contains(name)));
        // Bare names may repeat from one list to the next, but IRIs show whether two sheets are one list.
        let start = |name: &str| name.trim_end_matches(|c| !"/#:".contains(c)).to_owned();
        let first_start = terms.names().next().map(start);
        let shares_namespace =
            is_mostly(&|name| is_address(name) && Some(start(name)) == first_start);
        let belongs = heads_collections(own.table.header_row())
            || adds_to_terms
            || has_terms && shares_namespace;
        if belongs && !is_of_another {
            Role::Part
        } else if has_terms {
            Role::Rival
        } else {
            Role::Other
        }
    }
}

impl<'a> NamedTable<'a> {
    /// Returns the texts in a column, without the empty ones.
    pub fn cells(self, position: usize) -> impl Iterator<Item = &'a str> + Clone {
        let texts = self.table.rows().iter().map(move |row| row.cell(position).text.as_str());
        texts.filter(|text| !text.is_empty())
    }

    /// Returns the name of each row that holds more than its name.
    pub fn names(self) -> impl Iterator<Item = &'a str> + Clone {
        let rows = self.table.rows().iter().filter(|row| row.texts().count() > 1);
        let names = rows.filter_map(move |row| Some(without_label(&row.cell(self.names?).text)));
        names.filter(|name| !name.is_empty())
    }

    fn is_regular(self) -> bool {
        let width = self.table.header_row().cells.len();
        let rows = self.table.rows().iter().filter(|row| row.texts().next().is_some());
        let even = rows.clone().filter(|row| row.cells.len() == width);
        self.table.grid.fault.is_none() && even.count() * 10 >= rows.count() * 9
    }

    fn header_of_names(self) -> Option<String> {
        Some(everyday::key(&self.table.header_row().cell(self.names?).text))
    }

    /// Returns the headers that look like those of labels or definitions.
    fn labels(self) -> impl Iterator<Item = String> {
        let others =
            self.table.header_row().filled_cells().filter(move |&(at, _)| Some(at) != self.names);
        others
            .filter(|(_, header)| words::describes_terms(header))
            .map(|(_, header)| everyday::key(header))
    }
}
