//! Workbooks. XLSX is rewritten in place, and the table of any workbook can be written as CSV.

mod cells;
mod links;
mod reliance;
mod rich_text;
mod tables;
mod values;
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
    let refusal = match (target, sheets.changed()) {
        (Some(_), changed @ 2..) if wants_csv => Some(WriteRefusal {
            cause: format!(
                "{changed} sheets have terms to replace, and CSV holds only one; save each as CSV"
            ),
            offers_csv: false,
        }),
        (Some(target), _) if wants_csv => sheets.write_csv(target, uses).map(|()| None)?,
        (target, 0) => target.map_or(Ok(()), |target| target.copy(file)).map(|()| None)?,
        (_, changed) => Some(WriteRefusal {
            cause: format!(
                "a workbook in the {name} format cannot be rewritten without loss, but one saved as XLSX can"
            ),
            offers_csv: changed == 1,
        }),
    };
    Ok(Outcome { refusal, ..Outcome::of(name) })
}
