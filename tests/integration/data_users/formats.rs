//! One table gives the same result in every format.

use super::registry;
use crate::harness::Registry;
use crate::harness::files::{ods, xls};
use calamine::Reader;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::collections::BTreeMap;

type Rows = Vec<Vec<String>>;

/// The text of each cell that is not empty, by its row and its column.
type Cells = BTreeMap<(usize, usize), String>;

const HEADERS: [&str; 10] = [
    "",
    "",
    "id",
    "stays",
    "oldName",
    "colour (main)",
    "v:webPage",
    "startDay",
    "endDay",
    "remarks",
];

/// The values that a column may have: free text, bare names, or identifiers.
const VALUES: [&[&str]; 3] = [
    &["", "", "wet", "by the road", "Århus", "oldName"],
    &["", "oldName", "stays", "startDay", "bodySize", "eventDay"],
    &["", "", "v:oldName", "v:stays | v:endDay", "http://example.org/v/webPage", "v:unheardOf"],
];

/// A table with blank headers, cells and rows, which may start lower or further right than A1.
fn tables() -> impl Strategy<Value = Rows> {
    let column =
        select(&VALUES[..]).prop_flat_map(|values| proptest::collection::vec(select(values), 8));
    let headers = subsequence(&HEADERS[..], 3..8).prop_shuffle();
    let blank_rows = proptest::collection::vec(proptest::bool::weighted(0.2), 9);
    (headers, proptest::collection::vec(column, 8), blank_rows, 0..2_usize).prop_map(
        |(headers, columns, blank_rows, margin)| {
            let row =
                |at: usize| Vec::from_iter(columns[..headers.len()].iter().map(|cells| cells[at]));
            let mut rows = Rows::new();
            for (cells, is_after_blank) in
                [headers.clone()].into_iter().chain((0..8).map(row)).zip(blank_rows)
            {
                rows.extend(is_after_blank.then(|| vec![String::new(); margin + cells.len()]));
                rows.push(vec![""; margin].into_iter().chain(cells).map(str::to_owned).collect());
            }
            rows
        },
    )
}

fn xlsx(rows: &Rows) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
    workbook.save_to_buffer().unwrap()
}

fn cells_of_csv(text: &str) -> Cells {
    let mut cells = Cells::new();
    for (row, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        for (column, text) in line.split(',').enumerate().filter(|(_, text)| !text.is_empty()) {
            cells.insert((row, column), text.to_owned());
        }
    }
    cells
}

fn cells_of_xlsx(registry: &Registry, name: &str) -> Cells {
    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(registry.path(name)).unwrap();
    let range = workbook.worksheet_range_at(0).unwrap().unwrap();
    let (top, left) = range.start().unwrap();
    let cell = |(row, column, value): (usize, usize, &calamine::Data)| {
        ((top as usize + row, left as usize + column), value.to_string())
    };
    range.used_cells().map(cell).collect()
}

/// Migrates a file, and returns the mended cells with the numbers of uses that are replaced and left.
fn migrate(registry: &Registry, name: &str, content: &[u8], output: &str) -> (Cells, String) {
    let report = registry.check_data(name, content, &["--output", output, "--json"]).json();
    assert!(report["cannot_rewrite"].is_null(), "{name}: {report:#}");
    let cells = if output.ends_with("csv") {
        cells_of_csv(&registry.read(output))
    } else {
        cells_of_xlsx(registry, output)
    };
    (cells, format!("{} replaced, {} left", report["replaced"], report["left"]))
}

#[test]
fn a_table_with_blanks_is_mended_alike_as_csv_xlsx_xls_and_ods() {
    let registry = registry();
    let config =
        Config { cases: 24, max_shrink_iters: 30, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let changed_tables = std::cell::Cell::new(0);
    let result = runner.run(&tables(), |rows| {
        let text = String::from_iter(rows.iter().map(|row| row.join(",") + "\n"));
        let expected = migrate(&registry, "in.csv", text.as_bytes(), "out.csv");
        changed_tables.set(changed_tables.get() + usize::from(expected.0 != cells_of_csv(&text)));
        for (name, content, output) in [
            ("in.xlsx", xlsx(&rows), "out.xlsx"),
            ("in.xlsx", xlsx(&rows), "out.csv"),
            ("in.xls", xls(&rows), "out.csv"),
            ("in.ods", ods(&text), "out.csv"),
        ] {
            prop_assert_eq!(
                &migrate(&registry, name, &content, output),
                &expected,
                "{} to {}",
                name,
                output
            );
        }
        Ok(())
    });
    result.unwrap();
    assert!(changed_tables.get() > 20, "only {} tables changed", changed_tables.get());
}

#[test]
fn a_blank_header_does_not_move_the_others() {
    let registry = registry();
    let rows = [",id,stays,oldName", "1,a,,oldName", "2,b,c,d"];
    let rows = rows.map(|row| Vec::from_iter(row.split(',').map(str::to_owned)));
    registry.check_data("a.xls", xls(&rows), &["--output", "a.csv"]).ok();
    assert_eq!(registry.read("a.csv"), ",id,stays,newName\n1,a,,oldName\n2,b,c,d\n");
}

#[test]
fn publishing_and_migrating_agree_on_padded_quotations() {
    let registry = registry();
    for padding in ["\t", " ", "\u{a0}", " \t"] {
        let table = |term: &str| {
            format!("term,label\n{padding}\"{term}\"{padding},{padding}\"A, b\"{padding}\n")
        };
        registry.mends("a.csv", &table("v:oldName"), &table("v:newName")).ok();
        let other = Registry::temp();
        other.write("v/2020-01-01.csv", table("oar"));
        other.run(&["publish", "v"]).ok();
        other.export("plain").has(":oar rdfs:label 'A, b'@en .");
    }
}
