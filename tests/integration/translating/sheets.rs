//! The translator's sheet, on its way out and back.

use super::{LAKE, counts, send_back, sheet, with_outdated};
use crate::harness::{Registry, xlsx};

fn confirming(sheet: &str) -> String {
    sheet.replace("Stilles Wasser.,", "Stilles Wasser.,yes")
}

#[test]
fn a_sheet_that_comes_back_untouched_changes_nothing() {
    let registry = with_outdated();
    for format in ["csv", "xlsx", "babelon"] {
        let file = format!("de.{}", format.replace("babelon", "tsv"));
        registry.save(
            &file,
            0,
            &["translations", "v", "--language", "de", "--format", format, "--all"],
        );
        registry
            .run(&["publish", &file, "--vocabulary", "v"])
            .says("unchanged")
            .never_says("confirmation")
            .ok();
    }
    assert_eq!(counts(&registry, "de"), "1 1 2");
}

#[test]
fn a_filled_sheet_adds_corrects_and_keeps_the_rest() {
    let registry = with_outdated();
    let filled = sheet(&registry, "de", &[])
        .replace("Stilles Wasser.,", "Stilles Süßwasser.,")
        .replace("river,,", "river,=Fluss,");
    send_back(&registry, "de.xlsx", xlsx(&filled), "2020-03-01").ok();
    let expected = LAKE
        .replace("Still water", "Still fresh water")
        .replace("Stilles Wasser", "Stilles Süßwasser");
    registry.export("plain").is(&format!("{expected} :b skos:prefLabel '=Fluss'@de ."));
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["3 0 1", "1 1 2"]);
    assert!(
        !sheet(&registry, "de", &["--all"]).contains(",=Fluss"),
        "a spreadsheet would run that cell"
    );
}

#[test]
fn a_confirmation_mints_nothing_survives_a_dump_and_ends_with_the_next_change() {
    let registry = with_outdated();
    let history = registry.export("history");
    send_back(&registry, "de.csv", confirming(&sheet(&registry, "de", &[])), "2020-03-01")
        .says("confirmation of 1 translation")
        .ok();
    registry.export("history").same_as(history);
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["2 0 2", "1 1 2"]);

    registry.run(&["dump", "copy"]).ok();
    let rebuilt = Registry::temp();
    rebuilt.run(&["publish", registry.path("copy").to_str().unwrap()]).ok();
    assert_eq!([counts(&rebuilt, "de"), counts(&rebuilt, "fr")], ["2 0 2", "1 1 2"]);

    registry.publish("2020-04-01", &LAKE.replace("Still water", "Any water"), &[]).ok();
    assert_eq!(counts(&registry, "de"), "1 1 2");
    assert!(sheet(&registry, "de", &[]).contains("out of date,Still fresh water."));
}

#[test]
fn a_row_whose_source_text_has_changed_again_is_noticed() {
    let registry = with_outdated();
    let filled = confirming(&sheet(&registry, "de", &[])).replace("river,,", "river,Fluss,");
    registry
        .publish(
            "2020-03-01",
            &LAKE.replace("Still water", "Any water").replace("river", "brook"),
            &[],
        )
        .ok();
    send_back(&registry, "de.csv", filled, "2020-04-01").says("outdated-translation").ok();
    registry.export("plain").has(":b skos:prefLabel 'Fluss'@de .");
    assert_eq!(counts(&registry, "de"), "1 2 1");
}

#[test]
fn a_row_never_replaces_a_translation_that_its_translator_has_not_seen() {
    let registry = with_outdated();
    let empty = sheet(&registry, "de", &[]);
    send_back(&registry, "ann.csv", empty.replace("river,,", "river,Fluss,"), "2020-03-01").ok();
    send_back(&registry, "ben.csv", empty.replace("river,,", "river,Strom,"), "2020-04-01")
        .says("published meanwhile")
        .ok();
    registry
        .export("plain")
        .has(":b skos:prefLabel 'Fluss'@de .")
        .lacks(":b skos:prefLabel 'Strom'@de .");
}

#[test]
fn a_bad_row_is_named_and_nothing_is_stored() {
    let registry = with_outdated();
    let filled = sheet(&registry, "de", &[])
        .replace("Stilles Wasser.,", "Stilles Wasser.,perhaps")
        .replace("river,,", "river,Fluss,");
    registry
        .fails(2, |registry| send_back(registry, "de.csv", &filled, "2020-03-01"))
        .says("row 2")
        .says("\"perhaps\" under confirm");
}

#[test]
fn a_damaged_header_is_named_and_one_that_is_only_retyped_is_read() {
    let registry = with_outdated();
    let filled = sheet(&registry, "de", &[]).replace("river,,", "river,Fluss,");
    for (old, new, cause) in [
        ("property,", "what,", "needs the column \"property\""),
        ("translation (de)", "translation", "names no language"),
        (",state,", ",translation (fr),", "is there twice"),
    ] {
        registry
            .fails(2, |registry| {
                send_back(registry, "de.csv", filled.replace(old, new), "2020-03-01")
            })
            .says(cause);
    }
    send_back(
        &registry,
        "de.csv",
        filled.replace("translation (de)", "Translation（DE）"),
        "2020-03-01",
    )
    .ok();
    assert_eq!(counts(&registry, "de"), "2 1 1");
}

