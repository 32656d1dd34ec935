//! Reads a column of dates such as `10/24/2017`, which is how spreadsheet programs write them into CSV.
//!
//! One such date may mean two days. But a whole column has one order, and any day after the twelfth
//! shows which.

use super::columns::{Column, Headers};
use super::kinds::ValueKind;
use super::layout::SheetLayout;
use crate::date::{Date, DayOrder};
use oxigraph::model::vocab::xsd;

/// Rewrites such dates as `YYYY-MM-DD` in each column whose order is certain, and adds a note on that.
pub fn convert(headers: &Headers<'_>, layout: &mut SheetLayout<'_>) {
    // A value that was published as text stays so, and is recognised only by that text.
    let takes_dates = |column: &&Column| {
        let usage = headers.usage.get(&column.properties[0]);
        let was_text = usage.and_then(Option::as_ref).is_some_and(ValueKind::is_text);
        column.holds.kind.has_type(xsd::DATE) && !was_text
    };
    for column in layout.columns.iter().filter(takes_dates) {
        let cells = Vec::from_iter(layout.rows.iter().map(|row| column.cell(row).text.as_str()));
        let Some((order, proof)) = order_of(&cells) else { continue };
        let first = match order {
            DayOrder::DayFirst => "day",
            DayOrder::MonthFirst => "month",
        };
        layout.notes.push(format!(
            "the dates under {:?} are read with the {first} first, because of {proof}; if some are meant otherwise, write those as YYYY-MM-DD",
            column.header
        ));
        for row in layout.rows.to_mut() {
            if let Some(day) = Date::with_year_last(&row.cell(column.position).text, order) {
                row.cell_mut(column.position).text = day.to_string();
            }
        }
    }
}

/// Returns the only order that fits all the dates among the `cells`, with a date that proves it.
fn order_of<'a>(cells: &[&'a str]) -> Option<(DayOrder, &'a str)> {
    let only_in = |order, other| {
        let fits = |cell: &str, order| Date::with_year_last(cell, order).is_some();
        let proof = cells.iter().find(|cell| fits(cell, order) && !fits(cell, other))?;
        Some((order, *proof))
    };
    let day_first = only_in(DayOrder::DayFirst, DayOrder::MonthFirst);
    day_first.xor(only_in(DayOrder::MonthFirst, DayOrder::DayFirst))
}
