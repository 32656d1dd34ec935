//! Migrating CSV and TSV.

use super::{registry, with_ontology};
use crate::harness::files::gzip;

#[test]
fn headers_are_replaced_in_the_form_that_they_have() {
    let registry = registry();
    for (old, new) in [
        ("oldName", "newName"),
        ("v:oldName", "v:newName"),
        ("http://example.org/v/oldName", "http://example.org/v/newName"),
        ("https://example.org/v/middleName", "https://example.org/v/newName"),
        ("\" oldName \"", "\" newName \""),
        ("webPage", "ex:page"),
        ("v.oldName", "v.newName"),
        (" Navn på art [v:oldName]", " Navn på art [v:newName]"),
        ("v_oldName", "v_newName"),
        ("oldName (optional)", "newName (optional)"),
        ("\" oldName*\n[free text]\"", "\" newName*\n[free text]\""),
        ("oldName（任意）", "newName（任意）"),
        ("* oldName", "* newName"),
        ("finds.oldName", "finds.newName"),
        ("oldName (if any) or number", "oldName (if any) or number"),
    ] {
        let table = |header| format!("id,{header},stays\n1,oldName is a word here,x\n");
        registry.mends("a.csv", &table(old), &table(new)).ok();
    }
}

#[test]
fn headers_in_another_style_are_recognised_but_one_such_header_is_only_reported() {
    let registry = registry();
    for [stays, old, length] in [
        ["stays", "oldname", "bodylength"],
        ["STAYS", "OLD_NAME", "BODY_LENGTH"],
        ["Stays", "Old name", "Body length"],
    ] {
        let table = |header| format!("{stays},{header},{length}\n");
        registry.mends("a.csv", &table(old), &table("newName")).says("in case or spacing").ok();
    }
    let table = "bodyLength,bodyMass,start_day\n";
    registry.mends("a.csv", table, table).says("Near names: v:startDay");
    registry
        .mends("a.csv", "Old name (text),Body mass (g)\n", "newName (text),Body mass (g)\n")
        .ok();
    registry.mends("a.csv", "START_DAY,webPage\n", "eventDay,ex:page\n").ok();
    for table in ["bodyLength,oldName,New name\n", "bodyLength,oldName*,newName (text)\n"] {
        registry.mends("a.csv", table, table).says("two columns would have the same term");
    }
}

#[test]
fn a_file_keeps_its_encoding_separator_quoting_and_line_ends() {
    let registry = registry();
    let text =
        |name| format!("sep=;\r\n\"id\";\"{name}\";stays\r\n1;\"Ærø \"\"x\"\"\n\";3,5\r\n\r\n2;;é");
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        assert_eq!(registry.mend("a.csv", encode(&text("oldName"))).1, encode(&text("newName")));
    }
    registry
        .mends("a.txt", "stays\toldName\r5\" long\tx\r", "stays\tnewName\r5\" long\tx\r")
        .says("(TSV)");
    let packed = registry.mend("a.csv.gz", gzip(b"stays,oldName\n")).1;
    let unpacked = std::io::read_to_string(flate2::read::GzDecoder::new(&packed[..]));
    assert_eq!(unpacked.unwrap(), "stays,newName\n");
}

#[test]
fn obo_ids_are_replaced_alone_and_in_lists_but_not_in_sentences() {
    let old = "id,part,note\n1,BOAT:0000002,\n2,BOAT_0000009,We once used BOAT:0000002 for this.\n\
               3,BOAT:0000001|BOAT:0000004,\n4,mast [BOAT:0000002],\n5,http://purl.obolibrary.org/obo/BOAT_0000009,\n";
    let new = "id,part,note\n1,BOAT:0000003,\n2,BOAT_0000001,We once used BOAT:0000002 for this.\n\
               3,BOAT:0000001|SEA:0000001,\n4,mast [BOAT:0000003],\n5,http://purl.obolibrary.org/obo/BOAT_0000001,\n";
    with_ontology(registry())
        .mends("a.csv", old, new)
        .says("BOAT:0000002 is mentioned in text in 1 place, first at row 3, column 3 (note)")
        .ok();
}

