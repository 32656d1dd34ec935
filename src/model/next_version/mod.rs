//! Gives a release its own `owl:versionIRI` and `owl:versionInfo`, where it has inherited those of
//! the last release because it was made by editing that.

mod headers;
mod modules;
mod step;

pub use headers::with_version_of;

use crate::date::Date;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Iri, Triple, have_same_origin};
use headers::HeaderEdits;
use modules::MainChange;
use rustc_hash::FxHashMap;
use step::{Step, VersionText, next_number};

/// What is to become of one inherited value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Wanted {
    /// The value is guessed, so that it agrees with the other one. It is kept if nothing can be
    /// guessed.
    Guess,
    Keep,
    Typed(String),
}

/// What a publisher wants the inherited `owl:versionIRI` and `owl:versionInfo` to become.
#[derive(Debug, Clone)]
pub struct VersionChoice {
    pub iri: Wanted,
    pub info: Wanted,
    /// The date to put into a guess. By default it is the release's.
    pub date: Option<Date>,
}

impl VersionChoice {
    pub const KEEP: Self = Self { iri: Wanted::Keep, info: Wanted::Keep, date: None };
}

/// A value that a release has inherited, and the one that takes its place, if any does.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InheritedValue {
    pub old: String,
    pub new: Option<String>,
}

/// What has become of the inherited values. `iri` or `info` is `None` if the header has no such
/// value, or if the edit itself has changed it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct VersionChange {
    pub iri: Option<InheritedValue>,
    pub info: Option<InheritedValue>,
    /// The `owl:versionIRI` of each other header that has inherited one.
    pub modules: Vec<InheritedValue>,
}

/// Why a version IRI that a publisher has typed cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum VersionIriFault {
    #[error("{text:?} is not a whole web address with no spaces, such as {example}")]
    Malformed { text: String, example: String },
    #[error("<{iri}> is already that of {release}; each release needs its own")]
    Stated { iri: String, release: String },
    #[error("<{iri}> already names something that the vocabulary describes")]
    Described { iri: String },
}

/// A release that may have inherited the version of the last one.
pub struct EditedRelease<'a> {
    /// The IRI of the vocabulary's list.
    pub list: &'a str,
    pub date: Date,
    pub plain: &'a Graph,
    /// The plain view of the last release.
    pub last: &'a Graph,
    /// Each version IRI that is taken, with the words for the release that first stated it.
    pub taken: &'a FxHashMap<String, String>,
}

/// One header's `owl:versionIRI` or `owl:versionInfo` in the last release and in the edited one.
struct Stated {
    old: String,
    /// The value that the edit itself has given. It is `None` if the old value is inherited.
    edited: Option<String>,
}

impl Stated {
    /// Returns the new value, if the edit or the publisher has given one.
    fn given<'a>(&'a self, wanted: &'a Wanted) -> Option<&'a str> {
        match (&self.edited, wanted) {
            (Some(edited), _) => Some(edited),
            (None, Wanted::Typed(typed)) if *typed != self.old => Some(typed),
            _ => None,
        }
    }

    /// Decides what becomes of the value. Returns `None` if it is not inherited.
    fn decide(&self, wanted: &Wanted, guess: Option<String>) -> Option<InheritedValue> {
        let new = match wanted {
            Wanted::Guess => guess,
            Wanted::Keep | Wanted::Typed(_) => self.given(wanted).map(str::to_owned),
        };
        self.edited.is_none().then(|| InheritedValue { old: self.old.clone(), new })
    }
}

