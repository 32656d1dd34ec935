//! Every route that writes, tried by everyone who may not use it.

use super::users::OPEN_TO_USERS;
use super::{PROPOSER, Team, json, send};
use crate::harness::{Browser, NS, Registry, Response, days_from_today, encoded, turtle};
use std::collections::BTreeSet;

/// Who may use a route, besides a publisher.
#[derive(Clone, Copy, PartialEq)]
enum Also {
    Nobody,
    /// The proposer who made the draft or the proposal.
    Owner,
    AnyProposer,
}

/// A request that succeeds for a publisher. `{dataset}` is Ann's draft, and `{proposal}` her
/// proposal.
type Case = (&'static str, &'static str, &'static str, &'static str, Also);

const PARTS: &str = "name=x&label=X&definition=&name=y&label=Y&definition=";
const TRANSLATION: &str = "language=de&term=http://example.org/v/b&property=http://www.w3.org/2000/01/rdf-schema%23label\
    &source=Bee&shown=&text=Biene&reason=R";
const SHEET: &str = "term,label\nc,C\n";
const NEW_BOX: &str =
    "property=http://www.w3.org/2000/01/rdf-schema%23label&value=&text=New&language=de&reason=R";

#[rustfmt::skip]
const FOR_PROGRAMS: &[Case] = &[
    ("POST", "/datasets", "copyOf=v", "", Also::AnyProposer),
    ("POST", "/datasets", "", "", Also::Nobody),
    ("PATCH", "/datasets/{dataset}", "", "A <urn:a> <urn:b> <urn:c> .", Also::Owner),
    ("DELETE", "/datasets/{dataset}", "", "", Also::Owner),
    ("POST", "/datasets/{dataset}/update", "", "INSERT DATA { v:c v:p 1 }", Also::Owner),
    ("PUT", "/datasets/{dataset}/data", "default", "<urn:a> <urn:b> <urn:c> .", Also::Owner),
    ("POST", "/datasets/{dataset}/data", "default", "<urn:a> <urn:b> <urn:c> .", Also::Owner),
    ("DELETE", "/datasets/{dataset}/data", "default", "", Also::Owner),
    ("POST", "/vocabularies/{vocabulary}/releases", "merge&date={tomorrow}", SHEET, Also::Nobody),
    ("POST", "/vocabularies/{vocabulary}/proposals", "title=T&reason=R&merge", SHEET, Also::AnyProposer),
    ("PATCH", "/vocabularies/{vocabulary}/proposals/{proposal}", "merge", SHEET, Also::Owner),
    ("DELETE", "/vocabularies/{vocabulary}/proposals/{proposal}", "", "", Also::Owner),
    ("POST", "/vocabularies/{vocabulary}/proposals/{proposal}/decisions", "revision=1&decision=submit", "", Also::Owner),
    ("POST", "/vocabularies/{vocabulary}/proposals/{proposal}/decisions", "revision=1&decision=accept", "", Also::Nobody),
    ("POST", "/vocabularies/{vocabulary}/proposals/{proposal}/resolutions", "revision=1&keep=release&subject={a}", "", Also::Owner),
];

