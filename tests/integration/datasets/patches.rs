//! Taking patches, and giving them to followers.

use crate::harness::{Registry, corpus, turtle};

#[test]
fn a_log_is_taken_in_order_and_its_labels_last() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    dataset.patch("H id <uuid:1> . A _:x <a:p> 1 . A _:x <a:p> 2 .").status(204);
    let same =
        dataset.patch("H id <uuid:2> . H prev <uuid:1> . A _:x <a:p> 1 .").status(204).version();
    for (patch, cause) in [
        ("H id <uuid:3> . H prev <uuid:1> . A <a:a> <a:p> 3 .", "the dataset's head is"),
        ("H id <uuid:2> . H prev <uuid:2> . A <a:a> <a:p> 3 .", "its own id"),
        (
            "H id <uuid:3> . A <a:a> <a:p> 3 . H prev <uuid:9> . A <a:a> <a:p> 4 .",
            "not the patch before it",
        ),
    ] {
        assert_eq!(dataset.patch(patch).status(409).says(cause).version(), same);
    }
    dataset.patch("TX . A <a:a> <a:p> 3 .").status(400).says("cut short");
    dataset.send("PATCH", "", &[], &turtle(":a :p 1 .")).status(415);
    dataset.send("PATCH", "", &[], "DELETE WHERE { ?s ?p ?o }").status(400).says("not TurtlePatch");
    dataset.patch("H id <uuid:3> . H prev <uuid:2> . D _:x <a:p> 1 .").status(204);
    dataset.graph("default").is("[] <a:p> 2 .");
}

#[test]
fn a_follower_asks_for_what_it_lacks() {
    let site = Registry::temp().site();
    let leader = site.dataset();
    let followers = ["rdf-patch", "turtle-patch"].map(|format| (format, site.dataset()));
    let mut since = String::new();
    for round in 0..3 {
        leader.edit(&format!(
            "INSERT DATA {{ :a :p [ :q {round} ] GRAPH :g {{ :a :p 'a\\n\"{round}' }} }}"
        ));
        let head = leader.edit("DELETE { ?s :q ?o } INSERT { ?s :r ?o } WHERE { ?s :q ?o }");
        for (format, follower) in &followers {
            let log =
                leader.send("GET", &format!("/patches?format={format}&since={since}"), &[], "");
            follower
                .send("PATCH", "", &[("Content-Type", log.header("Content-Type"))], &log.body)
                .status(204);
            assert_eq!((follower.quads(&[]), log.version()), (leader.quads(&[]), head.clone()));
        }
        since = head;
    }
    assert_eq!(
        leader.send("GET", &format!("/patches?since={since}"), &[], "").status(200).body,
        ""
    );
    leader.send("GET", "/patches?since=none", &[], "").status(404);
    let newest = format!("SELECT ?r {{ <{since}> es:default_graph_revision/es:revision ?r }}");
    let revision = &site.server.select("/query", &newest)[0];
    assert_eq!(site.get(revision, "*/*").rdf().0.len(), 6);
    let patch = site.get(revision, "application/rdf-patch").says("H prev").body;
    assert_eq!([patch.matches("\nA ").count(), patch.matches("\nD ").count()], [1, 1]);
    site.get(revision, "application/sparql-update").says("DELETE DATA {\n  <http");
}

#[test]
#[ignore = "needs the corpus and the Python peers"]
fn oxigraph_follows_the_log_and_rdflib_edits_a_draft() {
    let registry = Registry::temp();
    registry.run(&["publish", &corpus("vocabularies/ro")]).ok();
    let site = registry.site();
    site.registry.peer("drafts.py", &[&site.server.origin, &site.token]);
}

fn ids_in(patches: &str) -> Vec<&str> {
    patches.lines().filter_map(|line| line.strip_prefix("H id <")?.split('>').next()).collect()
}

#[test]
fn every_patch_has_a_uuid_of_its_own_and_older_forms_are_still_taken() {
    let there = ":a ex:p 2 .";
    let back = ":a ex:p 1 .";
    let registry = Registry::temp()
        .release("2020-01-01", back)
        .release("2020-02-01", there)
        .release("2020-03-01", back);
    let site = registry.release("2020-04-01", there).site();
    let changes =
        |to| site.get(&format!("/vocabularies/v/changes?to={to}&format=rdf-patch"), "*/*").body;
    let all = ["2020-02", "2020-03", "2020-04"].map(changes).concat()
        + &site.get("/datasets/v/patches", "*/*").body;
    let ids = ids_in(&all);
    assert_eq!(std::collections::BTreeSet::from_iter(&ids).len(), 7, "{all}");
    assert!(ids.iter().all(|id| id.strip_prefix("uuid:").unwrap().parse::<uuid::Uuid>().is_ok()));
    let since = site.get(&format!("/datasets/v/patches?since={}", ids[5]), "*/*").status(200).body;
    assert_eq!(ids_in(&since), ids[6..]);

    // A follower that last took a patch with a version's IRI for its id goes on with the UUIDs.
    let leader = site.dataset();
    let follower = site.dataset();
    let first = leader.edit("INSERT DATA { <a:a> <a:p> 1 }");
    follower.patch(&format!("H id <{first}> . A <a:a> <a:p> 1 .")).status(204);
    let second = leader.edit("INSERT DATA { <a:a> <a:p> 2 }");
    follower
        .patch(&leader.send("GET", &format!("/patches?since={first}"), &[], "").body)
        .status(204);
    follower.patch(&format!("H prev <{second}> . A <a:a> <a:p> 3 .")).status(204);
    follower.patch(&format!("H prev <{first}> . A <a:a> <a:p> 4 .")).status(409);
}
