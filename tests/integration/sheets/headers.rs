//! Which row is the header, and what its columns mean.

use super::{gives, publish, refuses};
use crate::harness::Registry;

#[test]
fn everyday_headers_are_read_in_four_languages_and_their_reading_is_printed() {
    for (language, header) in [
        ("en", "Code,Preferred label*,Description,Synonym(s),Parent ID,Obsolete"),
        ("en", "URI,prefLabel,Definition,altLabel,Broader term,Retired"),
        ("de", "Kennung,Vorzugsbezeichnung,Beschreibung,Synonyme,Oberbegriff,Veraltet"),
        ("fr", "Identifiant,Libellé préféré,Définition,Synonymes,Terme générique,Déprécié"),
        ("es", "Código,Término preferido,Descripción,Sinónimos,Padre,Obsoleto"),
    ] {
        let statements = ":oar skos:prefLabel 'Oar'@L ; rdfs:comment 'A pole.'@L ; skos:altLabel 'sweep'@L ; skos:broader :gear ; owl:deprecated true .";
        gives(
            &format!("language = '{language}'"),
            &format!("{header}\noar,Oar,A pole.,sweep,gear,x\n"),
            &statements.replace("@L", &format!("@{language}")),
        )
        .says(&format!("as skos:altLabel ({language})"));
    }
}

#[test]
fn a_header_names_its_language_in_any_usual_way() {
    gives(
        "",
        "term,Label FR,Label (German),label_pt_BR,Spanish label,Label [it],Libellé (anglais)\noar,rame,Riemen,remo,palo,voga,oar\n",
        ":oar rdfs:label 'rame'@fr, 'Riemen'@de, 'remo'@pt-br, 'palo'@es, 'voga'@it, 'oar'@en .",
    );
    gives("", "term,Bezeichnung\noar,Riemen\n", ":oar rdfs:label 'Riemen'@en .")
        .says("language = \"de\"");
    refuses("", "term,Label,Libellé\noar,oar,rame\n").says("Libellé (fr)");
}

#[test]
fn a_header_may_depend_on_the_others() {
    gives(
        "",
        "ID,Term,Definition\nK1,Long oar,A pole.\n",
        ":K1 rdfs:label 'Long oar'@en ; rdfs:comment 'A pole.'@en .",
    )
    .says("\"ID\" as the terms' names");
    refuses("", "ID,Term,Definition\n1,longOar,A pole.\n").says("ID = \"dcterms:identifier\"");
    gives(
        "",
        "term,Code,Definition,Description\noar,007,Short.,Long.\n",
        ":oar skos:notation '007' ; rdfs:comment 'Short.'@en ; dct:description 'Long.'@en .",
    );
}

#[test]
fn an_unknown_header_gets_the_nearest_property() {
    refuses("", "term,Defintion,Date created,Language,Shelf\noar,a,b,c,d\n")
        .says("Defintion = \"definition\"")
        .says("\"Date created\" = \"dcterms:created\"")
        .says("Language = \"language\"")
        .says("Shelf = \"ignore\"");
}

#[test]
fn no_row_of_data_is_taken_for_the_header() {
    let rows = "crew,Crew,How many\nid,Label,Definition\nname,Name,What it is called\n";
    let statements = ":crew rdfs:label 'Crew'@en ; rdfs:comment 'How many'@en . :id rdfs:label 'Label'@en ; rdfs:comment 'Definition'@en . :name rdfs:label 'Name'@en ; rdfs:comment 'What it is called'@en .";
    gives("", &format!("Element,Label,Definition\n{rows}"), statements);
    refuses("", &format!("Slot,Label,Definition\n{rows}")).says("row 1").says("Slot = \"term\"");
    refuses("", &format!("Veld,Naam,Uitleg\n{rows}")).says("row 1").says("Veld = \"term\"");
    gives("columns = { Slot = 'term' }", &format!("Slot,Label,Definition\n{rows}"), statements);
}

#[test]
fn what_stands_above_the_header_is_passed_over() {
    for title in ["[DRAFT] Boats,,", "<Boats>,,", "{Boats},,"] {
        gives("", &format!("{title}\nterm,label\noar,Oar\n"), ":oar rdfs:label 'Oar'@en .");
    }
    gives("", "Owner,The club\nVersion,2\n\nterm,label\noar,Oar\n", ":oar rdfs:label 'Oar'@en .")
        .says("not read: row 1, row 2");
}

