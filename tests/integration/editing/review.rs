//! A proposal's page, and the page of the next release.

use super::Team;
use super::terms::{form, saved};
use crate::harness::days_from_today;

const FIRST: &str =
    ":a rdfs:label 'A'@en ; rdfs:comment 'One'@en . :b rdfs:label 'B'@en ; rdfs:comment 'Two'@en .";

#[test]
fn each_reader_gets_the_buttons_that_they_may_use() {
    let team = Team::with(FIRST);
    let server = &team.site.server;
    let path = form(&server.sign_in(&team.ann), "a")
        .change("A", "Aa")
        .set("discussion", "https://example.org/7")
        .send()
        .path;
    let buttons = |token: &str| {
        server.sign_in(token).open(&path).texts("[name=decision], [action$=release] button")
    };
    assert_eq!(buttons(&team.ann), ["Submit for review", "Withdraw"]);
    assert_eq!(buttons(&team.site.token), ["Publish now", "Accept", "Submit for review", "Reject"]);
    server.sign_in(&team.ann).open("/publish").says("1 waiting, 1 of them for you to finish");
    server.sign_in(&team.ben).open("/publish").says("1 waiting").never_says("for you");
    assert!(buttons(&team.ben).is_empty());
    let public = server
        .browser()
        .open(&path)
        .says("Proposed by Ann")
        .says("Because")
        .says("Sign in to edit it");
    assert_eq!(public.texts("a[href='https://example.org/7']"), ["Go to the discussion."]);
}

#[test]
fn nothing_is_published_that_the_publisher_has_not_seen() {
    let team = Team::with(FIRST);
    let ann = team.site.server.sign_in(&team.ann);
    let publisher = team.publisher();
    let seen = publisher.open(&form(&ann, "a").change("A", "Aa").send().path);
    ann.open("/publish/v/terms/b").form("Save").change("B", "Slipped in").send().status(200);
    let refused = seen.form("Accept").set("reason", "Fine").send().status(409).says("Slipped in");
    assert_eq!(refused.form("Accept").values("reason"), ["Fine"]);
    let refused =
        seen.press("Publish now").status(409).says("since the preview").says("Slipped in");
    team.site.registry.export("plain").is(FIRST);
    refused
        .form("Publish this release")
        .set("date", "2019-01-01")
        .send()
        .status(409)
        .says("choose a later date");
}

#[test]
fn the_next_release_leaves_out_what_conflicts_and_what_is_unticked() {
    let team = Team::with(FIRST);
    for statements in [
        ":a rdfs:label 'Ann'@en .",
        ":a rdfs:label 'Ben'@en ; rdfs:comment 'One'@en .",
        ":c rdfs:label 'C'@en .",
    ] {
        team.accept(team.propose(&team.ann, "Why", statements));
    }
    let publisher = team.publisher();
    let all = publisher
        .open("/publish/v/release")
        .says("It is left out, because proposal 2 conflicts with another");
    assert_eq!(all.form("Publish this release").values("proposal"), ["", "1", "3"]);
    publisher.open("/publish/v/release?proposal=").says("nothing to publish");
    publisher
        .open("/publish/v/release?proposal=&proposal=2")
        .press("Publish this release")
        .says("Ben");
    let conflict = publisher
        .open("/vocabularies/v/proposals/1")
        .says("Now published")
        .never_says("Publish now");
    conflict
        .press("Keep what is proposed")
        .never_says("Conflicts")
        .press("Publish now")
        .says(&format!("Release of {}", days_from_today(1)));
}

#[test]
fn a_typo_is_mended_in_the_release_of_today_after_asking() {
    let team = Team::with(FIRST);
    let publisher = team.publisher();
    form(&publisher, "a").change("A", "Tpyo").send().press("Publish now").says("Release of");
    let proposal =
        form(&publisher, "a").change("Tpyo", "Typo").send().says("Correct the release of");
    let asked = publisher
        .open("/publish/v/release?directly=2&amend=true")
        .says("All of its IRIs go on working");
    assert_eq!(proposal.form("Publish now").values("date"), [days_from_today(1)]);
    asked.press("Replace the release").says(&format!("Release of {}", days_from_today(0)));
    team.site.registry.export("plain").is(&FIRST.replace("'A'", "'Typo'"));
}