/// Each has the form's fields, and then the content of its file if it has one.
#[rustfmt::skip]
const FOR_BROWSERS: &[Case] = &[
    ("POST", "/publish/columns", "new=true", SHEET, Also::Nobody),
    ("POST", "/publish/preview", "vocabulary=v&merge=on&date={tomorrow}", SHEET, Also::Nobody),
    ("POST", "/publish/confirm", "preview={preview}", "", Also::Nobody),
    ("POST", "/publish/{vocabulary}/release", "directly=1&seen={release}&date={tomorrow}", "", Also::Nobody),
    ("POST", "/publish/{vocabulary}/settings", "title=T&seen={settings}", "", Also::Nobody),
    ("POST", "/publish/{vocabulary}/upload", "proposal=1&merge=on", SHEET, Also::Owner),
    ("POST", "/publish/{vocabulary}/upload", "proposal=new&merge=on&reason=R", SHEET, Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/terms/{term}", "proposal=1&{box}", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/terms/{term}", "proposal=new&{box}", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/translate", "proposal=1&{translation}", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/translate", "proposal=new&{translation}", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/links", "", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/new-term", "proposal=1&name=c&{box}", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/proposals/{proposal}/decisions", "revision=1&decision=withdraw", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/proposals/{proposal}/decisions", "revision=1&decision=reject&reason=R", "", Also::Nobody),
    ("POST", "/publish/{vocabulary}/proposals/{proposal}/resolutions", "revision=1&keep=release&subject={a}", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/proposals/{proposal}/details", "revision=1&title=New", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/proposals/{proposal}/deletion", "revision=1", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/terms/{term}/merge", "proposal=1&into=a", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/terms/{term}/merge", "proposal=new&into=a&reason=R", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/terms/{term}/split", "proposal=1&{parts}", "", Also::Owner),
    ("POST", "/publish/{vocabulary}/terms/{term}/split", "proposal=new&{parts}&reason=R", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/releases/{date}/reversal", "reason=R", "", Also::AnyProposer),
    ("POST", "/publish/{vocabulary}/releases/{date}/withdrawal", "seen={withdrawal}", "", Also::Nobody),
    ("POST", "/publish/grants", "user=new&role=publish&vocabulary=v", "", Also::Nobody),
    ("POST", "/publish/grants", "user=ben&revoke=true", "", Also::Nobody),
    ("POST", "/publish/tokens", "name=new&role=publish&everywhere=on", "", Also::Nobody),
    ("POST", "/publish/tokens", "name=Ben&revoke=true", "", Also::Nobody),
];

/// These store nothing even for a publisher. The second is refused to the token for another
/// vocabulary only once the vocabulary is known, and the first never is.
const ONLY_SHOW: [&str; 2] = ["/publish/columns", "/publish/preview"];

/// Returns every row of the registry, apart from the sessions.
fn rows(registry: &Registry) -> Vec<String> {
    let file = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap();
    let mut tables = file
        .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'sessions'")
        .unwrap();
    let mut all = Vec::new();
    for table in tables.query_map([], |row| row.get::<_, String>(0)).unwrap().map(Result::unwrap) {
        let mut select = file.prepare(&format!("SELECT * FROM {table}")).unwrap();
        all.extend(
            select.query_map([], |row| Ok(format!("{table} {row:?}"))).unwrap().map(Result::unwrap),
        );
    }
    all
}

/// Someone who sends a request: with a token, and from a browser that signed in with it.
struct Client<'a> {
    token: String,
    browser: Browser<'a>,
    form_key: String,
}

impl<'a> Client<'a> {
    fn of(team: &'a Team, token: &str) -> Self {
        Self { token: token.to_owned(), ..Self::with(team.site.server.sign_in(token)) }
    }

    /// Makes a client that has no token, as a user has none.
    fn with(browser: Browser<'a>) -> Self {
        let form_key = browser.open("/publish").form("Sign out").values("key")[0].to_owned();
        Self { token: String::new(), browser, form_key }
    }

    fn send(&self, (method, path, query, body, _): Case, values: &[(&str, String)]) -> Response {
        let [path, query] = [path, query].map(|text| {
            values.iter().fold(text.to_owned(), |text, (name, value)| text.replace(name, value))
        });
        let server = self.browser.server;
        if !path.starts_with("/publish/") {
            let address = format!("{path}?{query}");
            return match self.token.as_str() {
                "" => server.send(method, address.trim_end_matches('?'), &[], body),
                token => send(server, token, method, address.trim_end_matches('?'), body),
            };
        }
        let fields = format!("key={}&{query}", self.form_key);
        let (media_type, body) = match body {
            "" => ("application/x-www-form-urlencoded", fields),
            file => {
                let part = |name: &str, value: &str| {
                    format!("--x\r\nContent-Disposition: form-data; name={name}\r\n\r\n{value}\r\n")
                };
                let fields = String::from_iter(
                    fields
                        .split('&')
                        .filter_map(|pair| pair.split_once('='))
                        .map(|(name, value)| part(name, value)),
                );
                (
                    "multipart/form-data; boundary=x",
                    format!("{fields}{}--x--\r\n", part("file; filename=a.csv", file)),
                )
            }
        };
        server.send(
            method,
            &path,
            &[("Cookie", &self.browser.cookie), ("Content-Type", media_type)],
            &body,
        )
    }
}

/// Who sends the request that is to succeed.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Token,
    User,
}

