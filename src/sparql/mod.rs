//! SPARQL queries and updates: parsing them, evaluating them over the store, and writing answers.

mod algebra;
mod answer;
pub mod catalogue;
mod dataset;
mod engine_dataset;
mod engine_workarounds;
mod format;
mod graph_answer;
mod group_aliases;
mod in_memory;
mod json;
mod output;
mod overlay;
mod paths;
mod planner;
mod pre_bound;
mod preview;
mod query;
mod rule_faults;
mod rule_job;
mod solution_answer;
mod solutions;
mod table;
mod terms;
mod update;
mod xml;

pub use algebra::{Prologue, ProtocolDataset};
pub use answer::answer;
pub use dataset::{QueryGraphs, RevisionPart};
pub use format::{ResultFormat, ResultFormats};
pub use in_memory::{Bindings, InMemory};
pub use output::AnswerOutput;
pub use planner::xpath_regex;
pub use pre_bound::PreBoundQuery;
pub use preview::Preview;
pub use query::{Explain, NamedGraphs, Query};
pub use rule_job::{RuleJob, SelectJob};
pub use update::{GraphUpdate, Update};

use crate::hint::Hint;
use crate::limits::Exceeded;
use crate::store::StoreError;
use crate::text::TextPosition;
use spareval::QueryEvaluationError;

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    /// The query or the update cannot be run as it is written. The text says why.
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Syntax(#[from] crate::read::ReadError),
    #[error("the query is {0}")]
    TooLarge(#[from] Exceeded),
    #[error("the query failed: {0}")]
    Failed(String),
    #[error("the query failed: {0}")]
    Store(#[from] StoreError),
    #[error(
        "this is an update, and queries only read: a vocabulary changes by a release, \
         and the registry never fetches anything"
    )]
    UpdateAsQuery,
    #[error("this is a query")]
    QueryAsUpdate,
    #[error(transparent)]
    Output(#[from] std::io::Error),
}

impl QueryError {
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Syntax(error) => error.hint(),
            Self::Store(error) => error.hint(),
            Self::UpdateAsQuery => Some(Hint::SendAsUpdate),
            Self::QueryAsUpdate => Some(Hint::SendAsQuery),
            _ => None,
        }
    }

    /// Returns where the text of the query or the update has a syntax error, if that is known.
    pub fn position(&self) -> Option<TextPosition> {
        match self {
            Self::Syntax(error) => error.position(),
            _ => None,
        }
    }

    fn service() -> Self {
        Self::Invalid("SERVICE is not supported: the registry never fetches anything".to_owned())
    }
}

impl From<QueryEvaluationError> for QueryError {
    fn from(error: QueryEvaluationError) -> Self {
        use QueryEvaluationError as E;
        match error {
            E::UnsupportedService(_) | E::UnboundService | E::InvalidServiceName(_) => {
                Self::service()
            }
            E::UnsupportedCustomFunction(_) | E::UnsupportedCustomFunctionArity { .. } => {
                Self::Invalid(error.to_string())
            }
            E::Dataset(cause) => match cause.downcast() {
                Ok(error) => Self::Store(*error),
                Err(other) => Self::Failed(other.to_string()),
            },
            _ => Self::Failed(error.to_string()),
        }
    }
}
