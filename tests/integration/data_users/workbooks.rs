//! Migrating workbooks.

use super::registry;
use crate::harness::files::{ods, unzip, xlsx};
use calamine::Reader;
use rust_xlsxwriter::{
    DataValidation, Format, Formula, Table, TableColumn, Url, Workbook, Worksheet,
};

/// A workbook with a table under a title, in which `oldName` is both a header and a plain word.
fn workbook(add: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let bold = Format::new().set_bold();
    let sheet = workbook.add_worksheet().set_name("Finds").unwrap();
    sheet.write(0, 0, "Survey of 2020").unwrap();
    let columns = ["stays", "oldName", "colour"].map(|name| TableColumn::new().set_header(name));
    sheet.add_table(2, 0, 5, 2, &Table::new().set_columns(&columns)).unwrap();
    sheet.write_row(3, 0, ["oldName", "=not a formula", "v:startDay\r\nv:stays"]).unwrap();
    sheet.write(4, 0, -1.5).unwrap().write(4, 1, Formula::new("=A5*2").set_result("-3")).unwrap();
    sheet.write(4, 2, Url::new("http://example.org/v/endDay")).unwrap();
    sheet.write(5, 0, "windy").unwrap();
    sheet.write_rich_string(5, 2, &[(&bold, "R&D "), (&Format::new(), "[v:oldName]")]).unwrap();
    add(sheet);
    workbook.save_to_buffer().unwrap()
}

fn rows(bytes: &[u8]) -> Vec<String> {
    let mut workbook = calamine::Xlsx::new(std::io::Cursor::new(bytes)).unwrap();
    let cells = workbook.worksheet_range_at(0).unwrap().unwrap();
    cells.rows().map(|row| Vec::from_iter(row.iter().map(ToString::to_string)).join(",")).collect()
}

#[test]
fn xlsx_is_rewritten_in_place_with_its_table_and_its_links() {
    let registry = registry();
    let old = workbook(|_| {});
    let (run, new) = registry.mend("a.xlsx", &old);
    run.says("Check the results of the formulas")
        .says("first at Finds, row 3, column 2")
        .says("4 uses replaced")
        .ok();
    let expected = [
        "stays,newName,colour",
        "oldName,=not a formula,v:eventDay\r\nv:stays",
        "-1.5,-3,http://example.org/v/eventDay",
        "windy,,R&D [v:newName]",
    ];
    assert_eq!(rows(&new)[2..], expected);
    let changed =
        Vec::from_iter(unzip(&new).into_iter().filter(|part| !unzip(&old).contains(part)));
    let part = |name: &str| &changed.iter().find(|part| part.0.ends_with(name)).unwrap().1;
    assert!(part("table1.xml").contains("name=\"newName\""));
    assert!(
        part("sheet1.xml.rels").contains("v/eventDay")
            && part("sheet1.xml").contains("<f>A5*2</f>")
    );
    assert_eq!(part("sharedStrings.xml").matches("<b/>").count(), 2);
    assert_eq!(changed.len(), 4);
    assert_eq!(registry.mend("a.xlsx", &new).1, new);
    assert_eq!(
        rows(&registry.mend("b.xlsx", xlsx("stays,oldName\n#1,v:oldName")).1),
        ["stays,newName", "1,v:newName"]
    );
}

#[test]
fn a_workbook_that_would_lose_something_is_not_written_and_csv_is_offered() {
    let registry = registry();
    let plain = Format::new();
    let bold = Format::new().set_bold();
    let list = DataValidation::new().allow_list_strings(&["v:stays", "v:startDay"]).unwrap();
    let formula = |text: &str, result: &str| Formula::new(text).set_result(result);
    let mut with_name = Workbook::new();
    with_name.add_worksheet().write_row(0, 0, ["stays", "oldName"]).unwrap();
    with_name.define_name("wanted", "=MATCH(\"oldName\",Sheet1!$1:$1,0)").unwrap();
    for (old, cause) in [
        (with_name.save_to_buffer().unwrap(), "a defined name (wanted) relies on \"oldName\""),
        (
            workbook(|sheet| _ = sheet.write(5, 1, formula("=SUM(Table1[oldName])", "0"))),
            "a formula (B6) in the sheet \"Finds\" relies on \"oldName\"",
        ),
        (
            workbook(|sheet| _ = sheet.write(5, 1, formula("=\"v:web\"&\"Page\"", "v:webPage"))),
            "row 6, column 2 (oldName) is the result of a formula",
        ),
        (
            workbook(|sheet| _ = sheet.add_data_validation(3, 2, 3, 2, &list)),
            "a rule for the values of cells",
        ),
        (
            workbook(|sheet| {
                _ = sheet.write_rich_string(5, 1, &[(&plain, "v:web"), (&bold, "Page")])
            }),
            "formatted in several ways",
        ),
    ] {
        let (run, new) = registry.mend("a.xlsx", old);
        assert_eq!(
            (run.says(cause).says("--output mended-a.csv writes its table as CSV").code, new.len()),
            (1, 0)
        );
    }
    registry.run(&["migrate", "a.xlsx", "--output", "a.csv"]).ok();
    assert!(registry.read("a.csv").contains(
        "stays,newName,colour\noldName,'=not a formula,\"v:eventDay\nv:stays\"\n-1.5,-3,"
    ));
}

