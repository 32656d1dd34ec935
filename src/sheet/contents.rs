//! Chooses which sheets of a workbook are read, and collects their tables, facts and prefixes.

use super::former::Corrections;
use super::grid::Grid;
use super::header_row::HeadedGrid;
use super::preamble::{self, Preamble};
use super::tables::SheetParts;
use super::{Sheet, header_notes, robot};
use crate::hint::{Hint, HintWording};
use crate::read::ReadError;
use crate::settings::Settings;
use crate::sorting::SharedSort;
use crate::text::comma_separated;
use std::cmp::Reverse;

/// The parts of a spreadsheet file that make up a release.
#[derive(Default)]
pub struct Contents<'a> {
    /// There is at least one table.
    pub tables: Vec<HeadedGrid<'a>>,
    pub preambles: Vec<Preamble<'a>>,
    /// Each prefix that the file declares, with its namespace.
    pub prefixes: Vec<(&'a str, &'a str)>,
    pub notes: Vec<String>,
}

impl Sheet {
    pub(super) fn contents(
        &self,
        settings: &Settings,
        wording: HintWording,
    ) -> Result<Contents<'_>, ReadError> {
        let mut contents = Contents::default();
        let named = self.named_grids(settings, &mut contents.notes)?;
        let candidates = named.clone().unwrap_or_else(|| self.grids.iter().collect());
        let mut sheets =
            Vec::from_iter(candidates.iter().map(|grid| SheetParts::of(grid, settings)));
        if named.is_none() {
            sheets = vec![self.likeliest(sheets, settings, wording)?];
        }
        let mut read = Vec::from_iter(sheets.iter().map(|parts| &parts.grid.name));
        for (grid, prefixes) in self.sheets_of_prefixes(settings) {
            contents.prefixes.extend(prefixes);
            read.push(&grid.name);
            if sheets.len() > 1 {
                sheets.retain(|parts| parts.grid.name != grid.name);
            }
        }
        // A maintainer who names the sheets knows of the others.
        if named.is_none() && !self.is_text {
            contents.notes.extend(self.note_on_unread(&read, wording));
        }
        let has_several = sheets.len() > 1;
        for SheetParts { grid, preamble, tables } in sheets {
            if has_several && tables.is_empty() && preamble.is_none() && !grid.is_empty() {
                let advice = wording(&Hint::GiveHeaders);
                let cause = format!("no row of the sheet {:?} is a header: {advice}", grid.name);
                return Err(ReadError::new(&self.file, cause));
            }
            contents.prefixes.extend(preamble.iter().flat_map(|preamble| &preamble.prefixes));
            let has_preamble = preamble.is_some();
            contents.preambles.extend(preamble);
            let sheet = has_several.then_some(grid.name.as_str());
            for (position, table) in tables.into_iter().enumerate() {
                let table = HeadedGrid { sheet, ..table };
                if position == 0 && !has_preamble && !robot::is_template_row(table.header_row()) {
                    contents.notes.extend(header_notes::about_rows_above(table));
                }
                contents.notes.extend(header_notes::about_help(table));
                contents.tables.push(table);
            }
        }
        if contents.tables.is_empty() {
            return Err(self.no_header(wording));
        }
        Ok(contents)
    }

    /// Returns each sheet of a workbook that is a table of prefixes, with those prefixes.
    pub(super) fn sheets_of_prefixes(
        &self,
        settings: &Settings,
    ) -> Vec<(&Grid, Vec<(&str, &str)>)> {
        let is_workbook_of_several = !self.is_text && self.grids.len() > 1;
        if !is_workbook_of_several || !Corrections::under(settings).reads_whole_workbook() {
            return Vec::new();
        }
        let with_prefixes = |grid| Some((grid, preamble::table_of_prefixes(grid)?));
        self.grids.iter().filter_map(with_prefixes).collect()
    }

    /// Chooses the one sheet that holds the terms. For a text file, it chooses the separator.
    fn likeliest<'a>(
        &self,
        mut sheets: Vec<SheetParts<'a>>,
        settings: &Settings,
        wording: HintWording,
    ) -> Result<SheetParts<'a>, ReadError> {
        sheets.retain(|parts| !parts.tables.is_empty());
        if self.is_text {
            sheets.shared_sort_by_key(|parts| {
                let table = parts.tables[0];
                (table.header, Reverse(table.header_row().texts().count()))
            });
        } else {
            let all = Vec::from_iter(sheets.iter().map(|parts| parts.tables[0]));
            let best = all.iter().map(|table| table.likeness(settings, &all)).max();
            sheets.retain(|parts| Some(parts.tables[0].likeness(settings, &all)) == best);
        }
        if let [first, second, ..] = &sheets[..]
            && !self.is_text
        {
            let first = &first.grid.name;
            let second = &second.grid.name;
            let advice = wording(&Hint::ChooseSheet { name: Some(first.clone()) });
            let cause = format!(
                "the sheets {first:?} and {second:?} both hold terms; {advice}, or hide the other"
            );
            return Err(ReadError::new(&self.file, cause));
        }
        sheets.into_iter().next().ok_or_else(|| self.no_header(wording))
    }

    fn note_on_unread(&self, read: &[&String], wording: HintWording) -> Option<String> {
        let others =
            self.grids.iter().filter(|grid| !read.contains(&&grid.name) && !grid.is_empty());
        let others = Vec::from_iter(others.map(|grid| format!("{:?}", grid.name)));
        (!others.is_empty()).then(|| {
            format!(
                "only the sheet {:?} is read, and not {}; to choose another, {}",
                read[0],
                comma_separated(&others),
                wording(&Hint::ChooseSheet { name: None })
            )
        })
    }

    pub(super) fn no_header(&self, wording: HintWording) -> ReadError {
        ReadError::new(&self.file, format!("no row is a header: {}", wording(&Hint::GiveHeaders)))
    }

    /// Returns the workbook's sheets that the settings name, or `None` if they name none.
    fn named_grids(
        &self,
        settings: &Settings,
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<&Grid>>, ReadError> {
        let wanted = &settings.sheet.names;
        if wanted.is_empty() || self.is_text {
            return Ok(None);
        }
        let mut found = Vec::<&Grid>::new();
        let mut lacking = Vec::new();
        for name in wanted {
            match self.grids.iter().find(|grid| grid.is_named(name)) {
                Some(grid) if found.iter().any(|other| other.name == grid.name) => {}
                Some(grid) => found.push(grid),
                None => lacking.push(format!("{name:?}")),
            }
        }
        let lacking = comma_separated(&lacking);
        let unread =
            self.grids.iter().filter(|grid| !wanted.iter().any(|name| grid.is_named(name)));
        let unread =
            comma_separated(&Vec::from_iter(unread.map(|grid| format!("{:?}", grid.name))));
        match (&found[..], &self.grids[..]) {
            ([], [only]) => {
                notes.push(format!("it has no sheet {lacking}, so its only sheet, {unread}, is read"));
                found.push(only);
            }
            ([], _) => {
                let cause =
                    format!("the settings name the sheet {lacking}, but its visible sheets are {unread}");
                return Err(ReadError::new(&self.file, cause));
            }
            _ if lacking.is_empty() => {}
            _ if unread.is_empty() => notes.push(format!("it has no sheet {lacking}")),
            _ => notes.push(format!(
                "it has no sheet {lacking}, and the settings do not name {unread}; if a sheet has been renamed, change `sheet`"
            )),
        }
        Ok(Some(found))
    }
}
