//! Migrating Darwin Core Archives.

use super::registry;
use crate::harness::files::{unzip, zip};
use crate::harness::{Registry, Run};
use std::io::{Cursor, Read, Write};

/// A descriptor whose core has these terms of `v` as its columns from 1 on.
fn descriptor(names: &[&str]) -> String {
    let field =
        |(at, name)| format!("\n  <field index='{}' term='http://example.org/v/{name}'/>", at + 1);
    let fields = String::from_iter(names.iter().enumerate().map(field));
    format!(
        "<archive xmlns='http://rs.tdwg.org/dwc/text/'><!-- http://example.org/v/oldName -->\n\
         <core rowType='http://example.org/v/stays' fieldsTerminatedBy='\\t' fieldsEnclosedBy='' ignoreHeaderLines='1'>\
         <files><location>data.txt</location></files><id index='0'/>{fields}</core></archive>"
    )
}

#[test]
fn the_descriptor_and_the_values_are_mended_and_the_rest_is_kept() {
    let archive = |name: &str| {
        let data = format!("id\toldName\tcolour\n1\t\"x\tv:{name}\n");
        zip(&[
            ("a/eml.xml", "<eml>v:oldName</eml>"),
            ("a/meta.xml", &descriptor(&[name, "colour"])),
            ("a/data.txt", &data),
        ])
    };
    let registry = registry();
    let (run, mended) = registry.mend("a.zip", archive("oldName"));
    run.says("used 2 times, first at a/meta.xml, line 3")
        .says("header lines of the data files stay")
        .ok();
    assert_eq!(unzip(&mended), unzip(&archive("newName")));
    assert_eq!(registry.mend("a.zip", archive("newName")).1, archive("newName"));
    registry.mends("meta.xml", &descriptor(&["oldName"]), &descriptor(&["newName"])).ok();
    let twins = descriptor(&["startDay", "endDay"]);
    registry.mends("meta.xml", &twins, &twins).says("two columns would have the same term");
    let mended = registry.mend("b.zip", zip(&[("data.csv", "stays,oldName\n")])).1;
    assert_eq!(unzip(&mended)[0].1, "stays,newName\n");
}

#[test]
fn an_archive_that_is_unsafe_or_malformed_is_refused() {
    let registry = registry();
    let meta = &*descriptor(&["oldName"]);
    let whole = zip(&[("meta.xml", meta), ("data.txt", "")]);
    for (archive, cause) in [
        (zip(&[("meta.xml", meta), ("../data.txt", "")]), "\"../data.txt\" has a path that leaves"),
        (zip(&[("meta.xml", meta), ("/tmp/data.txt", "")]), "has a path that leaves"),
        (zip(&[("meta.xml", meta), ("a\\..\\..\\data.txt", "")]), "has a path that leaves"),
        (
            zip(&[("meta.xml", meta)]),
            "names the data file \"data.txt\", which the archive does not have",
        ),
        (zip(&[("meta.xml", &meta.replace("</core>", "\n</cor>"))]), "meta.xml, line 4"),
        (zip(&[("a.csv", ""), ("b.csv", "")]), "no Darwin Core Archive"),
        (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
    ] {
        let (run, mended) = registry.mend("a.zip", archive);
        run.says(cause).refused(2);
        assert!(mended.is_empty());
    }
    registry.write("a.zip", zip(&[("meta.xml", meta), ("data.txt", &"\n".repeat(2 << 20))]));
    let mut command = registry.command(&["migrate", "a.zip"]);
    command.env("VERBARIUM_MAX_FILE_BYTES", "1000000");
    Run::of(command, "")
        .says("data.txt")
        .says("unpacked, it is over the limit of 1000000")
        .refused(2);
}

/// Migrates an archive of one file, and returns the run with that file as it is afterwards.
fn mend_data(registry: &Registry, attributes: &str, location: &str, data: &[u8]) -> (Run, Vec<u8>) {
    let meta = format!(
        "<archive><core rowType='http://example.org/v/stays' {attributes}>\
         <files><location>{location}</location></files></core></archive>"
    );
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("meta.xml", meta.as_bytes()), ("a&b.txt", data)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    let (run, mended) = registry.mend("a.zip", archive.finish().unwrap().into_inner());
    let mut mended =
        zip::ZipArchive::new(Cursor::new(mended)).unwrap_or_else(|_| panic!("{run:?}"));
    let mut data = Vec::new();
    mended.by_index(1).unwrap().read_to_end(&mut data).unwrap();
    (run, data)
}

#[test]
fn a_location_is_read_as_xml_reads_text() {
    let registry = registry();
    for location in ["a&amp;b.txt", "\n <![CDATA[a&b.txt]]> ", "a&#38;<!-- the data -->b.txt"] {
        assert_eq!(mend_data(&registry, "", location, b"1,v:oldName").1, b"1,v:newName");
    }
}

#[test]
fn the_stated_end_of_a_line_is_obeyed() {
    let registry = registry();
    for (stated, end) in [("|", "|"), ("@@\\n", "@@\n"), ("\\r\\n", "\n"), ("&#13;", "\r")] {
        let attributes = format!("linesTerminatedBy='{stated}' ignoreHeaderLines='1'");
        let data = |term| format!("id,v:oldName{end}\"1{end}\",{term}{end}2@,\"{term}\"{end}");
        let (run, mended) =
            mend_data(&registry, &attributes, "a&amp;b.txt", data("v:oldName").as_bytes());
        run.says("used 2 times, first at a&b.txt, row 2, column 2").ok();
        assert_eq!(String::from_utf8(mended).unwrap(), data("v:newName"));
    }
}

#[test]
fn the_stated_encoding_is_obeyed() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ":ore owl:deprecated true; dct:isReplacedBy :øre . :øre rdfs:label 'a' .
         :oeil owl:deprecated true; dct:isReplacedBy :œil . :œil rdfs:label 'b' .",
    );
    let cases: [(&str, &[u8], &str); 5] = [
        ("ISO-8859-1", b"v:\xf8re,v:oeil", "cannot hold its successor"),
        ("ISO_8859_15", b"v:\xf8re,v:\xbdil", "2 uses replaced"),
        ("Cp1252", b"v:\xf8re,v:\x9cil", "2 uses replaced"),
        ("US-ASCII", b"v:ore,v:oeil", "cannot hold its successor"),
        ("EBCDIC", b"v:ore,v:oeil", "were not checked: its encoding \"EBCDIC\" is not known"),
    ];
    for (label, expected, words) in cases {
        let (run, mended) =
            mend_data(&registry, &format!("encoding='{label}'"), "a&amp;b.txt", b"v:ore,v:oeil");
        run.says(words);
        assert_eq!(mended, expected, "{label}");
    }
}

#[test]
fn the_files_beside_the_only_table_of_a_zip_file_are_named_as_unchecked() {
    let files = [("finds.csv", "stays,eventDay\n1,2\n"), ("more.xml", "<a/>")];
    registry()
        .check_data("a.zip", crate::harness::files::zip(&files), &[])
        .says("only its table \"finds.csv\" was checked, and not \"more.xml\"");
}
