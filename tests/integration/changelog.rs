//! `changelog`, which tells a vocabulary's users what each release changed.

use crate::harness::{NS, Registry, turtle};

fn boats() -> Registry {
    let first =
        "<http://example.org/v/> a owl:Ontology ; dct:title 'Boats' ; owl:versionInfo '1.0' .
        :boat rdfs:label 'Boat' . :craft rdfs:label 'Craft' . :raft rdfs:label 'Raft' .
        :skiff rdfs:label 'Skiff' ; rdfs:subClassOf :craft .
        :oar rdfs:label 'Oar'@en ; rdfs:comment 'A pole.' .
        :log rdfs:label 'Log' ; owl:deprecated true .";
    let second = "<http://example.org/v/> a owl:Ontology ; dct:title 'Boats' ; owl:versionInfo '1.1' ; dct:license ex:free .
        :boat rdfs:label 'Boat' ; dct:modified '2021-01-01' . :craft rdfs:label 'Vessel' .
        :raft rdfs:label 'Raft' ; owl:deprecated true ; dct:isReplacedBy :float .
        :float rdfs:label 'Float' . :skiff rdfs:label 'Skiff' ; rdfs:subClassOf :boat .
        :oar rdfs:label 'Oar'@en, 'Ruder'@de ; rdfs:comment 'A pole with a blade.' .
        :log rdfs:label 'Log' . ex:other ex:p 1 .";
    let registry = Registry::temp().release("2020-01-01", first);
    registry.publish("2021-01-01", second, &["--creator", "Ann", "--reason", "A review"]).ok();
    registry
}

#[test]
fn each_release_is_told_in_words_with_the_breaking_changes_first() {
    insta::assert_snapshot!(boats().run(&["changelog", "v"]).ok());
}

#[test]
fn the_dates_choose_the_releases_and_a_bad_range_is_refused() {
    let registry = boats();
    let run = |flags: &[&str]| registry.run(&[&["changelog", "v"], flags].concat());
    run(&["--from", "2020"]).says("## 1.1 (2021-01-01)").never_says("2020-01-01").ok();
    run(&["--to", "2020"]).says("## 1.0 (2020-01-01)").never_says("2021-01-01").ok();
    run(&["--from", "2021"]).says("There is no release in this period").never_says("##").ok();
    run(&["--from", "2021", "--to", "2020"]).refused(2).says("is later than --to (2020-12-31)");
    run(&["--to", "2019"]).refused(2).says("its first is of 2020-01-01");
    registry.run(&["changelog", "w"]).refused(2).says("no vocabulary named");
}

#[test]
fn a_users_text_stays_text() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .");
    let second = ":a rdfs:label 'A' ; owl:deprecated true ; dct:isReplacedBy <urn:x:y> .
        <http://example.org/v/b(1> rdfs:label '<b>*B*</b>](x)' .";
    registry.publish("2021-01-01", second, &["--reason", "One\n\n# Two\n- [three](x)"]).ok();
    registry
        .run(&["changelog", "v"])
        .says("**Why:** One \\# Two - \\[three\\](x)\n")
        .says("- [&lt;b&gt;\\*B\\*&lt;/b&gt;\\](x)](http://example.org/v/b\\(1)")
        .says("replaced by **`urn:x:y`**\n")
        .ok();
}

#[test]
fn a_large_release_is_shortened_except_for_its_breaking_changes() {
    let terms = |name: &str, rest: &str| -> String {
        (0..60).map(|n| format!(":{name}{n} rdfs:label '{name}{n}' {rest} . ")).collect()
    };
    let first = terms("kept", "") + &terms("old", "");
    let second = terms("kept", ", 'K'@fr") + &terms("old", "; owl:deprecated true");
    let registry = Registry::temp().release("2020-01-01", &first);
    let registry = registry.release("2021-01-01", &(second + &terms("new", "")));
    let changelog = registry
        .run(&["changelog", "v"])
        .says("Terms: 60 added, 60 changed, 60 deprecated.")
        .says("- In 60 cases, French label added: [kept0]")
        .says("and 10 more: see [the release's page](http://example.org/v/version/2021-01-01)")
        .says("It has 120 terms in use.")
        .ok();
    assert_eq!(changelog.matches("it has no successor").count(), 60);
    assert_eq!(changelog.matches("- [new").count(), 50);
}

#[test]
fn a_borrowing_list_and_a_group_tell_of_the_terms_that_they_hold() {
    let registry = Registry::temp();
    let write = |file: &str, statements: &str| registry.write(file, turtle(statements));
    registry.write("all/v/vocabulary.toml", format!("namespace = '{NS}'"));
    write("all/v/2020-01-01.ttl", ":a rdfs:label 'A' . :b rdfs:label 'B' .");
    write("all/v/2021-01-01.ttl", ":a rdfs:label 'A', 'Ah'@de . :b rdfs:label 'B' .");
    let borrowing = format!("borrows = 'v'\nnamespace = '{NS}'\niri = 'http://example.org/p/'");
    registry.write("all/p/vocabulary.toml", borrowing);
    write("all/p/2020-06-01.ttl", ":a ex:p 1 . :b ex:p 1 .");
    write("all/p/2022-01-01.ttl", ":a ex:p 1 .");
    registry.write("all/g/vocabulary.toml", "parts = ['v', 'p']\niri = 'http://example.org/g/'");
    registry.run(&["publish", "all"]).ok();
    registry
        .run(&["changelog", "p"])
        .says("### Breaking: removed\n\n- [B](http://example.org/v/b)")
        .says("now follows another version from the vocabulary that defines it")
        .ok();
    registry
        .run(&["changelog", "g"])
        .says("(`v:a`) in v: German label added")
        .says("It now includes p, with 2 terms in use.")
        .says("It is made up of v.")
        .ok();
}

#[test]
fn a_move_is_told_once_and_the_terms_that_it_leaves_behind_are_listed() {
    let registry = Registry::temp();
    let moved = "https://example.org/v/";
    registry.write("all/v/vocabulary.toml", format!("namespace = '{NS}'"));
    registry.write("all/v/2020-01-01.ttl", turtle(":a rdfs:label 'A' . :b rdfs:label 'B' ."));
    registry.write("all/new/vocabulary.toml", format!("namespace = '{moved}'\nsucceeds = 'v'"));
    registry.write("all/new/2021-01-01.ttl", turtle(":a rdfs:label 'A' .").replace(NS, moved));
    registry.run(&["publish", "all"]).ok();
    registry
        .run(&["changelog", "v"])
        .says("has moved to https://example.org/v/ and continues as new")
        .says("For 1 term, the successor has the same name")
        .says("(`v:b`): it has no successor")
        .never_says("`v:a`")
        .ok();
    registry.run(&["changelog", "new"]).says("It continues v").ok();
}

#[test]
fn an_imported_history_has_the_changelog_of_the_original() {
    let original = boats();
    let imported = Registry::temp();
    imported.write("history.ttl", original.run(&["export", "v", "--view", "history"]).ok());
    imported.run(&["import", "history.ttl", "--vocabulary", "v"]).ok();
    imported
        .run(&["changelog", "v"])
        .says("(`v:oar`): German label added; definition changed")
        .says("(`v:raft`): replaced by [Float]")
        .ok();
}
