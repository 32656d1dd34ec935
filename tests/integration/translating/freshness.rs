//! Which translations are out of date, and where that shows.

use super::{LAKE, counts, with_outdated};
use crate::harness::Registry;

#[test]
fn a_changed_source_text_puts_exactly_its_unchanged_translations_out_of_date() {
    let registry = Registry::temp().release("2020-01-01", LAKE);
    let changed =
        LAKE.replace("Still water", "Still fresh water").replace("Eau calme", "Eau douce");
    registry
        .publish("2020-02-01", &changed, &[])
        .says("outdated-translation (1)")
        .says("in Definition (de);")
        .ok();
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["1 1 2", "2 0 2"]);
    registry.run(&["check"]).says("in Definition (de);").ok();

    // It stays so through a release that is about something else, and ends when the source text is as it was.
    registry
        .publish("2020-03-01", &changed.replace("river", "stream"), &[])
        .never_says("outdated-translation")
        .ok();
    assert_eq!(counts(&registry, "de"), "1 1 2");
    registry.publish("2020-04-01", &LAKE.replace("Eau calme", "Eau douce"), &[]).ok();
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["2 0 2", "1 1 2"]);
}

#[test]
fn white_space_and_synonyms_put_nothing_out_of_date() {
    let registry = Registry::temp()
        .release("2020-01-01", &format!("{LAKE} :a skos:altLabel 'mere'@en, 'Weiher'@de ."));
    let changed = format!(
        "{} :a skos:altLabel 'pond'@en, 'Weiher'@de .",
        LAKE.replace("Still water", "Still  water")
    );
    registry.publish("2020-02-01", &changed, &[]).never_says("outdated-translation").ok();
    assert_eq!(counts(&registry, "de"), "2 0 2");
}

#[test]
fn a_translation_that_mints_no_version_is_judged_by_its_own_day() {
    let english = ":a skos:prefLabel 'lake'@en .";
    let registry = Registry::temp()
        .settings("versioned-languages = ['en']")
        .release("2020-01-01", english)
        .release("2020-02-01", ":a skos:prefLabel 'lake'@en, 'See'@de .")
        .release("2020-03-01", ":a skos:prefLabel 'large lake'@en, 'See'@de .")
        .release("2020-04-01", ":a skos:prefLabel 'large lake'@en, 'See'@de, 'grand lac'@fr .");
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["0 1 0", "1 0 0"]);
}

#[test]
fn the_pages_mark_an_out_of_date_text_and_count_it() {
    let registry = with_outdated();
    let server = registry.serve(&[]);
    let browser = server.browser();
    let term = |query: &str| browser.open(&format!("/vocabularies/v/terms/a?{query}"));
    assert_eq!(
        term("").texts("dd > div:has(.outdated)"),
        ["Stilles Wasser. may be out of date", "Eau calme. may be out of date"]
    );
    let german = term("lang=de");
    assert_eq!((german.texts(".lead .outdated").len(), german.texts("h1 .outdated").len()), (1, 0));
    term("at=2020-01-15").never_says("out of date");

    let coverage = "/vocabularies/v/translations";
    assert_eq!(browser.open(coverage).texts("tbody .number"), ["1", "1", "2", "1", "1", "2"]);
    browser
        .open(&format!("{coverage}?language=German"))
        .says("Up to date: 1. Out of date: 1. Missing: 2.")
        .says("Stilles Wasser.");
    browser.open(&format!("{coverage}?language=en")).status(400).says("choose another");
    server.get(coverage, "application/json").says("\"out_of_date\": 1");
    let sheet = server.get(&format!("{coverage}?language=de&format=csv"), "*/*").status(200);
    assert_eq!(sheet.header("Content-Disposition"), "attachment; filename=\"v-de.csv\"");
    assert_eq!(sheet.body, super::sheet(&registry, "de", &[]));
}

#[test]
fn an_amendment_of_a_source_text_puts_that_days_translation_out_of_date() {
    let registry = Registry::temp().release("2020-01-01", LAKE);
    let today = crate::harness::days_from_today(0);
    registry.publish(&today, ":b skos:prefLabel 'Fluss'@de .", &["--add"]).ok();
    registry.write("correction.ttl", crate::harness::turtle(":b skos:prefLabel 'brook'@en ."));
    registry
        .run(&["publish", "correction.ttl", "--vocabulary", "v", "--add", "--amend", "--yes"])
        .says("outdated-translation")
        .ok();
    assert_eq!(counts(&registry, "de"), "2 1 1");
}

#[test]
fn a_renamed_term_keeps_what_was_out_of_date_and_what_was_confirmed() {
    let registry = with_outdated();
    let german = super::sheet(&registry, "de", &[]);
    let french = super::sheet(&registry, "fr", &[]).replace("Eau calme.,", "Eau calme.,yes");
    super::send_back(&registry, "fr.csv", french, "2020-02-02").says("confirmation of 1").ok();
    let mut retired = String::new();
    for (date, old, new) in [("2020-03-01", ":a", ":lake"), ("2020-04-01", ":lake", ":mere")] {
        retired += &format!(
            "{old} skos:prefLabel 'lake'@en ; owl:deprecated true ; dct:isReplacedBy {new} ."
        );
        let renamed = LAKE.replace("Still water", "Still fresh water").replacen(":a", new, 1);
        registry.publish(date, &format!("{renamed} {retired}"), &[]).ok();
        assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["1 1 2", "2 0 2"]);
    }
    assert!(super::sheet(&registry, "de", &[]).contains("out of date,Still water."));

    let late = german.replace("Stilles Wasser.", "Stilles Süßwasser.");
    super::send_back(&registry, "de.csv", late, "2020-05-01")
        .says("skipped-row")
        .says("no longer in use")
        .ok();
}

#[test]
fn a_new_term_that_merges_two_keeps_what_was_out_of_date() {
    let registry = with_outdated();
    let merged = ":c skos:prefLabel 'lake'@en, 'See'@de ; skos:definition 'Still fresh water.'@en, 'Stilles Wasser.'@de .
        :a skos:prefLabel 'lake'@en ; owl:deprecated true ; dct:isReplacedBy :c .
        :b skos:prefLabel 'river'@en ; owl:deprecated true ; dct:isReplacedBy :c .";
    registry.publish("2020-03-01", merged, &[]).ok();
    assert_eq!(counts(&registry, "de"), "1 1 0");
}

#[test]
fn undoing_a_correction_brings_back_a_translation_that_is_out_of_date() {
    let reworded = LAKE.replace("Still water", "Still fresh water");
    let registry =
        with_outdated().release("2020-03-01", &reworded.replace("Stilles Wasser", "Süßwasser"));
    assert_eq!(counts(&registry, "de"), "2 0 2");
    registry.publish("2020-04-01", &reworded, &[]).ok();
    assert_eq!(counts(&registry, "de"), "1 1 2");
}
