//! The registry as static files.

use crate::harness::{Rdf, Registry, corpus};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Each with the time when it was last written.
fn files(folder: &Path) -> BTreeMap<PathBuf, SystemTime> {
    let within = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            BTreeMap::from([(path.clone(), path.metadata().unwrap().modified().unwrap())])
        }
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| within(entry.unwrap().path())).collect()
}

fn write(registry: &Registry, base: &str) -> String {
    registry.run(&["site", "site", "--base-url", base]).ok()
}

fn read(registry: &Registry, path: &str) -> String {
    std::fs::read_to_string(registry.path(&format!("site/{path}"))).unwrap()
}

/// Every link is relative and finds a file, and no two files differ only by case.
pub fn assert_sound(registry: &Registry) {
    let all = files(&registry.path("site"));
    assert_eq!(
        BTreeSet::from_iter(all.keys().map(|path| path.to_str().unwrap().to_lowercase())).len(),
        all.len()
    );
    for page in
        all.keys().filter(|path| path.extension().is_some_and(|e| e == "html" || e == "htm"))
    {
        let text = std::fs::read_to_string(page)
            .unwrap()
            .replace(" action=\"", " href=\"")
            .replace(" src=\"", " href=\"");
        for link in text
            .split(" href=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
            .filter(|link| !link.starts_with("http"))
            .filter(|link| {
                link.strip_prefix('#').is_none_or(|id| !text.contains(&format!("id=\"{id}\"")))
            })
        {
            let link = link.split(['?', '#']).next().unwrap();
            let path = page
                .parent()
                .unwrap()
                .join(&*percent_encoding::percent_decode_str(link).decode_utf8_lossy());
            let file = if link.ends_with('/') { path.join("index.html") } else { path };
            assert!(
                link.starts_with('.')
                    && file.canonicalize().is_ok_and(|file| file
                        .starts_with(registry.path("site").canonicalize().unwrap())
                        && file.is_file()),
                "{page:?} links to {link:?}"
            );
        }
    }
}

#[test]
fn each_iri_has_its_page_and_its_data() {
    let registry = Registry::example();
    write(&registry, "https://example.org/");
    assert_sound(&registry);
    let query = "SELECT DISTINCT ?iri { { ?iri dcterms:isVersionOf ?x } UNION { ?x dcterms:isVersionOf ?iri } UNION { ?iri cs:createdDate ?x } }";
    let iris = registry.select(query, &[]);
    let sitemap = read(&registry, "sitemap.xml");
    assert!(iris.len() > 100);
    for iri in &iris {
        let path = iri.strip_prefix("https://example.org/").unwrap().trim_end_matches('/');
        assert!(
            read(&registry, &format!("{path}/index.html")).contains(iri)
                && sitemap.contains(&format!("/{path}/<"))
        );
        let turtle = Rdf::parse(&read(&registry, &format!("{path}.ttl")));
        assert!(turtle.0.iter().any(|triple| triple.subject.to_string() == format!("<{iri}>")));
        turtle.same_as(Rdf::parse_as("jsonld", &read(&registry, &format!("{path}.jsonld"))));
    }
    assert!(
        read(&registry, "vocabularies/herb/feed.atom")
            .contains("href=\"https://example.org/herb/version/2025-06-30/\"")
    );
    let patch = registry.run(&["changes", "herb", "--format", "rdf-patch"]).ok();
    assert_eq!(read(&registry, "vocabularies/herb/changes/2025-06-30/patch.rdfp"), patch);
}

#[test]
fn awkward_names_overwrite_nothing_and_stay_inside() {
    let names = [
        "event",
        "search",
        "static",
        "sitemap.xml",
        "x",
        "x.ttl",
        "index.html",
        "a/b",
        "%2E%2E/%2E%2E/out",
        ".git",
        "Größe",
        "q?r=1",
        "vocabularies",
        &"n".repeat(300),
    ];
    let first: String = names
        .iter()
        .map(|name| format!("<http://example.org/v/{name}> rdfs:label 'Is {name}.' . "))
        .collect();
    let registry = Registry::temp().release("2020-01-01", &first);
    write(&registry, "http://example.org/v");
    let registry = registry.release(
        "2020-02-01",
        &format!("{first} :Event rdfs:label 'Is Event.' . :EVENT rdfs:label 'Is EVENT.' ."),
    );
    registry
        .run(&["site", "site", "--base-url", "http://example.org/v"])
        .says("no file can have the path of")
        .says("v/.git")
        .ok();
    assert!(!read(&registry, "nginx.conf").contains(r"x\x2ettl"));
    assert_sound(&registry);
    let index: serde_json::Value =
        serde_json::from_str(&read(&registry, "static/search.json")).unwrap();
    assert_eq!(index.as_array().unwrap().len(), names.len() + 2);
    for entry in index.as_array().unwrap() {
        let path = percent_encoding::percent_decode_str(entry["path"].as_str().unwrap())
            .decode_utf8_lossy();
        assert!(
            read(&registry, &format!("{path}index.html"))
                .contains(&format!("<bdi>Is {}.", entry["name"].as_str().unwrap()))
        );
    }
    let older = read(&registry, "event/index.html");
    assert!(
        older.contains("<bdi>Is event.")
            && older.contains("confused with <a href=\"../EVENT~2/\">")
    );
    assert!(read(&registry, "EVENT/index.htm").contains("<bdi>Is EVENT."));
    assert!(!registry.path("site/.git").exists() && !registry.path("out").exists());
}

#[test]
fn a_second_run_touches_only_what_changed_and_is_its_own() {
    let terms = ":a rdfs:label 'A' . :b rdfs:label 'B' .";
    let registry = Registry::temp().release("2020-01-01", terms);
    registry.write("site/CNAME", "mine");
    registry.write("site/index.html", "mine");
    let base = "https://pages.example/sub";
    registry.run(&["site", "site", "--base-url", base]).says("kept index.html").ok();
    let first = files(&registry.path("site"));
    assert!(write(&registry, base).starts_with("Wrote 0 files"));
    assert_eq!(files(&registry.path("site")), first);

    let registry = registry.release("2020-02-01", &format!("{terms} :c rdfs:label 'C' ."));
    write(&registry, base);
    let second = files(&registry.path("site"));
    let page = registry.path("site/v/a/index.html");
    assert_eq!(second[&page], first[&page]);
    registry.write("site/v/c/notes.txt", "mine");
    registry.write("site/.htaccess", "mine");
    registry.write("outside", "mine");
    registry.write("site/.verbarium-site", read(&registry, ".verbarium-site") + "../outside\n");
    registry.run(&["withdraw", "v", "--date", "2020-02-01", "--yes"]).ok();
    write(&registry, base);
    let mut last = files(&registry.path("site"));
    last.remove(&registry.path("site/v/c/notes.txt")).unwrap();
    assert!(last.keys().eq(first.keys()));
    assert_eq!(
        ["CNAME", "index.html", ".htaccess", "../outside"].map(|file| read(&registry, file)),
        ["mine"; 4]
    );
    registry
        .run(&["site", "site", "--base-url", base, "--db", "typo.db"])
        .refused(2)
        .says("does not exist");
}

#[test]
#[ignore = "needs the corpus, nginx, Apache, Chromium and the Python peers"]
fn real_servers_negotiate_and_a_browser_searches() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ":Event rdfs:label 'Upper' . :event rdfs:label 'Lower' . :Größe rdfs:label 'Size' .",
    );
    for name in ["dwc", "dcat"] {
        registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
    }
    registry.peer("sites.py", &[env!("CARGO_BIN_EXE_verbarium")]);
}
