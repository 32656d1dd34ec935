//! Turns a definition or a note into HTML that shows it as its author meant.
//!
//! The result is safe to put into a page: it can run no script and load nothing.

mod links;
mod markdown;
mod sanitise;

pub use links::FindLink;
pub use markdown::is_markdown;

use crate::rdf::{Dictionary, Id};
use crate::settings::{Settings, TextFormat};
use crate::text::collapse_whitespace;
use sanitise::HtmlToken;
use std::collections::BTreeSet;

/// A text with more bytes than this is shown as plain text, because parsing some HTML takes
/// quadratic time.
const LONGEST: usize = 50_000;

/// The markup language in which a text is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Markdown,
    Html,
}

impl Markup {
    /// Returns the markup language of a `literal` that is a definition or a note. `format` is the
    /// vocabulary's `text-format` setting, which applies only to literals without a datatype.
    pub fn of(dictionary: &Dictionary, literal: Id, format: TextFormat) -> Self {
        let datatype = dictionary.typed_literal(literal).map(|literal| literal.datatype().as_str());
        match datatype.map(|iri| iri.strip_prefix("http://www.w3.org/1999/02/22-rdf-syntax-ns#")) {
            Some(Some("HTML")) => Self::Html,
            None if format == TextFormat::Markdown => Self::Markdown,
            _ => Self::Plain,
        }
    }
}

/// Whether the URLs of links are kept when marked-up text is converted to plain text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LinkAddresses {
    Omitted,
    /// A link to something outside the vocabulary's namespace is written as `text (URL)`.
    Included,
}

/// A definition or a note, with the markup language and the namespace that are needed to render it.
#[derive(Clone, Copy)]
pub struct RichText<'a> {
    pub text: &'a str,
    pub markup: Markup,
    /// The vocabulary's namespace. Relative links are resolved against it, and `[[Name]]` refers to
    /// a term in it.
    pub namespace: &'a str,
}

impl<'a> RichText<'a> {
    fn of(dictionary: &'a Dictionary, settings: &'a Settings, literal: Id) -> Self {
        let markup = Markup::of(dictionary, literal, settings.content.text_format);
        Self { text: dictionary.text(literal), markup, namespace: &settings.namespace }
    }

    /// Returns the text as sanitised HTML, or `None` if it has no markup.
    fn sanitised(self) -> Option<String> {
        let html = match self.markup {
            _ if self.text.len() > LONGEST => return None,
            Markup::Plain => return None,
            Markup::Markdown => &markdown::to_html(&dedented(self.text), self.namespace),
            Markup::Html => self.text,
        };
        Some(sanitise::clean(html, self.namespace))
    }

    /// Renders the text as safe HTML. Each URL becomes a link, and so does each CURIE for which
    /// `find` returns the address of a page.
    pub fn to_html(self, find: FindLink<'_>) -> String {
        let mut out = String::new();
        let Some(html) = self.sanitised() else {
            links::push_linked(&mut out, &dedented(self.text), find);
            return format!("<span class=\"text\">{out}</span>");
        };
        let mut is_in_link = false;
        for token in sanitise::tokens(html.trim()) {
            match token {
                HtmlToken::LinkStart(url) => {
                    is_in_link = true;
                    let href = find(&url);
                    links::push_start(&mut out, href.as_deref().unwrap_or(&url));
                }
                HtmlToken::LinkEnd => {
                    is_in_link = false;
                    out.push_str("</a>");
                }
                HtmlToken::Tag(tag) => out.push_str(tag),
                HtmlToken::Text(text) if is_in_link => links::push_escaped(&mut out, &text),
                HtmlToken::Text(text) => links::push_linked(&mut out, &text, find),
            }
        }
        out
    }

    /// Returns the URLs and CURIEs that the text mentions. These are the ones that
    /// [`Self::to_html`] will pass to its `find` callback, to get a link for each.
    pub fn mentions(self) -> BTreeSet<String> {
        let mut mentions = BTreeSet::new();
        // A text can mention a URL or a CURIE only if it has a colon, a link or an HTML character
        // reference. Most texts have none of these, so they are not parsed.
        if self.text.contains([':', '[', '<', '&']) {
            self.to_html(&mut |mention| {
                mentions.insert(mention.to_owned());
                None
            });
        }
        mentions
    }

    /// Returns the text without its markup, and without the addresses of its links.
    pub fn to_plain(self) -> String {
        self.words(LinkAddresses::Omitted)
    }

    /// Returns the text without its markup.
    fn words(self, addresses: LinkAddresses) -> String {
        // Most texts have no markup, so they skip the parser. Parsing them would take most of the
        // time that a long list of terms needs.
        let is_bare = self.text.starts_with(char::is_alphabetic)
            && !self.text.contains(['<', '&', '[', '*', '_', '`', '\\', '\n']);
        if is_bare {
            return self.text.to_owned();
        }
        let Some(html) = self.sanitised() else { return self.text.to_owned() };
        let mut words = String::new();
        let mut address = String::new();
        for token in sanitise::tokens(&html) {
            match token {
                HtmlToken::Text(text) => words += &text,
                HtmlToken::LinkStart(url) => address = url,
                HtmlToken::LinkEnd
                    if addresses == LinkAddresses::Included
                        && !address.starts_with(self.namespace)
                        && !words.ends_with(&address) =>
                {
                    words += &format!(" ({address})")
                }
                HtmlToken::Tag("<sup>") => words.push('^'),
                HtmlToken::Tag(
                    "<br>" | "<p>" | "</p>" | "<p><strong>" | "</strong></p>" | "<li>" | "<td>"
                    | "<th>" | "<div>" | "<dd>" | "<dt>",
                ) => words.push(' '),
                _ => {}
            }
        }
        collapse_whitespace(&words)
    }
}

/// Returns the text of a literal with its Markdown or HTML markup removed.
pub fn words_of(dictionary: &Dictionary, settings: &Settings, literal: Id) -> String {
    RichText::of(dictionary, settings, literal).to_plain()
}

/// Returns the text of a literal without its markup, but with the URL of each link that leads out
/// of the namespace. A comparison of two such texts then also shows a changed link.
pub fn words_to_compare(dictionary: &Dictionary, settings: &Settings, literal: Id) -> String {
    RichText::of(dictionary, settings, literal).words(LinkAddresses::Included)
}

/// Removes the indentation that a text's lines share, which comes from the layout of the file that
/// it was written in. A line that is indented more than the others keeps the difference.
fn dedented(text: &str) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later.map(indentation).min().unwrap_or(0);
    // If the literal's text starts on the same line as its opening quotation mark, the later lines
    // may be indented on purpose, as in a nested list. An indentation of up to four spaces is then
    // kept.
    let starts_on_its_own_line = text.lines().next().is_some_and(|first| first.trim().is_empty());
    let shared = if starts_on_its_own_line || shared > 4 { shared } else { 0 };
    Vec::from_iter(text.trim().lines().map(|line| &line[shared.min(indentation(line))..]))
        .join("\n")
}