impl EditedRelease<'_> {
    /// Returns the plain view with the chosen version in each of its headers, and says what has
    /// changed.
    pub fn with_version(
        &self,
        dictionary: &mut Dictionary,
        choice: &VersionChoice,
    ) -> Result<(Graph, VersionChange), VersionIriFault> {
        let headers = headers::versioned(dictionary, self.plain, self.list);
        let Some((&main, modules)) = headers.split_first() else {
            return Ok((self.plain.clone(), VersionChange::default()));
        };
        let ontology = dictionary.text(main).to_owned();
        let iri = self.stated(dictionary, main, VERSION_IRI);
        let info = self.stated(dictionary, main, VERSION_INFO);
        let date = choice.date.unwrap_or(self.date);
        let step = step_of(&ontology, iri.as_ref(), info.as_ref(), choice, date);

        let mut change = VersionChange::default();
        if let Some(info) = &info {
            let guess = step.applied_to(&VersionText::of_info(&info.old));
            change.info = info.decide(&choice.info, guess);
        }
        if let Some(iri) = &iri {
            let old = VersionText::of_iri(&iri.old, &ontology, step.old_number.as_deref());
            let guess = step.applied_to(&old).filter(|new| self.is_free(dictionary, new));
            change.iri = iri.decide(&choice.iri, guess);
        }
        if let Some(InheritedValue { old, new: Some(new) }) = &change.iri {
            self.check(dictionary, new, old)?;
        }

        let new_iri = match &change.iri {
            Some(inherited) => inherited.new.clone(),
            None if choice.iri == Wanted::Keep => None,
            None => iri.as_ref().and_then(|iri| iri.edited.clone()),
        };
        let main_change = MainChange {
            old_iri: iri.map(|iri| iri.old).unwrap_or_default(),
            new_iri,
            is_typed: matches!(choice.iri, Wanted::Typed(_)),
            info: change.info.clone(),
            step,
        };
        let mut edits = HeaderEdits::default();
        self.edit_header(dictionary, &mut edits, main, change.iri.as_ref(), &main_change);
        for &module in modules {
            if have_same_origin(dictionary.text(module), &ontology) {
                let iri = self.edit_module(dictionary, &mut edits, module, &main_change)?;
                change.modules.extend(iri);
            }
        }
        Ok((edits.applied_to(self.plain.clone()), change))
    }

    /// Adds the edits by which a module follows the main header. Returns what becomes of the
    /// module's version IRI, if it has inherited one.
    fn edit_module(
        &self,
        dictionary: &mut Dictionary,
        edits: &mut HeaderEdits,
        module: Id,
        main: &MainChange,
    ) -> Result<Option<InheritedValue>, VersionIriFault> {
        let Some(Stated { old, edited: None }) = self.stated(dictionary, module, VERSION_IRI)
        else {
            self.edit_header(dictionary, edits, module, None, main);
            return Ok(None);
        };
        let new = main.iri_of_module(dictionary.text(module), &old);
        if let Some(new) = &new
            && main.is_typed
        {
            self.check(dictionary, new, &old)?;
        }
        let iri = InheritedValue { old, new: new.filter(|new| self.is_free(dictionary, new)) };
        // If a module's IRI cannot follow the main one, its `owl:versionInfo` stays too.
        if iri.new.is_some() || main.new_iri.is_none() {
            self.edit_header(dictionary, edits, module, Some(&iri), main);
        }
        Ok(Some(iri))
    }

    /// Returns a header's value for a property, if it has one in both releases.
    fn stated(&self, dictionary: &Dictionary, header: Id, property: Id) -> Option<Stated> {
        let old = headers::value(dictionary, self.last, header, property)?;
        let now = headers::value(dictionary, self.plain, header, property)?;
        Some(Stated {
            old: dictionary.text(old).to_owned(),
            edited: (now != old).then(|| dictionary.text(now).to_owned()),
        })
    }

    fn is_free(&self, dictionary: &Dictionary, iri: &str) -> bool {
        self.check(dictionary, iri, "").is_ok()
    }

    /// Fails if `iri` cannot take the place of the version IRI `old`.
    fn check(&self, dictionary: &Dictionary, iri: &str, old: &str) -> Result<(), VersionIriFault> {
        if iri.parse::<Iri>().is_err() {
            return Err(VersionIriFault::Malformed { text: iri.into(), example: old.into() });
        }
        if let Some(release) = self.taken.get(iri) {
            return Err(VersionIriFault::Stated { iri: iri.into(), release: release.clone() });
        }
        let is_described =
            dictionary.find_iri(iri).is_some_and(|id| !self.plain.about(id).is_empty());
        if is_described || iri == self.list {
            return Err(VersionIriFault::Described { iri: iri.into() });
        }
        Ok(())
    }

    /// Adds the edits that give one header its new version `iri`, and an `owl:versionInfo` that
    /// follows the main header's.
    fn edit_header(
        &self,
        dictionary: &mut Dictionary,
        edits: &mut HeaderEdits,
        header: Id,
        iri: Option<&InheritedValue>,
        main: &MainChange,
    ) {
        if let Some(InheritedValue { old, new: Some(new) }) = iri {
            self.replace_iri(dictionary, edits, header, old, new);
            self.replace_prior_version(dictionary, edits, header, old);
        }
        let Some(InheritedValue { old, new: Some(new) }) = &main.info else { return };
        let shortest = headers::value(dictionary, self.plain, header, VERSION_INFO);
        let infos = self.plain.about(header).iter().filter(|t| t.predicate == VERSION_INFO);
        for info in infos.filter(|&info| self.last.contains(info)) {
            let text = dictionary.text(info.object);
            let read = VersionText::of_info(text);
            // A header's other values are remarks, unless they repeat the version's number.
            let repeats_number =
                read.number().is_some() && read.number() == main.step.old_number.as_deref();
            let names_version = Some(info.object) == shortest || repeats_number;
            let next = if text == old {
                Some(new.clone())
            } else if names_version && dictionary.is_literal(info.object) {
                main.step.applied_to(&read)
            } else {
                None
            };
            if let Some(next) = next {
                edits.replace(dictionary, info, &next);
            }
        }
    }

    /// Replaces a header's version IRI, also where another header imports it by that IRI.
    fn replace_iri(
        &self,
        dictionary: &mut Dictionary,
        edits: &mut HeaderEdits,
        header: Id,
        old: &str,
        new: &str,
    ) {
        let names_version = |triple: &Triple| {
            let is_own = triple.predicate == VERSION_IRI && triple.subject == header;
            let is_import = triple.predicate == IMPORTS && dictionary.is_iri(triple.subject);
            (is_own || is_import) && dictionary.text(triple.object) == old
        };
        let statements: Vec<Triple> = self.plain.iter().filter(names_version).collect();
        for statement in statements {
            edits.replace(dictionary, statement, new);
        }
    }

    /// Makes `old` a header's `owl:priorVersion`, if the header uses that property for an IRI and
    /// the edit has left it alone. A header that lists several prior versions gets one more.
    fn replace_prior_version(
        &self,
        dictionary: &mut Dictionary,
        edits: &mut HeaderEdits,
        header: Id,
        old: &str,
    ) {
        let mut priors: Vec<Triple> = self.plain.about(header).iter().collect();
        priors.retain(|t| t.predicate == PRIOR_VERSION && dictionary.is_iri(t.object));
        if !priors.iter().all(|&prior| self.last.contains(prior)) {
            return;
        }
        match priors[..] {
            [] => {}
            [only] => edits.replace(dictionary, only, old),
            [first, ..] => edits.add_like(dictionary, first, old),
        }
    }
}

