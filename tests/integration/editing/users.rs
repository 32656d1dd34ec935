//! The users whom a proxy signs in, and the page on which a publisher gives them rights.

use super::terms::{BIRDS, form};
use super::{Team, json};
use crate::harness::{Browser, Page, Registry, Response, Server};

const BEHIND_A_PROXY: [&str; 3] =
    ["--user-header=X-User", "--user-name-header=X-Name", "--trusted-proxy=127.0.0.1"];
pub const OPEN_TO_USERS: [&str; 4] =
    [BEHIND_A_PROXY[0], BEHIND_A_PROXY[1], BEHIND_A_PROXY[2], "--open-proposals"];

impl Server {
    /// Asks for the sign-in page as a proxy does that has signed someone in.
    fn name_user(&self, id: &str, name: &str) -> Response {
        self.send("GET", "/publish/sign-in", &[("X-User", id), ("X-Name", name)], "")
    }

    #[track_caller]
    pub fn sign_in_as(&self, id: &str, name: &str) -> Browser<'_> {
        let answer = self.name_user(id, name).status(303);
        let (cookie, _) = answer.header("Set-Cookie").split_once(';').unwrap();
        Browser { server: self, cookie: cookie.to_owned() }
    }
}

fn birds() -> Registry {
    Registry::temp().release("2020-01-01", BIRDS)
}

fn reword<'a>(browser: &Browser<'a>, definition: &str) -> Page<'a> {
    form(browser, "owl").change("It hoots.", definition).send()
}

#[track_caller]
fn assert_signs_nobody_in(answer: &Response) {
    assert_eq!(answer.header("Set-Cookie"), "", "{}", answer.body);
    assert!(!answer.body.contains("Signed in as"), "{}", answer.body);
}

#[test]
fn the_header_counts_only_from_the_proxy_and_only_at_the_sign_in_page() {
    let registry = birds();
    registry.run(&["user", "grant", "pat", "--role", "publish"]).ok();
    for flags in [&[][..], &["--user-header=X-User", "--trusted-proxy=127.0.0.2"]] {
        let server = registry.serve(flags);
        assert_signs_nobody_in(&server.name_user("pat", "Pat"));
        let claims = [("X-User", "pat"), ("X-Forwarded-For", "127.0.0.2")];
        assert_signs_nobody_in(&server.send("GET", "/publish/sign-in", &claims, ""));
    }

    let server = registry.serve(&BEHIND_A_PROXY);
    let header = [("X-User", "pat")];
    // A proxy may not know the last four for the page that it protects.
    for path in [
        "/publish",
        "/publish/people",
        "/publish/sign%2Din",
        "/publish/sign-in/",
        "//publish/sign-in",
        "/publish/x/../sign-in",
    ] {
        assert_signs_nobody_in(&server.send("GET", path, &header, ""));
    }
    server.send("POST", "/datasets", &header, "").status(403);
    let twice = [("X-User", "pat"), ("X-User", "guest")];
    assert_signs_nobody_in(&server.send("GET", "/publish/sign-in", &twice, "").status(400));
    assert_signs_nobody_in(&server.name_user("(null)", "").status(403));
    server
        .sign_in_as("pat", "Pat")
        .open("/publish")
        .says("Signed in as Pat (pat), who may publish");
    let elsewhere = server.send("GET", "/publish/sign-in?next=//example.org/", &header, "");
    assert_eq!(elsewhere.header("Location"), "/publish");
}

#[test]
fn the_flags_of_a_proxy_are_refused_one_without_the_other() {
    let registry = birds();
    registry.run(&["serve", "--user-header=X-User"]).refused(2).says("--trusted-proxy");
    registry.run(&["serve", "--open-proposals"]).refused(2).says("--user-header");
}

#[test]
fn a_user_has_the_rights_of_their_grant_as_it_is_now() {
    let registry = birds();
    let server = registry.serve(&BEHIND_A_PROXY);
    let refused = server.name_user("ann@example.org", "Ann").status(403).says("ann@example.org");
    assert_signs_nobody_in(&refused);

    registry.run(&["user", "grant", "ann@example.org"]).says("may propose").ok();
    let ann = server.sign_in_as("ann@example.org", "Ann");
    let proposal = reword(&ann, "It calls.").says("Proposed by Ann").never_says("Publish now").path;
    let public =
        server.get(&proposal, "application/json").body + &server.get(&proposal, "text/html").body;
    assert!(!public.contains("ann@example.org"), "{public}");

    registry.run(&["user", "grant", "ann@example.org", "--role=publish", "--vocabulary=v"]).ok();
    registry.run(&["user", "list"]).says("ann@example.org").says("publish").ok();
    let publishing = ann.open(&proposal).form("Publish now");
    registry.run(&["user", "revoke", "ann@example.org"]).ok();
    publishing.send().status(403).says("signed out");
    registry.run(&["user", "revoke", "ann@example.org"]).refused(2);
}

