//! From a copy of a vocabulary to its next release.

use crate::harness::{Registry, Response, Site, turtle};

const FIRST: &str = ":a rdfs:label 'A' ; ex:p [ ex:q 1 ] . :b rdfs:label 'B' .";

fn publish(site: &Site, version: &str, date: &str) -> Response {
    site.send("POST", &format!("/vocabularies/v/releases?from={version}&date={date}"), &[], "")
}

#[test]
fn a_draft_is_checked_and_published_once() {
    let site = Registry::temp().release("2020-01-01", FIRST).site();
    let release = site.get("/datasets/v", "*/*").version();
    let draft = site.copy(&release);
    let rival = site.copy("v");
    publish(&site, &draft.first, "2021-01-01").status(200).says("\"unchanged\"");

    let broken = draft.edit("DELETE WHERE { :b ?p ?o }");
    publish(&site, &broken, "2021-01-01").status(422).says("term-removed");
    site.get(&draft.iri, "text/html").says("would be refused").says("term-removed");
    draft.edit("INSERT DATA { :b rdfs:label 'B' GRAPH :notes { :c rdfs:label 'Not published' } }");
    let mended =
        draft.edit("DELETE { ?n ex:q 1 } INSERT { ?n ex:q [ ex:r '<i>' ] } WHERE { ?n ex:q 1 }");
    site.get(&draft.iri, "text/html")
        .says("1 changed")
        .says("v/notes&#62; is left out")
        .says("mint 1 term version")
        .says("&#60;i&#62;");
    site.get(&mended, "text/html").says("2 statements added").says("&#60;i&#62;");
    publish(&site, &mended, "2021-01-01").status(201);
    site.registry
        .export("plain")
        .is(":a rdfs:label 'A' ; ex:p [ ex:q [ ex:r '<i>' ] ] . :b rdfs:label 'B' .");
    site.get("/datasets/v", "*/*").says(&format!("es:merged <{mended}>"));

    publish(&site, &mended, "2022-01-01").status(409).says("has been published");
    publish(&site, &rival.first, "2022-01-01").status(409).says("has had that of 2021-01-01 since");
    publish(&site, &site.copy(&rival.first).first, "2022-01-01").status(409).says("since");
    publish(&site, &site.dataset().first, "2022-01-01").status(409).says("not a copy of v");
    publish(&site, "none", "2022-01-01").status(400).says("`from`");
    site.get("/vocabularies/v/drafts", "*/*").says("\"published\"").says("\"outdated\"");
    site.get("/vocabularies/v/drafts", "text/html").says(draft.iri.rsplit('/').next().unwrap());
    draft.edit("INSERT DATA { :b ex:p <later> }");
    draft.graph("default").has(":b ex:p :later .");
    site.get(&draft.iri, "text/html").says("edited since");
    site.copy("http://example.org/v/version/2020-01-01").graph("default").is(FIRST);
    site.registry.run(&["check"]).ok();
}

#[test]
fn a_term_that_is_put_back_does_not_share_a_blank_node_that_the_draft_has_edited() {
    let site = Registry::temp().release("2020-01-01", FIRST).site();
    let moved = site.copy("v").edit(
        "DELETE { :a ?p ?o . ?n ex:q 1 } INSERT { :b ex:p ?n . ?n ex:q 2 } WHERE { :a ?p ?o ; ex:p ?n }",
    );
    publish(&site, &moved, "2021-01-01&deprecate-missing=true").status(201);
    site.registry.export("plain").is(
        ":a rdfs:label 'A' ; ex:p [ ex:q 1 ] ; owl:deprecated true . :b rdfs:label 'B' ; ex:p [ ex:q 2 ] .",
    );
}

#[test]
fn a_patch_from_diff_fits_a_draft() {
    let site = Registry::temp().release("2020-01-01", FIRST).site();
    let next = FIRST.replace("ex:q 1", "ex:q 2");
    site.registry.write("next.ttl", turtle(&next));
    for format in ["rdf-patch", "rdf-patch-binary", "turtle-patch"] {
        site.registry.save(
            "patch",
            1,
            &["diff", "v/2020-01-01.ttl", "next.ttl", "--format", format],
        );
        let patch = std::fs::read(site.registry.path("patch")).unwrap();
        let drafts = [site.copy("v"), site.dataset()];
        drafts[1].store("PUT", "default", FIRST).status(204);
        for draft in drafts {
            site.send_bytes("PATCH", &draft.iri, &[], &patch).status(204);
            draft.graph("default").is(&next);
        }
    }
}

#[test]
fn a_draft_outlives_the_release_that_it_copies() {
    let second = FIRST.replace("'A'", "'Second'");
    let site = Registry::temp().release("2020-01-01", FIRST).release("2020-02-01", &second).site();
    let edited = site.copy("v");
    let untouched = site.copy("v");
    let head = edited.edit("INSERT DATA { :c rdfs:label 'C' }");
    let before = [edited.quads(&[]), untouched.quads(&[])];
    for (date, status) in [("2020-02-01", 409), ("2020-01-01", 201)] {
        site.registry.run(&["withdraw", "v", "--date", date, "--yes"]).ok();
        assert_eq!([edited.quads(&[]), untouched.quads(&[])], before);
        let follower = site.dataset();
        follower.patch(&edited.send("GET", "/patches", &[], "").body).status(204);
        assert_eq!(follower.quads(&[]), before[0]);
        let dangling = "SELECT * { ?s es:revision|es:previous|es:version ?o FILTER NOT EXISTS { ?o a ?type } }";
        assert_eq!(site.server.select("/query", dangling), [""; 0]);
        site.get(&edited.iri, "text/html").status(200);
        publish(&site, &head, "2021-01-01").status(status);
    }
}

#[test]
fn a_rebuilt_registry_gives_its_releases_the_same_version_iris() {
    let id = |statements| {
        let site = Registry::temp().release("2020-01-01", statements).site();
        site.get("/datasets/v", "*/*").version().replace(&site.server.origin, "")
    };
    assert_eq!(id(FIRST), id(FIRST));
    assert_ne!(id(FIRST), id(":a rdfs:label 'Other' ."));
}
