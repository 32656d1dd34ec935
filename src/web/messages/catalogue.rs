//! The languages that the pages can be read in: those that are compiled in, and those of a theme.

use super::{Bundle, Language, Messages};
use crate::language::{Fit, distance, fit, is_right_to_left};
use crate::read::{ReadError, extension, read_text};
use fluent_bundle::{FluentArgs, FluentResource};
use fluent_syntax::ast::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;
use unic_langid::LanguageIdentifier;

const ENGLISH: &str = "en";

const SHIPPED: [(&str, &str); 4] = [
    (ENGLISH, include_str!("../../../messages/en.ftl")),
    ("de", include_str!("../../../messages/de.ftl")),
    ("es", include_str!("../../../messages/es.ftl")),
    ("fr", include_str!("../../../messages/fr.ftl")),
];

#[derive(Debug)]
pub struct Catalogue {
    /// English comes first.
    languages: Vec<Messages>,
    /// What a publisher should know about the theme's files.
    pub notes: Vec<String>,
    /// The tags of the theme's files.
    pub own_tags: Vec<String>,
}

impl Default for Catalogue {
    fn default() -> Self {
        Self::of(BTreeMap::new())
    }
}

fn parsed(text: &str) -> FluentResource {
    // A test shows that the shipped files have no errors, and a theme's are checked when they are read.
    FluentResource::try_new(text.to_owned()).unwrap_or_else(|(resource, _)| resource)
}

fn ids(resource: &FluentResource) -> BTreeSet<&str> {
    all_ids(resource).collect()
}

fn all_ids(resource: &FluentResource) -> impl Iterator<Item = &str> {
    resource.entries().filter_map(|entry| match entry {
        Entry::Message(message) => Some(message.id.name),
        _ => None,
    })
}

/// Returns the names of the variables in the text of a Fluent file.
fn variables(text: &str) -> BTreeSet<&str> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let placeables = text.split('{').skip(1).filter_map(|rest| rest.split(['}', '\n']).next());
    placeables
        .filter_map(|inside| inside.split_once('$')?.1.split(|c| !is_in_name(c)).next())
        .collect()
}

/// Returns the lines of the message with this `id`.
fn text_of<'a>(resource: &'a FluentResource, id: &str) -> &'a str {
    let source = resource.source();
    let starts_it = |at: &usize| {
        let is_first_on_line = *at == 0 || source[..*at].ends_with('\n');
        is_first_on_line && source[at + id.len()..].trim_start().starts_with('=')
    };
    let Some(start) = source.match_indices(id).map(|(at, _)| at).find(starts_it) else { return "" };
    let lines = source[start..].split_inclusive('\n');
    let own = lines
        .enumerate()
        .take_while(|(at, line)| *at == 0 || line.starts_with([' ', '}', '\r', '\n']));
    &source[start..start + own.map(|(_, line)| line.len()).sum::<usize>()]
}

/// Tries a theme's message with the variables that the pages give it, and says what is wrong with it.
fn fault_of(id: &str, bundle: &Bundle, own: &str, english: &str) -> Option<String> {
    let mut given = variables(english);
    if id == "date" {
        given.extend(["year", "month", "day"]);
    }
    let used = variables(own);
    if let Some(name) = used.difference(&given).next() {
        return Some(format!("has no variable ${name}; use those of the English one"));
    }
    // A language may say "one term" without the number, and has its own way to write a date.
    if let Some(name) = given.difference(&used).find(|name| id != "date" && **name != "count") {
        return Some(format!("lacks the variable ${name}, which the English one has"));
    }
    if english.contains("<a>") != own.contains("<a>") || own.contains("<a>") != own.contains("</a>")
    {
        return Some(
            "must have <a> and </a> if the English one has them, and not otherwise".to_owned(),
        );
    }
    let Some(pattern) = bundle.get_message(id).and_then(|message| message.value()) else {
        return Some("has no text".to_owned());
    };
    let mut errors = Vec::new();
    bundle.format_pattern(
        pattern,
        Some(&FluentArgs::from_iter(given.into_iter().map(|name| (name, 1)))),
        &mut errors,
    );
    errors.first().map(|error| format!("cannot be shown: {error}"))
}