#[test]
fn a_reader_gets_from_a_term_to_a_submitted_proposal_that_waits_for_the_publisher() {
    let team = Team::served_with(birds(), &OPEN_TO_USERS);
    let server = &team.site.server;
    let link = |page: &Page<'_>, words: &str| {
        let before = page.response.body.split(words).next().unwrap();
        before.rsplit("href=\"").next().unwrap().split('"').next().unwrap().to_owned()
    };
    let reader = server.browser();
    let form = link(&reader.open("/vocabularies/v/terms/owl"), "Suggest a change");
    let sign_in = link(&reader.open(&form), "Sign in with your account");
    let answer = server.send("GET", &sign_in, &[("X-User", "0000-0002-1825-0097")], "").status(303);
    assert_eq!(answer.header("Location"), form);

    let reader = server.sign_in_as("0000-0002-1825-0097@orcid.org", "Josiah");
    let edit = reader.open(&form).form("Save").change("It hoots.", "It calls.");
    let saved = edit.set("reason", "Not all hoot.").send().says("saved, but not submitted");
    team.publisher().open("/publish").never_says("Change “Owl”");
    let submitted = saved.press("Submit for review").says("in review").never_says("not submitted");
    assert!(submitted.response.body.contains("href=\"https://orcid.org/0000-0002-1825-0097\""));
    assert!(team.publisher().open("/publish").texts("#waiting").concat().contains("Change “Owl”"));

    let impostor = server.sign_in_as("eve", "Josiah (https://orcid.org/0000-0002-1825-0097)");
    let page =
        reword(&impostor, "It shrieks.").says("Proposed by Josiah (ORCID 0000-0002-1825-0097).");
    assert!(page.texts("h1 + p a").is_empty());
}

#[test]
fn a_publisher_cannot_lock_themselves_out() {
    let registry = birds();
    registry.run(&["user", "grant", "pat", "--role", "publish"]).ok();
    let server = registry.serve(&BEHIND_A_PROXY);
    let people = server.sign_in_as("pat", "Pat").open("/publish/people");
    let refused = people.form("Grant").set("user", "pat").tick("everywhere", "on").send();
    refused.status(400).says("only another publisher can change your rights");
    registry.run(&["user", "list"]).says("may publish").ok();
}

#[test]
fn a_users_name_stays_text() {
    let team = Team::served_with(birds(), &OPEN_TO_USERS);
    let name = "<script>alert(1)</script> & \"Co\"";
    let user = team.site.server.sign_in_as("<i>id</i>", name);
    let proposal = reword(&user, "It calls.").press("Submit for review").says(name).path;
    let publisher = team.publisher();
    publisher.open(&proposal).says("<i>id</i>").press("Publish now").says("Release of");
    for path in [&proposal, "/vocabularies/v/terms/owl", "/vocabularies/v/proposals"] {
        let page = publisher.open(path).says(name);
        assert!(page.texts("main script, main i").is_empty(), "{path}");
    }
    let feed = team.site.get("/vocabularies/v/proposals/feed", "*/*").says("alert(1)");
    assert!(!feed.body.contains("<script>"), "{}", feed.body);
    assert_eq!(json(team.site.get(&proposal, "application/json"))["proposer"], name);
    team.site.registry.assert_dump_rebuilds();
}

#[test]
fn open_proposals_are_limited_for_each_user_and_in_all_but_never_keep_the_team_out() {
    let registry = birds();
    registry.run(&["user", "grant", "member"]).ok();
    let site = registry.site_with(&OPEN_TO_USERS, &[("PROPOSER_DRAFTS", 2), ("OPEN_PROPOSALS", 3)]);
    let [ann, ben, member] = ["ann", "ben", "member"].map(|id| site.server.sign_in_as(id, ""));
    let first = reword(&ann, "One.").status(200);
    reword(&ann, "Two.").status(200);
    let refused = reword(&ann, "Three.").says("Nothing was stored");
    assert!(refused.form("Save").values("text").contains(&"Three."));
    reword(&ben, "Four.").status(200);
    reword(&ben, "Five.").says("Nothing was stored");
    reword(&member, "Six.").status(200);
    first.press("Withdraw").status(200);
    reword(&ben, "Five.").status(200);
}

#[test]
fn a_publisher_gives_and_takes_rights_but_no_wider_ones_than_their_own() {
    let registry = birds();
    let limited = registry.token("Lee", &["--vocabulary", "v"]);
    let team = Team::served_with(registry, &BEHIND_A_PROXY);
    let server = &team.site.server;
    let people = || team.publisher().open("/publish/people");
    let grant = people().form("Grant").set("user", " kim@example.org ");
    grant.send().status(400).says("tick either some vocabularies");
    grant.tick("vocabulary", "v").send().status(200).says("kim@example.org");
    server.sign_in_as("kim@example.org", "Kim").open("/publish/people").status(403);

    let making = people().form("Make the token").set("name", "Robot").tick("everywhere", "on");
    let token = making.send().status(201).texts("#token").concat();
    server.sign_in(&token).open("/publish").says("Signed in as Robot, who may propose");
    people().says("Robot").never_says(&token);

    let page = server.sign_in(&limited).open("/publish/people").says("kim@").never_says("Robot");
    page.form("Grant").set("user", "lee").tick("everywhere", "on").send().status(403);
    page.form("Make the token").set("name", "Other").tick("vocabulary", "w").send().status(403);
    page.press("Revoke").status(200).never_says("kim@");
    server.name_user("kim@example.org", "Kim").status(403);
}

#[test]
#[ignore = "needs Apache, npm and Chromium"]
fn apache_signs_a_user_in_from_an_openid_provider_as_the_manual_configures_it() {
    let registry = Registry::example();
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/sign-in.conf");
    registry.peer("sign_in.py", &[env!("CARGO_BIN_EXE_verbarium"), example]);
    let changed = registry.run(&["query", "who-changed", "--param=term=herb:Loan", "--format=csv"]);
    changed.says("Zoë Ångström,It is not about money.").ok();
}
