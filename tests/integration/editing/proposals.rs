//! Proposals through the API: their states, their conflicts, and the releases that they make.

use super::{PROPOSALS, PROPOSER, Team, json, send};
use crate::harness::{NS, Registry, corpus, days_from_today, encoded, turtle};

const FIRST: &str =
    ":a rdfs:label 'A' ; rdfs:comment 'One' . :b rdfs:label 'B' ; rdfs:comment 'Two' .";

#[test]
fn accepted_proposals_make_one_release_that_credits_each() {
    let team = Team::with(FIRST);
    let ids = [
        team.propose(&team.ann, "Clearer", ":a rdfs:label 'Aa' ; rdfs:comment 'One' ."),
        team.propose(
            &team.ben,
            "Fuller",
            ":a rdfs:label 'A' ; rdfs:comment 'Once' . :c rdfs:label 'C' .",
        ),
        team.propose(&team.ben, "Not+yet", ":b rdfs:label 'Bb' ."),
    ];
    let term = || team.site.get("/vocabularies/v/terms/a", "text/html");
    term().says("Changes to this term are proposed").says("by <bdi>Ann</bdi> (open)");
    team.post(&team.ann, ids[0], "decisions?decision=submit").status(200);
    term().says("by <bdi>Ann</bdi> (in review)");
    assert_eq!(team.proposal(ids[1])["findings"][0]["rule"], "missing-definition");
    team.publish(&format!("proposals={}", ids[0]))
        .status(409)
        .says("is in review, so it cannot be published");
    ids[..2].iter().for_each(|&id| team.accept(id));

    team.publish("proposals=accepted&date=2021-01-01").status(201);
    team.site.registry.export("plain").is(":a rdfs:label 'Aa' ; rdfs:comment 'Once' . :b rdfs:label 'B' ; rdfs:comment 'Two' . :c rdfs:label 'C' .");
    assert_eq!(
        [team.who_changed("a"), team.who_changed("c")],
        [["Ann; Ben: Clearer; Fuller"], ["Ben: Fuller"]]
    );
    assert_eq!(
        ids.map(|id| team.proposal(id)["state"].clone()),
        ["published", "published", "open"]
    );
    let page = term()
        .says("Clearer")
        .says("by <bdi>Ann</bdi>, accepted by <bdi>tests</bdi>")
        .says("Agreed");
    assert!(!page.body.contains("are proposed"));
    team.publish("proposals=accepted").status(200).says("unchanged");
    team.site.registry.run(&["check"]).ok();
}

#[test]
fn a_proposal_is_carried_onto_a_later_release_unless_the_same_values_have_changed() {
    let team = Team::with(FIRST);
    let id = team.propose(
        &team.ann,
        "Why",
        ":a rdfs:label 'Aa' ; rdfs:comment 'One' . :b rdfs:label 'B' ; rdfs:comment 'Two', 'Mine' .",
    );
    team.accept(id);
    let later = ":a rdfs:label 'A', 'Ah'@de ; rdfs:comment 'Later' . :b rdfs:label 'B' ; rdfs:comment 'Two', 'Theirs' .";
    team.site.registry.publish("2021-01-01", later, &[]).ok();
    let conflicts = team.proposal(id)["conflicts"].clone();
    assert_eq!(
        (conflicts.as_array().unwrap().len(), &conflicts[0]["term"]),
        (1, &format!("{NS}b").into())
    );
    assert_eq!(conflicts[0]["both"], serde_json::json!(["Mine", "Theirs", "Two"]));
    team.publish("proposals=accepted")
        .status(409)
        .says("conflicts with a later release in b (Comment)");

    let resolved =
        team.post(&team.ann, id, &format!("resolutions?keep=both&subject={NS}b")).status(200);
    assert_eq!(json(resolved)["state"], "open");
    team.accept(id);
    team.publish("proposals=accepted").status(201);
    team.site.registry.export("plain").is(":a rdfs:label 'Aa', 'Ah'@de ; rdfs:comment 'Later' . :b rdfs:label 'B' ; rdfs:comment 'Two', 'Mine', 'Theirs' .");
}

