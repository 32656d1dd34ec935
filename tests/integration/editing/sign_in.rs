//! Sessions, and the link of `serve --edit`.

use crate::harness::{Browser, Registry, Server};
use std::io::{BufRead, BufReader};

/// Returns the path of the link that a server prints on its second line.
pub fn edit_link(server: &mut Server) -> String {
    let mut line = String::new();
    BufReader::with_capacity(1, server.process.stderr.as_mut().unwrap())
        .read_line(&mut line)
        .unwrap();
    line.trim().split_once(&server.origin).unwrap().1.to_owned()
}

#[test]
fn the_link_signs_in_once_and_only_where_editing_is_on() {
    let registry = Registry::temp();
    let mut server = registry.serve(&["--edit"]);
    let link = edit_link(&mut server);
    server.browser().open("/publish/link?code=guess").status(403);
    let editor = server.browser().open(&link).says("Signed in as Local editor").browser();
    server.browser().open(&link).status(403).says("that link has been used").says("run it again");
    editor.open(&link).says("Signed in as Local editor");

    for (flags, words) in [(&["--edit"][..], "Signed in as Local editor"), (&[], "read-only")] {
        Browser { server: &registry.serve(flags), cookie: editor.cookie.clone() }
            .open("/publish")
            .says(words);
    }
    registry.run(&["token", "create", "Local editor"]).refused(2);
}

#[test]
fn editing_is_refused_on_an_address_that_others_can_reach() {
    Registry::temp()
        .fails(2, |registry| registry.run(&["serve", "--edit", "--bind", "0.0.0.0:0"]))
        .says("only for this computer");
}

#[test]
fn a_sign_in_outlasts_the_server_but_not_signing_out() {
    let registry = Registry::temp();
    let cookie = registry.serve(&[]).sign_in(&registry.token("ann", &[])).cookie;
    let server = registry.serve(&[]);
    let browser = Browser { server: &server, cookie };
    browser.open("/publish").says("Signed in as ann, who may publish").press("Sign out");
    browser.open("/publish").never_says("Signed in");
}

#[test]
fn a_form_that_is_sent_when_signed_out_can_be_sent_again() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en .");
    let token = registry.token("ann", &[]);
    let server = registry.serve(&[]);
    let preview = server
        .sign_in(&token)
        .open("/publish")
        .form("Preview")
        .file("2021-01-01.csv", "term,label\na,New")
        .send();
    let refused = preview.form("Publish this release").send_from(&server.browser()).status(403);
    let refused = refused.form("Sign in").set("token", "wrong").send().says("unknown or revoked");
    registry.export("plain").is(":a rdfs:label 'A'@en .");
    refused
        .form("Sign in")
        .set("token", &token)
        .send()
        .press("Send it again")
        .says("Release of 2021-01-01");
}

#[test]
fn signing_in_leads_back_to_this_server_only() {
    let registry = Registry::example();
    let token = registry.token("ann", &[]);
    let server = registry.serve(&[]);
    let form =
        server.browser().open("/publish?vocabulary=herb").form("Sign in").set("token", &token);
    assert_eq!(form.send().path, "/publish?vocabulary=herb");
    for next in ["//elsewhere.example/", "/\\elsewhere.example", "https://elsewhere.example/"] {
        assert_eq!(form.clone().set("next", next).send().path, "/publish");
    }
}

#[test]
fn a_preview_of_the_link_does_not_spend_it() {
    let registry = Registry::temp();
    let mut server = registry.serve(&["--edit"]);
    let link = edit_link(&mut server);
    server.send("HEAD", &link, &[], "").status(403);
    for header in [("Sec-Fetch-Dest", "image"), ("Sec-Purpose", "prefetch")] {
        server.send("GET", &link, &[header], "").status(403).says("in a browser's own window");
    }
    let from_another_site = [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")];
    let answer = server.send("GET", &link, &from_another_site, "").status(303);
    assert!(answer.header("Set-Cookie").ends_with("SameSite=Lax"));
}

#[test]
fn two_local_servers_have_cookies_and_hosts_of_their_own() {
    let browser = [("User-Agent", "Mozilla/5.0 Firefox/140.0"), ("Sec-Fetch-Mode", "navigate")];
    let cookie_and_host = || {
        let registry = Registry::temp();
        let mut server = registry.serve(&["--edit"]);
        let link = edit_link(&mut server);
        let moved = server.send("GET", &link, &browser, "").status(303);
        assert_eq!(moved.header("Set-Cookie"), "");
        let host =
            moved.header("Location").strip_suffix(&link).unwrap().trim_start_matches("http://");
        let signed_in = server.send("GET", &link, &[browser[0], browser[1], ("Host", host)], "");
        let cookie = signed_in.header("Set-Cookie").split_once('=').unwrap().0;
        [cookie, host.split_once(".localhost:").unwrap().0].map(str::to_owned)
    };
    let one = cookie_and_host();
    let other = cookie_and_host();
    assert!(one[0] != other[0] && one[1] != other[1], "{one:?} {other:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_stays_signed_in_to_two_servers_and_shows_no_other_its_cookies() {
    let registries = [Registry::temp(), Registry::temp()];
    let mut servers = registries.each_ref().map(|registry| registry.serve(&["--edit"]));
    let links = servers.each_mut().map(|server| edit_link(server).to_owned());
    let [first, second] = [0, 1].map(|at| format!("{}{}", servers[at].origin, links[at]));
    registries[0].peer("local_servers.py", &[&first, &second]);
}
