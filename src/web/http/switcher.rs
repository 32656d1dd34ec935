//! The language switcher, which is the menu on each page that leads to its other languages.

use super::links::{Frame, Links, encode};
use crate::error::Result;
use crate::language::{Collation, Fit, distance, own_name};
use crate::registry::browse::languages;
use crate::registry::browse::languages::LanguageCoverage;
use crate::sorting::SharedSort;
use percent_encoding::percent_decode_str;
use std::collections::BTreeSet;

pub struct Switcher {
    /// The name of the language that the page is in.
    pub current: String,
    pub choices: Vec<LanguageChoice>,
}

pub struct LanguageChoice {
    pub tag: String,
    pub name: String,
    pub href: String,
    pub is_current: bool,
}

impl Links {
    /// Returns the page's menu of languages, or `None` if the page is available in only one
    /// language. On a server this reads the registry, and a failure to read also gives `None`.
    pub fn switcher(&self) -> Option<Switcher> {
        let frame = self.frame.as_ref()?;
        let (own, choices) = if self.is_live() {
            self.choices_on_server(frame, frame.address.as_ref()?).ok()?
        } else {
            self.choices_in_site()?
        };
        let wanted = self.language.iter().chain(&frame.accepted).chain([&own]);
        let wanted: Vec<&str> = wanted.map(String::as_str).collect();
        let best = choices.iter().map(|(tag, _)| (distance(&wanted, Some(tag)), tag)).min();
        let current = match best {
            Some(((_, fit), tag)) if fit < Fit::OtherLanguage => Some(tag.clone()),
            _ => None,
        };
        let choice = |(tag, href): (String, String)| LanguageChoice {
            name: own_name(&tag),
            is_current: Some(&tag) == current.as_ref(),
            tag,
            href,
        };
        let mut choices = Vec::from_iter(choices.into_iter().map(choice));
        if choices.len() < 2 {
            return None;
        }
        let collation = Collation::of("");
        choices.shared_sort_by_key(|choice| collation.key(&choice.name));
        Some(Switcher {
            current: current.map_or_else(|| "Language".to_owned(), |tag| own_name(&tag)),
            choices,
        })
    }

    /// Returns the page's default language, and each language on offer with its link. A
    /// vocabulary's pages offer the languages of that vocabulary's labels. Any other page offers
    /// the languages of all the vocabularies.
    fn choices_on_server(
        &self,
        frame: &Frame,
        address: &str,
    ) -> Result<(String, Vec<(String, String)>)> {
        let (path, query) = address.split_once('?').unwrap_or((address, ""));
        let name = path.strip_prefix("/vocabularies/").and_then(|rest| rest.split('/').next());
        let mut snapshot = frame.server.registry.read()?;
        let named = name.and_then(|name| {
            snapshot.find_vocabulary(&percent_decode_str(name).decode_utf8_lossy())
        });
        let vocabularies = match named {
            Some(vocabulary) => vec![vocabulary],
            None => snapshot.vocabularies().to_vec(),
        };
        let mut tags = BTreeSet::new();
        for vocabulary in &vocabularies {
            tags.extend(languages::of(&mut snapshot, vocabulary, LanguageCoverage::Any)?);
        }
        let others = query.split('&').filter(|pair| !pair.is_empty() && !pair.starts_with("lang="));
        let others = String::from_iter(others.flat_map(|pair| [pair, "&"]));
        // Each link is only a query string, so the browser keeps its current path. That is right
        // even if a proxy has rewritten the path that the server sees.
        let choices = tags.into_iter().map(|tag| {
            let href = format!("?{others}lang={}", encode(&tag));
            (tag, href)
        });
        let own = vocabularies.first().map(|vocabulary| vocabulary.settings().language.clone());
        Ok((own.unwrap_or_default(), choices.collect()))
    }
}