/// Works out the change of version from the main header. A value that has been given decides the
/// new number and the date. Otherwise the number is counted up, and the date is `date`.
fn step_of(
    ontology: &str,
    iri: Option<&Stated>,
    info: Option<&Stated>,
    choice: &VersionChoice,
    date: Date,
) -> Step {
    let info_number = info.and_then(|info| VersionText::of_info(&info.old).number());
    let iri_number =
        iri.and_then(|iri| VersionText::of_iri(&iri.old, ontology, info_number).number());
    let given_info = info.and_then(|info| info.given(&choice.info)).map(VersionText::of_info);
    let given_iri = iri.and_then(|iri| iri.given(&choice.iri));
    let given_iri = given_iri.map(|iri| VersionText::of_iri(iri, ontology, None));
    let given_date = given_iri.iter().chain(&given_info).find_map(VersionText::date);

    let old_number = info_number.or(iri_number);
    let new_number = match (&given_info, &given_iri) {
        (Some(given), _) if info_number.is_some() => given.number().map(str::to_owned),
        (_, Some(given)) if iri_number.is_some() && iri_number == old_number => {
            given.number().map(str::to_owned)
        }
        _ => old_number.and_then(next_number),
    };
    Step { old_number: old_number.map(str::to_owned), new_number, date: given_date.unwrap_or(date) }
}