#[test]
fn of_two_that_change_one_property_the_second_waits_and_chooses_a_side() {
    for (keep, label) in [("proposal", "Ben"), ("release", "Ann")] {
        let team = Team::with(":a rdfs:label 'A' . :b rdfs:label 'B' .");
        let first = team.propose(&team.ann, "Why", ":a rdfs:label 'Ann' .");
        let second = team.propose(&team.ben, "Why", ":a rdfs:label 'Ben' . :b rdfs:label 'Bb' .");
        [first, second].into_iter().for_each(|id| team.accept(id));
        team.publish("proposals=accepted").status(409).says("proposal 2 conflicts with another");
        team.publish("proposals=1&date=2021-01-01").status(201);
        team.post(&team.ben, second, &format!("resolutions?keep={keep}&subject={NS}a")).status(200);
        team.accept(second);
        team.publish("proposals=accepted").status(201);
        team.site
            .registry
            .export("plain")
            .is(&format!(":a rdfs:label '{label}' . :b rdfs:label 'Bb' ."));
    }
}

#[test]
fn a_decision_is_about_the_revision_that_was_seen_and_an_edit_reopens() {
    let team = Team::with(FIRST);
    let server = &team.site.server;
    let publisher = &team.site.token;
    let id = team.propose(&team.ann, "Why", ":a rdfs:label 'Aa' ; rdfs:comment 'One' .");
    let add = |query: &str, statements| {
        send(
            server,
            &team.ann,
            "PATCH",
            &format!("{PROPOSALS}/{id}?merge{query}"),
            &turtle(statements),
        )
    };
    team.post(publisher, id, "decisions?decision=reject").status(400).says("tell the proposer why");
    team.post(publisher, id, "decisions?decision=return&reason=No").status(409).says("is open");
    team.accept(id);
    assert_eq!(json(add("", ":c rdfs:label 'C' .").status(200))["state"], "open");
    send(
        server,
        publisher,
        "POST",
        &format!("{PROPOSALS}/{id}/decisions?decision=accept&revision=2"),
        "",
    )
    .status(409)
    .says("has changed");
    send(server, publisher, "POST", &format!("{PROPOSALS}/{id}/decisions?decision=accept"), "")
        .status(400)
        .says("`revision` is missing");

    add("", ":c rdfs:label 'Other' .")
        .status(409)
        .says("another change to c (Label)")
        .says("overwrite=true");
    add("&overwrite&revision=3", ":c rdfs:label 'Other' .").status(200).says("Other");
    add("", FIRST).status(409).says("changes nothing");
    team.post(publisher, id, "decisions?decision=reject&reason=No").status(200);
    send(server, &team.ann, "DELETE", &format!("{PROPOSALS}/{id}"), "").status(409);
    let events = team.proposal(id)["events"].as_array().unwrap().clone();
    let done = Vec::from_iter(
        events
            .iter()
            .map(|event| format!("{} {}", event["token"], event["action"]).replace('"', "")),
    );
    assert_eq!(
        done,
        ["Ann edited", "tests accepted", "Ann edited", "Ann edited", "tests rejected"]
    );
}

#[test]
fn a_proposer_cannot_erase_a_rejection_by_opening_the_proposal_again() {
    let team = Team::with(FIRST);
    let server = &team.site.server;
    let id = team.propose(&team.ann, "Clearer", ":a rdfs:label 'New'@en .");
    team.post(&team.site.token, id, "decisions?decision=reject&reason=No").status(200);
    let address = format!("{PROPOSALS}/{id}");
    let edit = format!("{address}?merge&overwrite&revision={}", team.proposal(id)["revision"]);
    send(server, &team.ann, "PATCH", &edit, &turtle(":a rdfs:label 'Newer'@en .")).status(200);
    assert_eq!(team.proposal(id)["state"], "open");

    send(server, &team.ann, "DELETE", &address, "")
        .status(409)
        .says("ask a publisher to delete it");
    server.sign_in(&team.ann).open(&address).says("Withdraw").never_says("Delete the proposal");
    assert_eq!(team.proposal(id)["events"][1]["action"], "rejected");
    server.sign_in(&team.site.token).open(&address).says("Delete the proposal");
    send(server, &team.site.token, "DELETE", &address, "").status(204);
}

