//! The `owl:versionIRI` and the `owl:versionInfo` of a release that inherits its header.

use super::Team;
use crate::harness::{Page, Registry, days_from_today, turtle};

const PUBLISH: &str = "Publish this release";

fn header(version: &str, prior: &str) -> String {
    format!(
        "<http://example.org/v/> a owl:Ontology ; owl:versionInfo '{version}'@en ;
            owl:versionIRI <http://example.org/v-{version}> ;
            owl:priorVersion <http://example.org/v-{prior}> ."
    )
}

/// A vocabulary whose releases are 0.9 and 1.0.
fn numbered() -> Team {
    let registry = Registry::temp()
        .release("2020-01-01", &format!("{} :a rdfs:label 'A' .", header("0.9", "0.8")))
        .release("2021-01-01", &format!("{} :a rdfs:label 'A' .", header("1.0", "0.9")));
    Team::of(registry)
}

/// Accepts a proposal, and opens the form of the next release.
fn next_release(team: &Team) -> Page<'_> {
    team.accept(team.propose(&team.ann, "Why", ":a rdfs:label 'Aa' ."));
    team.publisher().open("/publish/v/release")
}

#[track_caller]
fn assert_offers(page: &Page<'_>, info: &str, iri: &str) {
    let form = page.form(PUBLISH);
    assert_eq!(form.values("version-info"), [info]);
    assert_eq!(form.values("version-iri"), [iri]);
}

#[test]
fn the_offered_version_goes_into_the_release_and_its_changesets() {
    let team = numbered();
    let page = next_release(&team);
    assert_offers(&page, "1.1", "http://example.org/v-1.1");
    page.press(PUBLISH).says(": 1.1").says("http://example.org/v-1.1");
    let registry = &team.site.registry;
    registry.export("plain").is(&format!("{} :a rdfs:label 'Aa' .", header("1.1", "1.0")));
    registry.run(&["changes", "v", "--format", "changeset"]).says("v-1.1").ok();
    registry.run(&["check"]).ok();
}

#[test]
fn an_untouched_field_follows_the_other_and_is_previewed_again() {
    let team = numbered();
    let edited = next_release(&team).form(PUBLISH).set("version-info", "2.0").send();
    let edited = edited.status(409).says("the version has changed since the preview");
    assert_offers(&edited, "2.0", "http://example.org/v-2.0");
    edited.press(PUBLISH).says("Release of");
    team.site.registry.export("plain").has(&header("2.0", "1.0"));
}

#[test]
fn a_bad_version_iri_is_refused_and_can_be_mended() {
    let team = numbered();
    let page = next_release(&team);
    let typing = |iri| page.form(PUBLISH).set("version-iri", iri).send().status(400);
    typing("one point one").says("is not a whole web address");
    typing("http://example.org/v/a").says("already names something");
    let refused =
        typing("http://example.org/v-0.9").says("already that of the release of 2020-01-01");
    team.site.registry.export("plain").has(&header("1.0", "0.9"));
    let mended =
        refused.form("Preview again").set("version-iri", "http://example.org/v-3.0").send();
    assert_offers(&mended, "3.0", "http://example.org/v-3.0");
}

#[test]
fn keeping_the_version_is_noted_for_a_person_and_for_a_program() {
    let team = numbered();
    let note =
        "it keeps the last release's owl:versionIRI <http://example.org/v-1.0> and owl:versionInfo";
    let form = next_release(&team).form(PUBLISH);
    form.set("version-iri", "").set("version-info", "").send().says(note);
    team.publish("proposals=accepted").status(201).says(note);
    team.site.registry.export("plain").has(&header("1.0", "0.9"));
}

#[test]
fn nothing_is_offered_without_a_version_and_a_name_must_be_typed() {
    let plain = Team::with(":a rdfs:label 'A' .");
    next_release(&plain).never_says("The version");

    let named = "<http://example.org/v/> a owl:Ontology ; owl:versionInfo";
    let team = Team::with(&format!("{named} 'spring' . :a rdfs:label 'A' ."));
    let page = next_release(&team).says("cannot be guessed").never_says("Version IRI");
    page.form(PUBLISH).set("version-info", "summer").send().press(PUBLISH).says("Release of");
    team.site.registry.export("plain").is(&format!("{named} 'summer' . :a rdfs:label 'Aa' ."));
}

