//! Translators who propose, with a file or in the form.

use super::{PROPOSALS, Team, json, send};
use crate::harness::{Registry, turtle};

const KITE: &str = ":a rdfs:label 'kite'@en ; rdfs:comment 'It flies.'@en, 'Er fliegt.'@de .";
const FORM: &str = "/publish/v/translate?language=de";

fn team() -> Team {
    Team::of(
        Registry::temp()
            .release("2020-01-01", KITE)
            .release("2020-02-01", &KITE.replace("It flies", "It flies high")),
    )
}

#[test]
fn two_translators_of_one_term_share_a_release() {
    let team = team();
    let files = [
        ("add", turtle(":a rdfs:label 'Drachen'@de .")),
        ("merge", "term,label@fr\na,cerf-volant\n".to_owned()),
    ];
    for (token, (mode, file)) in [&team.ann, &team.ben].into_iter().zip(files) {
        let address = format!("{PROPOSALS}?{mode}&title=T&reason=R");
        let proposal = json(send(&team.site.server, token, "POST", &address, &file).status(201));
        assert_eq!(proposal["rivals"], serde_json::json!([]));
        team.accept(proposal["id"].as_u64().unwrap());
    }
    team.publish("proposals=accepted").status(201);
    team.site.registry.export("plain").has(
        ":a rdfs:label 'kite'@en, 'Drachen'@de, 'cerf-volant'@fr ; rdfs:comment 'Er fliegt.'@de .",
    );
}

#[test]
fn the_form_shows_the_change_and_proposes_a_translation_and_a_confirmation() {
    let team = team();
    let ann = team.site.server.sign_in(&team.ann);
    let page = ann.open(FORM).says("There are 2 texts to go");
    assert_eq!(page.texts(".translation ins").len(), 1);
    let form = page.form("Save and go on").set_nth("text", 0, "<Drachen>").tick("confirm", "1");
    form.set("reason", "German").send().status(200).says("Nothing more is missing");
    ann.open(&format!("{PROPOSALS}/1"))
        .says("<Drachen>")
        .says("It confirms 1 translation as it stands");
    team.site.registry.run(&["translations", "v"]).says("0            1        1  de").ok();

    team.accept(1);
    team.publish("proposals=accepted").status(201);
    team.site.registry.export("plain").has(":a rdfs:label '<Drachen>'@de .");
    team.site.registry.run(&["translations", "v"]).says("2            0        0  de").ok();
}

#[test]
fn the_form_keeps_what_was_typed_if_another_translation_was_published_meanwhile() {
    let team = team();
    let ann = team.site.server.sign_in(&team.ann);
    let form =
        ann.open(FORM).form("Save and go on").set_nth("text", 0, "Drachen").set("reason", "German");
    team.site.registry.publish("2020-03-01", ":a rdfs:label 'Milan'@de .", &["--add"]).ok();
    let refused = form.send().says("It is now “Milan”");
    assert_eq!(refused.form("Save and go on").values("text")[0].trim(), "Drachen");
}

#[test]
fn saving_the_form_again_after_back_takes_back_what_it_no_longer_has() {
    let team = team();
    let ann = team.site.server.sign_in(&team.ann);
    let untouched = ann.open(FORM).form("Save and go on").set("reason", "German");
    let proposal = || ann.open(&format!("{PROPOSALS}/1"));
    for text in ["Drachen", "Milan", "Drachen"] {
        untouched
            .clone()
            .set_nth("text", 0, text)
            .set_nth("text", 1, "Er steigt.")
            .send()
            .status(200);
        assert_eq!(proposal().texts(".change ins")[0], text);
    }
    untouched.clone().tick("confirm", "1").send().status(200);
    assert_eq!(proposal().says("It confirms 1").texts(".change"), [""; 0]);
    untouched.send().status(200);
    proposal().never_says("It confirms");
}

#[test]
fn a_waiting_translation_is_out_of_date_if_its_term_is_renamed_and_reworded() {
    let team = team();
    let ann = team.site.server.sign_in(&team.ann);
    let form =
        ann.open(FORM).form("Save and go on").set_nth("text", 0, "Drachen").tick("confirm", "1");
    form.set("reason", "German").send().status(200);
    let renamed =
        KITE.replace(":a", ":b").replace("'kite'", "'glider'").replace("It flies", "It flies high");
    let retired = ":a rdfs:label 'kite'@en ; owl:deprecated true ; dct:isReplacedBy :b .";
    team.site.registry.publish("2020-03-01", &format!("{renamed} {retired}"), &[]).ok();
    ann.open(&format!("{PROPOSALS}/1")).says("It confirms 1 translation").says("have a translator");
    team.accept(1);
    team.publish("proposals=accepted").status(201);
    let sheet = team.site.registry.run(&["translations", "v", "--language", "de", "--all"]);
    sheet.says("glider,Drachen,,out of date").says("Er fliegt.,,up to date").ok();
}

#[test]
fn a_translation_in_an_ordinary_sheet_is_out_of_date_if_its_source_changes_while_it_waits() {
    let team = team();
    let address = format!("{PROPOSALS}?merge&title=T&reason=R");
    send(&team.site.server, &team.ann, "POST", &address, "term,label@de\na,Drachen\n").status(201);
    let reworded = KITE.replace("'kite'", "'glider'").replace("It flies", "It flies high");
    team.site.registry.publish("2020-03-01", &reworded, &[]).ok();
    let more = format!("{PROPOSALS}/1?merge");
    send(&team.site.server, &team.ann, "PATCH", &more, "term,rdfs:comment@fr\na,Il vole haut.\n")
        .status(200);
    team.accept(1);
    team.publish("proposals=accepted").status(201);
    let sheet = |tag| team.site.registry.run(&["translations", "v", "--language", tag, "--all"]);
    sheet("de").says("glider,Drachen,,out of date").ok();
    sheet("fr").says("Il vole haut.,,up to date").ok();
}

#[test]
fn a_terms_form_asks_again_if_the_source_of_a_translation_has_changed_since_it_was_opened() {
    let team = team();
    let ann = team.site.server.sign_in(&team.ann);
    let form = ann.open("/publish/v/terms/a?proposal=new").form("Save and review");
    let position = form.values("text").iter().position(|text| *text == "Er fliegt.").unwrap();
    team.site.registry.publish("2020-03-01", &KITE.replace("It flies", "It falls"), &[]).ok();
    let page = form.set_nth("text", position, "Er fliegt hoch.").set("reason", "German").send();
    let again = page.says("has changed since you opened the form").form("Save and review");
    assert!(
        ["It falls.", "Er fliegt hoch."].iter().all(|text| again.values("text").contains(text))
    );
    again.send().says("Proposed by");
}
