//! The publisher's own identity.

use super::html;
use crate::harness::Registry;

const THEME: &str = r##"
title = "Boats <&> Ships"
logo = "img/mark.svg"
accent = "#fd0"
footer = "Kept by [the Yard](https://example.com/).<script>x()</script>"
suggest-a-change = "https://example.com/new?title={label}&body={iri}"
"##;

#[test]
fn one_file_themes_the_server_and_the_site() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A & \"B\"' .");
    registry.write("look/theme.toml", THEME);
    registry.write("look/img/mark.svg", "<svg/>");
    let server = registry.serve(&["--theme", "look/theme.toml"]);
    registry
        .run(&["site", "out", "--base-url", "http://example.org", "--theme", "look/theme.toml"])
        .ok();
    for page in [html(&server, "/terms/a"), registry.read("out/v/a/index.html")] {
        for part in [
            "· Boats &#60;&#38;&#62; Ships</title>",
            "/static/logo.svg\" alt",
            "/static/theme.css",
            "<footer><p>Kept by <a href=\"https://example.com/\">the Yard</a>.&lt;script&gt;x()&lt;/script&gt;</p></footer>",
            "new?title=A%20%26%20%22B%22&#38;body=http%3A%2F%2Fexample.org%2Fv%2Fa",
        ] {
            assert!(page.contains(part), "{part} is not in {page}");
        }
    }
    assert_eq!(registry.read("out/static/logo.svg"), "<svg/>");
    let style = server.get("/static/theme.css", "*/*").status(200).body;
    assert_eq!(registry.read("out/static/theme.css"), style);
    // Yellow can be read on a dark page, and must be darkened for a light one.
    assert_eq!(
        Vec::from_iter(style.lines().map(|line| line.contains("rgb(255 221 0)"))),
        [false, true]
    );
}

#[test]
fn a_fault_in_the_theme_is_named_with_its_line() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .");
    for (setting, cause) in [
        ("accent = 'red; x'", "line 2: the accent must be a colour"),
        ("colour = '#fff'", "line 2: unknown field `colour`"),
        ("suggest-a-change = 'javascript:x()'", "line 2: suggest-a-change must start with"),
        ("suggest-a-change = 'https://example.com/{name}'", "line 2: only {iri}"),
        ("footer = '[About](/about)'", "line 2: a link in the footer"),
        ("logo = 'a.html'", "line 2: the logo must be"),
        ("logo = 'a.png'", "a.png: there is no such file"),
    ] {
        registry.write("theme.toml", format!("title = 'T'\n{setting}"));
        registry
            .fails(2, |r| {
                r.run(&["site", "out", "--base-url", "http://example.org", "--theme", "theme.toml"])
            })
            .says(cause);
        assert!(!registry.path("out").exists());
    }
}

#[test]
fn a_theme_adds_and_corrects_languages() {
    let registry =
        Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en, 'أ'@ar ; :usageScope 1 .");
    registry.write("theme.toml", "messages = 'words'");
    registry.write("words/ar.ftl", include_str!("messages/ar.ftl"));
    registry.write(
        "words/de.ftl",
        "\u{feff}history = Verlauf <img src=x>\r\nheading-usage-scope = Bereich\r\nhistroy = x\r\n",
    );
    registry.write("words/de_CH.ftl", "cite = Zitiere");
    registry
        .run(&["site", "out", "--base-url", "http://example.org", "--theme", "theme.toml"])
        .says("de.ftl has messages that no page shows: histroy")
        .says("ar.ftl lacks messages")
        .says("messages in de, de-ch are not used")
        .ok();
    assert!(registry.read("out/v/a/index.ar.html").contains("<html lang=\"ar\" dir=\"rtl\">"));
    let server = registry.serve(&["--theme", "theme.toml"]);
    let open = |tag| server.browser().open(&format!("/vocabularies/v/terms/a?lang={tag}"));
    open("de-CH")
        .says("Zitiere")
        .says("Verlauf <img src=x>")
        .says("Bereich")
        .says("Version vom 1. Januar 2020");
    open("ar").says("التاريخ").says("Usage scope");
    open("ja").says("History");
    server.get("/static/words.ar.json", "*/*").says("\"2\":\"مصطلحان\"");
}

#[test]
fn a_bad_file_of_messages_is_refused_with_its_line() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .");
    registry.write("theme.toml", "messages = 'words'");
    let site = |text| {
        registry.write("words/uk.ftl", text);
        registry
            .run(&["site", "out", "--base-url", "http://example.org", "--theme", "theme.toml"])
            .refused(2)
    };
    site("cite = x\nhistory = { \n").says("uk.ftl").says("no Fluent message");
    site("history = { -brand }").says("cannot be shown");
    site("replaced-by = Replaced.").says("lacks the variable $terms");
    site("cite = x\ncite = y").says("is there twice");
    site("cite = x\nterms-counted = { $number }\n").says("line 2").says("has no variable $number");
    std::fs::rename(registry.path("words/uk.ftl"), registry.path("words/Ukrainian.ftl")).unwrap();
    site("").says("name it after its language's tag");
}
