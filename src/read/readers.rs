//! The generations of Verbarium's readers.
//!
//! Correcting a reader can change what a file means, and so which IRIs are minted. Every new
//! release is read by the newest readers, and records their number. A published release is always
//! read again by the readers that first read it.

use serde::{Deserialize, Serialize};

/// A generation of Verbarium's file readers, which covers every format. It is stored as its number.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub enum Readers {
    /// The original readers, which are assumed for any release that does not record its readers.
    /// What they did differently is kept in `document/former.rs`.
    First,
    #[default]
    Second,
}

impl Readers {
    pub const NEWEST: Self = Self::Second;

    pub fn all() -> impl Iterator<Item = Self> {
        [Self::NEWEST].into_iter().chain(Self::former())
    }

    /// Returns every generation of readers except the newest, from later to earlier.
    pub fn former() -> impl Iterator<Item = Self> {
        [Self::First].into_iter()
    }
}

impl TryFrom<u8> for Readers {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        match number {
            1 => Ok(Self::First),
            2 => Ok(Self::Second),
            _ => {
                Err(format!("a release was read by readers {number}, which need a newer Verbarium"))
            }
        }
    }
}

impl From<Readers> for u8 {
    fn from(readers: Readers) -> Self {
        match readers {
            Readers::First => 1,
            Readers::Second => 2,
        }
    }
}

/// Which readers to use for a file: a numbered generation, or those from before editions were
/// recorded.
///
/// A choice follows from a release's settings, by `Settings::reader_choice`. It is sent to workers,
/// but it is never stored and never appears in a lock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReaderChoice {
    /// The readers for releases that were published before editions were recorded. They read RDF as
    /// [`Readers::First`] does, but they read spreadsheets in their own way, and they accept some
    /// text that is in the wrong encoding.
    Unrecorded,
    Generation(Readers),
}

impl ReaderChoice {
    pub const NEWEST: Self = Self::Generation(Readers::NEWEST);

    pub fn all() -> impl Iterator<Item = Self> {
        Readers::all().map(Self::Generation).chain([Self::Unrecorded])
    }

    /// Returns the older readers to try on a file that the newest readers refuse.
    /// [`Readers::First`] is left out, because [`Self::Unrecorded`] accepts every file that it
    /// accepts.
    pub fn fallbacks() -> impl Iterator<Item = Self> {
        let later = Readers::former().filter(|&readers| readers != Readers::First);
        later.map(Self::Generation).chain([Self::Unrecorded])
    }

    /// Returns the generation of readers that parses RDF files when this choice is in force.
    pub fn generation(self) -> Readers {
        match self {
            Self::Unrecorded => Readers::First,
            Self::Generation(readers) => readers,
        }
    }
}

impl Default for ReaderChoice {
    fn default() -> Self {
        Self::NEWEST
    }
}

impl From<Readers> for ReaderChoice {
    fn from(readers: Readers) -> Self {
        Self::Generation(readers)
    }
}
