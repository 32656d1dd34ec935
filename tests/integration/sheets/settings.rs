//! The settings that say how a sheet is read.

use super::{assert_its_sheet_is_no_change, assert_says, gives, publish, refuses};
use crate::harness::Registry;

#[test]
fn a_separator_parts_the_values_of_a_cell() {
    gives(
        "[columns]\nSynonyms = { separator = ['|', ','] }\nKin = { property = 'skos:related', separator = \"\\n\" }",
        "term,Synonyms,Synonyms (de),Kin\noar,\"sweep (long, heavy) | scull,\",Riemen|Skull,\"sail (Sail)\nobo:A_1\"\n",
        ":oar skos:altLabel 'sweep (long, heavy)'@en, 'scull'@en, 'Riemen'@de, 'Skull'@de ; skos:related :sail, obo:A_1 .",
    );
    refuses("columns = { Kin = { separator = '' } }", "term,label\noar,Oar\n").says("columns.Kin");
}

#[test]
fn a_column_can_feed_several_properties() {
    for setting in
        ["['rdfs:label', 'skos:prefLabel']", "{ property = ['rdfs:label', 'skos:prefLabel'] }"]
    {
        let registry = Registry::temp()
            .settings(&format!("[columns]\nlabel = {setting}"))
            .release("2020-01-01", ":oar rdfs:label 'oar'@en ; skos:prefLabel 'oar'@en ; ex:p 1 .");
        publish(&registry, "2020-02-01.csv", "term,label,label_fr\noar,Oar,Rame\n", &["--merge"])
            .ok();
        assert_says(
            &registry,
            ":oar rdfs:label 'Oar'@en, 'Rame'@fr ; skos:prefLabel 'Oar'@en, 'Rame'@fr ; ex:p 1 .",
        );
    }
}

#[test]
fn a_language_column_gives_the_language_of_its_row() {
    let settings = "columns = { Language = 'language' }";
    gives(
        settings,
        "term,Language,label,label@la,skos:notation\noar,,Oar,remus,1\noar,de,Riemen,,\noar,French,Rame,,\n",
        ":oar rdfs:label 'Oar'@en, 'Riemen'@de, 'Rame'@fr, 'remus'@la ; skos:notation '1' .",
    );
    refuses(settings, "term,Language,label\noar,Klingon,Oar\n")
        .says("row 2")
        .says("not a language");
}

#[test]
fn constants_and_the_lists_own_statements_come_from_the_settings() {
    let settings = |title: &str| {
        format!(
            "title = '{title}'\ndescription = 'For rowers.'\nlicense = 'http://elsewhere.example/free'\n\
             [columns]\nSynonyms = {{ separator = '|' }}\n[constants]\ntype = 'Concept'\n'skos:inScheme' = 'http://example.org/v/'\n'skos:note@fr' = ['un', 'deux']"
        )
    };
    let registry = Registry::temp().settings(&settings("Boats"));
    registry.write("v/2020-01-01.csv", "term,label\noar,Oar\n");
    registry.run(&["publish", "v", "--lock"]).ok();
    let registry = registry.settings(&settings("Gear"));
    registry.write("v/2020-02-01.csv", "term,label,Synonyms\noar,Oar,sweep|scull\n");
    registry.run(&["publish", "v", "--lock"]).ok();
    let statements = ": a skos:ConceptScheme ; dct:title 'Gear'@en ; dct:description 'For rowers.'@en ; dct:license ex:free .
        :oar a skos:Concept ; skos:prefLabel 'Oar'@en ; skos:altLabel 'sweep'@en, 'scull'@en ; skos:inScheme : ; skos:note 'un'@fr, 'deux'@fr .";
    assert_says(&registry, statements);
    assert_its_sheet_is_no_change(&registry, "v");

    // The lock alone remembers how each release was read.
    let registry = registry.settings("");
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
    registry.run(&["publish", "v"]).says("Rebuilt the locked releases").ok();
    assert_says(&registry, statements);
    refuses("constants = { shelf = '3' }", "term,label\noar,Oar\n").says("constants.shelf");
}
