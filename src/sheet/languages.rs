//! Finds the language that a header names, as in `label@fr`, `Label FR` or `French label`.

use super::everyday;
use oxigraph::model::Literal;

/// The language codes of ISO 639-1. A suffix of a header counts as a language only if it is one of
/// these codes or follows `@`. So `label_old` is not read as a label in the language `old`.
const CODES: &str = "aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr \
    cs cu cv cy da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr \
    ht hu hy hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb \
    lg li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os \
    pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th \
    ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu";

/// The codes of some languages. Each comes with what that language is called in English, German,
/// French, Spanish and the language itself.
const NAMES: [(&str, &str); 20] = [
    ("ar", "Arabic Arabisch arabe"),
    ("cs", "Czech Tschechisch tchèque checo čeština"),
    ("da", "Danish Dänisch danois danés dansk"),
    ("de", "German Deutsch allemand alemán"),
    ("el", "Greek Griechisch grec griego"),
    ("en", "English Englisch anglais inglés"),
    ("es", "Spanish Spanisch espagnol español"),
    ("fi", "Finnish Finnisch finnois finés suomi"),
    ("fr", "French Französisch français francés"),
    ("it", "Italian Italienisch italien italiano"),
    ("ja", "Japanese Japanisch japonais japonés"),
    ("ko", "Korean Koreanisch coréen coreano"),
    ("la", "Latin Latein"),
    ("nl", "Dutch Niederländisch néerlandais neerlandés Nederlands"),
    ("no", "Norwegian Norwegisch norvégien noruego norsk"),
    ("pl", "Polish Polnisch polonais polaco polski"),
    ("pt", "Portuguese Portugiesisch portugais portugués"),
    ("ru", "Russian Russisch russe ruso"),
    ("sv", "Swedish Schwedisch suédois sueco svenska"),
    ("zh", "Chinese Chinesisch chinois chino"),
];

/// The language codes that people may mistake for the code of a country, each with the language
/// that it really names. For example, `uk` is Ukrainian.
const ALSO_COUNTRIES: [(&str, &str); 10] = [
    ("be", "Belarusian"),
    ("br", "Breton"),
    ("ca", "Catalan"),
    ("ch", "Chamorro"),
    ("ee", "Ewe"),
    ("kr", "Kanuri"),
    ("se", "Northern Sami"),
    ("si", "Sinhala"),
    ("tw", "Twi"),
    ("uk", "Ukrainian"),
];

/// The country codes that people write by mistake for a language, each with the correct language
/// tag.
const COUNTRIES: [(&str, &str); 8] = [
    ("cn", "zh"),
    ("cz", "cs"),
    ("dk", "da"),
    ("gb", "en-GB"),
    ("gr", "el"),
    ("jp", "ja"),
    ("ua", "uk"),
    ("us", "en-US"),
];

/// A column header split into its text without the language, and the language tag if it has one.
/// For `label@fr`, these are `label` and `fr`.
pub type NameAndLanguage<'a> = (&'a str, Option<String>);

pub fn codes() -> impl Iterator<Item = &'static str> {
    CODES.split_whitespace()
}

pub fn is_code(tag: &str) -> bool {
    let primary = tag.split(['-', '_']).next().unwrap_or(tag);
    CODES.split_whitespace().any(|code| code.eq_ignore_ascii_case(primary))
}

fn named(name: &str) -> Option<String> {
    let key = everyday::key(name);
    let has_it =
        |(_, names): &(&str, &str)| names.split(' ').any(|name| everyday::key(name) == key);
    NAMES.into_iter().find(has_it).map(|(code, _)| code.to_owned())
}

/// Checks a language tag, and returns it in lower case.
pub fn tag(text: &str) -> Result<String, String> {
    match Literal::new_language_tagged_literal("", text) {
        Ok(_) => Ok(text.to_ascii_lowercase()),
        Err(_) => Err(format!("{text:?} is not a language tag")),
    }
}

/// Reads a cell of a language column, which holds a tag or the name of a language.
pub fn of_cell(text: &str) -> Result<String, String> {
    let code = text.split(['-', '_']).next().unwrap_or(text).to_lowercase();
    // Almost any short word is a well-formed language tag, so checking the syntax is not enough. A
    // three-letter code is refused if a language's name starts with it, as "English" starts with
    // `eng`. Such a code is a mistake for the two-letter one, here `en`.
    let starts_a_name = || {
        NAMES
            .iter()
            .flat_map(|(_, names)| names.split(' '))
            .any(|name| everyday::key(name).starts_with(&code))
    };
    let is_language = is_code(&code) && text != "NA" || code.len() == 3 && !starts_a_name();
    let stated = || tag(&text.replace('_', "-")).ok().filter(|_| is_language);
    named(text)
        .or_else(stated)
        .ok_or_else(|| format!("{text:?} is not a language; write a tag such as en or pt-BR"))
}