fn bundle(tag: &str, resource: FluentResource) -> Arc<Bundle> {
    let mut bundle = Bundle::new_concurrent(vec![tag.parse().unwrap_or_default()]);
    // `Phrase` isolates values itself, and only where the direction calls for it.
    bundle.set_use_isolating(false);
    // This fails only if the bundle has a function of the same name, which a new one has not.
    let _ = bundle.add_builtins();
    bundle.add_resource_overriding(Arc::new(resource));
    Arc::new(bundle)
}

impl Catalogue {
    /// Adds a theme's files, which are named like `uk.ftl`, to the shipped languages.
    pub fn with_folder(folder: &Path) -> Result<Self, ReadError> {
        let unreadable = |cause: std::io::Error| ReadError::new(folder, cause);
        let english = parsed(SHIPPED[0].1);
        let mut files = BTreeSet::new();
        for entry in std::fs::read_dir(folder).map_err(unreadable)? {
            files.insert(entry.map_err(unreadable)?.path());
        }
        let mut own = BTreeMap::new();
        let mut notes = Vec::new();
        for file in files {
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') {
                continue;
            }
            if extension(&file) != "ftl" {
                notes.push(format!(
                    "{} is not read, because its name does not end in .ftl",
                    file.display()
                ));
                continue;
            }
            let tag = name.to_lowercase().replace('_', "-");
            if !tag
                .parse::<LanguageIdentifier>()
                .is_ok_and(|parsed| parsed.language.as_str().len() <= 3)
            {
                return Err(ReadError::new(
                    &file,
                    "name it after its language's tag, such as uk.ftl or pt-BR.ftl",
                ));
            }
            let resource = read_messages(&file, &english)?;
            notes.extend(notes_on(&file, &tag, &resource, &english));
            own.insert(tag, resource);
        }
        Ok(Self { notes, own_tags: own.keys().cloned().collect(), ..Self::of(own) })
    }

    fn of(own: BTreeMap<String, FluentResource>) -> Self {
        let own = own.into_iter().map(|(tag, resource)| (bundle(&tag, resource), tag));
        let shipped = SHIPPED.map(|(tag, text)| (bundle(tag, parsed(text)), tag.to_owned()));
        let all = Vec::from_iter(own.chain(shipped));
        let others = BTreeSet::from_iter(
            all.iter().map(|(_, tag)| tag.as_str()).filter(|tag| *tag != ENGLISH),
        );
        let language = |tag: &str| {
            let mut bundles = Vec::new();
            for (wanted, closeness) in
                [(tag, Fit::Exact), (tag, Fit::General), (ENGLISH, Fit::Exact)]
            {
                let fitting = all.iter().filter(|(_, other)| fit(wanted, other) == closeness);
                bundles.extend(fitting.map(|(bundle, _)| Arc::clone(bundle)));
            }
            Messages(Arc::new(Language {
                tag: tag.to_owned(),
                is_right_to_left: is_right_to_left(tag),
                bundles,
            }))
        };
        Self {
            languages: [ENGLISH].into_iter().chain(others).map(language).collect(),
            notes: Vec::new(),
            own_tags: Vec::new(),
        }
    }

    pub fn english(&self) -> Messages {
        self.languages[0].clone()
    }

    pub fn all(&self) -> &[Messages] {
        &self.languages
    }

    /// Returns the messages for a reader who prefers these languages, in this order. English is the last resort.
    pub fn best<'a>(&self, wanted: impl IntoIterator<Item = &'a str>) -> Messages {
        let wanted = Vec::from_iter(wanted);
        let ranked = self
            .languages
            .iter()
            .map(|messages| (distance(&wanted, Some(messages.tag())), messages));
        let readable = ranked.filter(|((_, fit), _)| *fit < Fit::OtherScript);
        readable
            .min_by_key(|(rank, _)| *rank)
            .map_or_else(|| self.english(), |(_, messages)| messages.clone())
    }
}

