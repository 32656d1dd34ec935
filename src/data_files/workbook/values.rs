//! The values of a workbook's visible sheets, without their formulas and their formatting.

use crate::data_files::table::Survey;
use crate::data_files::{DataFile, Target, Uses, edit};
use crate::error::Result;
use crate::sheet::{self, Grid, Origin};

/// Each sheet that has cells, with its terms replaced, and whether there were any to replace.
pub struct Sheets(Vec<(Grid, bool)>);

impl Sheets {
    pub fn read(file: &mut DataFile<'_>, uses: &mut Uses<'_>) -> Result<Self> {
        let mut sheets = Vec::new();
        for mut grid in sheet::read_workbook(file.name, &file.bytes()?)? {
            let mut survey = Survey::new(uses.recogniser);
            grid.rows.iter().for_each(|row| survey.add_row(row.number, row.filled_cells()));
            let (mut table, before) =
                (survey.finish(Some(grid.name.clone()), uses), uses.replaced());
            for row in &mut grid.rows {
                for (column, cell) in row.cells.iter_mut().enumerate() {
                    let edits = table.edits(row.number, column, &cell.text, uses);
                    cell.text = edit::apply(&cell.text, edits);
                }
            }
            if grid.rows.iter().any(|row| row.texts().any(|text| !text.is_empty())) {
                sheets.push((grid, uses.replaced() > before));
            }
        }
        Ok(Self(sheets))
    }

    pub fn changed(&self) -> usize {
        self.0.iter().filter(|(_, is_changed)| *is_changed).count()
    }

    /// Writes the sheet that has changed, or else the first.
    pub fn write_csv(&self, target: Target<'_>, uses: &mut Uses<'_>) -> Result<()> {
        let Some((grid, _)) = self.0.iter().find(|(_, is_changed)| *is_changed).or(self.0.first())
        else {
            return target.write(|_| Ok(()));
        };
        if self.0.len() > 1 {
            uses.notes.push(format!("The CSV file holds only the sheet {:?}.", grid.name));
        }
        let cells =
            || grid.rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.number, cell)));
        if let Some((row, Origin::Broken(breakage))) = cells()
            .map(|(row, cell)| (row, cell.origin))
            .find(|(_, origin)| matches!(origin, Origin::Broken(_)))
        {
            let (name, cause) = (&grid.name, breakage.explain());
            uses.notes.push(format!(
                "The CSV file may lack a value of row {row} in the sheet {name:?}: {cause}."
            ));
        }
        let width = grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
        let records = grid.rows.iter().map(|row| {
            let cells = (0..width).map(|column| row.cell(column));
            Vec::from_iter(cells.map(|cell| match cell.origin {
                Origin::WholeNumber | Origin::Fraction => cell.text.clone(),
                Origin::Formatted if cell.text.parse::<f64>().is_ok() => cell.text.clone(),
                _ => sheet::guard(&cell.text),
            }))
        });
        target.write(|out| Ok(sheet::write_records(records, out)?))
    }
}
