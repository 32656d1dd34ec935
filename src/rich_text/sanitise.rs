//! Removes from HTML whatever could run a script, load something, or be mistaken for a part of the
//! surrounding page.

use ammonia::{Builder, Url, UrlRelative};

const TAGS: [&str; 34] = [
    "a",
    "abbr",
    "b",
    "blockquote",
    "br",
    "cite",
    "code",
    "dd",
    "del",
    "div",
    "dl",
    "dt",
    "em",
    "hr",
    "i",
    "kbd",
    "li",
    "ol",
    "p",
    "pre",
    "q",
    "s",
    "small",
    "span",
    "strong",
    "sub",
    "sup",
    "table",
    "tbody",
    "td",
    "th",
    "thead",
    "tr",
    "ul",
];

/// Headings and images pass the sanitiser only so that [`tokens`] can replace them. A heading
/// becomes a paragraph in bold, since the page has its own outline. An image becomes its
/// alternative text.
const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
const IMAGE: &str = "img";

/// Escapes each `<` that does not start a known tag. In Markdown, such a `<` is meant as text, as
/// in `List<String>`.
pub fn with_unknown_tags_as_text(html: &str) -> String {
    let mut parts = html.split('<');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part
            .trim_start_matches('/')
            .split(|c: char| c.is_whitespace() || matches!(c, '>' | '/'))
            .next()
            .unwrap_or_default();
        let is_known = part.starts_with("!--")
            || TAGS
                .iter()
                .chain(&HEADINGS)
                .chain([&IMAGE])
                .any(|tag| tag.eq_ignore_ascii_case(name));
        out.extend([if is_known { "<" } else { "&lt;" }, part]);
    }
    out
}

/// Sanitises HTML. The result is well-formed, and has only the allowed [`TAGS`], headings and
/// images. Relative links are resolved against `base`.
pub fn clean(html: &str, base: &str) -> String {
    let base = Url::parse(base).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let spans = ["colspan", "rowspan"];
    Builder::empty()
        .add_tags(TAGS)
        .add_tags(HEADINGS)
        .add_tags([IMAGE])
        .clean_content_tags(["script", "style"].into())
        .generic_attributes([].into())
        .tag_attributes(
            [
                ("a", ["href"].into()),
                (IMAGE, ["alt"].into()),
                ("ol", ["start"].into()),
                ("td", spans.into()),
                ("th", spans.into()),
            ]
            .into(),
        )
        .url_schemes(["http", "https", "mailto"].into())
        .url_relative(base.map_or(UrlRelative::Deny, UrlRelative::RewriteWithBase))
        .link_rel(None)
        .clean(html)
        .to_string()
}

pub enum HtmlToken<'a> {
    /// The start tag of a link, with its URL.
    LinkStart(String),
    LinkEnd,
    Tag(&'a str),
    Text(String),
}

/// Splits HTML that [`clean`] has written into tags and text. In such HTML, `<` always starts a tag
/// and every attribute is in double quotes, so no full parser is needed.
pub fn tokens(mut html: &str) -> impl Iterator<Item = HtmlToken<'_>> {
    let mut is_in_link = false;
    std::iter::from_fn(move || {
        if !html.starts_with('<') {
            let text;
            (text, html) = html.split_at(html.find('<').unwrap_or(html.len()));
            return (!text.is_empty()).then(|| HtmlToken::Text(unescaped(text)));
        }
        let mut is_quoted = false;
        let end = html.find(|c| {
            is_quoted ^= c == '"';
            c == '>' && !is_quoted
        })?;
        let tag;
        (tag, html) = html.split_at(end + 1);
        let attribute = |start| Some(unescaped(tag.strip_prefix(start)?.strip_suffix("\">")?));
        let name = tag.trim_matches(['<', '/', '>']);
        let token = if let Some(url) = attribute("<a href=\"") {
            is_in_link = true;
            HtmlToken::LinkStart(url)
        } else if tag == "</a>" && is_in_link {
            is_in_link = false;
            HtmlToken::LinkEnd
        } else if name == "a" {
            // This `<a>` or `</a>` belongs to a link whose `href` the sanitiser has removed. The
            // tag is dropped, and only the link's text remains.
            HtmlToken::Text(String::new())
        } else if name.starts_with(IMAGE) {
            HtmlToken::Text(attribute("<img alt=\"").unwrap_or_default())
        } else if HEADINGS.contains(&name) {
            HtmlToken::Tag(if tag.starts_with("</") { "</strong></p>" } else { "<p><strong>" })
        } else {
            HtmlToken::Tag(tag)
        };
        Some(token)
    })
}

fn unescaped(text: &str) -> String {
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&nbsp;", "\u{a0}"), ("&amp;", "&")];
    let mut text = text.to_owned();
    if text.contains('&') {
        for (entity, character) in entities {
            text = text.replace(entity, character);
        }
    }
    text
}
