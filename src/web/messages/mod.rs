//! The pages' own words in the reader's language. They are [Fluent](https://projectfluent.org)
//! messages, from the files in `messages/` and from the publisher's theme.

mod catalogue;
mod phrase;

pub use catalogue::Catalogue;
pub use phrase::Phrase;

use crate::date::Date;
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use serde_json::{Map, Value};
use std::fmt::{self, Display};
use std::sync::{Arc, LazyLock};

type Bundle = FluentBundle<Arc<FluentResource>>;

/// The messages that scripts show, each with the names of its variables besides `$count`.
const FOR_SCRIPTS: [(&str, &[&str]); 19] = [
    ("did-you-mean", &["words"]),
    ("list-or", &["first", "last"]),
    ("next", &[]),
    ("no-term-matches", &[]),
    ("page-of", &["page", "pages"]),
    ("previous", &[]),
    ("replaced-by", &["terms"]),
    ("script-completions", &[]),
    ("script-completions-counted", &[]),
    ("script-copied", &[]),
    ("script-more", &[]),
    ("script-not-copied", &[]),
    ("script-not-loaded", &[]),
    ("script-search-failed", &[]),
    ("search-best", &["shown"]),
    ("status-deprecated", &[]),
    ("terms", &[]),
    ("terms-counted", &[]),
    ("trail-version", &["day"]),
];

/// Counts that between them take every plural form of the world's common languages.
const SAMPLE_COUNTS: [usize; 12] = [0, 1, 2, 3, 5, 11, 21, 22, 100, 101, 102, 103];

/// The messages of one language. A clone is cheap.
#[derive(Clone)]
pub struct Messages(Arc<Language>);

struct Language {
    tag: String,
    is_right_to_left: bool,
    /// The language's own messages, followed by those that stand in for any that it lacks.
    bundles: Vec<Arc<Bundle>>,
}

impl Default for Messages {
    fn default() -> Self {
        static ENGLISH: LazyLock<Messages> = LazyLock::new(|| Catalogue::default().english());
        ENGLISH.clone()
    }
}

impl fmt::Debug for Messages {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.tag())
    }
}

impl Messages {
    pub fn tag(&self) -> &str {
        &self.0.tag
    }

    pub fn is_right_to_left(&self) -> bool {
        self.0.is_right_to_left
    }

    /// Starts a message. The methods of [`Phrase`] fill in its variables.
    pub fn say(&self, id: impl AsRef<str>) -> Phrase {
        Phrase::new(self.clone(), id.as_ref().to_owned())
    }

    /// Returns a date as HTML.
    pub fn day(&self, date: impl phrase::Copied<Date>) -> Phrase {
        self.say("date").of_date(date.copied())
    }

    /// Translates one of the English headings of properties and lists, such as "Also called". Any other
    /// heading comes from the vocabulary, and stays as it is.
    pub fn heading(&self, english: &str) -> String {
        self.word("heading", english)
    }

    /// Translates a status, such as "deprecated" or "in review".
    pub fn status(&self, english: impl Display) -> String {
        self.word("status", &english.to_string())
    }

    /// Returns the message whose id is made of a `kind` and some `english` words, or else those words.
    pub fn word(&self, kind: &str, english: &str) -> String {
        let id = format!("{kind}-{}", english.to_lowercase().replace(' ', "-").replace('\'', ""));
        self.format(&id, None).unwrap_or_else(|| english.to_owned())
    }

    /// Returns a message that has one variable as text, not as HTML.
    pub fn text(&self, id: &str, name: &str, value: &str) -> String {
        self.format(id, Some(&FluentArgs::from_iter([(name, value)])))
            .unwrap_or_else(|| value.to_owned())
    }

    /// Joins pieces of HTML as in "a, b and c".
    pub fn all_of(&self, items: impl IntoIterator<Item = impl Display>) -> Phrase {
        self.joined("list-and", items)
    }

    /// Joins pieces of HTML as in "a, b or c".
    pub fn one_of(&self, items: impl IntoIterator<Item = impl Display>) -> Phrase {
        self.joined("list-or", items)
    }

    fn joined(&self, id: &str, items: impl IntoIterator<Item = impl Display>) -> Phrase {
        let mut items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
        let last = items.pop().unwrap_or_default();
        if items.is_empty() {
            return self.say("list-one").html("last", last);
        }
        self.say(id).html("first", items.join(", ")).html("last", last)
    }

    /// Returns the name of the file, in `/static`, that holds [`Self::for_scripts`].
    pub fn file_for_scripts(&self) -> String {
        format!("words.{}.json", self.tag())
    }

    /// Returns the messages that scripts show, as JSON. Each has its variables in braces. One that depends on
    /// a count is given for several sample counts, so that a script needs to know no grammar.
    pub fn for_scripts(&self) -> String {
        let mut words = Map::new();
        for (id, variables) in FOR_SCRIPTS {
            let text = |count: usize| {
                let named = variables.iter().map(|&name| (name, format!("{{{name}}}")));
                let mut arguments = FluentArgs::from_iter(named);
                arguments.set("count", count);
                Value::from(self.format(id, Some(&arguments)))
            };
            let samples =
                Map::from_iter(SAMPLE_COUNTS.map(|count| (count.to_string(), text(count))));
            words.insert(id.to_owned(), if text(1) == text(5) { text(1) } else { samples.into() });
        }
        Value::from(words).to_string()
    }

    fn format(&self, id: &str, arguments: Option<&FluentArgs<'_>>) -> Option<String> {
        self.0.bundles.iter().find_map(|bundle| {
            let pattern = bundle.get_message(id)?.value()?;
            let mut errors = Vec::new();
            let text = bundle.format_pattern(pattern, arguments, &mut errors);
            // A theme's message that fails for these values gives way to the next language's.
            errors.is_empty().then(|| text.into_owned())
        })
    }
}
