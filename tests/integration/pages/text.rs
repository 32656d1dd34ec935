//! Definitions and notes, in plain text, Markdown and HTML.

use super::{between, html, served, words};
use crate::harness::{Registry, turtle};

fn lead(settings: &str, literal: &str) -> String {
    let registry = Registry::temp()
        .settings(settings)
        .release("2020-01-01", &format!(":a rdfs:comment {literal} . :b rdfs:label 'B' ."));
    let page = html(&registry.serve(&[]), "/terms/a");
    between(&page, "<div class=\"lead\"><div class=\"prose\" dir=\"auto\">", "</div></div>")
        .to_owned()
}

const MARKDOWN: &str = "text-format = 'markdown'";
const LINK_TO_B: &str = "<a href=\"/vocabularies/v/terms/b\">";

#[test]
fn plain_text_keeps_its_lines_and_links_what_it_mentions() {
    let text = "'''\n    A **b** <i>\n    See v:b, v:none and (https://example.com/a?b&c).\n      Indented\n  '''";
    let url = "https://example.com/a?b&amp;c";
    assert_eq!(
        lead("", text),
        format!(
            "<span class=\"text\">A **b** &lt;i&gt;\nSee {LINK_TO_B}v:b</a>, v:none and (<a href=\"{url}\">{url}</a>).\n  Indented</span>"
        )
    );
}

#[test]
fn markdown_is_formatted_where_the_settings_say_so() {
    let shown = lead(
        MARKDOWN,
        r"'A **small** [[b]] or `v:b`\nin [a guide](/guide).\n\n- one\n- ![two](https://example.com/2.png)'",
    );
    for part in [
        "<strong>small</strong>",
        &format!("{LINK_TO_B}b</a>"),
        &format!("<code>{LINK_TO_B}v:b</a></code><br>"),
        "<a href=\"http://example.org/guide\">a guide</a>",
        "<li><a href=\"https://example.com/2.png\">two</a></li>",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
}

#[test]
fn html_keeps_its_formatting_and_nothing_that_acts() {
    let hostile = r#"<p id="iri" class="banner" style="color:red" onclick="x()">Two <em>masts</em> &lt;b&gt;<script>x()</script><img src="https://example.com/i"><iframe src="/"></iframe><a href="javascript:x()">run</a><a href="b">B</a></div></p><form action="/"><input>"#;
    let safe = format!("<p>Two <em>masts</em> &lt;b&gt;run{LINK_TO_B}B</a></p>");
    assert_eq!(lead("", &format!("'{hostile}'^^rdf:HTML")), safe);
    let as_markdown = lead(MARKDOWN, &format!("'{hostile}'"));
    assert!(
        as_markdown.contains("<p>Two <em>masts</em> &lt;b&gt;&lt;script&gt;x()"),
        "{as_markdown}"
    );
    assert!(
        ["<script", "<img", "<iframe", "<form", "javascript:"]
            .iter()
            .all(|part| !as_markdown.contains(part))
    );
}

#[test]
fn a_list_shows_the_words_of_a_definition_without_its_markup() {
    let (_registry, server) =
        served(":a rdfs:comment '<p>Two <em>masts</em>.</p><p>One hull.</p>'^^rdf:HTML .");
    assert_eq!(
        words(between(&html(&server, ""), "<tbody>", "</tbody>")),
        "a a Two masts. One hull."
    );
}

#[test]
fn init_sets_the_format_when_it_sees_markdown() {
    for (comment, is_markdown) in
        [("See [the guide](https://example.com/).", true), ("A * B [sic]", false)]
    {
        let registry = Registry::temp();
        registry.write(
            "2020-01-01.ttl",
            turtle(&format!(":a a owl:Class ; rdfs:comment '{comment}' . :b a owl:Class .")),
        );
        registry.run(&["init", "new", "2020-01-01.ttl"]).ok();
        assert_eq!(
            registry.read("new/vocabulary.toml").contains("text-format = \"markdown\""),
            is_markdown
        );
    }
}

#[test]
fn an_authors_own_indentation_is_kept() {
    assert_eq!(lead(MARKDOWN, r"'- hull\n  - keel'").matches("<ul>").count(), 2);
    assert!(lead(MARKDOWN, r"'Write:\n\n    a = 1'").contains("<pre><code>a = 1"));
}

#[test]
fn no_words_are_lost_with_the_markup() {
    assert_eq!(
        lead(MARKDOWN, "'A List<String> in a <script> or [[v:b]].'"),
        format!("<p>A List&lt;String&gt; in a &lt;script&gt; or {LINK_TO_B}v:b</a>.</p>")
    );
    assert_eq!(
        lead("", r#"'<h3>Hull</h3><img src="h.png" alt="A &lt;keel&gt;">'^^rdf:HTML"#),
        "<p><strong>Hull</strong></p>A &lt;keel&gt;"
    );
}
