//! What a workbook shows beyond its values. Each case is written as XLSX, and must read the same
//! once LibreOffice has saved it in each of its formats.

use super::{assert_says, publish};
use crate::harness::Registry;
use rust_xlsxwriter::{Format, FormatScript, Url, Workbook, Worksheet, XlsxError};

type Edit = fn(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>;

struct Case {
    name: &'static str,
    /// Lines of text cells with commas between them. An empty line starts another sheet.
    table: &'static str,
    /// Changes the last sheet.
    edit: Edit,
    /// The statements that it gives, or `None` if it is refused.
    statements: Option<&'static str>,
    says: &'static [&'static str],
    /// Whether all that matters survives in a CSV file.
    fits_csv: bool,
}

fn shown_as(code: &str) -> Format {
    Format::new().set_num_format(code)
}

fn cases() -> Vec<Case> {
    let case = |name, table, edit: Edit, statements, says| Case {
        name,
        table,
        edit,
        statements,
        says,
        fits_csv: false,
    };
    let everywhere = |case: Case| Case { fits_csv: true, ..case };
    let oar = Some(":oar rdfs:label 'Oar'@en .");
    vec![
        everywhere(case(
            "old-dates",
            "term,dcterms:date\noar\nsail",
            |sheet| {
                sheet.write_with_format(1, 1, -34_403, &shown_as("yyyy-mm-dd"))?.write_with_format(
                    2,
                    1,
                    36_526,
                    &shown_as("yyyy-mm-dd"),
                )
            },
            Some(":oar dct:date '1805-10-21'^^xsd:date . :sail dct:date '2000-01-01'^^xsd:date ."),
            &[],
        )),
        everywhere(case(
            "times",
            "term,rdf:value^^time,skos:note^^dateTime,skos:example^^duration\noar",
            |sheet| {
                sheet
                    .write_with_format(1, 1, 0.25, &shown_as("hh:mm:ss"))?
                    .write_with_format(1, 2, 36_526, &shown_as("yyyy-mm-dd hh:mm:ss"))?
                    .write_with_format(1, 3, 2.25, &shown_as("[hh]:mm:ss"))
            },
            Some(
                ":oar rdf:value '06:00:00'^^xsd:time ; skos:note '2000-01-01T00:00:00'^^xsd:dateTime ; skos:example 'P2DT6H'^^xsd:duration .",
            ),
            &[],
        )),
        everywhere(case(
            "whole-numbers",
            "term,label,broader,deprecated\n,Gear\n,Oar",
            |sheet| sheet.write(1, 0, 10)?.write(2, 0, 11)?.write(2, 2, 10)?.write(2, 3, true),
            Some(
                ":10 rdfs:label 'Gear'@en . :11 rdfs:label 'Oar'@en ; skos:broader :10 ; owl:deprecated true .",
            ),
            &[],
        )),
        case(
            "padded-name",
            "term,label\n,Oar",
            |sheet| sheet.write_with_format(1, 0, 7, &shown_as("000")),
            None,
            &["row 2", "loses zeros"],
        ),
        case(
            "formatted-numbers",
            "term,label\na\nb",
            |sheet| {
                sheet.write_with_format(1, 1, 2, &shown_as("0%"))?.write_with_format(
                    2,
                    1,
                    12,
                    &shown_as("0\" ft\""),
                )
            },
            None,
            &[
                "row 2: column \"label\": the cell holds 2 but",
                "row 3: column \"label\": the cell holds 12 but",
            ],
        ),
        case(
            "other-formats",
            "term,dcterms:created,Notation\na\nb",
            |sheet| {
                sheet.write_with_format(1, 1, 36_526, &shown_as("yyyy"))?.write_with_format(
                    2,
                    2,
                    "007",
                    &shown_as("\"B-\"@"),
                )
            },
            None,
            &["the cell holds 2000-01-01 but shows", "the cell holds 007 but shows"],
        ),
        case(
            "merged-across",
            "term,label,label@de\noar",
            |sheet| sheet.merge_range(1, 1, 1, 2, "Oar", &Format::new()),
            oar,
            &["merged across columns counts only for the first: row 2"],
        ),
        case(
            "hidden",
            "term,label,notes\noar,Oar,x\nsail,Sail",
            |sheet| sheet.set_row_hidden(2)?.set_column_hidden(2),
            Some(
                ":oar rdfs:label 'Oar'@en ; dct:description 'x'@en . :sail rdfs:label 'Sail'@en .",
            ),
            &[
                "hidden rows are published like the others: row 3;",
                "hidden columns are published like the others: \"notes\";",
            ],
        ),
        case(
            "rich-text",
            "term,label\na\nb\nc",
            |sheet| {
                let plain = Format::new();
                let struck = Format::new().set_font_strikethrough();
                let raised = Format::new().set_font_script(FormatScript::Superscript);
                sheet
                    .write_rich_string(1, 1, &[(&plain, "ft"), (&raised, "2")])?
                    .write_rich_string(2, 1, &[(&plain, "new "), (&struck, "old")])?
                    .write_with_format(3, 1, "gone", &struck)
            },
            Some(":a rdfs:label 'ft2'@en . :b rdfs:label 'new old'@en . :c rdfs:label 'gone'@en ."),
            &[
                "ordinary text: row 2 under \"label\";",
                "any other: row 3 under \"label\", row 4 under \"label\";",
            ],
        ),
        case(
            "indented",
            "term,label\ngear,Gear\noar",
            |sheet| sheet.write_with_format(2, 1, "Oar", &Format::new().set_indent(2)),
            Some(":gear rdfs:label 'Gear'@en . :oar rdfs:label 'Oar'@en ."),
            &["not read as a hierarchy: row 3;"],
        ),
        case(
            "links",
            "term,skos:exactMatch,rdfs:seeAlso\noar",
            |sheet| {
                sheet
                    .write_url(1, 1, Url::new("http://elsewhere.example/x#oar").set_text("oar"))?
                    .write_formula(1, 2, "=HYPERLINK(\"http://elsewhere.example/page\",\"Page\")")?
                    .set_formula_result(1, 2, "Page");
                Ok(sheet)
            },
            Some(":oar skos:exactMatch <http://elsewhere.example/x#oar> ; rdfs:seeAlso ex:page ."),
            &[],
        ),
        case(
            "computed-link",
            "term,rdfs:seeAlso\noar",
            |sheet| {
                Ok(sheet
                    .write_formula(1, 1, "=HYPERLINK(\"http://elsewhere.example/\"&A2,\"Page\")")?
                    .set_formula_result(1, 1, "Page"))
            },
            None,
            &["row 2", "type the address"],
        ),
        case(
            "merged",
            "term,label,skos:altLabel\n,,sweep,scull\n,,paddle",
            |sheet| {
                let plain = &Format::new();
                sheet
                    .merge_range(1, 0, 2, 0, "oar", plain)?
                    .merge_range(1, 1, 2, 1, "Oar", plain)?
                    .merge_range(0, 2, 0, 3, "skos:altLabel", plain)
            },
            Some(":oar rdfs:label 'Oar'@en ; skos:altLabel 'sweep'@en, 'scull'@en, 'paddle'@en ."),
            &[],
        ),
        case(
            "two-header-rows",
            "term,label\n,en,fr\noar,Oar,Rame",
            |sheet| {
                sheet.merge_range(0, 0, 1, 0, "term", &Format::new())?.merge_range(
                    0,
                    1,
                    0,
                    2,
                    "label",
                    &Format::new(),
                )
            },
            None,
            &["two rows"],
        ),
        case(
            "other-sheets",
            "Field,Description\nterm,The name\nlabel,The words\n\nName,Role\nKim,Cox\n\nterm,label\noar,Oar",
            |sheet| Ok(sheet),
            oar,
            &["only the sheet \"Sheet3\" is read"],
        ),
        case(
            "two-sheets",
            "term,label\nsail,Sail\n\nterm,label\noar,Oar",
            |sheet| Ok(sheet),
            None,
            &["sheet = \"Sheet1\""],
        ),
    ]
}

