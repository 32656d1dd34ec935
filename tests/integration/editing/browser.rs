//! The journeys in a real browser. `VERBARIUM_PICTURES=FOLDER` saves their screenshots there.

use super::sign_in::edit_link;
use super::{PROPOSER, terms};
use crate::harness::{Registry, xlsx};

const BIRDS: &str = "Kennung,Bezeichnung,Erläuterung,Oberbegriff,Bearbeiter
vogel,Vogel,Ein Tier mit Federn.,,AK
eule,Eule,Ein Vogel der Nacht.,vogel,AK
uhu,Uhu,Die größte Eule.,eule,BM
waldkauz,Waldkauz,Eine Eule ohne Federohren.,eule,BM";

/// Returns the script's flags for a run with JavaScript, and for one without.
fn runs() -> [String; 2] {
    let pictures = std::env::var("VERBARIUM_PICTURES").map(|folder| format!("--pictures={folder}"));
    [pictures.unwrap_or_else(|_| "--".to_owned()), "--no-script".to_owned()]
}

#[test]
#[ignore = "needs Chromium"]
fn a_maintainer_gets_from_a_german_workbook_to_a_second_release() {
    for flag in runs() {
        let registry = Registry::temp();
        registry.write("Vögel.xlsx", xlsx(BIRDS));
        let mut server = registry.serve(&["--edit"]);
        let link = edit_link(&mut server);
        registry.peer("editing.py", &[&flag, "alone", &server.origin, &link]);
        let exported = registry
            .run(&["export", "voegel"])
            .says("\"Vögel im Garten\"@de")
            .says("\"Eagle owl\"@en")
            .says("skos:related voegel:waldkauz");
        exported.never_says("\"AK\"").never_says("\"Uhu\"@en").ok();
        registry.run(&["check"]).ok();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn two_proposers_and_a_publisher_settle_a_returned_proposal_and_a_conflict() {
    for flag in runs() {
        let registry = Registry::example();
        let ann = registry.token("Ann", &PROPOSER);
        let ben = registry.token("Ben", &PROPOSER);
        let pat = registry.token("Pat", &[]);
        let server = registry.serve(&[]);
        registry.peer("editing.py", &[&flag, "together", &server.origin, &ann, &ben, &pat]);
        let changed =
            registry.run(&["query", "who-changed", "--param", "term=herb:Loan", "--format", "csv"]);
        changed.says("Ann,It is not about money.").says("Ben,It is the word that we use.").ok();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn going_back_and_double_clicks_lose_nothing_and_new_terms_are_suggested() {
    let notes = ":owl skos:note 'A note.'@en ; skos:editorialNote 'For curators.'@en ; skos:example 'Barn owl'@en .";
    for flag in ["--script", "--no-script"] {
        let site =
            Registry::temp().release("2020-01-01", &format!("{} {notes}", terms::BIRDS)).site();
        site.registry.peer("losing_nothing.py", &[&site.server.origin, &site.token, flag]);
        let edited = notes.replace("For curators.", "A note that was reworded.");
        let expected = format!("{} {edited} :owl skos:prefLabel 'Eule'@de .", terms::BIRDS);
        site.registry.export("plain").is(&expected);
    }
}
