//! Migrating the tables that an XLSX sheet defines, which repeat their cells in parts of their own.

use super::registry;
use crate::harness::files::{unzip, zip};
use rust_xlsxwriter::{Formula, Table, TableColumn, Workbook, Worksheet};

fn table(headers: &[&str]) -> Table {
    let columns = headers.iter().map(|&header| TableColumn::new().set_header(header));
    Table::new().set_columns(&Vec::from_iter(columns))
}

/// A workbook whose first table has the columns `stays`, `colour` and one more.
fn workbook(header: &str, add: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.add_table(0, 0, 1, 2, &table(&["stays", "colour", header])).unwrap();
    sheet.write_row(1, 0, ["a", "b", "c"]).unwrap();
    add(sheet);
    workbook.save_to_buffer().unwrap()
}

/// Changes the XML of a workbook's parts, so that it is as another program would write it.
fn edited(workbook: &[u8], edit: impl Fn(&str, &str) -> String) -> Vec<u8> {
    let mut parts = unzip(workbook);
    for (path, xml) in &mut parts {
        *xml = edit(path, xml);
    }
    zip(&Vec::from_iter(parts.iter().map(|(path, xml)| (&**path, &**xml))))
}

fn part(workbook: &[u8], name: &str) -> String {
    unzip(workbook).into_iter().find(|(path, _)| path.ends_with(name)).unwrap().1
}

#[test]
fn a_column_is_named_as_its_header_is_whatever_characters_that_has() {
    let registry = registry();
    // Each case has the text as the cell's XML writes it, and as the table's must.
    for (in_cell, in_table) in [
        ("\r\n(if any)", "_x000a_(if any)"),
        ("\n(if any)", "_x000a_(if any)"),
        ("_x000D_\n(if any)", "_x000d__x000a_(if any)"),
        ("\t(R&amp;D)", "_x0009_(R&amp;D)"),
        (" (_x005F_x0041_)", " (_x005f_x0041_)"),
    ] {
        let old = edited(&workbook("oldName REST", |_| {}), |path, xml| {
            xml.replace(" REST", if path.contains("table1") { in_table } else { in_cell })
        });
        let (run, new) = registry.mend("a.xlsx", old);
        run.ok();
        assert!(
            part(&new, "table1.xml").contains(&format!("name=\"newName{in_table}\"")),
            "{in_cell:?}"
        );
        assert!(part(&new, "sharedStrings.xml").contains(&format!(">newName{in_cell}<")));
    }
}

#[test]
fn a_formula_that_names_a_renamed_column_in_any_way_stops_the_rewriting() {
    let registry = registry();
    for (header, formula) in [
        ("finds.oldName", "=COUNTA(Table1[finds.oldName])"),
        ("finds.oldName", "=COUNTA(Table1[[#Data],[FINDS.OLDNAME]])"),
        ("finds.oldName", "=MATCH(\"finds.oldName\",A1:C1,0)"),
        ("finds.oldName [#]", "=COUNTA(Table1[finds.oldName '['#']])"),
        ("oldName\n(if any)", "=COUNTA(Table1[oldNameBREAK(if any)])"),
    ] {
        let old = workbook(header, |sheet| _ = sheet.write(4, 0, Formula::new(formula)));
        let old = edited(&old, |_, xml| xml.replace("BREAK", "_x000a_"));
        let (run, new) = registry.mend("a.xlsx", old);
        run.says("a formula (A5) in the sheet \"Sheet1\" relies on");
        assert!(new.is_empty(), "{formula}");
    }
    let other_column = Formula::new("=COUNTA(Table1[colour])");
    registry
        .mend("a.xlsx", workbook("finds.oldName", |sheet| _ = sheet.write(4, 0, other_column)))
        .0
        .ok();
}

#[test]
fn each_table_of_a_sheet_keeps_its_names_apart() {
    let old = workbook("remarks", |sheet| {
        sheet.write(1, 0, "v:startDay").unwrap();
        sheet.add_table(3, 0, 4, 2, &table(&["v:startDay", "v:endDay", "v:webPage"])).unwrap();
        sheet.add_table(6, 0, 7, 1, &table(&["v:oldName", "V:NEWNAME"])).unwrap();
        sheet.write(7, 0, "v:startDay").unwrap();
    });
    let (run, new) = registry().mend("a.xlsx", &old);
    run.says("two columns would have the same term").says("3 uses replaced");
    let renamed = part(&old, "table2.xml").replace("v:webPage", "ex:page");
    assert_eq!(part(&new, "table2.xml"), renamed);
    assert_eq!(part(&new, "table3.xml"), part(&old, "table3.xml"));
}

#[test]
fn the_label_of_a_total_follows_its_cell() {
    let old = workbook("remarks", |sheet| {
        let column = TableColumn::new().set_header("kind").set_total_label("v:oldName");
        let table = Table::new().set_columns(&[column]).set_total_row(true);
        sheet.add_table(3, 0, 5, 0, &table).unwrap();
    });
    let (run, new) = registry().mend("a.xlsx", old);
    run.says("1 use replaced").ok();
    assert!(part(&new, "table2.xml").contains("totalsRowLabel=\"v:newName\""));
}

#[test]
fn each_defined_table_is_read_with_its_own_headers() {
    let beside = workbook("oldName", |sheet| {
        sheet.add_table(0, 4, 1, 5, &table(&["stays", "oldName"])).unwrap();
    });
    let below = workbook("oldName", |sheet| {
        sheet.add_table(30, 1, 31, 2, &table(&["oldName", "stays"])).unwrap();
    });
    let registry = registry();
    for old in [beside, below] {
        let (run, new) = registry.mend("a.xlsx", &old);
        run.says("2 uses replaced and 0 left").ok();
        for name in ["table1.xml", "table2.xml"] {
            assert_eq!(part(&new, name), part(&old, name).replace("oldName", "newName"));
        }
    }
}
