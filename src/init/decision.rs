//! What the maintainer must decide before the new folder is published.

/// Something that `init` could not settle. It is printed after the ordinary notes.
#[derive(Clone, PartialEq, Eq)]
pub struct Decision {
    pub kind: DecisionKind,
    /// What is wrong or unsure, in whole sentences.
    pub problem: String,
    /// What the maintainer can do about it, in whole sentences. The `lines` follow it.
    pub remedy: String,
    /// The other candidates, or the lines to fill in.
    pub lines: Vec<String>,
    /// The setting or the table of `vocabulary.toml` beside which this is written as a comment.
    pub(super) key: Option<&'static str>,
}

/// The kinds are in the order in which they are printed, so the gravest comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DecisionKind {
    /// A choice was made, but it may be wrong. The folder can be published as it is.
    Doubt,
    /// The folder cannot be published until some settings are filled in. It is not tried out.
    LinesToFillIn,
    /// The newest release is in the folder, but cannot be read yet. The folder is not tried out.
    ToMend,
    /// The newest release, or a whole vocabulary, is not in the folder.
    LeftOut,
}

impl Decision {
    pub(super) fn doubt(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(DecisionKind::Doubt, problem.into(), remedy.into())
    }

    /// Asks for `lines` of TOML. They are written as comments, in the table that [`Self::about`]
    /// names, or else among the top-level settings.
    pub(super) fn to_fill_in(problem: impl Into<String>, lines: Vec<String>) -> Self {
        let remedy = "In vocabulary.toml, complete these lines and remove the # before them:";
        Self::new(DecisionKind::LinesToFillIn, problem.into(), remedy.to_owned()).with_lines(lines)
    }

    /// Says that a release stays in the folder, though it cannot be published yet.
    pub(super) fn to_mend(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(DecisionKind::ToMend, problem.into(), remedy.into())
    }

    pub(super) fn left_out(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(DecisionKind::LeftOut, problem.into(), remedy.into())
    }

    fn new(kind: DecisionKind, problem: String, remedy: String) -> Self {
        Self { kind, problem, remedy, lines: Vec::new(), key: None }
    }

    /// Names the setting or the table that this decision is about.
    pub(super) fn about(self, key: &'static str) -> Self {
        Self { key: Some(key), ..self }
    }

    pub(super) fn with_lines(self, lines: Vec<String>) -> Self {
        Self { lines, ..self }
    }

    /// Adds the other candidates. Only the first few are shown, followed by the number of the rest.
    pub(super) fn with_candidates(self, candidates: impl IntoIterator<Item = String>) -> Self {
        const MOST_SHOWN: usize = 12;
        let mut lines = Vec::from_iter(candidates);
        if lines.len() > MOST_SHOWN {
            let rest = lines.len() - MOST_SHOWN;
            lines.truncate(MOST_SHOWN);
            lines.push(format!("and {rest} more"));
        }
        self.with_lines(lines)
    }

    /// Whether the command is to end with a failure, though it writes the folder.
    pub fn blocks(&self) -> bool {
        self.kind != DecisionKind::Doubt
    }
}

/// What the steps of `init` have to tell the maintainer.
#[derive(Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub decisions: Vec<Decision>,
}

impl Remarks {
    pub fn append(&mut self, other: Self) {
        self.notes.extend(other.notes);
        self.decisions.extend(other.decisions);
    }
}
