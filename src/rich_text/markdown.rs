//! Recognises Markdown in definitions and notes, and converts it to HTML.

use super::sanitise::with_unknown_tags_as_text;
use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_WIKILINKS);

/// Converts Markdown to HTML, which the caller must still sanitise. `[[Name]]` becomes a link to
/// the term of that name in `namespace`.
pub(super) fn to_html(text: &str, namespace: &str) -> String {
    // The definitions in schema.org have the two characters `\n` in place of a line break. If this
    // text seems to do the same, turn them into real line breaks.
    let has_written_breaks = [r"\n\n", r"\n*", r"\n-"].iter().any(|sign| text.contains(sign));
    let text = if has_written_breaks { &text.replace(r"\n", "\n") } else { text };
    let events = Parser::new_ext(text, OPTIONS).map(|event| match event {
        Event::SoftBreak => Event::HardBreak,
        // A Markdown image is turned into a link, so that the page loads nothing from another site.
        Event::Start(
            Tag::Link { link_type, dest_url, title, id }
            | Tag::Image { link_type, dest_url, title, id },
        ) => {
            let is_a_name = matches!(link_type, LinkType::WikiLink { .. });
            // A wiki link with a bare name, such as `[[Loan]]`, becomes a link to that name in the
            // namespace. One with a CURIE, such as `[[dwc:sex]]`, is left as it is. The HTML
            // sanitiser then reduces it to its text, which is later made into a link like any other
            // CURIE.
            let is_bare = is_a_name && !dest_url.contains(':');
            let dest_url = if is_bare { format!("{namespace}{dest_url}").into() } else { dest_url };
            Event::Start(Tag::Link { link_type, dest_url, title, id })
        }
        Event::End(TagEnd::Image) => Event::End(TagEnd::Link),
        Event::Html(html) | Event::InlineHtml(html) => {
            Event::InlineHtml(with_unknown_tags_as_text(&html).into())
        }
        event => event,
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

/// Whether a text has Markdown that plain prose would not have by accident: code, bold text or a
/// link.
pub fn is_markdown(text: &str) -> bool {
    text.contains(['[', '`', '*'])
        && Parser::new_ext(text, OPTIONS).any(|event| {
            matches!(
                event,
                Event::Code(_)
                    | Event::Start(
                        Tag::Strong
                            | Tag::CodeBlock(CodeBlockKind::Fenced(_))
                            | Tag::Link {
                                link_type: LinkType::Inline | LinkType::WikiLink { .. },
                                ..
                            }
                    )
            )
        })
}