#[test]
fn a_sheet_a_patch_and_an_outdated_draft_can_be_proposed() {
    let team = Team::with(FIRST);
    let server = &team.site.server;
    let ann = &team.ann;
    let propose = |query: &str, body: &str| {
        send(server, ann, "POST", &format!("{PROPOSALS}?title=T&reason=R{query}"), body)
    };
    propose("", "term,rdfs:label^^string\na,Aa\n")
        .status(409)
        .says("leaves out terms that are in use: b")
        .says("merge=true");
    propose("&merge", "term,rdfs:label^^string\na,Aa\n").status(201);
    propose("", &format!("A <{NS}c> <{NS}p> _:x .\nA _:x <{NS}p> \"1\" .\n")).status(201);
    propose("&discussion=javascript:alert(1)", "").status(400).says("https://");
    propose("&proposer=Ben", "").status(403);
    let draft = send(server, ann, "POST", "/datasets?copyOf=v", "").header("Location").to_owned();
    send(server, ann, "POST", &format!("{draft}/update"), "INSERT DATA { v:b skos:note 'N' }")
        .status(204);
    team.site.registry.publish("2021-01-01", &format!("{FIRST} :d rdfs:label 'D' ."), &[]).ok();
    propose(&format!("&from={}", encoded(&draft)), "").status(201);
    (1..=3).for_each(|id| team.accept(id));
    team.publish("proposals=3,1,2").status(201);
    team.site.registry.export("plain").is(&format!(
        "{} :b skos:note 'N' . :c :p [ :p '1' ] . :d rdfs:label 'D' .",
        FIRST.replace("'A'", "'Aa'")
    ));
}

#[test]
fn amending_keeps_the_credit_and_withdrawing_unpublishes_the_proposals() {
    let team = Team::with(FIRST);
    let first = team.propose(&team.ann, "New", ":c rdfs:label 'C' . :d rdfs:label 'Dx' .");
    team.accept(first);
    team.publish("proposals=accepted").status(201);
    let second = team.propose(&team.ben, "Typo", ":d rdfs:label 'D' .");
    team.accept(second);
    team.publish("proposals=accepted&amend").status(201);
    assert_eq!(
        [team.who_changed("c"), team.who_changed("d")],
        [["Ann: New"], ["Ann; Ben: New; Typo"]]
    );
    let today = days_from_today(0);
    assert_eq!([first, second].map(|id| team.proposal(id)["release"].clone()), [today.as_str(); 2]);

    team.site.registry.run(&["withdraw", "v", "--date", &today, "--yes"]).ok();
    // The amendment has erased a text that the first proposes, so that could not be published as it is.
    assert_eq!(
        [first, second].map(|id| team.proposal(id)["state"].clone()),
        ["rejected", "in-review"]
    );
}

#[test]
fn a_proposer_has_only_so_many_proposals_of_only_such_a_size() {
    let site = Registry::temp()
        .release("2020-01-01", FIRST)
        .site_with(&[], &[("PROPOSER_DRAFTS", 1), ("PROPOSER_BYTES", 2000)]);
    let ann = &site.registry.token("Ann", &PROPOSER);
    let write = |method, rest: &str, body: &str| {
        send(&site.server, ann, method, &format!("{PROPOSALS}{rest}"), body)
    };
    write("POST", "?title=T&reason=R", "").status(201);
    write("POST", "?title=T&reason=R", "").status(409).says("1 unfinished");
    write("PATCH", "/1?merge", &format!("term,label\nc,{}", "x".repeat(2000))).status(413);
    write("PATCH", "/1?merge", &"x".repeat(20_000))
        .status(413)
        .says("VERBARIUM_MAX_PROPOSER_BYTES");
    site.get(&format!("{PROPOSALS}/1"), "application/json").says("\"revision\": 1");
    write("DELETE", "/1", "").status(204);
    write("POST", "?title=T&reason=R", "").status(201).says("\"id\": 2");
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_release_gives_the_same_history_when_it_is_proposed() {
    for name in ["ro", "coar"] {
        let folder = corpus(&format!("vocabularies/{name}"));
        let direct = Registry::temp();
        let proposed = Registry::temp();
        direct.run(&["publish", &folder]).ok();
        let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        let last = files
            .filter(|file| file.file_name().unwrap().to_str().unwrap().starts_with('2'))
            .max()
            .unwrap();
        let date = &last.file_name().unwrap().to_str().unwrap()[..10];
        proposed.run(&["publish", &folder]).ok();
        proposed.run(&["withdraw", name, "--date", date, "--yes"]).ok();
        let site = proposed.site();
        let address = format!("/vocabularies/{name}");
        site.send_bytes(
            "POST",
            &format!("{address}/proposals?title=T&reason=R&deprecate-missing"),
            &[],
            &std::fs::read(&last).unwrap(),
        )
        .status(201);
        site.send(
            "POST",
            &format!("{address}/proposals/1/decisions?decision=accept&revision=1"),
            &[],
            "",
        )
        .status(200);
        site.send("POST", &format!("{address}/releases?proposals=1&date={date}"), &[], "")
            .status(201);
        let history = |registry: &Registry| {
            registry.run(&["export", name, "--view", "history", "--format", "nt"]).ok()
        };
        assert!(history(&site.registry) == history(&direct), "{name}");
    }
}
