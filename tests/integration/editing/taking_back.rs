//! Taking a release back in a browser, and erasing the text that is taken back.

use super::Team;
use super::terms::{BIRDS, form, saved};
use super::together::proposal_page;
use crate::harness::{Registry, days_from_today};

const PRIVATE: &str = "Call 555-0100 at night";

impl Registry {
    /// Whether the bytes of the registry's file, or of its write-ahead log, hold a text.
    fn has_bytes(&self, text: &str) -> bool {
        let files = ["verbarium.db", "verbarium.db-wal"];
        let bytes = files.map(|name| std::fs::read(self.path(name)).unwrap_or_default()).concat();
        bytes.windows(text.len()).any(|window| window == text.as_bytes())
    }
}

#[test]
fn a_command_that_amends_or_withdraws_erases_the_text_from_the_file() {
    let today = days_from_today(0);
    for is_amended in [true, false] {
        let registry = Registry::temp().release("2020-01-01", BIRDS);
        let server = registry.serve(&[]);
        registry.publish(&today, &BIRDS.replace("It hoots.", PRIVATE), &[]).ok();
        server.get("/vocabularies/v/terms/owl", "text/html").says(PRIVATE);
        assert!(registry.has_bytes(PRIVATE));
        if is_amended {
            registry.publish(&today, &BIRDS.replace("hoots", "calls"), &["--amend", "--yes"]).ok();
        } else {
            registry.run(&["withdraw", "v", "--date", &today, "--yes"]).ok();
        }
        assert!(!registry.has_bytes(PRIVATE));
        assert!(!server.get("/vocabularies/v/terms/owl", "text/html").body.contains(PRIVATE));

        // The same text can be published again, and the history is sound.
        registry.publish(&days_from_today(1), &BIRDS.replace("It flits.", PRIVATE), &[]).ok();
        server.get("/vocabularies/v/terms/bat", "text/html").says(PRIVATE);
        registry.run(&["check"]).ok();
    }
}

#[test]
fn an_amendment_in_the_browser_erases_the_text_from_the_proposals_too() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    team.publish_now(form(&publisher, "owl").change("It hoots.", PRIVATE).send());
    saved(form(&publisher, "owl").change(PRIVATE, "It calls.").send());
    let amendment = publisher.open("/publish/v/release?directly=2&amend=true");
    amendment.press("Replace the release").says("Release of").never_says(PRIVATE);
    for number in [1, 2] {
        proposal_page(&publisher, number).never_says(PRIVATE);
    }
    assert!(!team.site.registry.has_bytes(PRIVATE));
    team.site.registry.assert_dump_rebuilds();

    team.site.registry.run(&["withdraw", "v", "--date", &days_from_today(0), "--yes"]).ok();
    proposal_page(&publisher, 1).says("has erased some of its text").never_says("Publish now");
    proposal_page(&publisher, 2).never_says("has erased some of its text");
}

#[test]
fn a_file_from_a_release_that_was_taken_back_gets_a_caution() {
    let today = days_from_today(0);
    let team = Team::of(
        Registry::temp()
            .release("2020-01-01", BIRDS)
            .release(&today, &BIRDS.replace("It hoots.", PRIVATE)),
    );
    let downloaded = team.site.registry.run(&["export", "v", "--format", "csv"]).ok();
    let amended = BIRDS.replace("flits", "darts");
    team.site.registry.publish(&today, &amended, &["--amend", "--yes"]).ok();
    for (name, is_suspect) in [
        (format!("v-{today}.csv"), true),
        ("v.csv".to_owned(), true),
        ("v-2020-01-01.csv".to_owned(), false),
    ] {
        let upload = team
            .publisher()
            .open("/publish/v/upload?proposal=new")
            .form("Save")
            .set("reason", "Why");
        let banners = upload.file(&name, &downloaded).send().status(200).texts(".banner").concat();
        assert_eq!(
            banners.contains(&format!("the release of {today} has been amended")),
            is_suspect,
            "{name}"
        );
    }
}

#[test]
fn a_withdrawn_releases_good_proposal_is_published_again_and_the_bad_one_erased() {
    let team = Team::with(BIRDS);
    let [ann, ben, publisher] = team.browsers();
    saved(form(&ann, "owl").change("It hoots.", PRIVATE).send());
    saved(form(&ben, "bat").change("It flits.", "It hangs.").send());
    [1, 2].into_iter().for_each(|id| team.accept(id));
    team.publish("proposals=accepted").status(201);

    let take_back = format!("/publish/v/releases/{}/take-back", days_from_today(0));
    ann.open(&take_back).never_says("Withdraw the release");
    publisher.open(&take_back).press("Withdraw the release").status(200);
    team.site.registry.export("plain").is(BIRDS);
    proposal_page(&publisher, 1).press("Delete the proposal").status(200);
    assert!(!team.site.registry.has_bytes(PRIVATE));
    team.publish_now(proposal_page(&publisher, 2)).is(&BIRDS.replace("flits", "hangs"));
}

#[test]
fn one_edit_of_an_old_release_is_undone_by_a_proposal() {
    let edited = BIRDS.replace("hoots", "barks").replace("flits", "hangs");
    let later = edited.replace("'Owl'", "'True owl'");
    let registry = Registry::temp().release("2020-01-01", BIRDS).release("2021-01-01", &edited);
    let team = Team::of(registry.release("2022-01-01", &later));
    let page = team.publisher().open("/publish/v/releases/2021-01-01/take-back");
    let reversal = page.never_says("Withdraw the release").form("Propose to undo it");
    let proposal = saved(reversal.set("reason", "Owls do not bark.").send());
    // The first of the edits is that of the bat.
    team.publish_now(proposal.press("Undo")).is(&later.replace("barks", "hoots"));
}

#[test]
fn undoing_a_renaming_points_back_to_the_old_name_and_warns_of_later_edits() {
    let renamed =
        format!("{BIRDS} :bat owl:deprecated true ; dct:isReplacedBy :new . :new a skos:Concept .");
    let later = format!("{renamed} :new skos:altLabel 'Later'@en .");
    let registry = Registry::temp().release("2020-01-01", BIRDS).release("2021-01-01", &renamed);
    let team = Team::of(registry.release("2022-01-01", &later));
    let page = team.publisher().open("/publish/v/releases/2021-01-01/take-back");
    let proposal = saved(page.form("Propose to undo it").set("reason", "Why").send());
    team.publish_now(proposal.says("deprecates new, which a later release has edited"))
        .has(":new owl:deprecated true ; dct:isReplacedBy :bat .")
        .lacks(":bat owl:deprecated true .");
}

#[test]
fn a_file_that_replaces_values_which_are_later_than_its_date_gets_a_caution() {
    let registry = Registry::temp().release("2020-01-01", BIRDS);
    let team = Team::of(registry.release("2021-01-01", &BIRDS.replace("hoots", "calls")));
    let publisher = team.publisher();
    for (name, is_old) in [("v-2020-01-01.csv", true), ("v-2021-01-01.csv", false)] {
        let upload = publisher.open("/publish/v/upload?proposal=new").form("Save");
        let page =
            upload.set("reason", "Why").file(name, "term,definition\nowl,It cries.\n").send();
        let text = page.press("Submit").texts("main").concat();
        assert_eq!(
            text.contains("published after 2020-01-01, in owl (Definition)"),
            is_old,
            "{text}"
        );
    }
}