/// Returns the usual tag for a language's code of three letters, such as `en` for `eng`.
pub fn shortened(code: &str) -> Option<String> {
    // Libraries have their own codes for some languages, which `isolang` does not know.
    const BIBLIOGRAPHIC: &str = "alb:sq arm:hy baq:eu bur:my chi:zh cze:cs dut:nl fre:fr geo:ka \
        ger:de gre:el ice:is mac:mk mao:mi may:ms per:fa rum:ro slo:sk tib:bo wel:cy";
    let code = code.to_ascii_lowercase();
    let mut pairs = BIBLIOGRAPHIC.split_whitespace().filter_map(|pair| pair.split_once(':'));
    let bibliographic = pairs.find(|(long, _)| *long == code).map(|(_, short)| short);
    bibliographic.or_else(|| isolang::Language::from_639_3(&code)?.to_639_1()).map(str::to_owned)
}

/// Returns the language tag for a column header that is only a language, such as `de` or `German`.
pub fn of_header(text: &str) -> Option<String> {
    named(text).or_else(|| tag(text).ok().filter(|tag| is_code(tag) && tag != "id" && tag != "no"))
}

/// Returns the name of the language with this tag, if the tag is easily mistaken for a country's
/// code. For example, `uk` gives `Ukrainian`.
pub fn if_also_country(tag: &str) -> Option<&'static str> {
    ALSO_COUNTRIES.iter().find(|(code, _)| code.eq_ignore_ascii_case(tag)).map(|&(_, name)| name)
}

/// Returns the language tag that was probably meant by someone who wrote a country's code in its
/// place. For example, `cn` gives `zh`.
pub fn of_country(code: &str) -> Option<&'static str> {
    COUNTRIES.iter().find(|(country, _)| country.eq_ignore_ascii_case(code)).map(|&(_, tag)| tag)
}

/// Splits a column header of the form `label@fr`, `label_fr` or `label (fr)` into its name and its
/// language tag. Every edition understands these three forms.
pub fn split_code(header: &str) -> NameAndLanguage<'_> {
    if header.ends_with('>') {
        return (header, None);
    }
    let after_at = header.rsplit_once('@').map(|(base, tag)| (base, tag.trim()));
    let bracketed = header.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let is_language =
        |&(base, tag): &(&str, &str)| is_code(tag) && !tag.contains('_') && !base.contains("://");
    let split =
        after_at.or_else(|| bracketed.or_else(|| header.rsplit_once('_')).filter(is_language));
    split.map_or((header, None), |(base, tag)| (base.trim(), Some(tag.to_owned())))
}

/// Splits a column header into its name and its language tag, if it has one. All the known forms
/// are tried, such as `label@fr`, `label_pt_BR` and `French label`.
pub fn split(header: &str) -> NameAndLanguage<'_> {
    let found =
        with_region(header).or_else(|| Some(split_code(header)).filter(|(_, tag)| tag.is_some()));
    found.or_else(|| in_words(header)).unwrap_or((header, None))
}

/// Splits a header whose language has a region, such as `label_pt_BR`. Without this, `BR` would be
/// taken for the code of Breton.
fn with_region(header: &str) -> Option<NameAndLanguage<'_>> {
    let (rest, region) = header.trim_end_matches([')', ']']).rsplit_once('_')?;
    let (base, code) = rest.rsplit_once(['_', ' ', '(', '[', '@'])?;
    let is_region = region.len() == 2 && region.bytes().all(|byte| byte.is_ascii_uppercase());
    (is_region && code.len() == 2 && is_code(code) && !base.contains("://"))
        .then(|| (base.trim(), Some(format!("{code}-{region}"))))
}

/// Splits a header such as `Label FR`, `Label [fr]`, `Label (French)` or `French label`.
fn in_words(header: &str) -> Option<NameAndLanguage<'_>> {
    let (start, last) = header
        .trim_end_matches([')', '）', ']', '*'])
        .rsplit_once([' ', '(', '（', '[', '_', '\n'])
        .or_else(|| header.rsplit_once(['-', '.']).filter(|_| !header.contains(':')))?;
    // In a header such as `Parent ID` or `Item No`, the last word is an ordinary word, and not the
    // language code for Indonesian or Norwegian. So `id` and `no` count as codes only in square
    // brackets, as in `Label [no]`.
    let is_word =
        ["id", "no"].iter().any(|word| last.eq_ignore_ascii_case(word)) && !header.ends_with(']');
    let code = Some(last.to_owned()).filter(|_| is_code(last) && !is_word && tag(last).is_ok());
    if let Some(language) = named(last).or(code) {
        return Some((start.trim_end_matches([' ', '-', '–', ',', '\n']), Some(language)));
    }
    let (first, rest) = header.split_once(' ')?;
    Some((rest.trim(), Some(named(first)?)))
}
