//! What `init` does for a vocabulary that is to live here, and `init --update`.

use super::fails;
use crate::harness::{NS, Registry, Run, turtle};

fn ontology(statements: &str) -> String {
    turtle(&format!(": a owl:Ontology . {statements}"))
}

fn update(registry: &Registry, flags: &[&str]) -> Run {
    registry.run(&[&["init", "birds", "--git", "repository", "v.ttl", "--update"], flags].concat())
}

const A: &str = ":a rdfs:label 'Wing' . :keep rdfs:label 'Keep' .";
const B: &str = ":b rdfs:label 'wing' . :keep rdfs:label 'Keep' .";

#[test]
fn an_ontology_gets_the_settings_to_be_imported_from_init_and_from_the_form() {
    let text = ontology(A).replace(NS, "http://example.org/birds#");
    let registry = Registry::temp();
    registry.write("birds.ttl", &text);
    registry.run(&["init", "birds", "2020-01-01=birds.ttl"]).ok();
    let settings = registry.read("birds/vocabulary.toml");
    for line in [
        "list-document = \"plain\"",
        "term-version-iri = \"http://example.org/birds/version/{name}-{date}\"",
        "source = \"../birds.ttl\"",
    ] {
        assert!(settings.contains(line), "{settings}");
    }

    let site = Registry::temp().site();
    let form = site.server.sign_in(&site.token).open("/publish").form("Preview");
    form.set("vocabulary", "birds")
        .file("birds.ttl", &text)
        .send()
        .says("the file is an OWL ontology")
        .press("Publish");
    site.registry
        .run(&["export", "birds", "--view", "history"])
        .says("<http://example.org/birds/version/a-")
        .ok();

    // Publishing a file with no settings mints what it always has.
    registry.run(&["publish", "birds.ttl", "--date", "2020-01-01"]).says("birds#a-2020-01-01").ok();
}

#[test]
fn vanished_terms_are_counted_and_suggestions_wait_to_be_named() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", ontology(&format!("{A} :gone ex:p 1 . :back ex:p 1 .")));
    registry.write("2021-01-01.ttl", ontology(B));
    registry.write("2022-01-01.ttl", ontology(&format!("{B} :back ex:p 1 .")));
    registry
        .run(&["init", "birds", "2020-01-01.ttl", "2021-01-01.ttl", "2022-01-01.ttl"])
        .says("the history loses 2 terms with no successor. successors.suggested.csv suggests 1")
        .ok();
    assert!(registry.read("birds/successors.suggested.csv").contains(&format!("{NS}a,{NS}b,Wing")));
    registry.run(&["publish", "birds", "--db", "first.db"]).never_says("passed over").ok();
    registry
        .run(&["export", "birds", "--view", "plain", "--db", "first.db"])
        .never_says("isReplacedBy")
        .ok();

    let settings = registry.read("birds/vocabulary.toml");
    assert!(!settings.contains("\nsource"));
    registry.write("birds/vocabulary.toml", settings.replace("# successors =", "successors ="));
    registry.run(&["publish", "birds"]).ok();
    registry
        .run(&["export", "birds", "--view", "plain", "--at", "2021"])
        .rdf()
        .has(":a dct:isReplacedBy :b .");
}

#[test]
fn each_row_of_a_table_applies_when_its_old_term_vanishes() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", ontology(A));
    registry.write("2021-01-01.ttl", ontology(B));
    registry.write("2022-01-01.ttl", ontology(&B.replace(":b", ":c")));
    let init = |table: &str| {
        registry.write("t.csv", table);
        registry.run(&[
            "init",
            "birds",
            "2020-01-01.ttl",
            "2021-01-01.ttl",
            "2022-01-01.ttl",
            "--successors",
            "t.csv",
        ])
    };
    init("old,new\na,b\nb,x\n").refused(2).says("t.csv, row 3");
    assert!(!registry.path("birds").exists());
    init("old,new\na,b\nb,c\nnever,c\n")
        .says("never (row 4)")
        .never_says("missing-terms")
        .never_says("loses")
        .ok();
    std::fs::remove_file(registry.path("t.csv")).unwrap();
    registry.run(&["publish", "birds"]).ok();
    let plain = |year| registry.run(&["export", "birds", "--view", "plain", "--at", year]).rdf();
    plain("2021").has(":a dct:isReplacedBy :b .").lacks(":b dct:isReplacedBy :c .");
    plain("2022").has(":a dct:isReplacedBy :b . :b dct:isReplacedBy :c .");
}

