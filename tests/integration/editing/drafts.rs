//! Whose a draft is, deleting one, and the limits on a proposer's.

use super::{PROPOSER, send};
use crate::harness::Registry;

#[test]
fn a_proposer_deletes_their_draft_and_its_copies_stay_whole() {
    let site = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .").site();
    let server = &site.server;
    let ann = &site.registry.token("ann", &PROPOSER);
    let draft = send(server, ann, "POST", "/datasets?copyOf=v", "")
        .status(201)
        .header("Location")
        .to_owned();
    send(server, ann, "POST", &format!("{draft}/update"), "INSERT DATA { v:b rdfs:label 'B' }")
        .status(204);
    site.get(&draft, "text/html").says("with the token <bdi>ann</bdi>");
    let copy = site.copy(&draft);
    send(server, ann, "DELETE", &draft, "").status(204);
    site.get(&draft, "text/html").status(404);
    site.get(&format!("{}/data?default", copy.iri), "text/turtle")
        .rdf()
        .is(":a rdfs:label 'A' . :b rdfs:label 'B' .");

    site.send("POST", &format!("/vocabularies/v/releases?from={}", copy.iri), &[], "").status(201);
    site.get("/vocabularies/v/releases", "application/json").says("\"token\": \"tests\"");
    site.send("DELETE", &copy.iri, &[], "").status(409).says("has been published");
    site.send("DELETE", "/datasets/v", &[], "").status(403);
    site.registry.run(&["check"]).ok();
}

#[test]
fn a_proposer_has_only_so_many_drafts_of_only_such_a_size() {
    let limits = [("PROPOSER_DRAFTS", 2), ("PROPOSER_BYTES", 3000)];
    let site =
        Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .").site_with(&[], &limits);
    let server = &site.server;
    let ann = &site.registry.token("ann", &PROPOSER);
    let copy = || send(server, ann, "POST", "/datasets?copyOf=v", "");
    let [first, second] =
        [copy(), copy()].map(|made| made.status(201).header("Location").to_owned());
    copy().status(409).says("2 unfinished drafts").says("delete one");
    send(server, ann, "DELETE", &first, "").status(204);
    copy().status(201);

    let insert = |token, letter: &str, length| {
        let update = format!("INSERT DATA {{ v:a rdfs:comment '{}' }}", letter.repeat(length));
        send(server, token, "POST", &format!("{second}/update"), &update)
    };
    let head = insert(ann, "a", 1500).status(204).version();
    assert_eq!(insert(ann, "b", 1500).status(413).says("3000 bytes").version(), head);
    insert(&site.token, "c", 30_000).status(204);
}

#[test]
fn the_list_of_tokens_says_what_each_is_limited_to() {
    let registry = Registry::example();
    registry
        .run(&[
            "token",
            "create",
            "ann",
            "--role",
            "propose",
            "--vocabulary",
            "herb",
            "--vocabulary",
            "hreb",
        ])
        .says("no vocabulary named hreb")
        .never_says("named herb")
        .ok();
    registry.run(&["token", "list"]).says("  ann  (may propose in herb, hreb)\n");
}