impl Case {
    fn workbook(&self) -> Vec<u8> {
        let mut workbook = Workbook::new();
        for table in self.table.split("\n\n") {
            let sheet = workbook.add_worksheet();
            for (row, line) in (0..).zip(table.lines()) {
                sheet.write_row(row, 0, line.split(',')).unwrap();
            }
        }
        (self.edit)(workbook.worksheets_mut().last_mut().unwrap()).unwrap();
        workbook.save_to_buffer().unwrap()
    }

    fn assert_is_read(&self, extension: &str, bytes: Vec<u8>) {
        eprintln!("{} as {extension}", self.name);
        let registry = Registry::temp();
        let run = publish(&registry, &format!("2020-01-01.{extension}"), bytes, &[]);
        assert_eq!(run.code, if self.statements.is_some() { 0 } else { 2 }, "{run:#?}");
        assert!(!self.says.is_empty() || !run.out.contains("Note:"), "{run:#?}");
        self.says.iter().fold(run, |run, words| run.says(words));
        self.statements.inspect(|statements| assert_says(&registry, statements));
    }
}

#[test]
fn a_workbook_gives_what_it_shows_or_says_why_not() {
    cases().iter().for_each(|case| case.assert_is_read("xlsx", case.workbook()));
}

#[test]
fn the_settings_can_choose_the_sheet() {
    let workbook = cases().into_iter().find(|case| case.name == "two-sheets").unwrap().workbook();
    let registry = Registry::temp().settings("sheet = 'Sheet9'");
    registry
        .fails(2, |r| publish(r, "2020-01-01.xlsx", &workbook, &[]))
        .says("\"Sheet1\", \"Sheet2\"");
    let registry = registry.settings("sheet = 'sheet2'");
    publish(&registry, "2020-01-01.xlsx", &workbook, &[]).ok();
    assert_says(&registry, ":oar rdfs:label 'Oar'@en .");
}

#[test]
#[ignore = "needs LibreOffice"]
fn every_format_that_libreoffice_saves_is_read_alike() {
    let folder = Registry::temp();
    let cases = cases();
    let files: Vec<String> = cases.iter().map(|case| format!("{}.xlsx", case.name)).collect();
    files.iter().zip(&cases).for_each(|(file, case)| folder.write(file, case.workbook()));
    for extension in ["xlsx", "xls", "ods", "csv"] {
        folder.save_with_libreoffice(&files, extension);
        for case in cases.iter().filter(|case| case.fits_csv || extension != "csv") {
            let saved = folder.path(&format!("saved/{}.{extension}", case.name));
            case.assert_is_read(extension, std::fs::read(saved).unwrap());
        }
    }
}
