//! Turns the values that a workbook stores into text.

use crate::date::Date;
use crate::sheet::grid::{Breakage, Cell, Origin, SheetRow, with_line_feeds};
use calamine::{Data, ExcelDateTime, Range};
use oxsdatatypes::{DayTimeDuration, Double};

const DAY_IN_MILLISECONDS: i64 = 86_400_000;

/// The day from which an XLSX or XLS workbook counts its dates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Epoch {
    Year1900,
    Year1904,
}

/// Converts a worksheet's values to rows of cells. Empty rows at the top are included, so that the
/// row with the number 1 has the index 0.
pub fn rows(range: &Range<Data>, epoch: Epoch) -> Vec<SheetRow> {
    let (top, left) = range.start().unwrap_or_default();
    let numbers = 1..=top as usize + range.height();
    let mut rows: Vec<SheetRow> =
        numbers.map(|number| SheetRow { number, ..SheetRow::default() }).collect();
    for (row, column, value) in range.used_cells() {
        *rows[top as usize + row].cell_mut(left as usize + column) = cell(value, epoch);
    }
    rows
}

fn cell(value: &Data, epoch: Epoch) -> Cell {
    let (text, origin) = match value {
        Data::Int(whole) => number(*whole as f64),
        Data::Float(float) => number(*float),
        Data::Bool(truth) => (truth.to_string(), Origin::Boolean),
        Data::DateTime(serial) => moment(serial, epoch),
        Data::DateTimeIso(text) if text.get(4..5) != Some("-") && text.contains(':') => {
            (text.clone(), Origin::Time)
        }
        Data::DateTimeIso(text) => (text.trim_end_matches("T00:00:00").to_owned(), Origin::Date),
        Data::DurationIso(text) => match text.parse::<DayTimeDuration>() {
            Ok(duration) => {
                let seconds = f64::from(Double::from(duration.as_seconds()));
                (clock((seconds * 1000.0).round() as i64), Origin::Time)
            }
            Err(_) => (text.clone(), Origin::Formatted),
        },
        Data::Error(error) => (error.to_string(), Origin::Broken(Breakage::Error)),
        other => {
            let stored = with_line_feeds(&other.to_string());
            let cell = Cell::new(&stored);
            let origin = if cell.origin == Origin::Untyped { Origin::Text } else { cell.origin };
            let padded = (stored != cell.text).then(|| stored.into());
            return Cell { origin, padded, ..cell };
        }
    };
    Cell { text, origin, ..Cell::default() }
}

/// Writes a number with the 15 digits that a spreadsheet program shows, so that the sum of 0.1 and
/// 0.2 is 0.3.
fn number(value: f64) -> (String, Origin) {
    let rounded: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    let origin = if rounded.fract() != 0.0 {
        Origin::Fraction
    } else if rounded.abs() >= 1e15 {
        Origin::Broken(Breakage::TooManyDigits)
    } else {
        Origin::WholeNumber
    };
    (rounded.to_string(), origin)
}

/// Converts a date or a time to text. A workbook stores a date as the number of days since its
/// `epoch`. That number is negative for a date before the epoch.
fn moment(serial: &ExcelDateTime, epoch: Epoch) -> (String, Origin) {
    let milliseconds = (serial.as_f64() * DAY_IN_MILLISECONDS as f64).round() as i64;
    let days = milliseconds.div_euclid(DAY_IN_MILLISECONDS);
    let time = milliseconds.rem_euclid(DAY_IN_MILLISECONDS);
    if serial.is_duration() || days == 0 {
        return (clock(milliseconds), Origin::Time);
    }
    // Dates on which spreadsheet programs disagree are marked as ambiguous. Excel wrongly counts a
    // 29 February 1900, so its days until then differ by one from LibreOffice's. For days before 15
    // October 1582, LibreOffice uses the Julian calendar.
    let is_disputed = epoch == Epoch::Year1900 && (1..=60).contains(&days);
    let day = Date::exact(if epoch == Epoch::Year1900 { "1899-12-30" } else { "1904-01-01" })
        .and_then(|start| start.plus_days(days))
        .filter(|&day| {
            !is_disputed && Some(day) >= Date::exact("1582-10-15") && day.year() <= 9999
        });
    match day {
        Some(day) if time == 0 => (day.to_string(), Origin::Date),
        Some(day) => (format!("{day}T{}", clock(time)), Origin::Date),
        None => (serial.as_f64().to_string(), Origin::Broken(Breakage::AmbiguousDate)),
    }
}

/// Writes a length of time as `hh:mm:ss`, with the fraction of a second if it has one.
fn clock(milliseconds: i64) -> String {
    let sign = if milliseconds < 0 { "-" } else { "" };
    let length = milliseconds.unsigned_abs();
    let seconds = length / 1000;
    let fraction = format!(".{:03}", length % 1000);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{sign}{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
