//! One message with the values of its variables, written as HTML.

use super::Messages;
use crate::date::Date;
use askama::filters::{Html, HtmlSafe, escape};
use fluent_bundle::FluentArgs;
use std::fmt::{self, Display, Write};

/// Fluent is given one of Unicode's noncharacters in place of each value, starting with this one. So a
/// user's text is never searched for tags, and a message's own text can be escaped.
const FIRST_MARK: u32 = 0xFDD0;

/// The tags that a message may have besides `<a>`. Anything else in it is text.
const TAGS: [&str; 4] = ["<code>", "</code>", "<strong>", "</strong>"];

/// A message that displays as HTML.
pub struct Phrase {
    messages: Messages,
    id: String,
    /// The variables whose values are HTML.
    values: Vec<(&'static str, String)>,
    numbers: Vec<(&'static str, usize)>,
    /// The attributes of the message's `<a>`. Without them, its words are no link.
    link: Option<String>,
    /// The date that the message spells out, if it is the message `date`.
    date: Option<Date>,
}

impl HtmlSafe for Phrase {}

/// A date or a number behind any number of references, which is how templates pass them.
pub trait Copied<T> {
    fn copied(&self) -> T;
}

impl Copied<Date> for Date {
    fn copied(&self) -> Date {
        *self
    }
}

impl Copied<usize> for usize {
    fn copied(&self) -> usize {
        *self
    }
}

impl<T, C: Copied<T>> Copied<T> for &C {
    fn copied(&self) -> T {
        C::copied(self)
    }
}

fn escaped(text: impl Display) -> String {
    let Ok(html) = escape(text, Html);
    html.to_string()
}

impl Phrase {
    pub(super) fn new(messages: Messages, id: String) -> Self {
        Self { messages, id, values: Vec::new(), numbers: Vec::new(), link: None, date: None }
    }

    pub(super) fn of_date(self, date: Date) -> Self {
        let year = date.year().unsigned_abs() as usize;
        let filled = self.html("iso", date).number("year", year);
        Self { date: Some(date), ..filled.number("month", date.month()).number("day", date.day()) }
    }

    /// Gives a variable a text.
    pub fn with(self, name: &'static str, text: impl Display) -> Self {
        if self.messages.is_right_to_left() {
            // These characters keep a name in Latin letters from reordering the words around it.
            return self.html(name, format_args!("\u{2068}{}\u{2069}", escaped(text)));
        }
        self.html(name, escaped(text))
    }

    /// Gives a variable a user's text, which may run in either direction.
    pub fn isolated(self, name: &'static str, text: impl Display) -> Self {
        self.html(name, format_args!("<bdi>{}</bdi>", escaped(text)))
    }

    /// Gives a variable HTML, which must come from a template or another phrase.
    pub fn html(mut self, name: &'static str, html: impl Display) -> Self {
        self.values.push((name, html.to_string()));
        self
    }

    pub fn day(self, name: &'static str, date: impl Copied<Date>) -> Self {
        let day = self.messages.day(date);
        self.html(name, day)
    }

    pub fn number(mut self, name: &'static str, number: impl Copied<usize>) -> Self {
        self.numbers.push((name, number.copied()));
        self
    }

    /// Gives the number that chooses the message's plural form.
    pub fn count(self, count: impl Copied<usize>) -> Self {
        self.number("count", count)
    }

    /// Makes a link of the words between `<a>` and `</a>`.
    pub fn link(self, href: impl Display) -> Self {
        self.link_with(href, "")
    }

    /// Makes a link that has further `attributes`, each after a space.
    pub fn link_with(self, href: impl Display, attributes: &'static str) -> Self {
        let href = escaped(href);
        let link = (!href.is_empty()).then(|| format!("href=\"{href}\"{attributes}"));
        Self { link, ..self }
    }

    /// Returns the message without tags, for a title or an attribute.
    pub fn plain(&self) -> askama::filters::Safe<String> {
        let html = self.to_string();
        let texts =
            html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
        askama::filters::Safe(texts.collect())
    }

    fn formatted(&self) -> String {
        let marks = (FIRST_MARK..).filter_map(char::from_u32).map(String::from);
        let mut arguments =
            FluentArgs::from_iter(self.values.iter().map(|(name, _)| *name).zip(marks));
        for &(name, number) in &self.numbers {
            arguments.set(name, number);
        }
        self.messages.format(&self.id, Some(&arguments)).unwrap_or_else(|| {
            debug_assert!(false, "there is no message {} for these variables", self.id);
            self.id.clone()
        })
    }

    fn write_html(&self, out: &mut dyn Write) -> fmt::Result {
        let text = self.formatted();
        let mut rest = text.as_str();
        let value_of =
            |mark: char| self.values.get(u32::from(mark).checked_sub(FIRST_MARK)? as usize);
        while let Some(at) =
            rest.find(|c| matches!(c, '<' | '>' | '&' | '"') || value_of(c).is_some())
        {
            out.write_str(&rest[..at])?;
            rest = &rest[at..];
            let tag = ["<a>", "</a>"].into_iter().chain(TAGS).find(|tag| rest.starts_with(tag));
            let first = rest.chars().next().unwrap_or_default();
            match (tag, &self.link, value_of(first)) {
                (Some("<a>"), Some(attributes), _) => write!(out, "<a {attributes}>")?,
                (Some("<a>" | "</a>"), None, _) => {}
                (Some(tag), ..) => out.write_str(tag)?,
                (None, _, Some((_, html))) => out.write_str(html)?,
                (None, _, None) => out.write_str(&escaped(first))?,
            }
            rest = &rest[tag.map_or(first.len_utf8(), str::len)..];
        }
        out.write_str(rest)
    }
}

impl Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(date) = self.date else { return self.write_html(formatter) };
        let mut words = String::new();
        self.write_html(&mut words)?;
        let iso = date.to_string();
        if words == iso {
            write!(formatter, "<time>{iso}</time>")
        } else {
            write!(formatter, "<time datetime=\"{iso}\">{words}</time>")
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::date::Date;
    use crate::web::messages::{Catalogue, Messages};

    #[test]
    fn a_value_stays_text_and_is_never_searched_for_tags_or_marks() {
        let phrase = Messages::default().say("namesake").with("name", "</a><code>\u{FDD0}");
        assert_eq!(
            phrase.link("/x?a=\"&b").to_string(),
            "Not to be confused with <a href=\"/x?a=&#34;&#38;b\">&#60;/a&#62;&#60;code&#62;\u{FDD0}</a>."
        );
    }

    #[test]
    fn plurals_and_dates_follow_the_language() {
        let catalogue = Catalogue::default();
        let french = catalogue.best(["fr-CA"]);
        assert_eq!(french.say("terms-counted").count(0).to_string(), "0 terme");
        assert_eq!(catalogue.english().say("terms-counted").count(0).to_string(), "0 terms");
        let day = Date::exact("2024-08-01").unwrap();
        assert_eq!(
            french.day(day).to_string(),
            "<time datetime=\"2024-08-01\">1er août 2024</time>"
        );
        assert_eq!(french.say("version-of").day("day", day).plain().0, "Version du 1er août 2024");
    }
}
