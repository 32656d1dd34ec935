//! Cells that state their own language, or that name other terms by a label or from the other end.

use super::{assert_its_sheet_is_no_change, assert_says, gives, publish, refuses};
use crate::harness::Registry;

#[test]
fn a_cell_may_state_its_own_language_or_datatype() {
    let sheet = "term,label,Synonym,Notation,Note\n\
        fir,Fir,Tanne@de,\"\"\"3\"\"^^xsd:integer\",ask@example.de\n\
        yew,If@fr,\"\"\"Eibe\"\"@gsw\",4@de,meet @de\n";
    gives(
        "",
        sheet,
        ":fir rdfs:label 'Fir'@en ; skos:altLabel 'Tanne'@de ; skos:notation 3 ; skos:note 'ask@example.de'@en .
         :yew rdfs:label 'If'@fr ; skos:altLabel 'Eibe'@gsw ; skos:notation '4@de' ; skos:note 'meet @de'@en .",
    );
    let both = "term,label\nfir,\"Fir@en, Tanne@de\"\n";
    refuses("", both).says("several languages").says("separator = \",\"");
    gives("columns.label.separator = ','", both, ":fir rdfs:label 'Fir'@en, 'Tanne'@de .");
    gives("", "term,label\nfir,Fir\nfir,Tanne@de\n", ":fir rdfs:label 'Fir'@en, 'Tanne'@de .");
}

#[test]
fn a_merged_cell_replaces_the_values_in_its_own_language() {
    let registry = Registry::temp()
        .release("2020-01-01", ":fir rdfs:label 'Fir'@en ; skos:altLabel 'Tane'@de, 'Sapin'@fr .");
    publish(&registry, "2021-01-01.csv", "term,Synonym\nfir,Tanne@de\n", &["--merge"]).ok();
    assert_says(&registry, ":fir rdfs:label 'Fir'@en ; skos:altLabel 'Tanne'@de, 'Sapin'@fr .");
}

#[test]
fn text_that_only_looks_marked_survives_an_export() {
    let statements = r#":a rdfs:label 'root@de'@en ; skos:notation '"7"^^xsd:integer' ; skos:note '[ skos:note 1 ]'@en ."#;
    assert_its_sheet_is_no_change(&Registry::temp().release("2020-01-01", statements), "v");
}

#[test]
fn a_day_is_read_if_it_has_only_one_meaning() {
    for day in ["2021/11/23", "23 Nov 2021", "23-Nov-2021", "\"November 23, 2021\""] {
        gives("", &format!("term,Created\na,{day}\n"), ":a dct:created '2021-11-23'^^xsd:date .");
    }
    for day in ["03/04/2020", "21/11/23", "23-Nov-21"] {
        refuses("", &format!("term,Created\na,{day}\n")).says("YYYY-MM-DD");
    }
}

#[test]
fn a_language_may_have_three_letters_and_a_translation_is_told_by_its_sibling() {
    let sheet = "term,label,L\na,Oar,eng\na,Riemen,ger\na,Riem,\"nld,af\"\n";
    gives(
        "columns.L = 'language'",
        sheet,
        ":a rdfs:label 'Oar'@en, 'Riemen'@de, 'Riem'@nl, 'Riem'@af .",
    );
    gives(
        "language = 'fi'\ncolumns = { Selite = 'definition', 'Selite SV' = 'definition', 'Known as' = 'skos:altLabel' }",
        "term,Selite,Selite SV,Known as\na,Airo,Åra,Mela\n",
        ":a rdfs:comment 'Airo'@fi, 'Åra'@sv ; skos:altLabel 'Mela'@fi .",
    );
}

#[test]
fn a_name_that_dcmi_does_not_define_is_refused_with_the_nearest() {
    let sheet = "term,label,dct:replacedby\na,A,b\n";
    refuses("", sheet).says("dcterms:isReplacedBy");
    refuses("columns.'*' = 'ignore'", sheet).says("dcterms:isReplacedBy");
    refuses("columns.Next = 'owl:sameas_'", "term,label,Next\na,A,b\n")
        .says("did you mean owl:sameAs?");
    let meant = "term,<http://purl.org/dc/terms/mine>\na,b\n";
    gives("", meant, ":a dct:mine 'b'@en .");
}

#[test]
fn a_parent_may_be_given_by_its_label_or_its_code() {
    let sheet = "term,label,Parent\nt1,Sail,\nt2,Jib,sail\nt3,Storm jib,Jib\n";
    refuses("", sheet).says("\"Jib\" is the label of t2").says("by = \"label\"");
    let by_label = "columns.Parent = { property = 'skos:broader', by = 'label' }";
    let linked = ":t1 rdfs:label 'Sail'@en . :t2 rdfs:label 'Jib'@en ; skos:broader :t1 .
        :t3 rdfs:label 'Storm jib'@en ; skos:broader :t2 .";
    gives(by_label, sheet, linked);
    gives(by_label, "term,label,Parent\nt1,Sail,Sial\n", ":t1 rdfs:label 'Sail'@en .")
        .says("warning undefined-term")
        .says("\"Sial\" in row 2");
    refuses(by_label, &format!("{sheet}t4,Jib,\n")).says("row 4").says("could mean t2, t4");
    refuses(by_label, &format!("{sheet}t4,Genoa,Jib; Sail\n")).says("separator");
    gives(
        "columns.Parent.by = 'skos:notation'",
        "term,Code,Parent\na,1,\nb,2,1\n",
        ":a skos:notation '1' . :b skos:notation '2' ; skos:broader :a .",
    );

    let registry = Registry::temp().settings(by_label);
    publish(&registry, "2020-01-01.csv", sheet, &[]).ok();
    assert_its_sheet_is_no_change(&registry, "v");
    publish(&registry, "2021-01-01.csv", "term,label,Parent\nt4,Genoa,Jib\n", &["--merge"]).ok();
    registry.export("plain").has(":t4 skos:broader :t2 .");
}

#[test]
fn a_column_may_name_the_collections_that_a_term_is_in() {
    let registry = Registry::temp().settings("constants.type = 'skos:Concept'");
    let sheet = "term,type,skos:prefLabel,^skos:member\na,,A,c\nb,,B,c\nc,skos:Collection,C,\n";
    let concepts =
        ":a a skos:Concept ; skos:prefLabel 'A'@en . :b a skos:Concept ; skos:prefLabel 'B'@en .";
    let collection = ":c a skos:Collection ; skos:prefLabel 'C'@en ; skos:member :a";
    publish(&registry, "2020-01-01.csv", sheet, &[]).ok();
    assert_says(&registry, &format!("{concepts} {collection}, :b ."));
    publish(&registry, "2020-02-01.csv", sheet, &[]).says("Nothing new").ok();
    assert_its_sheet_is_no_change(&registry, "v");

    publish(&registry, "2021-01-01.csv", "term,skos:prefLabel,^skos:member\nb,B,\n", &["--merge"])
        .ok();
    assert_says(&registry, &format!("{concepts} {collection} ."));
    refuses("", "term,label,^skos:member\na,A,nowhere\n").says("nowhere has no row");
}

#[test]
fn a_reason_for_deprecating_deprecates() {
    gives(
        "columns.Why = ['owl:deprecated', 'skos:historyNote']",
        "term,label,Why\na,A,Added in error.\nb,B,\n",
        ":a rdfs:label 'A'@en ; owl:deprecated true ; skos:historyNote 'Added in error.'@en . :b rdfs:label 'B'@en .",
    );
}
