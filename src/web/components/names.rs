//! People's names on a page. An ORCID iD in a name becomes a link, and all else stays text.

use crate::orcid;
use askama::Template;
use askama::filters::HtmlSafe;

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<bdi>{% for (text, id) in linked %}{{ text }}<a href="{{ orcid::ADDRESS }}{{ id }}" rel="nofollow">{{ orcid::ADDRESS }}{{ id }}</a>{% endfor %}{{ rest }}</bdi>"#
)]
pub struct Names<'a> {
    /// Each ORCID iD, after the text that comes before it.
    linked: Vec<(&'a str, &'a str)>,
    rest: &'a str,
}

impl HtmlSafe for Names<'_> {}

impl<'a> Names<'a> {
    /// Shows one name, or several that have been joined.
    pub fn of(text: &'a str) -> Self {
        let mut linked = Vec::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once(orcid::ADDRESS)
            && let Some((id, after)) = after.split_at_checked(orcid::LENGTH)
            && orcid::is_valid(id)
        {
            linked.push((before, id));
            rest = after;
        }
        Self { linked, rest }
    }
}