#[test]
fn joined_ids_are_replaced_but_those_in_an_address_or_a_path_only_get_a_note() {
    let registry = with_ontology(registry());
    let table = |id: &str| {
        let cells = ["@^v:stays(@)", "@+BOAT:0000001", "BOAT:0000001/@", "size=@", "@."];
        format!("id,part\n{}", cells.map(|cell| format!("1,{}\n", cell.replace('@', id))).concat())
    };
    registry.mends("a.csv", &table("BOAT:0000002"), &table("BOAT:0000003")).ok();

    let table = "id,link\n1,https://example.com/BOAT:0000002\n2,pictures/BOAT_0000002/a.png\n\
                 3,https://example.com/?iri=http%3A%2F%2Fpurl.obolibrary.org%2Fobo%2FBOAT_0000002\n";
    registry
        .mends("a.csv", table, table)
        .says("BOAT:0000002 is mentioned in text in 3 places")
        .ok();
    let unknown =
        "id,part\n1,http://purl.obolibrary.org/obo/BOAT_0000077\n2,BOAT:0000001+BOAT:0000077\n";
    registry.mends("a.csv", unknown, unknown).says("\"0000077\" in boat: used 2 times");
}

#[test]
fn the_terms_may_stand_in_a_row_below_headings_for_people() {
    let registry = registry();
    let table = |name| format!("Animal,Weight,Seen\n{name},bodyMass,stays\n1,2,3\n");
    registry.mends("a.csv", &table("oldName"), &table("newName")).says("in row 2").ok();
    let data = |name| format!("from,to\n{name},newName\nstays,colour\n");
    registry.mends("a.csv", &data("oldName"), &data("newName")).never_says("The headers").ok();
}

#[test]
fn stray_quotation_marks_in_tsv_hide_no_rows_and_r_may_separate_with_spaces() {
    let registry = registry();
    let stray =
        |name| format!("id\tplace\tpart\n1\t\"Old mill\tv:{name}\n2\t\tv:{name}\n3\tdepth 5\"\t\n");
    registry.mends("a.tsv", &stray("oldName"), &stray("newName")).ok();
    let quoted = |name| format!("\"id\"\t\"{name}\"\n1\t\"two\n\tindented\tlines\"\n");
    registry.mends("a.tsv", &quoted("oldName"), &quoted("newName")).ok();
    let spaced = |name| format!("\"stays\" \"{name}\"\n\"a, b\" NA\n");
    registry.mends("a.txt", &spaced("oldName"), &spaced("newName")).ok();
}

#[test]
fn bare_values_count_only_in_a_column_that_is_mostly_names() {
    let table = |name| {
        format!("id,field,remark\n1,{name},oldName\n2,stays,windy\n3,colour,calm\n4,NA,wet\n")
    };
    let run = registry().mends("a.csv", &table("oldName"), &table("newName"));
    run.says("The values of column 2 (field) were read as names of v.").never_says("(remark)").ok();
}

#[test]
fn a_long_column_is_judged_by_all_of_its_length() {
    let registry = registry();
    let words = "1,windy\n".repeat(25_000);
    let table =
        |name: &str, rows| format!("id,field\n{words}{}", format!("2,{name}\n").repeat(rows));
    registry.mends("a.csv", &table("oldName", 25_001), &table("newName", 25_001));
    registry.mends("a.csv", &table("oldName", 25_000), &table("oldName", 25_000)).ok();
    let sparse = |name| format!("id,field\n{}2,{name}\n", "1,\n".repeat(25_000));
    registry.mends("a.csv", &sparse("oldName"), &sparse("newName")).ok();
}

#[test]
fn terms_without_one_successor_are_left_and_two_columns_never_become_one() {
    let registry = registry();
    let table = "bodySize,goneAway,startDay,endDay,oldName,newName\n1,2,3,4,5,6\n";
    let run = registry.mends("a.csv", table, table).says("0 uses replaced and 5 left");
    let run = run.says("it has no successor").says("Its maintainer suggests v:stays");
    assert_eq!(
        run.says("can choose its successor").says("two columns would have the same term").code,
        1
    );
    registry.mends("a.csv", "stays,startDay\n", "stays,eventDay\n").ok();
    let with_units = "v:startDay (UTC),v:endDay (UTC)\n";
    registry.mends("a.csv", with_units, with_units).says("two columns would have the same term");
    // A packed file is read twice, and what a value became must not carry over to its header.
    let packed = registry.mend("a.csv.gz", gzip(b"v:oldName,v:newName\nv:oldName,1\n")).1;
    let unpacked = std::io::read_to_string(flate2::read::GzDecoder::new(&packed[..]));
    assert_eq!(unpacked.unwrap(), "v:oldName,v:newName\nv:newName,1\n");
}

