//! Each surface words the way out of an error in its own terms.

use crate::harness::Registry;

const SHEET: &str = "term,label\na,A\n";

#[test]
fn a_hint_names_a_flag_a_parameter_or_a_field() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 . :b ex:p 2 .");
    let token = registry.run(&["token", "create", "ci"]).ok();
    let server = registry.serve(&[]);
    let bearer = format!("Bearer {}", token.trim());
    registry.write("a.csv", SHEET);
    for (vocabulary, flag, parameter, field) in [
        ("new", "--namespace", "`namespace`", "fill in Namespace"),
        ("v", "--deprecate-missing", "`deprecate-missing=true`", "or tick"),
    ] {
        registry.run(&["publish", "a.csv", "--vocabulary", vocabulary]).says(flag);
        let path = format!("/vocabularies/{vocabulary}/releases");
        let for_program =
            server.send("POST", &path, &[("Authorization", &bearer)], SHEET).says(parameter).body;
        let for_browser = server
            .sign_in(token.trim())
            .open("/publish")
            .form("Preview")
            .set("vocabulary", vocabulary)
            .file("a.csv", SHEET)
            .send()
            .says(field)
            .response
            .body;
        assert!(!for_program.contains(flag) && !for_browser.contains(flag), "{for_browser}");
    }
}
