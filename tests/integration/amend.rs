//! `publish --amend`.

use crate::harness::{NS, Registry, Run, days_from_today, turtle};

const FIRST: &str = ":a rdfs:label 'A' . :b rdfs:label 'B' ; skos:inScheme : . :c rdfs:label 'C' .";
const MISTAKEN: &str = ":a rdfs:label 'Aa' . :b rdfs:label 'Bx' ; skos:inScheme : . :c rdfs:label 'C' . :typo rdfs:label 'T' .";
const MENDED: &str =
    ":a rdfs:label 'Aa' . :b rdfs:label 'B' ; skos:inScheme : . :c rdfs:label 'Cc' .";

fn everything(registry: &Registry) -> [String; 3] {
    registry.run(&["check"]).ok();
    [
        registry.run(&["export", "v", "--view", "history"]).ok(),
        registry.run(&["changes", "v", "--from", "1999", "--format", "changeset"]).ok(),
        registry.run(&["changes", "v", "--from", "1999", "--format", "rdf-patch"]).ok(),
    ]
}

/// Amends with a file that is in no folder.
fn amend(registry: &Registry, statements: &str, flags: &[&str]) -> Run {
    registry.write("fix.ttl", turtle(statements));
    registry.run(&[&["publish", "fix.ttl", "--vocabulary", "v", "--amend"], flags].concat())
}

#[test]
fn an_amended_history_is_the_one_that_the_mended_file_would_have_given() {
    for (earlier, offset) in [(0, 0), (1, -1), (2, 1)] {
        let date = &days_from_today(offset);
        let start = || {
            (0..earlier).fold(Registry::temp(), |registry, n| {
                registry.release(&format!("202{n}-01-01"), &format!("{FIRST} :c ex:p {n} ."))
            })
        };
        let expected = everything(&start().release(date, MENDED));
        let by_file = start().release(date, MISTAKEN);
        let by_folder = start().release(date, MISTAKEN);
        amend(&by_file, MENDED, &["--yes"]).says(&format!("Amended the release of {date}.")).ok();
        by_folder.write(&format!("v/{date}.ttl"), turtle(MENDED));
        by_folder.fails(1, |registry| registry.run(&["publish", "v"])).says("add --amend");
        by_folder.run(&["publish", "v", "--amend", "--yes"]).ok();
        assert_eq!([everything(&by_file), everything(&by_folder)], [expected.clone(), expected]);
    }
}

#[test]
fn it_names_the_iris_that_go_and_asks_first() {
    let today = days_from_today(0);
    let registry = Registry::temp().release("2020-01-01", FIRST).release(&today, MISTAKEN);
    registry
        .fails(1, |registry| amend(registry, MENDED, &[]))
        .says("5 IRIs stop resolving")
        .says("give --yes");
    let report =
        registry.fails(0, |registry| amend(registry, MENDED, &["--dry-run", "--json"])).json();
    let gone = report["amended"]["gone"]
        .as_array()
        .unwrap()
        .iter()
        .map(|iri| iri.as_str().unwrap().replace(NS, ""));
    let terms: Vec<String> = gone.filter(|iri| !iri.contains("/changes/")).collect();
    assert_eq!(terms, [format!("b-{today}"), "typo".to_owned(), format!("typo-{today}")]);
}

#[test]
fn a_file_of_changes_keeps_the_rest_of_the_release_and_its_reason() {
    let registry = Registry::temp().release("2020-01-01", FIRST);
    let today = days_from_today(0);
    registry.publish(&today, MISTAKEN, &["--reason", "Spring"]).ok();
    amend(&registry, ":typo rdfs:label 'Typo' .", &["--merge", "--yes"])
        .says("keeps all of its IRIs")
        .ok();
    registry.export("plain").is(&MISTAKEN.replace("'T'", "'Typo'"));
    registry.run(&["query", "who-changed", "--param", "term=a"]).says("Spring");
}

#[test]
fn it_is_refused_with_the_reason_and_stores_nothing() {
    let today = days_from_today(0);
    let refused = |registry: &Registry, statements, flags: &[&str]| {
        registry.fails(1, |registry| amend(registry, statements, &[flags, &["--yes"]].concat()))
    };
    refused(&Registry::temp().release(&days_from_today(-2), FIRST), MENDED, &[])
        .says("more than a day old");
    let registry = Registry::temp().release("2020-01-01", FIRST).release(&today, MISTAKEN);
    refused(&registry, FIRST, &[]).says("nothing would be left").says("verbarium withdraw v");
    refused(&registry, MENDED, &["--date", "2020-01-01"]).says("the file is dated 2020-01-01");
    refused(&registry, ":a rdfs:label 'A' .", &[]).says("term-removed");
    registry.fails(0, |registry| amend(registry, MISTAKEN, &["--yes"])).says("Nothing new");

    registry.run(&["publish", "v", "--lock"]).ok();
    refused(&registry, MENDED, &[]).says("lock holds it");
    registry
        .fails(1, |registry| registry.run(&["publish", "v", "--amend", "--yes"]))
        .says("lock holds it");
}

#[test]
fn a_group_keeps_its_version_and_a_borrower_keeps_what_it_holds() {
    let today = days_from_today(0);
    let registry = Registry::temp().release("2020-01-01", FIRST).release(&today, MISTAKEN);
    registry.write("g/vocabulary.toml", "parts = ['v']\niri = 'http://example.org/g/'");
    registry.write(
        "p/vocabulary.toml",
        format!("borrows = 'v'\nnamespace = '{NS}'\niri = 'http://example.org/p/'"),
    );
    registry.write(&format!("p/{today}.csv"), "term,note\na,Use it\nc,Use it\n");
    let groups = || registry.run(&["export", "g", "--view", "history"]).ok();
    registry.run(&["publish", "p"]).ok();
    registry.run(&["publish", "g"]).ok();
    let before = groups();
    for (change, cause) in [
        (":a rdfs:label 'A' .", "the history of p depends on it"),
        (":c rdfs:label 'Cc' .", "lends"),
    ] {
        registry.fails(1, |registry| amend(registry, change, &["--merge", "--yes"])).says(cause);
    }
    amend(&registry, ":a rdfs:label 'Ab' .", &["--merge", "--yes"]).ok();
    assert_eq!(groups(), before);
    registry.run(&["check"]).ok();
}

#[test]
fn the_form_amends_after_it_has_shown_what_goes() {
    let registry =
        Registry::temp().release("2020-01-01", FIRST).release(&days_from_today(0), MISTAKEN);
    let token = registry.token("ann", &[]);
    let server = registry.serve(&[]);
    let form =
        server.sign_in(&token).open("/publish").form("Preview").file("v.ttl", turtle(MENDED));
    form.send().status(409).says("or tick \"Correct the newest release\"");
    let preview =
        form.tick("amend", "on").send().says("5 IRIs stop working").says(&format!("{NS}typo"));
    registry.export("plain").is(MISTAKEN);
    preview.press("Replace the release").says("Release of");
    registry.export("plain").is(MENDED);
}