fn try_route(case: Case, allowed: Allowed) {
    let has_stale_link = case.1.ends_with("/links");
    let link = if has_stale_link { ":b rdfs:seeAlso <http://example.org/t/old> ." } else { "" };
    let registry = Registry::temp()
        .settings("[rules]\nmissing-definition = 'off'")
        .release("2020-01-01", ":a rdfs:label 'A' . :b rdfs:label 'Old' .")
        .release(&days_from_today(0), &format!(":a rdfs:label 'A' . :b rdfs:label 'Bee' . {link}"));
    if has_stale_link {
        registry.write(
            "t.ttl",
            turtle("<http://example.org/t/old> owl:deprecated true ; dct:isReplacedBy :a ."),
        );
        registry
            .run(&["publish", "t.ttl", "--vocabulary", "t", "--namespace", "http://example.org/t/"])
            .ok();
    }
    registry.run(&["user", "grant", "pat", "--role", "publish"]).ok();
    registry.run(&["user", "grant", "far", "--role", "publish", "--vocabulary", "other"]).ok();
    registry.run(&["user", "grant", "gone", "--role", "publish"]).ok();
    registry.run(&["user", "grant", "ben"]).ok();
    let revoked = registry.token("gone", &[]);
    let elsewhere = registry.token("elsewhere", &["--vocabulary", "other"]);
    let proposer_elsewhere =
        registry.token("stranger", &[&PROPOSER[..], &["--vocabulary", "other"]].concat());
    let team = Team::served_with(registry, &OPEN_TO_USERS);
    // The last two have the id and the name of the tokens that own the proposal and that publish.
    let [pat, far, revoked_user, granted, called_ann, called_tests] =
        ["pat", "far", "gone", "ben", "Ann", "tests"]
            .map(|id| Client::with(team.site.server.sign_in_as(id, id)));
    let [publisher, ann, ben, revoked, elsewhere, stranger] =
        [&team.site.token, &team.ann, &team.ben, &revoked, &elsewhere, &proposer_elsewhere]
            .map(|token| Client::of(&team, token));
    let nobody = Client {
        token: String::new(),
        browser: team.site.server.browser(),
        form_key: String::new(),
    };
    team.site.registry.run(&["token", "revoke", "gone"]).ok();
    team.site.registry.run(&["user", "revoke", "gone"]).ok();

    let draft = send(&team.site.server, &team.ann, "POST", "/datasets?copyOf=v", "").status(201);
    let field =
        |page: crate::harness::Page<'_>, button, name| page.form(button).values(name)[0].to_owned();
    let previewer = if allowed == Allowed::User { &pat } else { &publisher };
    let preview = previewer
        .browser
        .open("/publish")
        .form("Preview")
        .set("date", &days_from_today(1))
        .file("v.ttl", turtle(":a rdfs:label 'B' . :b rdfs:label 'Bee' ."))
        .send();
    let take_back = format!("/publish/v/releases/{}/take-back", days_from_today(0));
    let values = [
        ("{dataset}", draft.header("Location").rsplit('/').next().unwrap().to_owned()),
        ("{proposal}", team.propose(&team.ann, "Why", ":a rdfs:label 'Aa' .").to_string()),
        ("{vocabulary}", "v".to_owned()),
        ("{term}", if case.1.ends_with("merge") { "b" } else { "a" }.to_owned()),
        ("{translation}", TRANSLATION.to_owned()),
        ("{a}", encoded(&format!("{NS}a"))),
        ("{box}", NEW_BOX.to_owned()),
        ("{parts}", PARTS.to_owned()),
        ("{tomorrow}", days_from_today(1)),
        ("{date}", days_from_today(0)),
        ("{withdrawal}", field(publisher.browser.open(&take_back), "Withdraw", "seen")),
        ("{preview}", field(preview, "Publish this release", "preview")),
        (
            "{release}",
            field(publisher.browser.open("/vocabularies/v/proposals/1"), "Publish now", "seen"),
        ),
        (
            "{settings}",
            field(publisher.browser.open("/publish/v/settings"), "Save the settings", "seen"),
        ),
    ];

    let before = rows(&team.site.registry);
    let (_, path, _, _, also) = case;
    let mut refused = vec![
        ("no token", &nobody),
        ("a revoked one", &revoked),
        ("a proposer's for another vocabulary", &stranger),
        ("a user whose grant was revoked", &revoked_user),
    ];
    if also != Also::AnyProposer {
        refused.push(("a user who may propose", &granted));
        refused.push(("a user with no grant", &called_ann));
        refused.push(("a user who is named as a publisher's token is", &called_tests));
        refused
            .extend((path != ONLY_SHOW[0]).then_some(("a publisher of another vocabulary", &far)));
    }
    refused.extend((path != ONLY_SHOW[0]).then_some(("one for another vocabulary", &elsewhere)));
    refused.extend((also != Also::AnyProposer).then_some(("another proposer's", &ben)));
    refused.extend((also == Also::Nobody).then_some(("a proposer's", &ann)));
    for (who, client) in refused {
        let answer = client.send(case, &values);
        // Someone else's preview is simply not found.
        let is_refused = [401, 403].contains(&answer.status)
            || path == "/publish/confirm" && answer.status == 409;
        assert!(is_refused, "{path} with {who}: {} {}", answer.status, answer.body);
        assert!(rows(&team.site.registry) == before, "{path} with {who} stored something");
    }
    let (name, client) = match (allowed, also) {
        (Allowed::Token, Also::Nobody) => ("tests", &publisher),
        (Allowed::Token, Also::Owner) => ("Ann", &ann),
        (Allowed::Token, Also::AnyProposer) => ("Ben", &ben),
        (Allowed::User, Also::AnyProposer) => ("Ann", &called_ann),
        (Allowed::User, _) => ("pat", &pat),
    };
    let answer = client.send(case, &values);
    assert!(answer.status < 400, "{path}: {} {}", answer.status, answer.body);
    let after = rows(&team.site.registry);
    assert_eq!(after == before, ONLY_SHOW.contains(&path), "{path}");
    let is_deletion = path.ends_with("deletion") || case.0 == "DELETE" && !path.ends_with("data");
    let is_record = |row: &&String| {
        ["versions ", "proposal_events ", "next_settings ", "events "]
            .iter()
            .any(|table| row.starts_with(table))
    };
    let records_token = after
        .iter()
        .filter(is_record)
        .any(|row| !before.contains(row) && row.contains(&format!("\"{name}\"")));
    let gives_rights = ["/publish/grants", "/publish/tokens"].contains(&path);
    assert!(
        records_token || is_deletion || gives_rights || after == before,
        "{path} does not record who wrote"
    );
}

