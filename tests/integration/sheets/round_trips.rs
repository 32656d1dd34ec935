//! An exported sheet publishes back as no change, and no sheet changes anything a second time.

use super::{assert_is_no_change, assert_its_sheet_is_no_change, publish};
use crate::harness::{NS, Registry};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::io::{Cursor, Read};

/// Names and pieces of text that a spreadsheet program, a separator or a guard could alter.
const NAMES: &[&str] = &[
    "a",
    "b",
    "007",
    "7",
    "1.10",
    "1-Mar",
    "Cowes,_Wight",
    "x;y",
    "-z",
    "=1",
    "n/a",
    "www.x",
    "a:b",
    "é",
    "'q",
    "term",
    "Concept",
    "x\u{a0}y",
];
const PIECES: &[&str] = &[
    "oar",
    "007",
    "1.50",
    "2020-04-03",
    "TRUE",
    "=",
    "+",
    "-",
    "@",
    "'",
    "\\\"",
    ";",
    ",",
    "|",
    " ",
    "\\t",
    "\\n",
    "\\r\\n",
    "#N/A",
    "Err:502",
    "(x)",
    "é",
    "한",
    "_x0041_",
    "\\u001B",
    "\\u202E",
    "\\uFFFF",
    "<&>",
    "=\\\"7\\\"",
];
const PROPERTIES: &[&str] = &[
    "rdf:type",
    "rdfs:label",
    "skos:prefLabel",
    "skos:altLabel",
    "rdfs:comment",
    "skos:definition",
    "dct:description",
    "skos:notation",
    "skos:broader",
    "skos:exactMatch",
    "dct:dateAccepted",
    "rdfs:isDefinedBy",
    "skos:Note",
    "ex:p",
    "ex:p_id",
    "obo:IAO_0000115",
    "obo:part_of",
    ":own_de",
];
const SETTINGS: &[&str] = &[
    "",
    "edition = 1",
    "language = 'de'",
    "[columns]\nterm = 'label'\nSynonym = { separator = '|' }\n'skos:altLabel' = { separator = ';' }\nlabel = ['rdfs:label', 'skos:prefLabel']\nBroader = 'ignore'",
];

fn value() -> impl Strategy<Value = String> {
    let text = prop::collection::vec(select(PIECES), 0..4).prop_map(|pieces| pieces.concat());
    let suffix = select(
        &[
            "",
            "@en",
            "@en",
            "@de",
            "@id",
            "@pt-br",
            "^^xsd:date",
            "^^xsd:decimal",
            "^^xsd:boolean",
            "^^xsd:Odd",
            "^^ex:type",
        ][..],
    );
    prop_oneof![
        4 => (text, suffix).prop_map(|(text, suffix)| format!("\"{text}\"{suffix}")),
        2 => select(NAMES).prop_map(|name| format!("<{NS}{name}>")),
        2 => select(&["skos:Concept", "skos:Concept", ":", "ex:c", "<mailto:a@b.example>", "<http://a.example/1;http://a.example/2>", "[ ex:q 1 ]"][..]).prop_map(str::to_owned),
    ]
}

fn vocabulary() -> impl Strategy<Value = String> {
    let statement = (select(NAMES), select(PROPERTIES), value())
        .prop_map(|(name, property, value)| format!("<{NS}{name}> {property} {value} .\n"));
    prop::collection::vec(statement, 1..25)
        .prop_map(|statements| statements.concat() + ":a ex:q 1 .")
}

