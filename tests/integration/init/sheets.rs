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

#[test]
fn a_link_may_give_a_name_beside_its_label() {
    let (registry, _) = from_csv(
        "ID,Label,Parent,Old parent\n1,Sail,,\n2,Jib,1 Sail,\n3,Genoa,\"2 Jib, 1 Sail\",\n4,Yankee,1 Jib,\n",
    );
    let plain = registry.export("plain");
    let link = |child, parent| format!("<{NS}{child}> skos:broader <{NS}{parent}> .");
    plain.has(&[link(2, 1), link(3, 2), link(3, 1)].concat());
    plain.lacks(&link(4, 1)).lacks(&link(4, 2));
}

#[test]
fn a_sheet_with_obo_ids_gives_classes() {
    let sheet =
        "ID,Label,Definition,Parent\nOAR:001,oar,A lever.,tool [BFO:0000040]\nOAR:002,scull,,oar\n";
    let (registry, run) = started("oars.csv", sheet, &["--namespace", "http://oars.example/OAR_"]);
    run.says("the OBO Foundry's: BFO");
    registry.export("plain").has(
        "<http://oars.example/OAR_002> a owl:Class ; rdfs:subClassOf <http://oars.example/OAR_001> .
         <http://oars.example/OAR_001> rdfs:subClassOf <http://purl.obolibrary.org/obo/BFO_0000040> ;
             <http://purl.obolibrary.org/obo/IAO_0000115> 'A lever.'@en .",
    );
}

#[test]
fn the_translations_of_a_description_are_all_labels_and_dotted_names_are_a_doubt() {
    let wordy = "Vela ".repeat(20) + "grande";
    let (registry, run) = from_csv(&format!(
        "Code,Description_EN,Description_ES\nS,Sail,{wordy}\nS.1,Jib,Foque\nS.2,Main,Mayor\n"
    ));
    run.says("with S.1 under S");
    registry.export("plain").has(&format!(":S skos:prefLabel 'Sail'@en, '{wordy}'@es ."));
}

#[test]
fn semicolons_in_the_text_and_colons_in_the_codes_do_not_hide_the_table() {
    let (registry, _) =
        from_csv("code,name,description\na,Jib,\"one; two; three; four; five\"\nb,Main,Large\n");
    registry.export("plain").has(":b skos:definition 'Large'@en .");
    let (registry, _) = from_csv(
        "Rig ID,Number,Rig name,Country,State\nFR:LUG,r1,Lugger,FR,active\nSE:YAWL,r2,Yawl,SE,removed\nDHOW,r3,Dhow,OM,active\n",
    );
    registry.export("current").has(":r2 skos:prefLabel 'Yawl'@en ; owl:deprecated true .");
}

#[test]
fn a_column_about_something_else_is_not_guessed() {
    let registry = Registry::temp();
    let sheet = "Sail ID,Sail name,Cloth ID,Cloth description\njib,Jib,c1,Woven of flax.\nlug,Lug,c1,Woven of flax.\n";
    registry.write("list.csv", sheet);
    init(&registry, &["list.csv", "--namespace", NS])
        .says("unknown: \"Cloth ID\", \"Cloth description\"")
        .has_a_problem();
}

#[test]
fn a_sheet_with_no_names_is_told_so() {
    let registry = Registry::temp();
    registry.write(
        "list.csv",
        "Kind of sail,Meaning\nLug sail,It has four sides.\nTop sail,It is high up.\n",
    );
    init(&registry, &["list.csv", "--namespace", NS]).says("Add a column \"ID\"").has_a_problem();
}

#[test]
fn a_folder_that_cannot_be_tried_yet_still_allows_for_vanished_terms() {
    let registry = Registry::temp();
    registry.write("2023-01-10.csv", "term,label,Bosun\njib,Jib,Kim\nlug,Lug,Kim\n");
    registry.write("2024-01-10.csv", "term,label,Bosun\njib,Jib,Kim\n");
    init(&registry, &["2023-01-10.csv", "2024-01-10.csv", "--namespace", NS])
        .says("missing-terms = \"deprecate\"")
        .has_a_problem();
}

