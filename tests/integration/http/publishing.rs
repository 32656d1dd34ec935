//! Publishing over HTTP, by programs and by forms.

use crate::harness::{Browser, Page, Registry, turtle};

const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");

fn token(registry: &Registry) -> String {
    registry.token("ci", &[])
}

#[test]
fn only_a_token_in_force_may_publish() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    let server = registry.serve(&[]);
    let post = |token: &str| {
        let headers = [("Authorization", &*format!("Bearer {token}")), FORM];
        server.send(
            "POST",
            "/vocabularies/v/releases?dry-run",
            &headers,
            &turtle(":a ex:p 'x&merge=y' ."),
        )
    };
    post("none").status(403).says("read-only");
    let token = token(&registry);
    registry.run(&["token", "create", "ci"]).refused(1);
    registry.run(&["token", "create", "other"]).ok();
    assert_eq!(post("wrong").status(401).header("WWW-Authenticate"), "Bearer");
    post(&token).status(200).says("dry-run");
    for file in ["verbarium.db", "verbarium.db-wal"] {
        assert!(
            !String::from_utf8_lossy(&std::fs::read(registry.path(file)).unwrap_or_default())
                .contains(&token)
        );
    }
    registry.run(&["token", "list"]).says("  ci\n");
    registry.run(&["token", "revoke", "ci"]).ok();
    post(&token).status(401);
}

#[test]
fn the_status_says_what_became_of_a_release() {
    let registry = Registry::temp();
    let bearer = format!("Bearer {}", token(&registry));
    let server = registry.serve(&[]);
    let post = |query: &str, body: &str| {
        server.send(
            "POST",
            &format!("/vocabularies/v/releases?{query}"),
            &[("Authorization", &bearer)],
            body,
        )
    };
    let first = post("date=2020-01-01&namespace=http://example.org/v/", "term;label\na;A\nb;B\n")
        .status(201);
    assert!(first.header("Location").ends_with("/vocabularies/v/releases/2020-01-01"));
    post("date=2020-01-01", "term,label\na,A\nb,B\n").status(200).says("already-published");
    post("date=2020-01-01", "term,label\na,Other\nb,B\n").status(409).says("history-rewritten");
    post("date=2020-02-01", "term,label\na,New\n").status(422).says("term-removed");
    post("date=03/04/2020", "term,label\na,New\n").status(400).says("YYYY-MM-DD");
    post("date=2020-02-01", &turtle(":a")).status(400).says("line 1");
    post("merge&dry_run", "term,label\na,New\n").status(400).says("dry-run");
    post("date=2020-02-01&merge=true", "term,label\na,New\n").status(201);
    registry.export("plain").has(":a rdfs:label 'New'@en . :b rdfs:label 'B'@en .");
}

/// Uploads a sheet that gives the term `a` a new label.
fn preview<'a>(browser: &Browser<'a>) -> Page<'a> {
    browser
        .open("/publish")
        .form("Preview")
        .file("2021-01-01.csv", "term,label\na,New")
        .send()
        .status(200)
}

#[test]
fn a_form_publishes_only_what_was_previewed_and_only_from_here() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en .");
    let token = token(&registry);
    let server = registry.serve(&[]);
    server.send("POST", "/publish/sign-in", &[FORM], "token=wrong").status(403);
    let signed_in =
        server.send("POST", "/publish/sign-in", &[FORM], &format!("token={token}")).status(303);
    assert!(signed_in.header("Set-Cookie").ends_with("HttpOnly; SameSite=Strict"));
    let browser = server.sign_in(&token);
    let confirm = preview(&browser).form("Publish this release");
    confirm.clone().set("key", "guess").send().status(403);
    let elsewhere =
        [("Cookie", browser.cookie.as_str()), FORM, ("Origin", "http://elsewhere.example")];
    let fields =
        format!("key={}&preview={}", confirm.values("key")[0], confirm.values("preview")[0]);
    server.send("POST", "/publish/confirm", &elsewhere, &fields).status(403);
    let registry = registry.release("2020-06-01", ":a rdfs:label 'Meanwhile'@en .");
    confirm.send().status(409).says("someone else has published");
    registry.export("plain").is(":a rdfs:label 'Meanwhile'@en .");

    let confirm = preview(&browser).form("Publish this release");
    registry.run(&["publish", concat!(env!("CARGO_MANIFEST_DIR"), "/vocab/herb")]).ok();
    assert_eq!(confirm.send().says("Published by ci.").path, "/vocabularies/v/releases/2021-01-01");
    registry.export("plain").is(":a rdfs:label 'New'@en .");
    confirm.clone().set("page-id", "another").send().status(409);
    registry.run(&["token", "revoke", "ci"]).ok();
    confirm.send().status(403).says("signed out");
}

#[test]
fn the_preview_of_a_part_names_its_group_and_has_one_button() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en .");
    registry.write("g/vocabulary.toml", "parts = ['v']\niri = 'http://example.org/g/'");
    registry.run(&["publish", "g"]).ok();
    let token = token(&registry);
    let server = registry.serve(&[]);
    let preview = preview(&server.sign_in(&token)).says("The group g gets a version");
    assert_eq!(preview.texts(".confirm button"), ["Publish this release"]);
    assert_eq!(preview.press("Publish this release").path, "/vocabularies/v/releases/2021-01-01");
    registry.run(&["list", "g"]).says("2021-01-01").ok();
}
