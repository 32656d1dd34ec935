//! Workbooks with facts, prefixes and several tables, and the layouts of other tools.

use super::{assert_its_sheet_is_no_change, assert_says, gives, publish, refuses};
use crate::harness::{NS, Registry, workbook};

const SETTINGS: &str = "sheet = ['About', 'Knots', 'Matches', 'Sets']
    constants = { type = 'skos:Concept', 'skos:inScheme' = 'http://example.org/v/' }
    columns = { Members = { property = 'skos:member', separator = \"\\n\" } }";

fn knots(title: &str, matches: &str) -> Vec<u8> {
    let about = format!(
        "About this vocabulary\nVocabulary IRI* | {NS} | Its address\nTitle* | {title}\n\
         Modified | 2020-01-01\nCreated | long ago\nVersion | 1.10\nPublisher | o:club\nMascot | Seal"
    );
    workbook(&[
        ("Read me", "Fill in the other sheets."),
        ("About", &about),
        (
            "Knots",
            "Knots\nConcept IRI* | Preferred Label*\nThe address of this knot | What it is called\n\
             k:reef | Reef knot\nk:bowline | Bowline",
        ),
        ("Matches", &format!("Concept IRI | Exact match\nk:reef | {matches}\nk:bowline\n0")),
        ("Sets", "Collection IRI | Preferred Label | Members\nk:easy | Easy | k:reef\\nk:bowline"),
        ("Prefixes", &format!("Prefix | Namespace\nk | {NS}\no: | <http://elsewhere.example/>")),
    ])
}

#[test]
fn several_sheets_make_one_release() {
    let registry = Registry::temp().settings(SETTINGS);
    publish(&registry, "2020-01-01.xlsx", knots("Knots", "o:square"), &[])
        .says("row 3 of the sheet \"Knots\" seems to explain the columns")
        .says("the vocabulary's \"Created\" is left out")
        .says("are not read: \"Mascot\"")
        .never_says("skipped-row")
        .ok();
    let statements = |title: &str| {
        format!(
            ": a skos:ConceptScheme ; dct:title '{title}'@en ; dct:modified '2020-01-01'^^xsd:date ;
                owl:versionInfo '1.10' ; dct:publisher ex:club .
             :reef a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Reef knot'@en ; skos:exactMatch ex:square .
             :bowline a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Bowline'@en .
             :easy a skos:Collection ; skos:inScheme : ; skos:prefLabel 'Easy'@en ; skos:member :reef, :bowline ."
        )
    };
    assert_says(&registry, &statements("Knots"));
    assert_its_sheet_is_no_change(&registry, "v");

    registry
        .fails(2, |r| publish(r, "2021-01-01.xlsx", knots("Bends", "x:square"), &[]))
        .says("row 2: in the sheet \"Matches\"")
        .says("[prefixes]");
    publish(&registry, "2021-01-01.xlsx", knots("Bends", "o:square"), &[]).ok();
    assert_says(&registry, &statements("Bends"));
    registry.run(&["publish", "v", "--lock"]).ok();
    registry.assert_rebuilds("v");
    registry.assert_dump_rebuilds();
}

#[test]
fn facts_prefixes_and_collections_may_share_the_sheet_of_the_terms() {
    let sheet = format!(
        "Address,{NS}\nPREFIX,k,{NS}\ndct:title@de,Knoten\n\nAny remark\n\nAddress,Name,Its parent,Nicknames\n\
         URI,skos:prefLabel@en(id=\"l\"),skos:broader(lookupColumn=\"l\"),skos:altLabel(separator=\";\")\n\
         k:loop,Loop,,\nk:bowline,Bowline,Loop,king; rescue\n\nCollection URI,skos:prefLabel,skos:member\nk:all,All,k:loop\n"
    );
    gives(
        "",
        &sheet,
        ": dct:title 'Knoten'@de . :loop skos:prefLabel 'Loop'@en .
         :bowline skos:prefLabel 'Bowline'@en ; skos:broader :loop ; skos:altLabel 'king'@en, 'rescue'@en .
         :all a skos:Collection ; skos:prefLabel 'All'@en ; skos:member :loop .",
    );
}

#[test]
fn a_vocabulary_of_field_names_is_not_taken_for_facts() {
    gives(
        "columns.Kind = 'rdfs:range'",
        "term,Kind\nid,xsd:string\ntitle,xsd:string\ncreator,foaf:Agent\n",
        ":id rdfs:range xsd:string . :title rdfs:range xsd:string .
         :creator rdfs:range <http://xmlns.com/foaf/0.1/Agent> .",
    );
    gives(
        "",
        "term,label\ntitle,Title\ncreator,Creator\nversion,Version\n",
        ":title rdfs:label 'Title'@en . :creator rdfs:label 'Creator'@en . :version rdfs:label 'Version'@en .",
    );
}

#[test]
fn the_programming_features_of_xls2rdf_are_refused_by_name() {
    for parameter in ["subjectColumn", "reconcile", "asList"] {
        refuses("", &format!("URI,skos:prefLabel,skos:related({parameter}=\"x\")\na,A,b\n"))
            .says(&format!("{parameter} is a programming feature of xls2rdf"));
    }
    refuses("", "URI,skos:prefLabel,dct:source\na,A,[ a foaf:Document ]\n")
        .says("a blank node or a list");
}

#[test]
fn a_row_of_help_among_bare_names_is_refused_with_advice() {
    refuses("", "term,label\nA short name for it,What people call it\noar,Oar\n")
        .says("looks like help on how to fill in the columns; delete it");
}

#[test]
fn a_robot_template_is_read_by_its_second_row() {
    let registry = Registry::temp();
    registry.write("v/vocabulary.toml", "namespace = 'http://purl.obolibrary.org/obo/OAR_'");
    let template = |last: &str| {
        format!(
            "Id\tName\tKind\tText\tUnder\tAlso\tWho\nID\tLABEL\tTYPE\tA IAO:0000115\tSC %\tAL skos:altLabel@de SPLIT=|\t{last}\n\
             OAR:1\toar\t\tA lever.\tBFO:0000040\tRiemen|Ruder\tme\nOAR:2\tshort oar\tclass\t\toar\t\t\nOAR:3\tpulls\tobject property\t\t\t\t\n"
        )
    };
    registry
        .fails(2, |r| publish(r, "2020-01-01.tsv", template(">A rdfs:comment"), &[]))
        .says("an instruction for ROBOT that Verbarium cannot follow");
    publish(&registry, "2020-01-01.tsv", template(""), &[]).ok();
    assert_says(
        &registry,
        "@prefix o: <http://purl.obolibrary.org/obo/> .
         o:OAR_1 a owl:Class ; rdfs:label 'oar' ; o:IAO_0000115 'A lever.' ; rdfs:subClassOf o:BFO_0000040 ;
            skos:altLabel 'Riemen'@de, 'Ruder'@de .
         o:OAR_2 a owl:Class ; rdfs:label 'short oar' ; rdfs:subClassOf o:OAR_1 .
         o:OAR_3 a owl:ObjectProperty ; rdfs:label 'pulls' .",
    );
}

#[test]
fn many_unknown_columns_take_a_few_lines_and_can_all_be_ignored() {
    let headers = String::from_iter((0..50).map(|number| format!(",Quux {number}")));
    let sheet = format!("term,label{headers}\na,A{}\n", ",x".repeat(50));
    let refusal = refuses("", &sheet).says("\"*\" = \"ignore\"");
    assert!(refusal.err.lines().count() < 12, "{}", refusal.err);
    gives("columns.'*' = 'ignore'", &sheet, ":a rdfs:label 'A'@en .");
    refuses("columns.'*' = 'ignore'", "term,label\na,Oar, long\n").says("has no header");
    refuses("columns.'*' = 'skos:note'", &sheet).says("it can only be \"ignore\"");
}

#[test]
fn the_settings_can_declare_prefixes() {
    let settings = "prefixes.far = 'http://elsewhere.example/'";
    gives(
        settings,
        "term,far:size,See also\na,big,far:b\n",
        ":a ex:size 'big'@en ; rdfs:seeAlso ex:b .",
    );
    refuses("prefixes.skos = 'http://elsewhere.example/'", "term,label\na,A\n")
        .says("has a fixed meaning");
}
