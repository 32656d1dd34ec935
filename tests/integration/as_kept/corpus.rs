//! Real vocabularies, as they were published. `.ci/run` unpacks them under `target/corpus`.

use crate::harness::{Registry, corpus};
use serde_json::Value;

/// Starts and publishes the folder `name`, and returns the report and each release's date and label.
fn adopt(registry: &Registry, name: &str, sources: &[String]) -> (Value, Vec<String>) {
    let sources = sources.iter().map(String::as_str);
    registry.run(&["init", name].into_iter().chain(sources).collect::<Vec<_>>()).ok();
    let report = registry.run(&["publish", name, "--json"]).json();
    assert_eq!(report["status"], "published");
    registry.run(&["check"]).ok();
    let list = registry.run(&["list", name]).ok();
    let row = |line: &str| line.split_whitespace().step_by(4).collect::<Vec<_>>().join(" ");
    (report, list.lines().skip(1).map(row).collect())
}

fn adopted(name: &str) -> (Registry, Value, Vec<String>) {
    let entries = std::fs::read_dir(corpus(&format!("as-published/{name}"))).unwrap();
    let sources: Vec<String> =
        entries.map(|entry| entry.unwrap().path().display().to_string()).collect();
    let registry = Registry::temp();
    let (report, releases) = adopt(&registry, name, &sources);
    (registry, report, releases)
}

#[test]
#[ignore = "needs the corpus"]
fn bibframe_and_odrl_get_their_dates_and_labels() {
    assert_eq!(
        adopted("bibframe").2,
        [
            "2021-06-24 2.1.0",
            "2022-10-18 2.2.0",
            "2023-12-01 2.3.0",
            "2024-08-23 2.4.0",
            "2025-02-10 2.5.0",
            "2025-07-23 2.6.0"
        ]
    );
    assert_eq!(adopted("odrl").2, ["2017-02-23 2.2", "2018-02-17 2.2", "2021-03-01 2.2"]);
}

#[test]
#[ignore = "needs the corpus"]
fn rico_mints_nothing_for_its_new_indentation() {
    let (_, report, releases) = adopted("rico");
    assert_eq!(
        releases,
        ["2021-02-12 0.2", "2023-12-30 1.0", "2024-09-04 1.0.2", "2025-05-22 1.1"]
    );
    assert_eq!(report["releases"][2]["changed"].as_array().unwrap().len(), 78);
}

#[test]
#[ignore = "needs the corpus"]
fn every_replaced_term_of_edam_has_a_successor() {
    let (registry, _, releases) = adopted("edam");
    assert_eq!(releases, ["2019-07-16 1.23", "2020-01-14 1.24", "2020-06-18 1.25"]);
    let replaced = |condition| {
        let query = format!(
            "SELECT DISTINCT ?term {{ ?term oboInOwl:replacedBy ?new ; dcterms:hasVersion [] {condition} }}"
        );
        registry.select(&query, &[]).len()
    };
    // The 337th subject with that property is `oboInOwl:ObsoleteClass`, which is no term of EDAM.
    assert_eq!([replaced(""), replaced("; dcterms:isReplacedBy ?new")], [336, 336]);
}

#[test]
#[ignore = "needs the corpus"]
#[cfg(feature = "owl")]
fn pato_in_obo_has_the_same_terms_as_in_owl() {
    let (registry, _, releases) = adopted("pato");
    assert_eq!(releases.len(), 3);
    let obo = corpus("as-published/syntaxes/pato-base.obo");
    registry
        .run(&["publish", &obo, "--date", "2025-06-01"])
        .says("0 added, 0 changed, 0 deprecated")
        .ok();
    for (file, added) in [("bspo-edit.owl", "206 added"), ("oeo-physical.omn", "892 added")] {
        registry
            .run(&["publish", &corpus(&format!("as-published/syntaxes/{file}"))])
            .says(added)
            .ok();
    }
}

#[test]
#[ignore = "needs the corpus and git"]
fn gist_keeps_its_history_across_its_move_from_files_and_from_git() {
    let (from_files, _, releases) = adopted("gist");
    let from_git = Registry::temp();
    let folder = corpus("as-published/gist");
    for (at, date) in
        ["2022-10-07"].into_iter().chain(releases.iter().map(String::as_str)).enumerate()
    {
        let place = if at < 2 { "" } else { "ontologies/" };
        let file = |entry: std::fs::DirEntry| {
            (
                format!("{place}{}", entry.file_name().display()),
                std::fs::read_to_string(entry.path()).unwrap(),
            )
        };
        let files: Vec<_> = std::fs::read_dir(format!("{folder}/{date}"))
            .unwrap()
            .map(Result::unwrap)
            .map(file)
            .collect();
        from_git.commit(
            date,
            &format!("v{at}"),
            &files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>(),
        );
    }
    adopt(&from_git, "gist", &["--git", "repository", "ontologies/gist*.ttl"].map(str::to_owned));
    for name in ["gist", "gist-2022"] {
        let [a, b] = [&from_files, &from_git]
            .map(|registry| registry.run(&["export", name, "--view", "history"]).ok());
        assert!(a == b, "{name} differs");
    }
    from_git
        .serve(&[])
        .get("/vocabularies/gist/terms/Account", super::HTML)
        .says("/vocabularies/gist-2022/terms/Account/versions/2022-10-07");
}

#[test]
#[ignore = "needs the corpus"]
fn sosa_needs_only_its_dates() {
    let sources = [("2017-10-19", 2017), ("2024-10-02", 2024)]
        .map(|(date, year)| format!("{date}={}", corpus(&format!("as-published/sosa/{year}"))));
    let registry = Registry::temp();
    assert_eq!(adopt(&registry, "sosa", &sources).1, ["2017-10-19", "2024-10-02"]);
    registry.run(&["list"]).says("102 terms").ok();
}

#[test]
#[ignore = "needs the corpus"]
fn the_astronomy_thesaurus_has_its_concepts_as_terms_and_no_label() {
    let registry = Registry::temp();
    registry.run(&["publish", &corpus("as-published/uat-xl/UAT.rdf")]).says("1838 added").ok();
    assert_eq!(
        registry
            .select("SELECT DISTINCT ?term { ?term a skos:Concept ; dcterms:hasVersion [] }", &[])
            .len(),
        1838
    );
    registry
        .serve(&[])
        .get("/search?q=Hubble+constant", "application/json")
        .says("\"text\": \"Hubble constant\"");
}