#[test]
fn a_text_that_has_its_own_apostrophe_gets_no_second_one_in_csv() {
    let registry = registry();
    registry.mend("a.xlsx", workbook(|sheet| _ = sheet.write(5, 1, "'=1+1")));
    registry.run(&["migrate", "a.xlsx", "--output", "a.csv"]).ok();
    assert!(registry.read("a.csv").contains(",'=1+1,"));
}

#[test]
fn csv_keeps_the_spaces_around_a_text_and_names_the_hidden_sheets() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, [" oldName ", "stays", "eventDay"]).unwrap();
    sheet.write_row(1, 0, ["  007 ", " ", "x\u{a0}"]).unwrap();
    workbook.add_worksheet().set_name("Lists").unwrap().set_hidden(true).write(0, 0, 1).unwrap();
    let registry = registry();
    let run =
        registry.check_data("a.xlsx", workbook.save_to_buffer().unwrap(), &["--output", "a.csv"]);
    run.says("The sheet \"Lists\" is hidden, and was not checked.").ok();
    let csv = registry.read("a.csv").replace("\r\n", "\n");
    assert_eq!(csv, "\u{feff} newName ,stays,eventDay\n  007 , ,x\u{a0}\n");
}

#[test]
fn csv_has_a_merged_value_once_and_notes_what_differs_from_what_the_sheet_shows() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["oldName", "stays", "eventDay"]).unwrap();
    sheet.merge_range(1, 0, 2, 0, "30", &Format::new()).unwrap();
    sheet.write_row(1, 1, ["-12.5", "-"]).unwrap();
    sheet.write_with_format(2, 1, 12, &Format::new().set_num_format("00000")).unwrap();
    sheet.write(2, 2, "-A1").unwrap();
    let registry = registry();
    registry
        .check_data("a.xlsx", workbook.save_to_buffer().unwrap(), &["--output", "a.csv"])
        .says("a percent sign. The first is at Sheet1, row 3, column 2.")
        .says("an apostrophe before it. The first is at Sheet1, row 3, column 3.");
    assert!(registry.read("a.csv").replace("\r\n", "\n").ends_with("\n30,-12.5,-\n,12,'-A1\n"));
}

#[test]
fn a_term_in_a_comment_gets_a_note() {
    let comment = rust_xlsxwriter::Note::new("See http://example.org/v/webPage for more.");
    let old = workbook(|sheet| _ = sheet.insert_note(2, 0, &comment));
    registry().check_data("a.xlsx", old, &[]).says("v:webPage is mentioned in text");
}

#[test]
fn a_term_behind_a_link_or_in_a_formula_without_a_result_gets_a_note() {
    let old = workbook(|sheet| {
        let link = Url::new("http://example.org/v/bodySize").set_text("more");
        sheet.set_formula_result_default("").write(6, 0, link).unwrap();
        sheet.write(6, 1, Formula::new("=LOWER(\"v:goneAway\")")).unwrap();
    });
    registry()
        .check_data("a.xlsx", old, &[])
        .says("v:bodySize is mentioned in text in 1 place, first at Finds, row 7, column 1")
        .says("v:goneAway is mentioned in text in 1 place, first at Finds, row 7, column 2");
}

#[test]
fn ods_is_checked_and_offered_as_csv() {
    let registry = registry();
    let (run, new) = registry.mend("a.ods", ods("stays,oldName\n#1,x"));
    assert_eq!(
        (run.says("the ODS format cannot be rewritten without loss").code, new.len()),
        (1, 0)
    );
    registry.run(&["migrate", "a.ods", "--output", "a.csv"]).ok();
    assert_eq!(registry.read("a.csv"), "stays,newName\n1,x\n");
    assert_eq!(registry.mend("b.ods", ods("stays,newName")).1, ods("stays,newName"));
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_opens_a_mended_workbook_and_its_own_workbooks_are_mended() {
    let registry = registry();
    registry.mend("a.xlsx", workbook(|_| {})).0.ok();
    registry.save_with_libreoffice(&["mended-a.xlsx".to_owned()], "csv");
    assert!(registry.read("saved/mended-a.csv").contains("stays,newName,colour"));
    for extension in ["xlsx", "xls", "ods"] {
        registry.save_with_libreoffice(&["a.xlsx".to_owned()], extension);
        let saved = format!("saved/a.{extension}");
        registry.run(&["migrate", &saved, "--output", "b.csv"]).says("4 uses replaced").ok();
    }
    registry.run(&["migrate", "saved/a.xlsx", "--output", "b.xlsx"]).says("4 uses replaced").ok();
    registry.run(&["migrate", "b.xlsx"]).says("None is deprecated").ok();
}
