//! Removes from HTML whatever could run a script, load something, or pass for the page's own parts.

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

/// Returns well-formed HTML with only the [`TAGS`]. Relative links are resolved against `base`.
pub fn clean(html: &str, base: &str) -> String {
    let base = Url::parse(base).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let spans = ["colspan", "rowspan"];
    Builder::empty()
        .add_tags(TAGS)
        .clean_content_tags(["script", "style"].into())
        .generic_attributes([].into())
        .tag_attributes(
            [
                ("a", ["href"].into()),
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

pub enum Token<'a> {
    /// The start tag of a link, with its URL.
    LinkStart(String),
    Tag(&'a str),
    Text(String),
}

/// Splits HTML that [`clean`] has written. There `<` always starts a tag, and every attribute is
/// in double quotes.
pub fn tokens(mut html: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        if !html.starts_with('<') {
            let text;
            (text, html) = html.split_at(html.find('<').unwrap_or(html.len()));
            return (!text.is_empty()).then(|| Token::Text(unescaped(text)));
        }
        let mut is_quoted = false;
        let end = html.find(|c| {
            is_quoted ^= c == '"';
            c == '>' && !is_quoted
        })?;
        let tag;
        (tag, html) = html.split_at(end + 1);
        let url = tag.strip_prefix("<a href=\"").and_then(|rest| rest.strip_suffix("\">"));
        Some(url.map_or(Token::Tag(tag), |url| Token::LinkStart(unescaped(url))))
    })
}

fn unescaped(text: &str) -> String {
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&nbsp;", "\u{a0}"), ("&amp;", "&")];
    let used = entities.iter().filter(|_| text.contains('&'));
    used.fold(text.to_owned(), |text, (entity, character)| text.replace(entity, character))
}