#[test]
fn a_bad_file_or_output_is_refused_and_nothing_is_written() {
    let registry = registry();
    let (run, mended) = registry.mend("a.csv", "stays,oldName\n1,2\n3,\"open\n4,5\n");
    run.says("row 3").says("quotation mark").refused(2);
    assert!(mended.is_empty());
    registry.check_data("a.pdf", "%PDF-1.4", &[]).says("it is not text").refused(2);
    for (output, cause) in [
        ("./a.csv", "is the input"),
        ("verbarium.db", "is the registry"),
        ("none/b.csv", "its folder does not exist"),
        ("b.xlsx", "keeps the format"),
    ] {
        registry
            .check_data("a.csv", "stays,oldName\n", &["--output", output])
            .says(cause)
            .refused(2);
    }
    let mut files =
        std::fs::read_dir(registry.path("")).unwrap().map(|file| file.unwrap().file_name());
    assert!(!files.any(|name| name.to_string_lossy().contains("partial") || name == "b.xlsx"));
}

#[test]
fn a_table_of_replacements_is_pointed_out() {
    const NOTE: &str = "terms in column 1 (from) stand beside their successors";
    let registry = registry();
    let mapping = "from,to\nv:oldName,v:newName\nv:endDay,v:eventDay\n";
    registry.check_data("a.csv", mapping, &[]).says(NOTE);
    registry.check_data("a.csv", mapping.replace("v:", ""), &[]).says(NOTE);
    registry.check_data("a.csv", mapping, &["--ignore-column", "from"]).never_says(NOTE).ok();
    registry.check_data("a.csv", mapping.replace("eventDay", "stays"), &[]).never_says(NOTE);
}

#[test]
fn an_id_may_have_a_space_before_its_number() {
    let old = "BOAT: 0000002\nBOAT: 0000004\n";
    let new = "BOAT: 0000003\nSEA: 0000001\n";
    with_ontology(registry()).mends("a.csv", &format!("part\n{old}"), &format!("part\n{new}")).ok();
}

#[test]
fn only_the_name_changes_in_a_header_with_signs_or_several_lines() {
    let registry = registry();
    for header in [
        "'NAME'",
        "[NAME]",
        "NAME %",
        "v:NAME*",
        "\"\"\"NAME\"\"\"",
        "\"NAME\nWhat it is called\"",
        "\"Nom\r\nNAME *\"",
    ] {
        let table = |name| format!("eventDay,{}\n1,2\n", header.replace("NAME", name));
        registry.mends("a.csv", &table("oldName"), &table("newName")).ok();
    }
    registry.mends("a.csv", "event_day,old_name %\n1,2\n", "event_day,newName %\n1,2\n").ok();
    let both = "oldName,\"newName\nIn full\"\n1,2\n";
    registry.mends("a.csv", both, both).says("two columns would have the same term");
}

#[test]
fn a_deprecated_name_that_may_be_a_header_but_is_passed_over_gets_a_note() {
    let registry = registry();
    let rows = "1,2,3\n".repeat(3);
    for (table, note) in [
        (format!("stays,colour,eventDay\n{rows}\noldName,size\n1,2\n"), "Row 6 has the"),
        (format!("oldName,Event,,\n,eventDay,stays,colour\n0,{rows}"), "Row 1 has the"),
        (format!("stays,colour,Tag (oldName)\n{rows}"), "\"Tag (oldName)\" has the"),
    ] {
        registry
            .mends("a.csv", &table, &table)
            .says(&format!("{note} deprecated name \"oldName\""));
    }
}

#[test]
fn a_word_that_names_a_class_stays_among_restyled_names_of_properties() {
    let terms = ":eventDay a rdf:Property . :bodyMass a rdf:Property . :Find a rdfs:Class .
        :Sample a rdfs:Class ; owl:deprecated true ; dct:isReplacedBy :Find .";
    let registry = crate::harness::Registry::temp().release("2020-01-01", terms);
    let table = "Sample,Event Day,Body Mass\n1,2,3\n";
    registry.mends("a.csv", table, table).says("was taken for an ordinary word");
    registry.check_data("a.csv", table, &["--vocabulary", "v"]).says("1 is deprecated");
}

#[test]
fn a_doubtful_header_and_a_column_of_names_in_another_case_get_notes() {
    let registry = registry();
    registry
        .check_data("a.csv", "oldName,assay,tissue\n1,2,3\n", &[])
        .says("If \"oldName\" is the file's own word, or a field of another standard");
    registry
        .check_data("a.csv", "field\noldname\neventday\nbody_mass\n", &[])
        .says("The values in column 1 (field) are like names of terms");
}