#[test]
fn an_old_babelon_table_replaces_no_newer_translation_in_silence() {
    let registry = with_outdated();
    let old = sheet(&registry, "de", &["--format", "babelon", "--all"]);
    registry.publish("2020-03-01", ":a skos:prefLabel 'Binnensee'@de .", &["--add"]).ok();
    send_back(&registry, "de.tsv", &old, "2020-04-01").says("published meanwhile").ok();
    registry.export("plain").has(":a skos:prefLabel 'Binnensee'@de .");
    send_back(&registry, "de.tsv", old.replace("verbarium-key", "x"), "2020-04-01")
        .says("may be newer than the file, in row 2 (a)")
        .ok();
}

#[test]
fn a_corrected_label_stays_the_same_resource() {
    let labels = |german: &str| {
        format!(
            ":a a skos:Concept ; xl:prefLabel ex:en, ex:de . ex:en xl:literalForm 'apple'@en .
             ex:de xl:literalForm '{german}'@de ; dct:source 'A dictionary' ."
        )
    };
    let registry = Registry::temp().release("2020-01-01", &labels("Apfel"));
    send_back(
        &registry,
        "de.csv",
        sheet(&registry, "de", &["--all"]).replace("Apfel", "Holzapfel"),
        "2020-02-01",
    )
    .ok();
    registry.export("plain").is(&labels("Holzapfel"));
}

#[test]
fn a_property_is_missing_until_all_its_texts_are_translated() {
    let registry =
        Registry::temp().release("2020-01-01", ":a skos:note 'One.'@en, 'Another.'@en .");
    let filled = sheet(&registry, "de", &[]).replace("One.,", "One.,Eine.");
    send_back(&registry, "de.csv", filled, "2020-02-01")
        .says("only some of a property's texts")
        .ok();
    assert_eq!(counts(&registry, "de"), "0 0 1");
    let overwritten = sheet(&registry, "de", &[]).replace("Eine.", "Eins.");
    send_back(&registry, "de.csv", overwritten, "2020-02-02").says("it replaces \"Eine.\"").ok();
    send_back(
        &registry,
        "de.csv",
        sheet(&registry, "de", &[]).replace("Another.,", "Another.,Noch eine."),
        "2020-03-01",
    )
    .ok();
    assert_eq!(counts(&registry, "de"), "1 0 0");
}

#[test]
fn each_of_several_texts_keeps_its_row_and_needs_its_own_answer() {
    let notes = ":a skos:note 'Note A'@en, 'Note B'@en, 'Note C'@en, 'Notiz A'@de, 'Notiz B'@de, 'Notiz C'@de .";
    let changed = notes.replace("Note B", "Note B2");
    let registry = Registry::temp().release("2020-01-01", notes).release("2020-02-01", &changed);
    let given = sheet(&registry, "de", &[]);
    assert!(given.contains("Note B2,Notiz B,") && given.contains("Note C,Notiz C,"), "{given}");

    let beside = given.replace("Notiz A,", "Notiz A,yes");
    send_back(&registry, "de.csv", beside, "2020-03-01").says("outdated-translation").ok();
    assert_eq!(counts(&registry, "de"), "0 1 0");
    let babelon =
        sheet(&registry, "de", &["--format", "babelon"]).replacen("CANDIDATE", "OFFICIAL", 1);
    send_back(&registry, "de.tsv", babelon, "2020-03-01").ok();
    assert_eq!(counts(&registry, "de"), "0 1 0");

    let emptied =
        given.replace("Notiz A,", ",").replace("Notiz C,", ",").replace("Notiz B,", "Notiz B2,");
    send_back(&registry, "de.csv", emptied, "2020-03-01").ok();
    registry.export("plain").is(&changed.replace("Notiz B", "Notiz B2"));
    assert_eq!(counts(&registry, "de"), "1 0 0");
}

#[test]
fn a_changed_text_stays_marked_while_another_is_corrected_or_removed() {
    let notes = ":a skos:note 'A is red'@en, 'B is yellow'@en, 'A ist rot'@de, 'B ist gelb'@de .";
    let changed = notes.replace("red", "dark green").replace("yellow", "brown");
    let registry = Registry::temp().release("2020-01-01", notes).release("2020-02-01", &changed);
    let corrected = sheet(&registry, "de", &[]).replace("A ist rot", "A ist dunkelgrün");
    assert!(corrected.contains("A is dark green,A ist dunkelgrün,"), "{corrected}");
    send_back(&registry, "de.csv", corrected, "2020-03-01").says("outdated-translation").ok();
    let next = sheet(&registry, "de", &[]);
    assert!(next.contains("B is yellow") && !next.contains("A is red"), "{next}");

    // The translation that is left over stands beside the text that has stayed.
    let notes =
        ":a skos:note 'Birds fly'@en, 'Dogs bark'@en, 'Vögel fliegen'@de, 'Hunde bellen'@de .";
    let fewer = notes.replace("'Birds fly'@en,", "");
    let registry = Registry::temp().release("2020-01-01", notes).release("2020-02-01", &fewer);
    let emptied = sheet(&registry, "de", &[]).replace("Vögel fliegen", "");
    send_back(&registry, "de.csv", emptied, "2020-03-01").ok();
    registry.export("plain").is(&fewer.replace("'Vögel fliegen'@de,", ""));
}
