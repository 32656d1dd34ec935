//! Real browsers and clients, against the example vocabulary.

use crate::harness::Registry;

fn run(script: &str) {
    let registry = Registry::example();
    let token = registry.run(&["token", "create", "ci"]).ok();
    let server = registry.serve(&[]);
    registry.peer(script, &[&server.origin, token.trim()]);
}

#[test]
#[ignore = "needs Chromium and the Python peers"]
fn a_browser_makes_the_three_journeys() {
    run("journeys.py");
}

#[test]
#[ignore = "needs curl, rapper and the Python peers"]
fn clients_work_unchanged() {
    run("clients.py");
}

#[test]
#[ignore = "needs the Python peers"]
fn json_answers_fit_the_openapi_document() {
    run("openapi.py");
}
