//! The language switcher, which is the menu on each page that leads to its other languages.

use super::links::{Frame, Links, encode};
use crate::error::Result;
use crate::language::{Collation, Fit, distance, own_name};
use crate::registry::browse::languages;
use crate::registry::browse::languages::LanguageCoverage;
use crate::sorting::SharedSort;
use crate::web::messages::Messages;
use askama::Template;
use percent_encoding::percent_decode_str;
use std::collections::BTreeSet;

#[derive(Template)]
#[template(path = "switcher.html")]
pub struct Switcher<'a> {
    messages: &'a Messages,
    /// The name of the language that the page is in.
    current: String,
    choices: Vec<LanguageChoice>,
}

impl askama::filters::HtmlSafe for Switcher<'_> {}

struct LanguageChoice {
    tag: String,
    name: String,
    href: String,
    is_current: bool,
}

impl Links {
    /// Returns the page's menu of languages, or `None` if the page is available in only one
    /// language. On a server this reads the registry, and a failure to read also gives `None`.
    pub fn switcher(&self) -> Option<Switcher<'_>> {
        let frame = self.frame.as_ref()?;
        if !self.is_live() {
            let (own, choices) = self.choices_in_site()?;
            return self.switcher_of(&own, choices);
        }
        let (own, tags) = languages_of_labels(frame, frame.address.as_ref()?).ok()?;
        self.switcher_of(&own, self.choices_on_server(tags)?)
    }

    /// Returns a menu of the languages that the pages' own words are in. It does not read the registry.
    pub fn switcher_of_messages(&self) -> Option<Switcher<'_>> {
        self.switcher_of(self.messages.tag(), self.choices_on_server(BTreeSet::new())?)
    }

    /// Returns each of these languages, and of those that have messages, with its link.
    fn choices_on_server(&self, mut tags: BTreeSet<String>) -> Option<Vec<(String, String)>> {
        tags.extend(self.theme().catalogue.all().iter().map(|messages| messages.tag().to_owned()));
        let here = self.frame.as_ref()?.same_page_without("lang")?;
        let choice = |tag: String| {
            let href = format!("{here}lang={}", encode(&tag));
            (tag, href)
        };
        Some(tags.into_iter().map(choice).collect())
    }

    /// Makes the menu of some `choices`, which are tags with their links. `own` is the page's default language.
    fn switcher_of(&self, own: &str, choices: Vec<(String, String)>) -> Option<Switcher<'_>> {
        let wanted = self.language.iter().chain(&self.frame.as_ref()?.accepted).map(String::as_str);
        let wanted = Vec::from_iter(wanted.chain([own, self.messages.tag()]));
        let ranked = choices.iter().map(|(tag, _)| (distance(&wanted, Some(tag)), tag));
        let (_, current) = ranked.filter(|((_, fit), _)| *fit < Fit::OtherLanguage).min()?;
        let current = current.clone();
        let choice = |(tag, href): (String, String)| LanguageChoice {
            name: own_name(&tag),
            is_current: tag == current,
            tag,
            href,
        };
        let mut choices = Vec::from_iter(choices.into_iter().map(choice));
        let collation = Collation::of("");
        choices.shared_sort_by_key(|choice| collation.key(&choice.name));
        (choices.len() > 1).then(|| Switcher {
            messages: &self.messages,
            current: own_name(&current),
            choices,
        })
    }
}

/// Returns the default language of the page at `address`, and the languages of its labels. A vocabulary's pages
/// have those of that vocabulary. Any other page has those of all the vocabularies.
fn languages_of_labels(frame: &Frame, address: &str) -> Result<(String, BTreeSet<String>)> {
    let name =
        address.strip_prefix("/vocabularies/").and_then(|rest| rest.split(['/', '?']).next());
    let mut snapshot = frame.server.registry.read()?;
    let named = name
        .and_then(|name| snapshot.find_vocabulary(&percent_decode_str(name).decode_utf8_lossy()));
    let vocabularies = match named {
        Some(vocabulary) => vec![vocabulary],
        None => snapshot.vocabularies().to_vec(),
    };
    let mut tags = BTreeSet::new();
    for vocabulary in &vocabularies {
        tags.extend(languages::of(&mut snapshot, vocabulary, LanguageCoverage::Any)?);
    }
    let own = vocabularies.first().map(|vocabulary| vocabulary.settings().language.clone());
    Ok((own.unwrap_or_default(), tags))
}
