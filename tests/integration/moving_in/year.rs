//! A year in the life of a vocabulary that is kept in git.

use super::fails;
use crate::harness::{Registry, Run, turtle};

/// The working file, at a version and with this many numbered terms.
fn working_file(version: usize, terms: usize, more: &str) -> String {
    let mut text = format!(
        ": a owl:Ontology ; owl:versionIRI <http://example.org/v/1.{version}> ; owl:versionInfo '1.{version}' .\n"
    );
    for number in 0..terms {
        text += &format!(
            ":t{number} a owl:Class ; rdfs:label 'term {number}'@en ; rdfs:comment 'It is number {number}.'@en ;\n  \
             rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:p ; owl:hasValue {number} ] .\n"
        );
    }
    turtle(&(text + more))
}

/// Runs a command as a job does, with a registry that does not outlast it.
fn in_job(registry: &Registry, arguments: &[&str]) -> Run {
    let _ = std::fs::remove_file(registry.path("job.db"));
    registry.run(&[arguments, &["--db", "job.db"]].concat())
}

fn commit(registry: &Registry, date: &str) {
    registry.git(date, &["add", "--all"]);
    registry.git(date, &["commit", "--message", date]);
}

fn lines_beside_the_lock(registry: &Registry) -> usize {
    let mut files = registry.files_in("repository/vocab");
    files.remove("verbarium.lock");
    files.values().map(|content| String::from_utf8_lossy(content).lines().count()).sum()
}

/// Takes an edit through its pull request and its tag.
fn edit_and_tag(registry: &Registry, month: usize, text: &str) {
    let date = format!("2024-{month:02}-15");
    let tag = format!("v1.{month}");
    registry.write("repository/v.ttl", text);
    in_job(registry, &["release", "repository/vocab", "--dry-run", "--markdown"])
        .says("1 release would be published")
        .ok();
    commit(registry, &date);
    registry.git(&date, &["tag", &tag]);
    in_job(registry, &["release", "repository/vocab", "--date", &date, "--label", &tag])
        .says("Published 1 release.")
        .ok();
    commit(registry, &date);
}

#[test]
#[ignore = "needs git"]
fn ten_edits_a_refusal_and_a_release_from_the_browser_rebuild_in_a_fresh_clone() {
    let registry = Registry::temp();
    registry.commit("2024-01-15", "v1.0", &[("v.ttl", &working_file(0, 200, ""))]);
    registry
        .run(&["init", "repository/vocab", "--git", "repository", "v.ttl", "--vocabulary", "v"])
        .ok();
    in_job(&registry, &["publish", "repository/vocab", "--lock"]).ok();
    commit(&registry, "2024-01-15");
    for month in 2..=6 {
        let before = lines_beside_the_lock(&registry);
        edit_and_tag(&registry, month, &working_file(month, 199 + month, ""));
        assert!(lines_beside_the_lock(&registry) - before < 30);
    }

    // A pull request drops a term.
    registry.write("repository/v.ttl", working_file(7, 204, ""));
    let check =
        |r: &Registry| in_job(r, &["release", "repository/vocab", "--dry-run", "--markdown"]);
    fails(&registry, "repository/vocab", 1, check).says("term-removed").says("t204");
    registry.git("2024-06-20", &["checkout", "--", "v.ttl"]);

    // A translator adds a label on the team's server.
    registry.run(&["publish", "repository/vocab"]).ok();
    let site = registry.site();
    let browser = site.server.sign_in(&site.token);
    let upload =
        browser.open("/publish").form("Preview").set("vocabulary", "v").set("date", "2024-07-01");
    let preview = upload.tick("merge", "on").file("de.csv", "term,label@de\nt1,Eins\n").send();
    preview.press("Publish");
    let registry = &site.registry;
    registry.run(&["dump", "repository/vocab"]).says("wrote 1 release (2024-07-01)").ok();
    commit(registry, "2024-07-02");
    registry.write("repository/v.ttl", working_file(8, 206, ""));
    fails(registry, "repository/vocab", 1, check).says("release-undone").says("t1");

    for month in 8..=12 {
        edit_and_tag(
            registry,
            month,
            &working_file(month, 198 + month, ":t1 rdfs:label 'Eins'@de ."),
        );
    }
    registry
        .run(&["init", "repository/vocab", "--git", "repository", "v.ttl", "--update"])
        .says("up to date")
        .ok();
    registry.run(&["publish", "repository/vocab"]).ok();

    let clone = registry.path("clone").display().to_string();
    registry.git("2025-01-01", &["clone", "--config", "core.autocrlf=true", ".", &clone]);
    registry.assert_same_when_rebuilt("clone/vocab");
    assert_eq!(registry.run(&["list", "v"]).rows().len(), 12);
    registry.export("plain").has(":t1 rdfs:label 'Eins'@de . :t209 a owl:Class .");
}