#[test]
fn every_module_gets_the_date_of_the_release() {
    let modules = |first: &str, second: &str, version: &str| {
        format!(
            "<http://example.org/v/> a owl:Ontology ; owl:versionInfo 'Version {version}' ;
                owl:versionIRI <http://example.org/{first}/core> ;
                owl:imports <http://example.org/{second}/time> .
            <http://example.org/time> a owl:Ontology ; owl:versionInfo 'Version {version}' ;
                owl:versionIRI <http://example.org/{second}/time> .
            ex:upper a owl:Ontology ; owl:versionIRI <http://elsewhere.example/2019-01-01/upper> ."
        )
    };
    let first = modules("2019-12-30", "2019-12-31", "2.0");
    let team = Team::with(&format!("{first} :a rdfs:label 'A' ."));
    let page = next_release(&team).says("1 other module");
    assert_offers(&page, "Version 2.1", &format!("http://example.org/{}/core", days_from_today(0)));
    let redated = page.form(PUBLISH).set("date", "2022-02-02").send().status(409);
    redated.press(PUBLISH).says("Release of 2022-02-02");
    let second = modules("2022-02-02", "2022-02-02", "2.1");
    team.site.registry.export("plain").is(&format!("{second} :a rdfs:label 'Aa' ."));
}

#[test]
fn publishing_one_proposal_asks_for_the_version_and_amending_keeps_it() {
    let team = numbered();
    let publisher = team.publisher();
    team.propose(&team.ann, "Why", ":a rdfs:label 'Tpyo' .");
    let asked = publisher.open("/vocabularies/v/proposals/1").press("Publish now").status(200);
    assert_offers(&asked, "1.1", "http://example.org/v-1.1");
    asked.press(PUBLISH).says("Release of");

    team.propose(&team.ann, "Why", ":a rdfs:label 'Typo' .");
    let amending = publisher.open("/publish/v/release?directly=2&amend=true");
    amending.never_says("The version").press("Replace the release").says("Release of");
    let amended = format!("{} :a rdfs:label 'Typo' .", header("1.1", "1.0"));
    team.site.registry.export("plain").is(&amended);
}

#[test]
fn a_sheet_gets_the_next_version_and_keeps_it_when_it_is_amended() {
    let team = numbered();
    let upload = || team.publisher().open("/publish").form("Preview").set("vocabulary", "v");
    let page = upload().file("v.csv", "name,rdfs:label\na,Tpyo\n").send();
    assert_offers(&page, "1.1", "http://example.org/v-1.1");
    let edited = page.form(PUBLISH).set("version-info", "2.0").send().status(409);
    assert_offers(&edited, "2.0", "http://example.org/v-2.0");
    edited.press(PUBLISH).says("Release of");
    team.site.registry.export("plain").has(&header("2.0", "1.0"));

    let amending = upload().tick("amend", "on").file("v.csv", "name,rdfs:label\na,Typo\n").send();
    amending.never_says("it keeps").press("Replace the release").says("Release of");
    let plain = team.site.registry.export("plain");
    plain.has(&header("2.0", "1.0")).lacks("<http://example.org/v/> owl:versionInfo '1.0'@en .");
}

#[test]
fn a_draft_gets_the_next_version_and_a_whole_file_has_its_own() {
    let team = numbered();
    let publisher = team.publisher();
    let file = turtle(&format!("{} :a rdfs:label 'Aa' .", header("1.0", "0.9")));
    let form = publisher.open("/publish").form("Preview").set("vocabulary", "v");
    form.file("v.ttl", file).send().says(PUBLISH).never_says("The version");

    let version = team.site.copy("v").edit("INSERT DATA { v:b rdfs:label 'B' }");
    let id = version.rsplit('/').next().unwrap();
    let page = publisher.open(&format!("/publish?vocabulary=v&from={id}")).press("Preview");
    assert_offers(&page, "1.1", "http://example.org/v-1.1");
    page.press(PUBLISH).says("Release of");
    team.site.registry.export("plain").has(&header("1.1", "1.0"));
}

#[test]
fn a_strict_rule_lets_a_proposal_pass_and_a_program_gives_the_version() {
    let registry = Registry::temp()
        .settings("[rules]\nversion-iri-reused = 'error'")
        .release("2021-01-01", &format!("{} :a rdfs:label 'A' .", header("1.0", "0.9")));
    let team = Team::of(registry);
    let proposal = team.propose(&team.ann, "Why", ":a rdfs:label 'Aa' .");
    team.publisher().open("/vocabularies/v/proposals/1").never_says("version-iri-reused");
    team.accept(proposal);
    let address = "/vocabularies/v/releases?proposals=accepted";
    assert!(team.site.send("POST", address, &[], "").body.contains("version-iri-reused"));
    let versioned = format!("{address}&version-iri=http://example.org/v-2&version-info=2");
    team.site.send("POST", &versioned, &[], "").status(201);
    team.site.registry.export("plain").has(&header("2", "1.0"));
}
