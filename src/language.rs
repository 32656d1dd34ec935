//! Which language suits a reader, what a language calls itself, and how it orders text.

use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use icu_locale::{LanguageIdentifier, LocaleDirectionality, LocaleExpander};
use std::sync::LazyLock;

/// How well a language tag stands in for the one that a reader asked for, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Exact,
    /// The tag has the language and the script that the reader wants, and names no region. For
    /// example, the tag is `zh-Hant` and the reader asked for `zh-TW`.
    General,
    OtherRegion,
    OtherScript,
    OtherLanguage,
}

fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

fn parsed(tag: &str) -> LanguageIdentifier {
    let locale = icu_locale::Locale::try_from_str(tag);
    locale.map_or(LanguageIdentifier::UNKNOWN, |locale| locale.id)
}

pub fn fit(wanted: &str, tag: &str) -> Fit {
    if wanted.eq_ignore_ascii_case(tag) {
        return Fit::Exact;
    }
    if !primary(wanted).eq_ignore_ascii_case(primary(tag)) {
        return Fit::OtherLanguage;
    }
    let mut wanted = parsed(wanted);
    let mut found = parsed(tag);
    let has_region = found.region.is_some();
    for language in [&mut wanted, &mut found] {
        LocaleExpander::new_common().maximize(language);
    }
    if wanted.script != found.script {
        Fit::OtherScript
    } else if has_region {
        Fit::OtherRegion
    } else {
        Fit::General
    }
}

/// Ranks a language tag for a reader who prefers `languages`, in that order. A lower rank is
/// better.
///
/// The number in the rank is the position of the first of `languages` that has the tag's language,
/// whatever its region or script. The [`Fit`] then says how close the two are. An untagged literal
/// ranks after all the reader's languages, and any other language ranks last.
pub fn distance(languages: &[&str], tag: Option<&str>) -> (usize, Fit) {
    let Some(tag) = tag else { return (languages.len(), Fit::Exact) };
    let mut fits = languages.iter().map(|wanted| fit(wanted, tag)).enumerate();
    fits.find(|&(_, fit)| fit != Fit::OtherLanguage)
        .unwrap_or((languages.len(), Fit::OtherLanguage))
}

pub fn is_right_to_left(tag: &str) -> bool {
    !tag.is_empty() && LocaleDirectionality::new_common().is_right_to_left(&parsed(tag))
}

/// Looks a language's own name up only once, because `isolang` copies its whole table for each look-up.
fn autonym(language: isolang::Language) -> Option<&'static str> {
    static KNOWN: LazyLock<quick_cache::sync::Cache<isolang::Language, Option<&'static str>>> =
        LazyLock::new(|| quick_cache::sync::Cache::new(1024));
    KNOWN.get(&language).unwrap_or_else(|| {
        let name = language.to_autonym();
        KNOWN.insert(language, name);
        name
    })
}

/// Returns what a language calls itself, such as `Deutsch`, or else its tag.
pub fn own_name(tag: &str) -> String {
    let (code, rest) = tag.split_once('-').unwrap_or((tag, ""));
    let language = isolang::Language::from_639_1(code).or(isolang::Language::from_639_3(code));
    // The table of `isolang` gives some languages several names, or adds a transcription in
    // brackets. Only the first name is kept.
    let name = language.and_then(|language| autonym(language)?.split([',', '(']).next());
    match (tag, name.map(str::trim)) {
        ("zh-hans", _) => "简体中文".to_owned(),
        ("zh-hant", _) => "繁體中文".to_owned(),
        (_, Some(name)) if rest.is_empty() => name.to_owned(),
        (_, Some(name)) => format!("{name} ({})", parsed(tag)),
        (_, None) => tag.to_owned(),
    }
}

/// Returns the English name of a language, such as `German` or `Portuguese (pt-BR)`, or else its
/// tag.
pub fn english_name(tag: &str) -> String {
    let code = primary(tag);
    let language = isolang::Language::from_639_1(code).or(isolang::Language::from_639_3(code));
    match language {
        Some(language) if code == tag => language.to_name().to_owned(),
        Some(language) => format!("{} ({})", language.to_name(), parsed(tag)),
        None => tag.to_owned(),
    }
}

/// Returns the tag of the language that has this name, in English or in the language itself. Only the
/// languages with a code of two letters are known.
pub fn tag_by_name(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    let has_the_name = |code: &&str| {
        // The table of `isolang` has some names with a remark, such as "Swahili (macrolanguage)".
        let names = [english_name(code), own_name(code)].map(|known| known.to_lowercase());
        names.iter().any(|known| known.split(" (").next() == Some(&name))
    };
    isolang::languages()
        .filter_map(|language| language.to_639_1())
        .find(has_the_name)
        .map(str::to_owned)
}

/// The alphabetical order of one language. Numbers in a text are compared by value, so 2 comes
/// before 10.
pub struct Collation(Option<CollatorBorrowed<'static>>);

impl Collation {
    pub fn of(tag: &str) -> Self {
        let mut preferences = CollatorPreferences::from(&parsed(tag));
        preferences.numeric_ordering = Some(CollationNumericOrdering::True);
        Self(CollatorBorrowed::try_new(preferences, Default::default()).ok())
    }

    /// Returns a sort key for a text. Comparing two keys byte by byte gives the alphabetical order
    /// of their texts.
    pub fn key(&self, text: &str) -> Vec<u8> {
        let Some(collator) = &self.0 else { return text.into() };
        let mut key = Vec::new();
        let Ok(()) = collator.write_sort_key_to(text.trim(), &mut key);
        key
    }
}
