//! Dumps, and folders that are behind their registry.

use super::{decide, fails, propose, release, with_source};
use crate::harness::{NS, Registry, days_from_today, turtle};

const SHEET: &str = "term,label\nkite,Kite\n";

/// A folder with one release, and a registry with a second that adds a German label.
fn ahead_of_its_folder() -> Registry {
    let registry = Registry::temp();
    registry.write("v/2024-01-10.csv", SHEET);
    registry.run(&["publish", "v"]).ok();
    registry.write("de.csv", "term,label@de\nkite,Drachen\n");
    registry
        .run(&["publish", "de.csv", "--vocabulary", "v", "--merge", "--date", "2024-02-10"])
        .ok();
    registry
}

#[test]
fn a_folder_that_lacks_a_release_may_not_undo_it() {
    let registry = ahead_of_its_folder();
    registry
        .run(&["publish", "v"])
        .says("v lacks 1 release that the registry has: 2024-02-10")
        .ok();
    registry.write("v/2024-03-10.csv", format!("{SHEET}line,Line\n"));
    for path in ["v", "v/2024-03-10.csv"] {
        fails(&registry, "v", 1, |r| r.run(&["publish", path]))
            .says("release-undone")
            .says("would lose what the release of 2024-02-10 changed in v:kite")
            .says("`verbarium dump v`");
    }
    registry.run(&["dump", "v"]).says("wrote 1 release (2024-02-10) to v").says("publish it").ok();
    registry
        .run(&["publish", "v", "--dry-run"])
        .says("it undoes what the release of 2024-02-10 changed")
        .ok();
    registry.write("v/2024-03-10.csv", "term,label,label@de\nkite,Kite,Drachen\nline,Line,\n");
    registry.run(&["publish", "v", "--lock"]).never_says("undoes").ok();
    registry.assert_rebuilds("v");
}

#[test]
fn a_folder_that_lacks_a_release_may_go_on_if_it_keeps_the_changes() {
    let registry = ahead_of_its_folder();
    registry.write("v/2024-03-10.csv", "term,label,label@de\nkite,Kite,Flugdrachen\n");
    registry.fails(2, |r| r.run(&["publish", "v", "--lock"])).says("`verbarium dump v`");
    registry
        .run(&["publish", "v"])
        .says("gets other values than the release of 2024-02-10 gave to v:kite (rdfs:label)")
        .ok();
    registry.run(&["dump", "v"]).ok();
    registry.assert_rebuilds("v");
}

#[test]
fn a_working_file_must_catch_up_with_a_dumped_release() {
    let registry = with_source();
    let [kite, line, tail] =
        ["kite", "line", "tail"].map(|name| format!(":{name} rdfs:label '{name}' ."));
    release(&registry, "2024-01-10", &kite, &[]).ok();
    registry.write("more.ttl", turtle(&line));
    registry
        .run(&["publish", "more.ttl", "--vocabulary", "v", "--merge", "--date", "2024-02-10"])
        .ok();

    let stale = format!("{kite} {tail}");
    fails(&registry, "v", 1, |r| release(r, "2024-03-10", &stale, &[])).says("`verbarium dump v`");
    registry.run(&["dump", "v"]).says("the working file of v lacks the changes").ok();
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
    fails(&registry, "v", 1, |r| release(r, "2024-03-10", &stale, &[]))
        .says("changed in v:line")
        .never_says("verbarium dump");
    release(&registry, "2024-03-10", &format!("{stale} {line}"), &[]).ok();
    // The working file has had the change, so it may now take it back.
    release(&registry, "2024-04-10", &format!("{stale} :line ex:p 1 ."), &[]).ok();
}

#[test]
fn a_colleagues_change_is_not_lost_to_one_of_the_same_kind() {
    let start = ":a rdfs:label 'A' ; skos:altLabel 'first' .";
    for (theirs, ours, words) in [
        (":b rdfs:label 'Theirs' .", format!("{start} :b rdfs:label 'Ours' ."), "v:b (rdfs:label)"),
        (
            &format!("{start} :a skos:altLabel 'theirs' ."),
            format!("{start} :a skos:altLabel 'ours' ."),
            "v:a (skos:altLabel)",
        ),
    ] {
        let registry = with_source();
        release(&registry, "2024-01-10", start, &[]).ok();
        registry.write("c.ttl", turtle(theirs));
        let arguments = ["publish", "c.ttl", "--vocabulary", "v", "--merge", "--creator", "Ann"];
        registry.run(&[&arguments[..], &["--date", "2024-02-10"]].concat()).ok();
        registry.write("v.ttl", turtle(&ours));
        registry
            .run(&["publish", "v.ttl", "--vocabulary", "v", "--dry-run"])
            .says("it undoes what")
            .ok();

        // A new dump knows too that the working file may lack that release.
        registry.run(&["dump", "new"]).ok();
        let settings = registry.read("new/v/vocabulary.toml");
        registry.write("new/v/vocabulary.toml", format!("source = '../../v.ttl'\n{settings}"));
        fails(&registry, "new", 1, |r| r.run(&["release", "new"]))
            .says("2024-02-10 by Ann")
            .says(words);
    }
}

