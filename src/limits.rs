//! Bounds on the work that input can cause.
//!
//! The command line takes them from the environment. A program that uses the library can instead
//! give a registry its own, which [`Overrides::apply`] puts in force for the length of each call.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A limit that an environment variable can override. It carries a description and the variable's
/// name, so that an error can say what was exceeded and how to raise it.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    what: &'static str,
    variable: &'static str,
    /// The name of the method of the public `Limits` type that sets this limit, if there is one.
    method: Option<&'static str>,
    default: usize,
    /// Advice for a user who has exceeded the limit and cannot raise it, such as a visitor to the
    /// server.
    pub advice: Option<&'static str>,
}

/// The limit on a file that comes over HTTP.
pub const UPLOAD_BYTES: Limit =
    Limit::new("bytes in a file", "VERBARIUM_MAX_FILE_BYTES", 256 << 20)
        .with_method("Limits::file_bytes");
/// The limit on the size of a file on the local disk. Its default is 16 times that for an upload,
/// but the same environment variable sets both.
const LOCAL_FILE_BYTES: Limit =
    Limit { default: UPLOAD_BYTES.default.saturating_mul(16), ..UPLOAD_BYTES };
pub const QUERY_BYTES: Limit = Limit::new("bytes in a query", "VERBARIUM_MAX_QUERY_BYTES", 1 << 20)
    .with_method("Limits::query_bytes");
pub const RESULT_BYTES: Limit =
    Limit::new("bytes in a query's answer", "VERBARIUM_MAX_RESULT_BYTES", 256 << 20);
pub const NESTING: Limit =
    Limit::new("levels of nesting", "VERBARIUM_MAX_NESTING", 100).with_method("Limits::nesting");
/// The limit on the attributes of one XML element. The parser compares each attribute with all
/// those before it, so its time grows with the square of their number.
pub const XML_ATTRIBUTES: Limit =
    Limit::new("attributes on an XML element", "VERBARIUM_MAX_XML_ATTRIBUTES", 1000)
        .with_method("Limits::xml_attributes");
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
)
.with_method("Limits::labelling_steps");

pub const RULE_SECONDS: Limit =
    Limit::new("seconds for a house rule", "VERBARIUM_MAX_RULE_SECONDS", 30);

pub const EVENT_SECONDS: Limit =
    Limit::new("seconds for one event", "VERBARIUM_MAX_EVENT_SECONDS", 30);

pub const PROPOSER_UNFINISHED: Limit =
    Limit::new("unfinished drafts of a proposer", "VERBARIUM_MAX_PROPOSER_DRAFTS", 20);
pub const OPEN_PROPOSALS: Limit =
    Limit::new("waiting proposals of users with no grant", "VERBARIUM_MAX_OPEN_PROPOSALS", 1000);
/// The limit on the size of each request that is made with a proposer's token. It also limits the
/// total that a proposer puts into one draft or proposal.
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

/// A limit that is never reached. It is used to read back a file that Verbarium has just written.
pub const OWN_OUTPUT: Limit = Limit { default: usize::MAX, variable: "", ..UPLOAD_BYTES };

const ALL: [Limit; 17] = [
    EVENT_SECONDS,
    OPEN_PROPOSALS,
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
#[error("over the limit of {} {} (set {} to raise it)", .0.value(), .0.what, .0.setting())]
pub struct Exceeded(pub Limit);

impl Limit {
    const fn new(what: &'static str, variable: &'static str, default: usize) -> Self {
        Self { what, variable, method: None, default, advice: None }
    }

    const fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }

    const fn with_method(self, method: &'static str) -> Self {
        Self { method: Some(method), ..self }
    }

    pub fn value(self) -> usize {
        let set = IN_FORCE.with_borrow(|overrides| match overrides {
            Some(overrides) => overrides.value_of(self),
            None => self.configured().and_then(Result::ok),
        });
        set.unwrap_or(self.default)
    }

    /// Returns the name of the setting that raises this limit, for an error message. That is a
    /// method of the library if a registry's own limits are in force, and otherwise an environment
    /// variable.
    pub fn setting(self) -> &'static str {
        let has_overrides = IN_FORCE.with_borrow(Option::is_some);
        self.method.filter(|_| has_overrides).unwrap_or(self.variable)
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

/// The limits that a program has set for one registry through the library. While they are in force,
/// environment variables are ignored, and a limit that is not listed has its default.
#[derive(Debug, Clone, Default)]
pub struct Overrides(Vec<(Limit, usize)>);

thread_local! {
    /// The limits of the registry that this thread is working for, if it has its own. They are
    /// thread-local, and not passed as arguments, because they are needed deep inside parsers that
    /// know nothing of a registry.
    static IN_FORCE: RefCell<Option<Overrides>> = const { RefCell::new(None) };
}

impl Overrides {
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0.push((limit, value));
    }

    fn value_of(&self, limit: Limit) -> Option<usize> {
        let last = self.0.iter().rfind(|(known, _)| known.variable == limit.variable);
        last.map(|&(_, value)| value)
    }

    /// Runs `work` on this thread with these limits in force.
    pub fn apply<T>(&self, work: impl FnOnce() -> T) -> T {
        /// Puts back the earlier overrides when it is dropped, even if the work panics.
        struct Restore(Option<Overrides>);

        impl Drop for Restore {
            fn drop(&mut self) {
                IN_FORCE.set(self.0.take());
            }
        }

        let _restore = Restore(IN_FORCE.replace(Some(self.clone())));
        work()
    }
}

/// Wraps `work`, which is to run on another thread, so that it gets the limits that are in force on
/// the current thread.
pub fn inherited<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let overrides = IN_FORCE.with_borrow(Clone::clone);
    move || match overrides {
        Some(overrides) => overrides.apply(work),
        None => work(),
    }
}

static READS_UPLOADS: AtomicBool = AtomicBool::new(false);

/// Makes the limit for uploads apply to every file that this process reads from now on. It is meant
/// for a worker, whose files have come over HTTP.
pub fn treat_files_as_uploads() {
    READS_UPLOADS.store(true, Relaxed);
}

/// Returns the limit on the files that this process reads.
pub fn file_bytes() -> Limit {
    if READS_UPLOADS.load(Relaxed) { UPLOAD_BYTES } else { LOCAL_FILE_BYTES }
}

/// Returns the limit on the size of `text` after its XML entities or its prefixes are expanded. A
/// small text that grows to gigabytes is an attack or an accident. So a small text is held to the
/// limit for uploads even if it comes from a local file, whose limit is normally higher.
pub fn expanded_bytes(text: &str) -> Limit {
    if text.len() > UPLOAD_BYTES.default / 16 { file_bytes() } else { UPLOAD_BYTES }
}

/// Checks at start-up that every limit set in the environment is a whole number. A mistyped value
/// would otherwise silently leave the default in force.
pub fn validate() -> Result<(), String> {
    ALL.iter().filter_map(|limit| limit.configured()).try_for_each(|value| value.map(drop))
}