#[test]
fn a_proposer_undoes_a_change_finds_another_term_and_deletes_the_proposal() {
    let team = Team::with(FIRST);
    let ann = team.site.server.sign_in(&team.ann);
    form(&ann, "a")
        .change("A", "Aa")
        .send()
        .press("Undo")
        .says("no changes")
        .press("Submit")
        .status(409)
        .says("changes nothing");
    assert_eq!(ann.open("/publish/v/find?proposal=1&q=B").path, "/publish/v/terms/b?proposal=1");
    ann.open("/publish/v/find?proposal=1&q=Two").says("Did you mean").says("B (b)");
    let page = ann
        .open("/vocabularies/v/proposals/1")
        .form("Save the details")
        .set("title", "<i>Mine</i>")
        .send();
    assert_eq!(page.texts("h1"), ["<i>Mine</i>"]);
    page.press("Delete the proposal").says("There are no proposals");
}

#[test]
fn a_proposal_that_is_unticked_after_the_preview_is_not_published() {
    let team = Team::with(FIRST);
    for statements in [":c rdfs:label 'Wanted'@en .", ":d rdfs:label 'Unwanted'@en ."] {
        team.accept(team.propose(&team.ann, "Why", statements));
    }
    let all = team.publisher().open("/publish/v/release").says("Unwanted");
    let only_first = |button| all.form(button).untick("proposal").tick("proposal", "1").send();
    only_first("Preview").status(200).says("Wanted").never_says("Unwanted");
    let asked = only_first("Publish this release").status(409).says("you have changed the ticks");
    team.site.registry.export("plain").is(FIRST);
    asked.press("Publish this release").says("Release of").says("Wanted").never_says("Unwanted");
}

#[test]
fn a_change_to_a_term_that_has_been_deprecated_since_is_pointed_out() {
    let team = Team::with(FIRST);
    let id = team.propose(&team.ann, "Why", ":a rdfs:label 'A'@en ; rdfs:comment 'Better'@en .");
    team.accept(id);
    let publisher = team.publisher();
    publisher.open("/vocabularies/v/proposals/1").never_says("already deprecated");
    let deprecation = form(&publisher, "a").tick("deprecated", "on").send();
    saved(deprecation).never_says("already deprecated").press("Publish now");
    for path in ["/vocabularies/v/proposals/1", "/publish/v/release"] {
        publisher.open(path).says("already deprecated, and leaves any successor as it is: a");
    }
}

#[test]
fn an_outdated_file_is_pointed_out_and_waiting_settings_are_no_part_of_it() {
    let team = Team::with(FIRST);
    team.site.registry.publish("2021-01-01", &FIRST.replace("'B'", "'Bob'"), &[]).ok();
    let publisher = team.publisher();
    publisher.open("/publish/v/settings").form("Save").set("title", "Waiting").send().status(200);
    let upload = |rows: &str| {
        let form = publisher.open("/publish/v/upload?proposal=new").form("Save");
        form.set("reason", "Why").file("v.csv", format!("term,label\n{rows}")).send().status(200)
    };
    let caution = "undoes published changes to b (Label); if";
    upload("a,Ann\nb,B\n")
        .says(caution)
        .press("Submit")
        .says(caution)
        .press("Accept")
        .says(caution);
    publisher.open("/publish/v/release").says(caution);
    upload("a,Ann\nb,Bob\n")
        .never_says("out of date")
        .never_says("Waiting")
        .says("take effect with this release");
}

#[test]
fn two_rewordings_of_one_text_cannot_both_be_kept() {
    let team = Team::with(FIRST);
    team.propose(&team.ann, "Why", ":a rdfs:label 'A'@en ; rdfs:comment 'Mine'@en .");
    team.site.registry.publish("2021-01-01", &FIRST.replace("'One'", "'Theirs'"), &[]).ok();
    team.publisher()
        .open("/vocabularies/v/proposals/1")
        .says("Keep what is proposed")
        .never_says("Keep both");
}
