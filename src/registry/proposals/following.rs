//! Lays a proposal over a release in which some of its terms have since been renamed or replaced.

use crate::error::Result;
use crate::model::Part;
use crate::model::proposal::{Overlay, Plan, Redirect};
use crate::model::translations::Confirmation;
use crate::rdf::{Dictionary, Graph, Id, IdSet};
use crate::registry::{RegistrySnapshot, Vocabulary};

/// Lays a plan over a `release`, after making it follow the terms that have been retired since it was
/// saved. Returns the result, and what was followed. `release` is an [excerpt](super::excerpt) of the
/// newest release, to which other proposals may have been applied.
pub fn lay_over(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Graph,
    mut plan: Plan,
) -> Result<(Overlay, Vec<Redirect>)> {
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let mut followed = Vec::new();
    let mut tried = IdSet::default();
    loop {
        let mut replaced = plan.replaced_terms(snapshot.dictionary(), &scope, release);
        replaced.retain(|&[old, _]| tried.insert(old));
        if replaced.is_empty() {
            break;
        }
        for [old, new] in replaced {
            let redirect = redirect(snapshot, vocabulary, old, new)?;
            if plan.follow(snapshot.dictionary_mut(), &scope, release, redirect) {
                followed.push(redirect);
            }
        }
    }
    Ok((Overlay::new(snapshot.dictionary_mut(), &scope, release, &plan), followed))
}

/// Moves `claims` about translations to the new names of the terms that have been `followed`.
pub fn move_claims(dictionary: &Dictionary, claims: &mut [Confirmation], followed: &[Redirect]) {
    for renaming in followed.iter().filter(|redirect| redirect.is_rename) {
        for claim in claims.iter_mut().filter(|claim| claim.term == dictionary.text(renaming.old)) {
            dictionary.text(renaming.new).clone_into(&mut claim.term);
        }
    }
}

/// Finds out how `new` has come to be the successor of `old`. It is a renaming if `new` did not exist
/// while `old` was in use. That also covers a term that was renamed in a file.
pub fn redirect(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    old: Id,
    new: Id,
) -> Result<Redirect> {
    for release in vocabulary.releases.iter().rev() {
        let scope = release.scope(snapshot.dictionary_mut());
        let layers = vocabulary.layers(release, &[Part::Plain]);
        let of_old = snapshot.matching(&layers, [Some(old), None, None])?;
        if !scope.is_deprecated(snapshot.dictionary(), of_old.about(old)) {
            let is_rename = snapshot.matching(&layers, [Some(new), None, None])?.is_empty();
            return Ok(Redirect { old, new, is_rename });
        }
    }
    Ok(Redirect { old, new, is_rename: false })
}

/// Tells the reader of a proposal that it has followed a term.
pub fn note(dictionary: &Dictionary, vocabulary: &Vocabulary, redirect: Redirect) -> String {
    let [old, new] =
        [redirect.old, redirect.new].map(|term| vocabulary.name_in_words(dictionary.text(term)));
    if redirect.is_rename {
        format!(
            "the term {old} is renamed to {new}, so what was proposed for {old} is done to {new}"
        )
    } else {
        format!(
            "the term {old} is replaced by {new}, so the links that were proposed to {old} lead to {new}"
        )
    }
}