/// A sheet whose cells mostly fit their columns, so that most are accepted.
fn sheet() -> impl Strategy<Value = String> {
    const COLUMNS: &[(&str, &[&str])] = &[
        ("label", &["Oar", "Sail"]),
        ("label@de", &["Riemen"]),
        ("Description", &["A pole."]),
        ("definition", &["A cloth."]),
        ("notes", &["Old."]),
        ("type", &["Concept", "Class", "a"]),
        ("broader_id", &["a", "b"]),
        ("Synonyms", &["x|y"]),
        ("rdfs:isDefinedBy", &["v:", "obo:o"]),
        ("skos:notation", &["N1"]),
        ("dcterms:dateAccepted", &["2020-04-03", "1871"]),
        ("deprecated", &["yes", "no"]),
        ("replaced by", &["b"]),
        ("<http://elsewhere.example/q>", &["2"]),
        ("<http://elsewhere.example/q>^^string", &["s"]),
        ("<http://elsewhere.example/p>", &["a"]),
    ];
    let rows = prop::collection::btree_map(
        select(&["a", "b", "c", "007", "Concept"][..]),
        prop::collection::vec(0_usize..4, 6),
        1..5,
    );
    (prop::collection::vec(select(COLUMNS), 1..6), rows).prop_map(|(columns, rows)| {
        let header: String = columns.iter().map(|(header, _)| format!(",{header}")).collect();
        let line = |(name, choices): (&&str, &Vec<usize>)| {
            let cell = |((_, values), &choice): (&(&str, &[&str]), &usize)| {
                if choice == 0 {
                    ",".to_owned()
                } else {
                    format!(",{}", values[choice % values.len()])
                }
            };
            format!("{name}{}\n", columns.iter().zip(choices).map(cell).collect::<String>())
        };
        format!("id{header}\n{}", rows.iter().map(line).collect::<String>())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_vocabulary_publishes_back_as_no_change(statements in vocabulary(), settings in select(SETTINGS)) {
        let registry = Registry::temp().settings(settings).release("2020-01-01", &statements);
        assert_its_sheet_is_no_change(&registry, "v");
    }

    #[test]
    fn any_sheet_mints_nothing_the_second_time(
        statements in vocabulary(), sheet in sheet(), settings in select(SETTINGS), flag in select(&["--merge", "--deprecate-missing"][..])
    ) {
        let registry = Registry::temp().settings(settings).release("2020-01-01", &statements);
        prop_assume!(publish(&registry, "2020-02-01.csv", &sheet, &[flag]).code == 0);
        let again = publish(&registry, "2020-03-01.csv", &sheet, &[flag, "--json"]).json();
        prop_assert_eq!(&again["status"], "unchanged", "{}", again);
    }
}

const AWKWARD: &str = r#":007 a skos:Concept ; skos:prefLabel '=1+1'@en, '1.10'@fr ; skos:notation '040' ; skos:definition 'one\r\ntwo;=2+3\t-x'@en ;
        skos:broader <http://example.org/v/Cowes,_Wight> ; dct:dateAccepted '1805-10-21'^^xsd:date ; schema:rangeIncludes ex:c ; ex:flag true ; ex:size 1.50 .
    <http://example.org/v/Cowes,_Wight> rdfs:label 'TRUE'@en, '#N/A'@de, "'+z"@es, '_x0041_  é 한'@it ; owl:deprecated true ."#;

#[test]
fn an_exported_workbook_is_text_with_readable_headers() {
    let registry = Registry::temp().release("2020-01-01", AWKWARD);
    assert_its_sheet_is_no_change(&registry, "v");
    let bytes = std::fs::read(registry.path("sheet.xlsx")).unwrap();
    let part = |name| {
        let mut text = String::new();
        zip::ZipArchive::new(Cursor::new(&bytes))
            .unwrap()
            .by_name(name)
            .unwrap()
            .read_to_string(&mut text)
            .unwrap();
        text
    };
    let cells = part("xl/worksheets/sheet1.xml");
    let styles = part("xl/styles.xml");
    let strings = part("xl/sharedStrings.xml");
    assert_eq!(cells.matches("<c ").count(), cells.matches("t=\"s\"").count());
    assert!(
        cells.contains("state=\"frozen\"")
            && styles.contains("wrapText=\"1\"")
            && styles.contains("numFmtId=\"49\"")
    );
    for text in [
        "Preferred label (fr)",
        "Broader",
        "Notation",
        "Range includes [schema:rangeIncludes]",
        "=1+1",
    ] {
        assert!(strings.contains(&format!("<t>{text}</t>")), "no {text} in {strings}");
    }
    let server = registry.serve(&[]);
    assert!(server.get("/vocabularies/v/export?format=xlsx", "*/*").status(200).bytes == bytes);
    server.get("/vocabularies/v", "text/html").says("format=xlsx");
    registry.run(&["export", "v", "--format", "csv"]).says("two;'=2+3\t'-x");
}

#[test]
#[ignore = "needs LibreOffice"]
fn an_exported_workbook_is_no_change_once_libreoffice_has_saved_it() {
    let registry = Registry::temp().release("2020-01-01", AWKWARD);
    assert_its_sheet_is_no_change(&registry, "v");
    for extension in ["xlsx", "xls", "ods"] {
        registry.save_with_libreoffice(&["sheet.xlsx".to_owned()], extension);
        assert_is_no_change(&registry, "v", &format!("saved/sheet.{extension}"));
    }
    // A CSV file has no text cells, so LibreOffice takes its zeros away.
    for extension in ["xlsx", "xls", "ods", "csv"] {
        let registry = Registry::temp().release("2020-01-01", ":oar skos:notation '040' .");
        registry.save("sheet.csv", 0, &["export", "v", "--format", "csv"]);
        registry.save_with_libreoffice(&["sheet.csv".to_owned()], extension);
        let saved = format!("saved/sheet.{extension}");
        registry
            .fails(2, |r| r.run(&["publish", &saved, "--vocabulary", "v"]))
            .says("row 2")
            .says("\"040\"");
    }
}
