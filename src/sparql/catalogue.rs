//! The catalogue of ready-made queries, which are the files in `queries/`.
//!
//! Each file opens with a comment that has the query's title, a description, and a line for each
//! parameter: `@required NAME KIND help` or `@optional NAME KIND help`. The query lists each
//! parameter in a `VALUES` block with the value `UNDEF`, which the caller's value replaces.

use super::{Query, QueryError};
use crate::rdf::Prefixes;
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::LazyLock;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../queries/", $name, ".rq")))),*]
    };
}

pub static ENTRIES: LazyLock<[CatalogueQuery; 9]> = LazyLock::new(|| {
    let files = files![
        "term-definitions",
        "release-properties",
        "release-terms",
        "vocabulary-at",
        "standard-terms",
        "term-at",
        "changes-between",
        "successors",
        "who-changed",
    ];
    files.map(|(name, text)| CatalogueQuery::read(name, text))
});

pub fn find(name: &str) -> Option<&'static CatalogueQuery> {
    ENTRIES.iter().find(|entry| entry.name == name)
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct CatalogueQuery {
    pub name: &'static str,
    pub title: &'static str,
    pub description: String,
    pub parameters: Vec<CatalogueParameter>,
    #[serde(rename = "query")]
    pub text: &'static str,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct CatalogueParameter {
    pub name: &'static str,
    pub kind: ParameterKind,
    pub required: bool,
    pub help: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ParameterKind {
    /// An IRI, a CURIE or a term's name.
    Term,
    /// The name or the IRI of a list, or of a group, which stands for the lists in it. The default
    /// is the registry's only list with terms of its own.
    Vocabulary,
    /// A day. The default is a day after every release.
    Date,
}

impl CatalogueQuery {
    fn read(name: &'static str, text: &'static str) -> Self {
        let mut header = text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim);
        let title = header.next().unwrap_or(name);
        let (tags, prose): (Vec<_>, Vec<_>) = header.partition(|line| line.starts_with('@'));
        let parameters = tags.into_iter().filter_map(CatalogueParameter::read).collect();
        Self { name, title, description: prose.join(" ").trim().to_owned(), parameters, text }
    }

    pub fn query(&self) -> Result<Query, QueryError> {
        let mut query = Query::parse(self.text, &Prefixes::default())?;
        // A query cannot itself collect the statements about nested blank nodes, because a property
        // path cannot be restricted to blank nodes. So a query that needs those statements has the
        // line `# @describe-blank-nodes` in its opening comment, and they are added to its answer.
        query.describes_blank_nodes = self.text.contains("\n# @describe-blank-nodes");
        Ok(query)
    }
}

impl CatalogueParameter {
    fn read(line: &'static str) -> Option<Self> {
        let mut words = line.splitn(4, ' ');
        let required = words.next()? == "@required";
        let name = words.next()?;
        let kind = match words.next()? {
            "term" => ParameterKind::Term,
            "vocabulary" => ParameterKind::Vocabulary,
            "date" => ParameterKind::Date,
            _ => return None,
        };
        Some(Self { name, kind, required, help: words.next()? })
    }
}
