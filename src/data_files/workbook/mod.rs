//! Migrates the data in workbooks. Only XLSX can be written back in its own format, but one sheet
//! of any workbook can be written as CSV.

mod cells;
mod comments;
mod links;
mod regions;
mod reliance;
mod rich_text;
mod tables;
mod values;
mod verify;
mod xlsx;

use super::{DataFile, Outcome, Target, Uses, WriteRefusal};
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WorkbookFormat {
    Xlsx,
    Xlsb,
    Xls,
    Ods,
}

pub fn migrate(
    file: &mut DataFile<'_>,
    format: WorkbookFormat,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let wants_csv =
        target.as_ref().is_some_and(|target| crate::read::extension(target.name) == "csv");
    if format == WorkbookFormat::Xlsx && !wants_csv {
        return xlsx::migrate(file, uses, target);
    }
    if format != WorkbookFormat::Xls {
        file.archive()?;
    }
    let name = format!("{format:?}").to_uppercase();
    let sheets = values::Sheets::read(file, uses)?;
    let changed = sheets.changed();
    let cause = match target {
        Some(mut target) if wants_csv && changed < 2 => {
            return Ok(Outcome::verified(name, sheets.write_csv(&mut target, uses)?));
        }
        Some(_) if wants_csv => {
            format!(
                "{changed} sheets have terms to replace, and CSV holds only one; save each as CSV"
            )
        }
        Some(mut target) if changed == 0 => return Ok(Outcome::verified(name, target.copy(file)?)),
        None if changed == 0 => return Ok(Outcome::of(name)),
        _ => format!(
            "a workbook in the {name} format cannot be rewritten without loss, but one saved as XLSX can"
        ),
    };
    Ok(Outcome {
        refusal: Some(WriteRefusal { cause, offers_csv: changed == 1 }),
        ..Outcome::of(name)
    })
}
