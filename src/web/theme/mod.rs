//! The publisher's title, logo, colour, footer and messages. They are read from one TOML file, and apply to
//! both the server and the static site.

mod colour;

use crate::read::{ReadError, extension, read_bytes, read_text};
use crate::rich_text::{Markup, RichText};
use crate::web::messages::Catalogue;
use crate::web::urls::encode;
use colour::Colour;
use serde::Deserialize;
use std::path::{Path, PathBuf};
use toml::Spanned;

const LOGO_TYPES: [(&str, &str); 6] = [
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("webp", "image/webp"),
    ("gif", "image/gif"),
];

const PLACEHOLDERS: [&str; 3] = ["{vocabulary}", "{iri}", "{label}"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct ThemeFile {
    title: Option<String>,
    logo: Option<Spanned<PathBuf>>,
    accent: Option<Spanned<String>>,
    footer: Option<Spanned<String>>,
    suggest_a_change: Option<Spanned<String>>,
    messages: Option<PathBuf>,
}

#[derive(Debug, Default)]
pub struct Theme {
    title: Option<String>,
    /// The files that the theme adds to `/static`: a logo and a style sheet, if it has them.
    pub logo: Option<ThemeAsset>,
    pub style: Option<ThemeAsset>,
    /// The footer, as safe HTML.
    pub footer: Option<String>,
    suggest_a_change: Option<String>,
    pub catalogue: Catalogue,
}

#[derive(Debug)]
pub struct ThemeAsset {
    pub name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Theme {
    pub fn read(file: &Path) -> Result<Self, ReadError> {
        let text = read_text(file)?;
        let error =
            |offset: usize, cause: &str| ReadError::new(file, cause).on_line_of(&text, offset);
        let ThemeFile { title, logo, accent, footer, suggest_a_change, messages } =
            toml::from_str(&text).map_err(|cause| {
                error(cause.span().map_or(0, |span| span.start), cause.message())
            })?;
        let read_logo = |logo: Spanned<PathBuf>| {
            let ending = extension(logo.get_ref());
            let known = LOGO_TYPES.iter().find(|known| known.0 == ending);
            let &(_, media_type) = known.ok_or_else(|| {
                error(logo.span().start, "the logo must be an SVG, PNG, JPEG, WebP or GIF file")
            })?;
            Ok(ThemeAsset {
                name: format!("logo.{ending}"),
                media_type,
                bytes: read_bytes(&file.with_file_name("").join(logo.get_ref()))?,
            })
        };
        let style_of = |accent: Spanned<String>| {
            let colour = Colour::parse(accent.get_ref()).ok_or_else(|| {
                error(accent.span().start, "the accent must be a colour such as \"#7a1f5c\"")
            })?;
            Ok(ThemeAsset {
                name: "theme.css".to_owned(),
                media_type: "text/css",
                bytes: colour.style_sheet().into(),
            })
        };
        let read_footer = |footer: Spanned<String>| {
            footer_html(footer.get_ref()).map_err(|cause| error(footer.span().start, cause))
        };
        let read_link = |link: Spanned<String>| {
            checked_link(link.get_ref()).map_err(|cause| error(link.span().start, cause))
        };
        let read_messages = |folder| Catalogue::with_folder(&file.with_file_name("").join(folder));
        Ok(Self {
            catalogue: messages.map(read_messages).transpose()?.unwrap_or_default(),
            title: title.filter(|title| !title.trim().is_empty()),
            logo: logo.map(read_logo).transpose()?,
            style: accent.map(style_of).transpose()?,
            footer: footer.map(read_footer).transpose()?,
            suggest_a_change: suggest_a_change.map(read_link).transpose()?,
        })
    }

    pub fn title(&self) -> &str {
        self.title.as_deref().unwrap_or("Verbarium")
    }

    pub fn assets(&self) -> impl Iterator<Item = &ThemeAsset> {
        self.logo.iter().chain(&self.style)
    }

    /// Returns the link by which a reader suggests a change to a term or a vocabulary.
    pub fn suggestion(&self, vocabulary: &str, iri: &str, label: &str) -> Option<String> {
        let mut link = self.suggest_a_change.clone()?;
        for (placeholder, value) in PLACEHOLDERS.into_iter().zip([vocabulary, iri, label]) {
            link = link.replace(placeholder, &encode(value).to_string());
        }
        Some(link)
    }
}

fn footer_html(text: &str) -> Result<String, &'static str> {
    // The footer is on every page, and a relative link would lead to a different place from each.
    // So relative links are refused. To detect them, the footer is rendered with this made-up base
    // URL, which appears in the HTML only if a link was resolved against it.
    const NOWHERE: &str = "https://relative.invalid/";
    let html =
        RichText { text, markup: Markup::Markdown, namespace: NOWHERE }.to_html(&mut |_| None);
    if html.contains(NOWHERE) { Err("a link in the footer must be a whole URL") } else { Ok(html) }
}

fn checked_link(link: &str) -> Result<String, &'static str> {
    if !["http://", "https://", "mailto:"].iter().any(|scheme| link.starts_with(scheme)) {
        return Err("suggest-a-change must start with https://, http:// or mailto:");
    }
    let without_placeholders =
        PLACEHOLDERS.iter().fold(link.to_owned(), |rest, name| rest.replace(name, ""));
    if without_placeholders.contains('{') {
        return Err("only {iri}, {label} and {vocabulary} can be filled into suggest-a-change");
    }
    Ok(link.to_owned())
}
