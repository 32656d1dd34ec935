//! Deprecations that are announced beforehand.

use super::OURS;
use crate::harness::{Registry, days_from_today};

fn announcing(day: &str) -> String {
    format!("{OURS} :a <http://purl.obolibrary.org/obo/IAO_0006012> '{day}'^^xsd:date .")
}

#[test]
fn a_sheet_announces_and_the_page_the_feed_and_the_changelog_tell() {
    let registry = Registry::temp().release("2020-01-01", OURS);
    registry.write("next.csv", "term,Deprecate on\na,2999-03-01\n");
    registry
        .run(&["publish", "next.csv", "--vocabulary", "v", "--merge", "--date", "2020-02-01"])
        .never_says("deprecation-due")
        .ok();
    registry.export("plain").is(&announcing("2999-03-01"));
    let registry =
        registry.release("2020-03-01", &format!("{} :b skos:note 'n' .", announcing("2999-03-01")));
    registry
        .run(&["changelog", "v"])
        .says("### Announced for deprecation")
        .says("to be deprecated on or after 2999")
        .ok();

    let server = registry.serve(&[]);
    server
        .browser()
        .open("/vocabularies/v/terms/a")
        .says("This term will be deprecated on or after");
    server.browser().open("/vocabularies/v/terms/a?at=2020-01-15").never_says("will be deprecated");
    let feed = server.get("/vocabularies/v/feed", "*/*").body;
    assert_eq!(feed.matches("To be deprecated: a (on or after 2999-03-01).").count(), 1, "{feed}");
}

#[test]
fn there_is_a_reminder_from_the_day_until_the_term_is_deprecated() {
    let registry = Registry::temp();
    let warnings = |date, statements: &str| {
        registry.publish(date, statements, &["--json"]).findings("warning")
    };
    let announced = announcing("2020-06-01");
    assert_eq!(warnings("2020-01-01", &announced), [""; 0]);
    assert_eq!(registry.run(&["check", "v", "--json"]).findings("warning"), ["deprecation-due :a"]);
    assert_eq!(
        warnings("2020-06-01", &format!("{announced} :b skos:note '1' .")),
        ["deprecation-due :a"]
    );
    assert_eq!(
        warnings("2020-07-01", &format!("{announced} :b skos:note '2' .")),
        ["deprecation-due :a"]
    );
    assert_eq!(warnings("2020-08-01", &format!("{announced} :a owl:deprecated true .")), [""; 0]);
    registry.serve(&[]).browser().open("/vocabularies/v/terms/a").never_says("will be deprecated");
    registry.publish("2020-09-01", &announcing("soon"), &[]).says("which is no day");
}

#[test]
fn the_form_has_a_box_for_the_day_and_a_new_name_does_not_inherit_it() {
    let site = Registry::temp().release("2020-01-01", OURS).site();
    let browser = site.server.sign_in(&site.token);
    let typed = |day: &str| {
        let form = browser.open("/publish/v/terms/a?proposal=new").form("Save and review");
        let position =
            form.values("property").iter().position(|iri| iri.ends_with("IAO_0006012")).unwrap();
        form.set_nth("text", position, day).set("reason", "It is not needed.").send()
    };
    typed("next year").says("Write YYYY-MM-DD");
    let day = days_from_today(90);
    typed(&day).press("Publish now");
    site.registry.export("plain").is(&announcing(&day));
    let form = browser.open("/publish/v/terms/a?proposal=new").form("Save and review");
    form.set("name", "c").set("reason", "Better").send();
    let form = browser.open("/publish/v/terms/c?proposal=2").form("Save and review");
    assert!(!form.values("text").contains(&day.as_str()));
}