#[test]
fn a_folder_and_a_registry_that_have_parted_say_how_to_meet_again() {
    let registry = ahead_of_its_folder();
    registry.write("v/2024-03-10.csv", format!("{SHEET}line,Line\n"));
    registry.run(&["publish", "v", "--lock", "--db", "other.db"]).ok();
    for command in ["publish", "dump"] {
        fails(&registry, "v", 1, |r| r.run(&[command, "v"]))
            .says("2024-02-10")
            .says("To keep the registry's");
    }
}

#[test]
fn a_dump_says_when_the_registry_has_changed_a_locked_release() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    let today = days_from_today(0);
    registry.write("next.ttl", turtle(":a ex:p 2 ."));
    let publish = ["publish", "next.ttl", "--vocabulary", "v", "--creator"];
    registry.run(&[&publish[..], &["Ann"]].concat()).ok();
    registry.run(&["dump", "v"]).ok();
    registry.run(&[&publish[..], &["Bob", "--amend", "--yes"]].concat()).ok();
    registry.run(&["dump", "v"]).says("another creator, reason or label").ok();
    registry.run(&["withdraw", "v", "--date", &today, "--yes"]).ok();
    registry.run(&["dump", "v"]).says("if that release has been withdrawn").ok();
}

#[test]
fn a_maintainer_can_allow_undoing() {
    let registry = ahead_of_its_folder().settings("[rules]\nrelease-undone = 'warning'");
    registry.write("v/2024-03-10.csv", SHEET);
    registry.fails(1, |r| r.run(&["publish", "v", "--fail-on", "warning"]));
    registry.run(&["publish", "v"]).says("warning release-undone").ok();
}

#[test]
fn a_folder_with_another_history_is_refused() {
    let registry = ahead_of_its_folder();
    let refused = |words: &str| {
        fails(&registry, "v", 1, |r| r.run(&["dump", "v"]))
            .says("v has another history of v")
            .says(words);
    };
    registry.write("v/2024-01-10.csv", "term,label\nkite,Other\n");
    refused("v/2024-01-10.csv");
    registry.run(&["publish", "v", "--lock", "--db", "other.db"]).ok();
    refused("their releases of 2024-01-10 differ");

    std::fs::remove_file(registry.path("v/verbarium.lock")).unwrap();
    registry.write("v/2024-01-10.csv", SHEET);
    registry.write("v/2024-01-20.csv", format!("{SHEET}line,Line\n"));
    refused("v/2024-01-20.csv");
    registry.write("v/vocabulary.toml", "namespace = 'http://example.org/other/'");
    refused("its `namespace` is http://example.org/other/");

    registry.write("out/v/notes.txt", "mine");
    fails(&registry, "out", 2, |r| r.run(&["dump", "out"])).says("out/v is in the way");
    registry.run(&["dump", "new", "w"]).refused(2).says("w");
    Registry::temp().run(&["dump", "new"]).refused(2).says("there is no vocabulary to dump");
}

#[test]
fn every_setting_and_house_rule_is_dumped() {
    let settings = r#"
        iri = "http://example.org/list"
        term-version-iri = "{namespace}at/{date}/{name}"
        list-document = "plain"
        missing-terms = "deprecate"
        deprecated-when = [["skos:editorialNote", "Gone"]]
        label-properties = ["skos:note"]
        versioned-languages = ["de"]
        language = "de"
        title = "A \"title\""
        [columns]
        "Key word" = "term"
        Junk = "ignore"
        Also = { property = ["skos:altLabel", "skos:note"], separator = "|" }
        [constants]
        type = "skos:Concept"
        [rules]
        missing-definition = "off"
    "#;
    let registry = Registry::temp().settings(settings);
    registry.write("v/checks/never.rq", "SELECT ?this { ?this a owl:Nothing }");
    registry.write("v/2024-01-10.csv", "Key word,Junk,Also\nkite,1,a|b\n");
    registry.run(&["publish", "v"]).ok();
    registry.assert_dump_rebuilds();
    registry.run(&["publish", "dumped"]).never_says("changed settings").ok();
    assert_eq!(registry.read("dumped/v/checks/never.rq"), registry.read("v/checks/never.rq"));
}

