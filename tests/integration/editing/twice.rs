//! Forms that are sent twice, as by a double click or after going back.

use super::Team;
use super::terms::{BIRDS, form};
use crate::harness::{Form, Page};

/// Sends a form twice at once, and then again. All three must show the same page.
#[track_caller]
fn send_repeatedly<'a>(form: &Form<'a>) -> Page<'a> {
    let at_once = std::thread::scope(|scope| {
        [scope.spawn(|| form.send()), scope.spawn(|| form.send())].map(|sent| sent.join().unwrap())
    });
    let last = form.send().never_says("Nothing was stored");
    for earlier in at_once {
        assert_eq!(earlier.texts("main"), last.texts("main"));
    }
    last
}

#[test]
fn each_form_has_the_effect_and_the_answer_of_being_sent_once() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    let page = send_repeatedly(&form(&publisher, "owl").change("It hoots.", "It calls."));
    team.site.get("/vocabularies/v/proposals/2", "text/html").status(404);
    let page = send_repeatedly(&page.form("Submit"));
    let page = send_repeatedly(&page.form("Accept"));
    assert_eq!(page.texts(".timeline li").len(), 3);
    send_repeatedly(&page.form("Publish now").set("date", "2021-01-01")).says("Release of");

    let upload = publisher.open("/publish/v/upload?proposal=new").form("Save").set("reason", "Why");
    let page = send_repeatedly(&upload.file("v.csv", "term,label\nbat,Flittermouse\n"));
    assert_eq!(page.path, "/vocabularies/v/proposals/2");
    send_repeatedly(&page.form("Delete the proposal")).status(200);

    let preview = publisher.open("/publish").form("Preview").tick("merge", "on");
    let preview = preview.file("v.csv", "term,label\nbat,Flittermouse\n").send();
    send_repeatedly(&preview.form("Publish this release")).says("Release of");
    let token = publisher.open("/publish/people").form("Make the token").set("name", "Kim");
    let page = send_repeatedly(&token.tick("everywhere", "on")).status(201);
    send_repeatedly(&page.form("Revoke")).status(200);
    send_repeatedly(&page.form("Sign out")).says("Sign in");
}

#[test]
fn going_back_and_saving_something_else_takes_the_place_of_the_first_save() {
    let team = Team::with(BIRDS);
    let shown = form(&team.publisher(), "owl");
    let first = shown.clone().change("It hoots.", "Oops").add("prefLabel", "Eulle", "de");
    first.send().status(200);
    shown.clone().add("prefLabel", "Euule", "de").send().status(200);
    let again = shown.add("prefLabel", "Eule", "de").send();
    assert_eq!(again.path, "/vocabularies/v/proposals/1", "{:?}", again.texts("main"));
    team.publish_now(again).is(&format!("{BIRDS} :owl skos:prefLabel 'Eule'@de ."));
}

#[test]
fn going_back_after_the_first_save_is_published_corrects_what_it_saved() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    let shown = form(&publisher, "owl");
    let first = shown.clone().change("It hoots.", "Oops").add("prefLabel", "Eulle", "de").send();
    first.form("Publish now").set("date", "2021-01-01").send().says("Release of");
    let again = shown.add("prefLabel", "Eule", "de").send();
    team.publish_now(again).is(&format!("{BIRDS} :owl skos:prefLabel 'Eule'@de ."));
}

#[test]
fn going_back_does_not_bring_back_a_value_that_has_been_replaced_since() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    let shown = form(&publisher, "owl").change("It hoots.", "It cals.");
    shown.send().status(200);
    publisher.open("/publish/v/terms/owl").form("Save").change("It cals.", "It calls.").send();
    let warned = shown.add("prefLabel", "Eule", "de").send().says("has saved “It cals.” before");
    let edited = BIRDS.replace("hoots", "calls");
    team.publish_now(warned.press("Save anyway"))
        .is(&format!("{edited} :owl skos:prefLabel 'Eule'@de ."));
}

#[test]
fn going_back_to_an_earlier_value_or_after_undo_is_no_repetition() {
    let team = Team::with(BIRDS);
    let shown = form(&team.publisher(), "owl");
    let save = |text| shown.clone().change("It hoots.", text).send();
    for text in ["One", "Two", "One"] {
        assert_eq!(save(text).texts(".change ins"), [text]);
    }
    save("One").press("Undo").says("no changes");
    assert_eq!(
        send_repeatedly(&shown.clone().change("It hoots.", "One")).texts(".change ins"),
        ["One"]
    );
}
