//! Migrating Darwin Core Archives.

use super::registry;
use crate::harness::Run;
use crate::harness::files::{unzip, zip};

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
    let (registry, meta) = (registry(), &*descriptor(&["oldName"]));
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
