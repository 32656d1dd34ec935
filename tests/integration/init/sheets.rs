//! Starting from a workbook or a list of codes.

use super::{TO_DECIDE, init};
use crate::harness::{NS, Rdf, Registry, Run, corpus, workbook};
use oxigraph::model::{TermRef, TripleRef};
use std::collections::BTreeSet;

/// Starts and publishes the vocabulary `v` from one file.
#[track_caller]
fn started(file: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> (Registry, Run) {
    let registry = Registry::temp();
    registry.write(file, content);
    let run = init(&registry, &[&[file, "--vocabulary", "v"], flags].concat());
    assert_eq!(run.code, 0, "{run:#?}");
    registry.run(&["publish", "birds", "--lock"]).ok();
    (registry, run)
}

fn from_csv(sheet: &str) -> (Registry, Run) {
    started("list.csv", sheet, &["--namespace", NS])
}

/// A workbook in the layout of VocExcel.
pub fn sails() -> Vec<u8> {
    workbook(&[
        ("Introduction", "A template\nVersion: | 9"),
        (
            "Concept Scheme",
            "Concept Scheme\nVocabulary IRI* | http://example.org/sails | Its address | Required\n\
             Title* | Sails | Its name | Required\nModified Date* | 2021-03-04 | When | Required\nVersion | 2.0",
        ),
        (
            "Concepts",
            "Concepts\nConcept IRI* | Preferred Label* | Preferred Label Lang code | Definition* | Alternate Label | Children URI | Provenance\n\
             s:sail | sail | eng | A sheet of cloth. | canvas, rag | s:jib,\\ns:main | Made up\n\
             s:jib | jib | | The one in front.\ns:main | mainsail | | The large one.",
        ),
        (
            "Additional Concept Features",
            "Concept IRI | Narrower Match | Exact Match\ns:jib | http://elsewhere.example/genoa\ns:main",
        ),
        (
            "Collections",
            "Collection URI | Preferred Label | Definition | Members\ns:set | Usual set | Those of a sloop. | s:jib, s:main",
        ),
        (
            "Example",
            "Concept IRI | Preferred Label\nhttp://example.com/a | A\nhttp://example.com/b | B\nhttp://example.com/c | C\nhttp://example.com/d | D",
        ),
        ("Prefix Sheet", &format!("Prefix | Namespace\ns | {NS}")),
    ])
}

pub const SAILS: &str = "<http://example.org/sails> a skos:ConceptScheme ; dct:title 'Sails'@en .
    :sail a skos:Concept ; skos:inScheme <http://example.org/sails> ; skos:prefLabel 'sail'@en ;
        skos:altLabel 'canvas'@en, 'rag'@en ; skos:narrower :jib, :main ; dct:provenance 'Made up'@en .
    :jib skos:definition 'The one in front.'@en ; skos:narrowMatch ex:genoa .
    :set a skos:Collection ; skos:definition 'Those of a sloop.'@en ; skos:member :jib, :main .";

#[test]
fn a_workbook_of_several_sheets_needs_no_edit() {
    let (registry, run) = started("sails.xlsx", sails(), &[]);
    run.says("2021-03-04 (2.0)").says(&format!("namespace = \"{NS}\"")).never_says(TO_DECIDE);
    registry.export("plain").has(SAILS);
    registry.run(&["list", "v"]).never_says("example.com").ok();
    registry.run(&["release", "birds", "--dry-run"]).says("says the same");
}

#[test]
fn a_sheet_for_xls2rdf_gets_its_defaults() {
    let sheet = format!(
        "Scheme,http://example.org/sails\nPREFIX,s,{NS}\n\n\
         URI,rdf:type,skos:prefLabel,^skos:member,euvoc:status,My remark\n\
         s:jib,,Jib,s:set,http://elsewhere.example/CURRENT,x\ns:lug,,Lug,,http://elsewhere.example/DEPRECATED,\ns:set,skos:Collection,Set,,,\n"
    );
    let (registry, _) = started("sails.csv", sheet, &[]);
    registry.export("plain").has(
        ":jib a skos:Concept ; <http://publications.europa.eu/ontology/euvoc#status> ex:CURRENT .
         :set a skos:Collection ; skos:member :jib .",
    );
    registry.export("current").has(":lug owl:deprecated true .");
}

#[test]
fn a_list_of_codes_is_read_by_its_cells() {
    let (registry, run) = from_csv(
        "Name,Alpha code,name_deu,Parent,Type,Status,Web link\n\
         Square rig,SQ,Rahtakelung,,Rig,current,http://elsewhere.example/sq\n\
         Full-rigged ship,FR,Vollschiff,Square rig,Vessel,Withdrawn,\nBrig,BR,Brigg,Square rig,Vessel,moot,\n",
    );
    run.says("only a guess").says("has the status \"moot\"");
    registry.export("plain").has(
        ": a skos:ConceptScheme . :SQ a skos:Concept ; skos:inScheme : ; rdfs:seeAlso ex:sq .
         :FR skos:prefLabel 'Full-rigged ship'@en, 'Vollschiff'@de ; skos:broader :SQ ; dct:type 'Vessel'@en .",
    );
    registry.export("current").has(":FR owl:deprecated true .");
}

#[test]
fn the_type_and_the_language_follow_from_the_sheet() {
    let (fields, _) = from_csv("Field,Label\nloa,Length overall\n");
    fields.export("plain").has(":loa a rdf:Property ; rdfs:label 'Length overall'@en .");
    let (french, run) = from_csv(
        "id,label,definition\nfoc,Foc,Voile triangulaire qui est établie à l'avant du mât d'un voilier.\n\
         spi,Spinnaker,Grande voile légère que l'on hisse lorsque le vent vient de l'arrière du bateau.\n",
    );
    run.says("seems to be in French");
    french.export("plain").has(":foc skos:prefLabel 'Foc'@fr .");
}

#[test]
fn an_unknown_column_leaves_a_folder_with_the_line_to_fill_in() {
    let registry = Registry::temp();
    registry.write("2024-01-10.csv", "term,label,Bosun\njib,Jib,Kim\n");
    init(&registry, &["2024-01-10.csv", "--namespace", NS]).says("Bosun = ").has_a_problem();
    registry.run(&["publish", "birds"]).refused(2).says("Bosun");
    let settings = registry.read("birds/vocabulary.toml");
    registry.write("birds/vocabulary.toml", settings.replace("# Bosun = ", "Bosun = "));
    registry.run(&["publish", "birds"]).ok();
}

#[test]
fn a_sheet_with_faulty_rows_is_kept_and_its_rows_are_named() {
    let registry = Registry::temp();
    registry.write("list.csv", "term,label,Created\njib,Jib,03/04/2020\n");
    init(&registry, &["list.csv", "--namespace", NS])
        .says("list.csv cannot be read yet: row 2")
        .has_a_problem();
}

#[test]
fn stated_settings_win_and_another_list_in_the_workbook_is_a_doubt() {
    let registry = Registry::temp();
    let sheets = [
        ("Sails", "Code | Label | Crew\n1 | Jib | 2\n2 | Main | 3"),
        ("Ropes", "Code | Label\n1 | Halyard"),
    ];
    registry.write("lists.xlsx", workbook(&sheets));
    registry.write(
        "birds/vocabulary.toml",
        format!("name = 'v'\nnamespace = '{NS}'\nlanguage = 'nl'\n[columns]\n'*' = 'ignore'\n"),
    );
    init(&registry, &["lists.xlsx"]).says("and not from \"Ropes\"").ok();
    registry.run(&["publish", "birds"]).ok();
    registry.export("plain").has("<http://example.org/v/1> skos:prefLabel 'Jib'@nl .");
}

#[test]
fn a_robot_template_gives_its_own_namespace() {
    let (registry, run) = started("oars.tsv", "Id\tName\nID\tLABEL\nOAR:0000001\toar\n", &[]);
    run.says("namespace = \"http://purl.obolibrary.org/obo/OAR_\"");
    registry.export("plain").has("<http://purl.obolibrary.org/obo/OAR_0000001> a owl:Class .");
}

#[test]
#[ignore = "needs the corpus"]
fn each_real_workbook_agrees_with_what_its_own_tool_makes() {
    for (workbook, turtle) in [
        ("living/workbooks/vocexcel/030_eg-valid", Some("living/workbooks/vocexcel/eg-valid")),
        (
            "living/workbooks/vocexcel/040_exhaustive",
            Some("living/workbooks/vocexcel/040_exhaustive_comparison"),
        ),
        ("living/workbooks/vocexcel/043_simple_valid", None),
        ("living/workbooks/vocexcel/070_simple1", None),
        ("living/workbooks/xls2rdf/use-case-1", None),
    ]
    .into_iter()
    .chain(SAME_NAME.map(|name| (name, Some(name))))
    {
        let content = std::fs::read(corpus(&format!("{workbook}.xlsx"))).unwrap();
        let (registry, _) = started("workbook.xlsx", content, &[]);
        let ours = skos_of(&registry.export("plain"));
        assert!(ours.len() > 5, "{workbook}");
        if let Some(turtle) = turtle {
            let text = std::fs::read_to_string(corpus(&format!("{turtle}.ttl"))).unwrap();
            let theirs = skos_of(&Rdf::parse(&text));
            let differences = Vec::from_iter(ours.symmetric_difference(&theirs));
            assert!(differences.is_empty(), "{workbook}: {differences:#?}");
        }
    }
}

/// The workbooks whose Turtle has the same name.
const SAME_NAME: [&str; 8] = [
    "living/workbooks/vocexcel/043_exhaustive",
    "living/workbooks/xls2rdf/Collections_inverse",
    "living/workbooks/xls2rdf/exemple1",
    "living/workbooks/xls2rdf/lookupColumn",
    "living/workbooks/xls2rdf/multilingual",
    "living/workbooks/xls2rdf/prefixes",
    "as-published/voc4cat/2024-12-17",
    "as-published/voc4cat/2026-02-24",
];

/// Returns the types, labels, definitions, hierarchy and members of the concepts and the collections. It leaves
/// out languages, since xls2rdf was told to take untagged text for French, and the kind of white space.
fn skos_of(Rdf(graph): &Rdf) -> BTreeSet<[String; 3]> {
    let name_of = |term: TermRef<'_>| match term {
        TermRef::Literal(literal) => Vec::from_iter(literal.value().split_whitespace()).join(" "),
        other => other.to_string(),
    };
    let is_scheme = |triple: &TripleRef<'_>| triple.object.to_string().ends_with("#ConceptScheme>");
    let schemes = Vec::from_iter(graph.iter().filter(is_scheme).map(|triple| triple.subject));
    let mut statements = BTreeSet::new();
    for triple in graph.iter().filter(|triple| !schemes.contains(&triple.subject)) {
        let subject = triple.subject.to_string();
        let object = name_of(triple.object);
        let property = triple.predicate.as_str().rsplit('#').next().unwrap().to_owned();
        match property.as_str() {
            "narrower" => statements.insert([object, "broader".to_owned(), subject]),
            "type" if !object.contains("/skos/core#") => false,
            "type" | "prefLabel" | "altLabel" | "definition" | "broader" | "member"
            | "exactMatch" => statements.insert([subject, property, object]),
            _ => false,
        };
    }
    statements
}
