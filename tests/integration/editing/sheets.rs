//! Spreadsheets in the browser: a new vocabulary, the meaning of its columns, and its settings.

use super::Team;
use super::terms::BIRDS;
use crate::harness::{Browser, Form, NS, Page, Registry, days_from_today};
use crate::init::sheets::{SAILS, sails};

const GERMAN: &str = "Kennung;Bezeichnung;Erläuterung;Oberbegriff;Synonyme;Label (fr);Bearbeiter
vogel;Vogel;Er fliegt.;;;Oiseau;Anna
eule;Eule;Sie ruft.;vogel;Kauz | Uhu;Hibou;Ben
";

fn start<'a>(browser: &Browser<'a>, file: &str, content: impl AsRef<[u8]>) -> Page<'a> {
    browser.open("/publish/new").form("Continue").file(file, content).send()
}

fn described(page: Page<'_>) -> Form<'_> {
    page.form("Preview")
        .set("title", "Vögel")
        .set("namespace", NS)
        .set("vocabulary", "v")
        .set("date", "2020-01-01")
}

#[track_caller]
fn assert_names_no_file_or_flag(page: &Page<'_>) {
    let text = page.texts("main").concat();
    assert!(
        ["vocabulary.toml", "[columns]", " --"].iter().all(|word| !text.contains(word)),
        "{text}"
    );
}

#[test]
fn a_new_vocabulary_gets_the_columns_and_the_language_that_were_chosen() {
    let site = Registry::temp().site();
    let browser = site.server.sign_in(&site.token);
    let shown = start(&browser, "Vögel.csv", GERMAN)
        .status(200)
        .says("Sie ruft.")
        .says("This header is not known.");
    let form = described(shown);
    assert_eq!(
        form.values("meaning"),
        ["term", "label", "", "skos:broader", "skos:altLabel", "label", ""]
    );
    assert_eq!(
        (form.values("language"), form.values("column-language")[5], form.values("separator")[4]),
        (vec!["de"], "fr", "|")
    );

    let refused = form.send().status(400).says("Under Columns, choose what these hold, or to leave them out: \"Erläuterung\", \"Bearbeiter\"");
    assert_names_no_file_or_flag(&refused);
    let preview = refused
        .form("Preview")
        .set_nth("meaning", 2, "definition")
        .set_nth("meaning", 6, "ignore")
        .send();
    assert_names_no_file_or_flag(&preview);
    site.get("/vocabularies/v", "text/html").status(404);
    preview.press("Publish this release").says("Release of 2020-01-01");
    let first = ": a skos:ConceptScheme ; dct:title 'Vögel'@de . :vogel skos:inScheme : . :eule skos:inScheme : . :vogel a skos:Concept ; skos:prefLabel 'Vogel'@de, 'Oiseau'@fr ; skos:definition 'Er fliegt.'@de .
        :eule a skos:Concept ; skos:prefLabel 'Eule'@de, 'Hibou'@fr ; skos:definition 'Sie ruft.'@de ; skos:broader :vogel ; skos:altLabel 'Kauz'@de, 'Uhu'@de .
        :vogel rdfs:isDefinedBy : . :eule rdfs:isDefinedBy : .";
    site.registry.export("plain").is(first);

    site.registry.write("next.csv", GERMAN.replace("ruft", "jagt"));
    site.registry.run(&["publish", "next.csv", "--vocabulary", "v"]).ok();
    site.registry.export("plain").is(&first.replace("ruft", "jagt"));
}

#[test]
fn a_sheet_with_no_known_header_is_shown_too() {
    let site = Registry::temp().site();
    let form = described(start(
        &site.server.sign_in(&site.token),
        "a.csv",
        "My list\nKürzel,Wort\na,Ah\n",
    ));
    assert_eq!(form.values("header"), ["Kürzel", "Wort"]);
    assert_eq!(form.values("meaning"), ["term", "label"]);
    let preview = form.set_nth("column-property", 1, "http://example.org/v/word").send();
    preview.press("Publish this release");
    site.registry.export("plain").has(":a :word 'Ah'@en .");
}

#[test]
fn a_new_vocabulary_never_lands_on_a_published_one() {
    let team = Team::with(":a rdfs:label 'A' .");
    let form = described(start(&team.publisher(), "a.csv", "term,label\na,B\n"));
    for (name, namespace, advice) in [
        ("v", "https://example.org/w/", "fill in another Short name"),
        ("w", NS, "already has that Namespace"),
        ("w", "my birds", "whole web address"),
        ("w", "https://example.org/w", "make it https://example.org/w/"),
    ] {
        let refused = form
            .clone()
            .set("vocabulary", name)
            .set("namespace", namespace)
            .send()
            .status(400)
            .says(advice);
        assert_eq!(refused.form("Preview").values("title"), ["Vögel"]);
    }
    form.set("vocabulary", "")
        .set("namespace", " https://example.org/w/ ")
        .send()
        .says("as the release of vögel");
}

#[test]
fn the_wrong_language_is_put_right_by_amending() {
    let site = Registry::temp().site();
    let browser = site.server.sign_in(&site.token);
    let sheet = "term,label\neule,Eule\n";
    described(start(&browser, "a.csv", sheet))
        .set("date", "")
        .set("class", "")
        .send()
        .press("Publish this release");
    let again = browser
        .open("/publish")
        .form("Preview")
        .file("a.csv", sheet)
        .set("vocabulary", "v")
        .tick("amend", "on")
        .send();
    again
        .form("Preview")
        .set("language", "de")
        .send()
        .press("Replace the release")
        .says("Release of");
    site.registry
        .export("plain")
        .is(": dct:title 'Vögel'@de . :eule rdfs:label 'Eule'@de ; rdfs:isDefinedBy : .");
}

#[test]
fn a_proposer_maps_the_columns_of_their_own_sheet() {
    let team = Team::with(":a rdfs:label 'A'@en .");
    let form = team
        .site
        .server
        .sign_in(&team.ann)
        .open("/publish/v/upload")
        .form("Save")
        .set("reason", "Because");
    let refused =
        form.file("a.csv", "term,Gloss\na,First\n").send().status(400).says("Under Columns");
    refused
        .form("Save")
        .set_nth("meaning", 1, "definition")
        .send()
        .says("Changes from a.csv")
        .says("First")
        .says("Because");
    assert_eq!(
        team.proposal(1)["changes"][0]["property"],
        "http://www.w3.org/2000/01/rdf-schema#comment"
    );
}

#[test]
fn changed_settings_wait_for_the_next_release_and_are_not_overwritten_in_silence() {
    let team = Team::with(":a rdfs:label 'A'@en .");
    let browser = team.publisher();
    let form = browser.open("/publish/v/settings").form("Save the settings");
    let saved = form
        .clone()
        .set("title", "Titel")
        .set("language", "de")
        .set("header", "Glosse")
        .send()
        .says("tests has saved these settings");
    let refused =
        form.set("license", "CC0").send().status(409).says("someone else has changed the settings");
    assert_eq!(refused.form("Save the settings").values("license"), ["CC0"]);
    saved.form("Save the settings").set("meaning", "definition").send().status(200);
    team.site.registry.export("plain").is(":a rdfs:label 'A'@en .");

    browser
        .open("/publish/v/release")
        .says("Titel")
        .form("Publish this release")
        .set("date", "2021-01-01")
        .send()
        .says("Release of");
    browser.open("/publish/v/settings").never_says("has saved these settings");
    team.site
        .send("POST", "/vocabularies/v/releases?merge", &[], "term,Glosse\na,Erster\n")
        .status(201);
    team.site
        .registry
        .export("plain")
        .is(": dct:title 'Titel'@de . :a rdfs:label 'A'@en ; rdfs:comment 'Erster'@de .");
}

#[test]
fn a_column_can_be_left_out_after_the_preview_but_not_beside_the_button_that_publishes() {
    let site = Registry::temp().site();
    let browser = site.server.sign_in(&site.token);
    let sheet = "term,label,definition,note\nowl,Owl,It hoots.,Ring Paul\n";
    let preview =
        described(start(&browser, "birds.csv", sheet)).send().says("Publish this release");
    assert!(preview.texts("main select, main input:not([type=hidden])").is_empty());
    let form =
        preview.press("Change the details").never_says("Publish this release").form("Preview");
    assert_eq!(form.values("title"), ["Vögel"]);
    form.set_nth("meaning", 3, "ignore").send().press("Publish this release").says("Release of");
    site.registry.run(&["export", "v"]).says("It hoots.").never_says("Ring Paul").ok();
}

#[test]
fn the_form_makes_the_guesses_that_init_makes() {
    let site = Registry::temp().site();
    let form = start(&site.server.sign_in(&site.token), "sails.xlsx", sails()).form("Preview");
    assert_eq!([form.values("title"), form.values("namespace")], [["Sails"], [NS]]);
    form.set("vocabulary", "v").send().press("Publish this release");
    site.registry.export("plain").has(SAILS);

    site.registry.write("next.xlsx", sails());
    site.registry.run(&["publish", "next.xlsx", "--vocabulary", "v"]).says("Nothing new").ok();
}

#[test]
fn a_downloaded_workbook_is_taken_under_its_own_name() {
    let team = Team::with(BIRDS);
    let download = team.site.get("/vocabularies/v/export?format=xlsx", "*/*").status(200);
    let name = "v-as-of-2020-01-01.xlsx";
    assert!(team.publisher().open("/publish/v/upload").response.body.contains(name));
    team.site.registry.publish("2021-01-01", &BIRDS.replace("hoots", "calls"), &[]).ok();
    let form = team.publisher().open("/publish").form("Preview").file(name, &download.bytes);
    form.send().status(200).press("Publish this release").says(&days_from_today(0));
}

#[test]
fn a_row_that_was_deleted_from_a_whole_table_gets_a_note() {
    let team = Team::with(BIRDS);
    let upload = |rows: &str| {
        let form = team.publisher().open("/publish/v/upload?proposal=new").form("Save");
        form.set("reason", "Why").file("v.csv", format!("term,label\n{rows}")).send()
    };
    upload("bird,Bird\nowl,Owlet\n").status(200).says("the sheet has no row for bat");
    upload("bird,Bird\nowl,Owl\n").says("changes nothing").says("the sheet has no row for bat");
    upload("owl,Owlet\n").status(200).never_says("no row for");
}

#[test]
fn the_settings_show_the_title_that_a_vocabulary_has_in_its_rdf() {
    let team = Team::with(&format!("{BIRDS} : a skos:ConceptScheme ; dct:title 'Birds'@en ."));
    let settings = team.publisher().open("/publish/v/settings").form("Save the settings");
    assert_eq!(settings.values("title"), ["Birds"]);
}
