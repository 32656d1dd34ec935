//! Reads a hierarchy that is given as one column for each level.
//!
//! A row's own text is in the last level column that it fills. The columns to the left of that name
//! its ancestors, and may be left empty to repeat those of the row before. So these two sheets mean
//! the same:
//!
//! ```text
//! ID    Level 1  Level 2        ID    Level 1  Level 2
//! part  Part                    part  Part
//! wing           Wing           wing  Part     Wing
//! ```

use super::Sheet;
use super::columns::{Column, Headers};
use super::grid::{Cell, SheetRow};
use super::layout::SheetLayout;
use super::place::RowPlace;
use crate::read::ReadError;
use std::collections::HashMap;

impl Sheet {
    /// Converts the hierarchy columns at the positions `levels`, such as `Level 1` and `Level 2`,
    /// into ordinary columns. Each row gets two new cells: the text of its deepest level, and its
    /// parent's name, which is read as `broader`. The deepest level serves as the label if the
    /// sheet has no labels, and as the term's name if it has no names.
    pub(super) fn add_levels(
        &self,
        headers: &mut Headers<'_>,
        layout: &mut SheetLayout<'_>,
        levels: &[usize],
    ) -> Result<(), ReadError> {
        let has_names = layout.has_names();
        let mut problems = Vec::new();
        let places = places(&layout.rows, levels, &mut problems);
        let own = layout.width();
        let parent = layout.width() + 1;
        if !has_names {
            layout.names = own;
        }
        let labels: Vec<usize> = layout
            .columns
            .iter()
            .filter(|column| column.is_label() && !column.holds.is_explicit)
            .map(|column| column.position)
            .collect();
        let rows = layout.rows.to_mut();
        for (row, place) in rows.iter_mut().zip(&places) {
            *row.cell_mut(own) = place.own.clone();
            let is_own = |&position: &usize| row.cell(position).text == place.own.text;
            if !labels.is_empty()
                && !place.own.text.is_empty()
                && !labels.iter().chain([&layout.names]).any(is_own)
            {
                problems.push((row.number, format!("its deepest level, {:?}, is neither its name nor its label; each row must end in a level of its own", place.own.text)));
            }
        }
        for (index, place) in places.iter().enumerate() {
            let name = place
                .parent
                .map(|parent| Cell { link: None, ..rows[parent].cell(layout.names).clone() });
            *rows[index].cell_mut(parent) = name.unwrap_or_default();
        }
        if !has_names {
            refuse_as_names(rows, &places, &mut problems);
        }
        let sheet = layout.table.sheet;
        self.refuse_rows(
            problems.into_iter().map(|(number, cause)| (RowPlace { sheet, number }, cause)),
        )?;
        let texts: Vec<&str> =
            levels.iter().map(|&level| layout.header.cell(level).text.as_str()).collect();
        let header = texts.join(", ");
        layout.header.cell_mut(own).text.clone_from(&header);
        let mut derived = Vec::new();
        if labels.is_empty() {
            derived.push((own, "label"));
        }
        derived.push((parent, "broader"));
        for (position, property) in derived {
            let column = headers.of_setting(property, None, None).ok().flatten();
            layout.columns.extend(column.map(|column| Column {
                position,
                header: header.clone(),
                is_interpreted: true,
                ..column
            }));
        }
        Ok(())
    }
}

/// A row's place in the hierarchy.
#[derive(Clone, Default)]
struct RowPosition {
    /// The cell with the row's own text, as opposed to its ancestors'. It is the last filled cell
    /// among the hierarchy columns (`Level 1`, `Level 2` and so on).
    own: Cell,
    /// The index of the row that is this row's parent in the hierarchy.
    parent: Option<usize>,
}

/// Finds each row's place in the hierarchy. `levels` has the positions of the columns `Level 1`,
/// `Level 2` and so on, from the top level down. A row that cannot be placed is added to
/// `problems`, with its number.
fn places(
    rows: &[SheetRow],
    levels: &[usize],
    problems: &mut Vec<(usize, String)>,
) -> Vec<RowPosition> {
    let mut paths = Vec::new();
    let mut last_path = Vec::new();
    for row in rows {
        let path = path_of(row, levels, &last_path).unwrap_or_else(|cause| {
            problems.push((row.number, cause.to_owned()));
            Vec::new()
        });
        if !path.is_empty() {
            last_path.clone_from(&path);
        }
        paths.push(path);
    }
    // A row's path is the texts in its hierarchy columns, such as `Part, Wing`. Its parent is the
    // row whose path is the same without the last text, here `Part`. If several rows have that
    // path, take the nearest one above, or else the first one below.
    let mut row_with: HashMap<&[&str], usize> =
        paths.iter().enumerate().rev().map(|(index, path)| (&path[..], index)).collect();
    let mut places = Vec::new();
    for (index, (row, path)) in rows.iter().zip(&paths).enumerate() {
        let Some((_, above)) = path.split_last() else {
            places.push(RowPosition::default());
            continue;
        };
        row_with.insert(path, index);
        let parent = if above.is_empty() { None } else { row_with.get(above).copied() };
        if let (None, Some(missing)) = (parent, above.last()) {
            problems.push((
                row.number,
                format!("it is under {missing:?}, which has no row of its own; add one"),
            ));
        }
        places.push(RowPosition { own: row.cell(levels[above.len()]).clone(), parent });
    }
    places
}

/// Returns a row's path, which is the texts in its hierarchy columns from the top level down, such
/// as `Part, Wing`. Empty cells before the first filled one take their text from `last_path`, the
/// path of the row before. The result is empty if all of those cells are empty.
fn path_of<'a>(
    row: &'a SheetRow,
    levels: &[usize],
    last_path: &[&'a str],
) -> Result<Vec<&'a str>, &'static str> {
    let texts: Vec<&str> =
        levels.iter().map(|&position| row.cell(position).text.as_str()).collect();
    let Some(first) = texts.iter().position(|text| !text.is_empty()) else { return Ok(Vec::new()) };
    let own: Vec<&str> =
        texts[first..].iter().copied().take_while(|text| !text.is_empty()).collect();
    if texts[first + own.len()..].iter().any(|text| !text.is_empty()) {
        return Err("it skips a level; fill in the level between");
    }
    let inherited = last_path
        .get(..first)
        .ok_or("no row above it gives the level over its own; fill that level in")?;
    Ok([inherited, &own].concat())
}

/// Adds an entry to `problems` for each text in the hierarchy columns that cannot be a term's name,
/// because it has a space or occurs under two parents. This is for a sheet with no column of names,
/// where each row's last filled hierarchy cell becomes its term's name.
fn refuse_as_names(rows: &[SheetRow], places: &[RowPosition], problems: &mut Vec<(usize, String)>) {
    let mut first_with = HashMap::new();
    for (row, RowPosition { own, parent }) in
        rows.iter().zip(places).filter(|(_, place)| !place.own.text.is_empty())
    {
        let (first, first_parent) = *first_with.entry(&own.text).or_insert((row.number, parent));
        let fault = if own.text.contains(char::is_whitespace) {
            "has a space in it".to_owned()
        } else if first_parent != parent {
            format!("is also in row {first}, under another parent")
        } else {
            continue;
        };
        problems.push((
            row.number,
            format!(
                "{:?} {fault}, so it cannot be the term's name; add a column \"ID\" with the names",
                own.text
            ),
        ));
    }
}