#[test]
fn a_move_gives_the_true_count_of_its_successors() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", ontology(A));
    registry.write("2021-01-01.ttl", ontology(B).replace(NS, "https://example.net/new/"));
    let files = ["2020-01-01.ttl", "2021-01-01.ttl"];
    registry
        .run(&[&["init", "birds"], &files[..]].concat())
        .says("It gives a successor to 1 of 2 old terms.")
        .says("suggests 1 from equal labels")
        .ok();
    registry
        .run(
            &[&["init", "second", "--successors", "birds/successors.suggested.csv"], &files[..]]
                .concat(),
        )
        .says("It gives a successor to 2 of 2 old terms.")
        .ok();
    registry.run(&["publish", "second"]).ok();
    registry.run(&["replacements", "second-2020"]).says("https://example.net/new/b").ok();
}

#[test]
#[ignore = "needs git"]
fn a_folder_in_the_repository_gets_its_source() {
    let registry = Registry::temp();
    registry.commit("2020-01-01", "1.0", &[("src/v.ttl", &ontology(A))]);
    registry
        .run(&["init", "repository/data/birds", "--git", "repository", "v.ttl"])
        .says("source = \"../../src/v.ttl\"")
        .ok();
    registry.run(&["init", "outside", "--git", "repository", "v.ttl"]).never_says("source").ok();
    registry
        .run(&["release", "repository/data/birds"])
        .says("repository/src/v.ttl says the same")
        .ok();
}

#[test]
#[ignore = "needs git"]
fn an_update_adds_only_the_later_tags() {
    let registry = Registry::temp();
    let commit = |date, tag, statements: &str| {
        registry.commit(date, tag, &[("v.ttl", &ontology(statements))])
    };
    commit("2020-01-01", "1.0", A);
    update(&registry, &[]).refused(2).says("leave out --update");
    registry.run(&["init", "birds", "--git", "repository", "v.ttl"]).ok();
    registry.run(&["publish", "birds", "--lock"]).ok();
    fails(&registry, "birds", 0, |r| update(r, &[])).says("birds is up to date").never_says("Note");

    let before = registry.files_in("birds");
    commit("2021-01-01", "1.1", &format!("{A} :c ex:p 1 ."));
    commit("2021-02-01", "1.1.1", &format!(":c ex:p 1 . {A}"));
    commit("2021-03-01", "1.2", &format!("{A} :c ex:p 2 ."));
    commit("2021-04-01", "", &format!("{A} :c ex:p 3 ."));
    update(&registry, &[]).says("Added 2 releases").ok();
    let after = registry.files_in("birds");
    assert_eq!(after.len(), before.len() + 2);
    assert!(before.iter().all(|(name, content)| after[name].starts_with(content)));
    registry.run(&["publish", "birds", "--lock"]).says("Published 2 releases").ok();
    registry.run(&["list", "birds"]).says("1.2").ok();
    fails(&registry, "birds", 0, |r| update(r, &[])).says("up to date");
    update(&registry, &["--commits"]).says("2021-04-01").says("Added 1 release").ok();

    commit("2022-01-01", "2.0", &format!("{B} :c ex:p 3 ."));
    fails(&registry, "birds", 2, |r| update(r, &[]))
        .says("tag 2.0 cannot be added")
        .says("--successors");
    registry.write("t.csv", "old,new\na,b\n");
    update(&registry, &["--successors", "t.csv"]).ok();
    registry.run(&["publish", "birds"]).says("deprecated: a").ok();

    commit("2023-01-01", "3.0", ":broken");
    fails(&registry, "birds", 1, |r| update(r, &[]))
        .says("tag 3.0 is left out")
        .says("The newest, tag 3.0");
}

#[test]
#[ignore = "needs git"]
fn an_update_never_adds_an_old_tag_under_a_new_date() {
    let registry = Registry::temp();
    let commit = |date, tag, issued: &str, number: u8| {
        let text = ontology(&format!(": dct:issued '{issued}' . :a ex:p {number} ."));
        registry.commit(date, tag, &[("v.ttl", &text)]);
    };
    commit("2020-01-01", "1", "2015-01-01", 1);
    commit("2021-01-01", "2", "2016-01-01", 2);
    registry.run(&["init", "birds", "--git", "repository", "v.ttl"]).says("2016-01-01").ok();
    // The header is no longer kept up, so the dates now come from the commits.
    commit("2022-01-01", "3", "2016-01-01", 3);
    update(&registry, &[]).says("2022-01-01 (3)").says("Added 1 release").ok();
}

#[test]
#[ignore = "needs git"]
fn a_header_that_gives_two_tags_one_date_does_not_date_them() {
    let registry = Registry::temp();
    for (date, tag, issued) in [
        ("2017-07-11", "1", "2016-01-01"),
        ("2017-07-11", "2", "2017-01-01"),
        ("2019-07-29", "3", "2018-06-21"),
        ("2020-09-18", "4", "2018-06-21"),
    ] {
        let text = ontology(&format!(": dct:issued '{issued}' . :a ex:p {tag} ."));
        registry.commit(date, tag, &[("v.ttl", &text)]);
    }
    registry
        .run(&["init", "birds", "--git", "repository", "v.ttl"])
        .says("2019-07-29 (3)")
        .says("2020-09-18 (4)")
        .ok();
}