fn read_messages(file: &Path, english: &FluentResource) -> Result<FluentResource, ReadError> {
    let text = read_text(file)?;
    let resource = FluentResource::try_new(text.clone()).map_err(|(_, errors)| {
        let error = &errors[0];
        let start = error.slice.as_ref().unwrap_or(&error.pos).start;
        ReadError::new(file, format!("this is no Fluent message: {error}")).on_line_of(&text, start)
    })?;
    let refusal = |id: &str, cause: &str| {
        let start = text.find(text_of(&resource, id)).unwrap_or_default();
        ReadError::new(file, format!("the message {id} {cause}")).on_line_of(&text, start)
    };
    let trial = bundle(ENGLISH, parsed(&text));
    let known = ids(english);
    let mut seen = BTreeSet::new();
    for id in all_ids(&resource) {
        if !seen.insert(id) {
            return Err(refusal(id, "is there twice"));
        }
        let fault = known
            .contains(id)
            .then(|| fault_of(id, &trial, text_of(&resource, id), text_of(english, id)));
        if let Some(cause) = fault.flatten() {
            return Err(refusal(id, &cause));
        }
    }
    Ok(resource)
}

fn notes_on(
    file: &Path,
    tag: &str,
    resource: &FluentResource,
    english: &FluentResource,
) -> Vec<String> {
    let [own, known] = [resource, english].map(ids);
    let listed =
        |ids: Vec<&&str>| crate::text::some_of(ids.into_iter().map(|id| (*id).to_owned()), 5);
    let mut notes = Vec::new();
    // A theme may translate the heading of any property.
    let unused = Vec::from_iter(own.difference(&known).filter(|id| !id.starts_with("heading-")));
    if !unused.is_empty() {
        notes.push(format!(
            "{} has messages that no page shows: {}",
            file.display(),
            listed(unused)
        ));
    }
    let missing = Vec::from_iter(known.difference(&own));
    let has_stand_in = SHIPPED.iter().any(|(shipped, _)| fit(tag, shipped) <= Fit::General);
    if !has_stand_in && !missing.is_empty() {
        notes.push(format!(
            "{} lacks messages, which are shown in English: {}",
            file.display(),
            listed(missing)
        ));
    }
    notes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shipped_language_has_every_message_with_its_variables_and_its_link() {
        let english = parsed(SHIPPED[0].1);
        for (tag, text) in SHIPPED {
            let resource = FluentResource::try_new(text.to_owned()).unwrap();
            assert_eq!(ids(&resource), ids(&english), "{tag}");
            for id in ids(&english).into_iter().filter(|id| *id != "date") {
                let [own, source] = [&resource, &english].map(|resource| text_of(resource, id));
                assert!(own.starts_with(id), "{tag} {id}");
                assert_eq!(variables(own), variables(source), "{tag} {id}");
                assert_eq!(own.contains("<a>"), source.contains("<a>"), "{tag} {id}");
            }
        }
    }

    #[test]
    fn the_english_texts_of_the_queries_are_those_of_their_files() {
        let english = Catalogue::default().english();
        let said = |id: String| english.format(&id, None).unwrap_or(id);
        for query in crate::sparql::catalogue::ENTRIES.iter() {
            assert_eq!(said(format!("query-{}", query.name)), query.title);
            assert_eq!(said(format!("query-{}-description", query.name)), query.description);
            for parameter in &query.parameters {
                assert_eq!(
                    said(format!("parameter-{}", parameter.name)),
                    parameter.help,
                    "{}",
                    query.name
                );
            }
        }
    }
}