#[test]
fn a_refused_program_stores_nothing() {
    FOR_PROGRAMS.iter().for_each(|&case| try_route(case, Allowed::Token));
}

#[test]
fn a_refused_browser_stores_nothing() {
    FOR_BROWSERS.iter().for_each(|&case| try_route(case, Allowed::Token));
}

#[test]
fn a_user_may_do_in_a_browser_what_a_token_with_their_role_may() {
    FOR_BROWSERS.iter().for_each(|&case| try_route(case, Allowed::User));
}

#[test]
fn the_tables_have_every_route_that_writes() {
    let description = json(Registry::temp().serve(&[]).get("/openapi.json", "*/*"));
    let mut writing = BTreeSet::new();
    for (path, operations) in description["paths"].as_object().unwrap() {
        let only_reads = ["/query", "/migrate", "/reconcile"].iter().any(|end| path.ends_with(end))
            || path.starts_with("/sparql");
        let methods = operations.as_object().unwrap().keys().filter(|method| *method != "get");
        writing.extend(
            methods
                .filter(|_| !only_reads && !path.starts_with("/publish/sign-"))
                .map(|method| (method.to_uppercase(), path.as_str())),
        );
    }
    assert_eq!(
        writing,
        FOR_PROGRAMS.iter().chain(FOR_BROWSERS).map(|case| (case.0.to_owned(), case.1)).collect()
    );
}
