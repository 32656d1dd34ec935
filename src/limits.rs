//! Bounds on the work that input can cause.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A limit that an environment variable can override. It carries a description and the variable's
/// name, so that an error can say what was exceeded and how to raise it.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    what: &'static str,
    variable: &'static str,
    default: usize,
    /// What someone can do who cannot raise the limit.
    pub advice: Option<&'static str>,
}

/// The limit on a file that comes over HTTP.
pub const UPLOAD_BYTES: Limit =
    Limit::new("bytes in a file", "VERBARIUM_MAX_FILE_BYTES", 256 << 20);
/// The limit on a file that the user names. One setting overrides both.
const LOCAL_FILE_BYTES: Limit =
    Limit { default: UPLOAD_BYTES.default.saturating_mul(16), ..UPLOAD_BYTES };
pub const QUERY_BYTES: Limit = Limit::new("bytes in a query", "VERBARIUM_MAX_QUERY_BYTES", 1 << 20);
pub const RESULT_BYTES: Limit =
    Limit::new("bytes in a query's answer", "VERBARIUM_MAX_RESULT_BYTES", 256 << 20);
pub const NESTING: Limit = Limit::new("levels of nesting", "VERBARIUM_MAX_NESTING", 100);
/// The XML parser compares each attribute of an element with all those before it.
pub const XML_ATTRIBUTES: Limit =
    Limit::new("attributes on an XML element", "VERBARIUM_MAX_XML_ATTRIBUTES", 1000);
pub const RUNNING_QUERIES: Limit =
    Limit::new("queries running at once", "VERBARIUM_MAX_RUNNING_QUERIES", 8);
pub const WAITING_QUERIES: Limit =
    Limit::new("queries waiting", "VERBARIUM_MAX_WAITING_QUERIES", 64);
pub const UPLOADS: Limit = Limit::new("uploads at once", "VERBARIUM_MAX_UPLOADS", 8);
pub const WORKER_BYTES: Limit =
    Limit::new("bytes of memory for a worker", "VERBARIUM_MAX_WORKER_BYTES", 1 << 30);
pub const LABELLING_STEPS: Limit = Limit::new(
    "steps to tell one group of linked blank nodes apart",
    "VERBARIUM_MAX_LABELLING_STEPS",
    20_000_000,
);

pub const RULE_SECONDS: Limit =
    Limit::new("seconds for a house rule", "VERBARIUM_MAX_RULE_SECONDS", 30);

pub const PROPOSER_UNFINISHED: Limit =
    Limit::new("unfinished drafts of a proposer", "VERBARIUM_MAX_PROPOSER_DRAFTS", 20);
/// The limit on each request of a proposer, and on all that they put into one draft or proposal.
pub const PROPOSER_BYTES: Limit =
    Limit::new("bytes from a proposer", "VERBARIUM_MAX_PROPOSER_BYTES", 8 << 20);

/// The limit on a file that anyone may send to the page "Check your data".
pub const CHECKED_BYTES: Limit =
    Limit::new("bytes in a file to check", "VERBARIUM_MAX_CHECKED_BYTES", 8 << 20)
        .with_advice("check a larger file on your own computer, with `verbarium migrate`");
pub const CHECKED_UNPACKED_BYTES: Limit = Limit::new(
    "unpacked bytes in a file to check",
    "VERBARIUM_MAX_CHECKED_UNPACKED_BYTES",
    64 << 20,
);

/// No limit, for reading again what this program has just written.
pub const OWN_OUTPUT: Limit = Limit { default: usize::MAX, variable: "", ..UPLOAD_BYTES };

const ALL: [Limit; 15] = [
    UPLOADS,
    CHECKED_BYTES,
    CHECKED_UNPACKED_BYTES,
    PROPOSER_UNFINISHED,
    PROPOSER_BYTES,
    UPLOAD_BYTES,
    QUERY_BYTES,
    RESULT_BYTES,
    NESTING,
    XML_ATTRIBUTES,
    RUNNING_QUERIES,
    WAITING_QUERIES,
    WORKER_BYTES,
    LABELLING_STEPS,
    RULE_SECONDS,
];

/// The error for input that exceeds a [`Limit`].
#[derive(Debug, Clone, thiserror::Error)]
#[error("over the limit of {} {} (set {} to raise it)", .0.value(), .0.what, .0.variable)]
pub struct Exceeded(pub Limit);

impl Limit {
    const fn new(what: &'static str, variable: &'static str, default: usize) -> Self {
        Self { what, variable, default, advice: None }
    }

    const fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }

    pub fn value(self) -> usize {
        self.configured().and_then(Result::ok).unwrap_or(self.default)
    }

    pub fn setting(self) -> &'static str {
        self.variable
    }

    /// Fails if `amount` is greater than the limit.
    pub fn admit(self, amount: usize) -> Result<(), Exceeded> {
        if amount > self.value() { Err(Exceeded(self)) } else { Ok(()) }
    }

    fn configured(self) -> Option<Result<usize, String>> {
        let text = std::env::var(self.variable).ok()?;
        let parsed = text.trim().parse();
        Some(parsed.map_err(|_| format!("{} must be a whole number, not {text:?}", self.variable)))
    }
}

static READS_UPLOADS: AtomicBool = AtomicBool::new(false);

/// Says that every file which this process reads has come over HTTP, as in a worker.
pub fn treat_files_as_uploads() {
    READS_UPLOADS.store(true, Relaxed);
}

/// Returns the limit on the files that this process reads.
pub fn file_bytes() -> Limit {
    if READS_UPLOADS.load(Relaxed) { UPLOAD_BYTES } else { LOCAL_FILE_BYTES }
}

/// Returns the limit on what a text may become when its entities or prefixes are expanded. A small
/// text that grows to gigabytes is an attack or an accident, so it is held to the lower limit.
pub fn expanded_bytes(text: &str) -> Limit {
    if text.len() > UPLOAD_BYTES.default / 16 { file_bytes() } else { UPLOAD_BYTES }
}

/// Checks at start-up that every limit set in the environment is a whole number. A mistyped value
/// would otherwise silently leave the default in force.
pub fn validate() -> Result<(), String> {
    ALL.iter().filter_map(|limit| limit.configured()).try_for_each(|value| value.map(drop))
}