#[test]
fn a_table_number_is_no_version_and_a_placeholder_gets_a_note() {
    let registry = Registry::temp();
    registry.write("4-01-01.csv", "code,name,description\nna,NA,NA\n");
    init(&registry, &["4-01-01.csv", "--namespace", NS]).never_says("4.01.01").ok();
    let note = "published as text: \"NA\" in row 2 under \"description\";";
    registry.run(&["publish", "birds"]).says(note).ok();
}

#[test]
fn a_column_of_local_dates_is_read_only_if_its_order_is_certain() {
    let sheet = |second: &str| format!("id,label,Created\njib,Jib,03/04/2020\nlug,Lug,{second}\n");
    for (second, meant) in [("24/10/2017", "2020-04-03"), ("10/24/2017", "2020-03-04")] {
        let (registry, run) = from_csv(&sheet(second));
        registry.export("plain").has(&format!(":jib dct:created '{meant}'^^xsd:date ."));
        run.says(&format!("because of {second}"));
    }
    let registry = Registry::temp();
    registry.write("list.csv", sheet("24/10/2017\nmain,Main,10/24/2017"));
    init(&registry, &["list.csv", "--namespace", NS]).says("only one way").has_a_problem();
}

#[test]
fn addresses_under_a_header_with_parameters_are_links() {
    let sheet = format!(
        "Scheme\thttp://example.org/sails\n\nURI\tskos:prefLabel\tdct:creator(separator=\",\")\n\
         {NS}jib\tJib\thttp://elsewhere.example/kim, http://elsewhere.example/lee\n"
    );
    let (registry, _) = started("sails.tsv", sheet, &[]);
    registry.export("plain").has(":jib dct:creator ex:kim, ex:lee .");
}

#[test]
fn spaces_separate_addresses_and_tiers_only_repeat_the_parents() {
    let (registry, _) = from_csv(
        "ID,Name,Parent,Tier 1,Tier 2,See also\nsail,Sail,,Sail,,\n\
         jib,Jib,sail,Sail,Jib,http://elsewhere.example/a http://elsewhere.example/b\n",
    );
    registry.export("plain").has(":jib skos:broader :sail ; rdfs:seeAlso ex:a, ex:b .");
}

#[test]
fn a_first_row_of_data_is_not_taken_for_a_header() {
    let registry = Registry::temp();
    registry.write("list.csv", "JIB;1;Jib;The one in front.\nLUG;1;Lug;It has four sides.\n");
    init(&registry, &["list.csv", "--namespace", NS]).refused(2).says("no row is a header");
}

#[test]
fn addresses_that_some_rows_lack_do_not_name_the_terms() {
    for gap in ["", "NA"] {
        let sheet = format!(
            "code,uri,name_en\n01,http://elsewhere.example/1,Nets\n02,{gap},Lines\n03,http://elsewhere.example/3,Traps\n"
        );
        let (registry, _) = from_csv(&sheet);
        registry
            .export("plain")
            .has(":01 skos:prefLabel 'Nets'@en . :02 skos:prefLabel 'Lines'@en .");
    }
}

#[test]
fn a_column_of_depths_is_left_out_if_the_parents_are_given() {
    let (registry, run) = from_csv("code,label,parent,level\n01,Birds,,2\n0101,Wrens,01,4\n");
    run.never_says(TO_DECIDE);
    registry.export("plain").has(":0101 skos:broader :01 .");
}

#[test]
fn a_missing_header_and_levels_that_are_no_depths_are_asked_about() {
    for (sheet, words) in [
        ("AD,Andorra\nAF,Afghanistan\nAL,Albania\n", "The header \"AD\" looks like a term's name"),
        ("code,name,parent,level\nA,Risks,,1\nB,Fire,A,4\nC,Flood,A,2\n", "unknown: \"level\""),
    ] {
        let registry = Registry::temp();
        registry.write("list.csv", sheet);
        init(&registry, &["list.csv", "--namespace", NS]).says(words);
    }
}

#[test]
fn a_sheet_that_is_corrected_after_init_is_not_passed_over_in_silence() {
    let registry = Registry::temp();
    registry.write("list.csv", "code,label\n01,Brids\n");
    init(&registry, &["list.csv", "--namespace", NS]).ok();
    let dry_run = || registry.run(&["publish", "birds", "--dry-run"]);
    dry_run().never_says("differs").ok();
    registry.write("list.csv", "code,label\n01,Birds\n");
    dry_run().says("list.csv differs from").ok();
}