#[test]
fn level_columns_give_labels_and_parents() {
    let statements = ":g rdfs:label 'Gear'@en . :o rdfs:label 'Oar'@en ; skos:broader :g . :b rdfs:label 'Blade'@en ; skos:broader :o . :s rdfs:label 'Sail'@en ; skos:broader :g .";
    gives("", "ID,Level 1,Level 2,Level 3\ng,Gear,,\no,,Oar,\nb,,,Blade\ns,,Sail,\n", statements);
    gives(
        "columns = { A = 'level', B = 'level', C = 'level' }",
        "ID,A,B,C\nb,Gear,Oar,Blade\ng,Gear,,\no,Gear,Oar,\ns,Gear,Sail,\n",
        statements,
    );
    gives(
        "",
        "Level 1,Level 2\ngear,\n,oar\n",
        ":gear rdfs:label 'gear'@en . :oar rdfs:label 'oar'@en ; skos:broader :gear .",
    );
    refuses("", "Ebene 1,Ebene 2\nRowing gear,\n,Other\nSails,\n,Other\n")
        .says("row 2: \"Rowing gear\" has a space")
        .says("row 5: \"Other\" is also in row 3");
    refuses("", "ID,Level 1,Level 2,Level 3\no,Gear,Oar,\nb,Gear,,Blade\n")
        .says("row 2: it is under \"Gear\"")
        .says("row 3: it skips a level");
}

#[test]
fn a_folder_names_the_files_that_it_does_not_read() {
    let registry = Registry::temp();
    publish(&registry, "2020-01-01.csv", "term,label\noar,Oar\n", &[]).ok();
    registry.write("v/Boats, final.xlsx", "");
    registry.run(&["publish", "v"]).says("Boats, final.xlsx is passed over").ok();
    registry.write("v/vocabulary.toml", "namespace = „http://example.org/v/“\n");
    registry.fails(2, |r| r.run(&["publish", "v"])).says("curly quotation marks");
    std::fs::rename(registry.path("v/vocabulary.toml"), registry.path("v/vocabulary.toml.txt"))
        .unwrap();
    for path in [".", "v", "v/2020-01-01.csv"] {
        registry.fails(2, |r| r.run(&["publish", path])).says("vocabulary.toml.txt");
    }
}

#[test]
fn a_second_header_or_a_remark_is_no_term() {
    for rows in [
        "Kennung,Bezeichnung,Definition\noar,Oar,A pole.",
        "id,en,fr\noar,Oar,Rame",
        "required,required,optional\noar,Oar,A pole.",
        "oar,Oar,A pole.\n\nterm,definition,label\nsail,A cloth.,Sail",
    ] {
        refuses("", &format!("term,label,definition\n{rows}\n")).says("looks like a second header");
    }
    refuses("", "term,label\noar,Oar\nSource:,The club\n").says("looks like a remark");
    gives(
        "",
        "term,label\nid,ID\n\nAuthor,Kim\n",
        ":id rdfs:label 'ID'@en . :Author rdfs:label 'Kim'@en .",
    )
    .says("the rows from row 4");
    gives(
        "",
        "term,label,,Note\noar,Oar,,Legend\n",
        ":oar rdfs:label 'Oar'@en ; skos:note 'Legend'@en .",
    )
    .says("the columns from \"Note\"");
}

#[test]
fn a_country_is_not_taken_for_a_language_in_silence() {
    gives("", "term,Label (UK)\noar,Oar\n", ":oar rdfs:label 'Oar'@uk .")
        .says("which is Ukrainian");
    refuses("", "term,label_dk,German\noar,Åre,Riemen\n")
        .says("label_dk = \"label@da\"")
        .says("German = \"label@de\"");
    for cell in ["SP", "Span", "all", "NA"] {
        refuses("columns = { L = 'language' }", &format!("term,L,label\noar,{cell},Oar\n"))
            .says("not a language");
    }
    gives(
        "columns = { L = 'language' }",
        "term,L,label,L,definition\noar,de,Riemen,gsw,Ruder\n",
        ":oar rdfs:label 'Riemen'@de ; rdfs:comment 'Ruder'@gsw .",
    );
}