#[test]
fn proposals_come_back_with_their_credits_and_tokens_do_not() {
    let registry =
        Registry::temp().release("2020-01-01", ":a rdfs:label 'A' . :b rdfs:label 'B' .");
    let [ann, ben] = ["Ann", "Ben"].map(|name| registry.token(name, &["--role", "propose"]));
    let site = registry.site();
    for (token, statements) in
        [(&ann, ":a rdfs:label 'A2' ; ex:p [ ex:q 1 ] ."), (&ben, ":b rdfs:label 'B2' .")]
    {
        decide(&site, &propose(&site, token, "v", &turtle(statements)), "accept");
    }
    let pending = propose(&site, &ann, "v", &turtle(":c rdfs:label 'C\\n\"' ; ex:p [] ."));
    site.send("POST", "/vocabularies/v/releases?proposals=accepted&date=2021-01-01", &[], "")
        .status(201);
    site.copy("v");

    let registry = &site.registry;
    registry
        .run(&["dump", "all"])
        .says("leaves out 3 tokens and 1 dataset")
        .says("2 releases")
        .says("3 proposals")
        .ok();
    assert!(registry.read("all/v/verbarium.lock").contains("creator = \"Ann\""));
    registry.assert_same_when_rebuilt("all");
    registry.run(&["publish", "all", "--db", "kept.db"]).ok();

    fails(registry, "all", 0, |r| r.run(&["dump", "all"])).says("has every release already");
    decide(&site, &pending, "accept");
    site.send("POST", "/vocabularies/v/releases?proposals=accepted&date=2022-01-01", &[], "")
        .status(201);
    registry.run(&["dump", "all"]).says("wrote 1 release (2022-01-01) and 1 proposal").ok();
    registry.assert_same_when_rebuilt("all");

    // A registry that is kept between builds learns that the proposal has been published.
    registry.run(&["publish", "all", "--db", "kept.db"]).ok();
    registry.run(&["dump", "kept", "--db", "kept.db"]).ok();
    assert_eq!(registry.files_in("kept/v/proposals"), registry.files_in("all/v/proposals"));

    registry.write("all/v/proposals/1.json", "{}");
    registry.run(&["publish", "all", "--db", "third.db"]).refused(2).says("all/v/proposals/1.json");
}

#[test]
fn a_proposal_whose_number_is_taken_gets_another() {
    let with_proposal = |name: &str| {
        let registry = Registry::temp();
        let text =
            |statements| turtle(statements).replace(NS, &format!("http://example.org/{name}/"));
        registry.write("first.ttl", text(":a rdfs:label 'A' ."));
        registry.run(&["publish", "first.ttl", "--vocabulary", name, "--date", "2020-01-01"]).ok();
        let site = registry.site();
        propose(&site, &site.token, name, &text(":a rdfs:label 'B' ."));
        site
    };
    let [first, second] = ["v", "w"].map(with_proposal);
    first.registry.run(&["dump", "all"]).ok();
    let folder = first.registry.path("all").display().to_string();
    second.registry.run(&["publish", &folder]).says("proposal 1 of v is now proposal 2").ok();
    second.get("/vocabularies/w/proposals/1", "application/json").status(200);
    second
        .registry
        .run(&["dump", &folder, "v"])
        .says("has every release already")
        .never_says("no proposal")
        .ok();
}

#[test]
fn a_named_vocabulary_comes_with_what_it_needs() {
    let registry = Registry::temp();
    registry.run(&["publish", concat!(env!("CARGO_MANIFEST_DIR"), "/vocab")]).ok();
    registry
        .run(&["dump", "some", "loans"])
        .says("the dump also has herb")
        .never_says("curation")
        .ok();
    registry
        .run(&["dump", "some/herb", "loans"])
        .refused(2)
        .says("is the folder of the vocabulary herb");
    registry.run(&["dump", "some"]).says("curation: wrote").ok();
    registry.assert_same_when_rebuilt("some");
}

#[test]
fn an_imported_history_is_dumped_with_the_releases_after_it() {
    let original = Registry::temp()
        .release("2020-01-01", ":a ex:p [ ex:q 1 ] .")
        .release("2021-01-01", ":a ex:p 2 . :b ex:p 1 .");
    let history = original.run(&["export", "v", "--view", "history", "--format", "nt"]).ok();
    let one_way = history.lines().filter(|line| !line.contains("isReplacedBy"));
    let registry = Registry::temp();
    registry.write("history.nt", Vec::from_iter(one_way).join("\n"));
    registry.run(&["import", "history.nt", "--vocabulary", "v", "--namespace", NS]).ok();
    let registry = registry.release("2022-01-01", ":a ex:p 3 . :b ex:p 1 .");
    registry.assert_dump_rebuilds();

    let history = registry.read("dumped/v/history.ttl");
    registry.write("dumped/v/history.ttl", format!("{history} <{NS}a-2020-01-01> <{NS}x> 1 ."));
    registry.run(&["publish", "dumped", "--db", "other.db"]).says("history-rewritten");
    registry.run(&["dump", "v"]).refused(2).says("history = \"history.ttl\"");
}

#[test]
fn a_registry_of_each_format_can_be_dumped() {
    let samples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats")).unwrap();
    let mut names =
        Vec::from_iter(samples.map(|entry| entry.unwrap().file_name().display().to_string()));
    names.retain(|name| name.ends_with(".db.gz"));
    assert!(names.len() >= 3, "{names:?}");
    for name in names {
        let registry = Registry::temp();
        registry.unpack_sample(&name);
        registry.assert_dump_rebuilds();
    }
}
