//! Puts changes in the order in which they must be applied. A ChangeSet names its predecessor with
//! `cs:precedingChangeSet`, and an RDF Patch with its `prev` header.

use super::{Change, Conflict, SourceFormat};
use crate::rdf::{Dictionary, Id, IdMap};

/// A change with the position of its file among the files that were given.
struct ChangeInFile {
    file: usize,
    change: Change,
}

/// Orders the changes of some files, oldest first. A change that names its predecessor comes after
/// it, and other changes keep the order of the files. The first change may follow one that is not
/// given. It is a conflict if two changes follow the same one, or if a change is missing between
/// two others.
pub fn in_order(dictionary: &Dictionary, files: Vec<Vec<Change>>) -> Result<Vec<Change>, Conflict> {
    let mut all = Vec::new();
    for (file, changes) in files.into_iter().enumerate() {
        for change in changes {
            let has_links = change.id.is_some() || change.previous.is_some();
            let has_content = !change.delta.is_empty()
                || !change.prefixes.is_empty()
                || !change.reference.is_empty();
            if has_links || has_content {
                all.push(ChangeInFile { file, change });
            }
        }
    }
    let mut ordered = Vec::with_capacity(all.len());
    for run in all.chunk_by(|a, b| a.change.kind == b.change.kind) {
        let order = match run[0].change.kind {
            SourceFormat::ChangeSet => by_links(dictionary, run)?,
            SourceFormat::RdfPatch if run.len() > 1 && !is_already_in_order(run)? => {
                by_links(dictionary, run)?
            }
            SourceFormat::RdfPatch | SourceFormat::TurtlePatch => (0..run.len()).collect(),
        };
        ordered.extend(order.into_iter().map(|at| run[at].change.clone()));
    }
    Ok(ordered)
}

/// Whether the RDF Patches in `run` can be applied in the order given. They can if each one's
/// `prev` header is the `id` header of the one before, or if no patch has these headers.
///
/// The given order is preferred to sorting by the headers, which is not always possible: a patch
/// that reverts another may repeat an earlier id.
fn is_already_in_order(run: &[ChangeInFile]) -> Result<bool, Conflict> {
    let patches = || run.iter().map(|entry| &entry.change);
    if patches().all(|patch| patch.id.is_none() && patch.previous.is_none()) {
        return Ok(true);
    }
    if let Some(patch) = patches().find(|patch| patch.id.is_none()) {
        return Err(patch.conflict("it has no `H id`, so it has no place in the others' log"));
    }
    if let Some(patch) = patches().find(|patch| patch.id == patch.previous) {
        return Err(patch.conflict("its `H prev` is its own id"));
    }
    Ok(run.windows(2).all(|pair| pair[1].change.previous == pair[0].change.id))
}

/// Sorts the changes in `run` so that each comes after the one that it names as its predecessor.
/// Returns their indexes in that order.
fn by_links(dictionary: &Dictionary, run: &[ChangeInFile]) -> Result<Vec<usize>, Conflict> {
    let show = |id: Id| {
        if dictionary.is_blank(id) {
            "one ChangeSet".to_owned()
        } else {
            dictionary.term(id).to_string()
        }
    };
    let mut positions = IdMap::default();
    let mut followers = IdMap::default();
    for (at, ChangeInFile { change, .. }) in run.iter().enumerate() {
        if let Some(previous) = change.previous
            && let Some(other) = followers.insert(previous, at)
            && run[other].change.id != change.id
        {
            let previous = show(previous);
            let other = &run[other].change.origin;
            return Err(change
                .conflict(format!("the chain forks: it follows {previous}, and so does {other}")));
        }
        if let Some(other) = change.id.and_then(|id| positions.insert(id, at)) {
            return Err(
                change.conflict(format!("it is given twice, also as {}", run[other].change.origin))
            );
        }
    }

    let is_start =
        |&at: &usize| run[at].change.previous.is_none_or(|id| !positions.contains_key(&id));
    let starts: Vec<usize> = (0..run.len()).filter(is_start).collect();
    check_no_gap(run, &starts, show)?;
    let mut order = Vec::with_capacity(run.len());
    // `ready` has the indexes of the changes that are not waiting for a predecessor to be put in
    // `order`. Each step takes the lowest index, so changes that are not linked to each other keep
    // the order in which they were given.
    let mut ready: std::collections::BTreeSet<usize> = starts.into_iter().collect();
    while let Some(at) = ready.pop_first() {
        order.push(at);
        if let Some(&follower) = run[at].change.id.and_then(|id| followers.get(&id)) {
            ready.insert(follower);
        }
    }
    if order.len() < run.len() {
        order.sort_unstable();
        let stuck = (0..run.len()).find(|at| order.binary_search(at).is_err()).unwrap_or_default();
        return Err(run[stuck].change.conflict("the chain is broken: it comes round to itself"));
    }
    Ok(order)
}

/// Fails if a change is missing from the series of changes to one subject. `run` has the changes
/// that are being sorted. `starts` are the indexes of those that start a series, because they name
/// no predecessor or name one that is not in `run`.
///
/// Two starts for one subject usually mean that a change is missing between them. They are allowed
/// only if neither names a predecessor, and they either come from different files or have no
/// subject. They then keep the order in which they were given.
fn check_no_gap(
    run: &[ChangeInFile],
    starts: &[usize],
    show: impl Fn(Id) -> String,
) -> Result<(), Conflict> {
    let mut last_start = rustc_hash::FxHashMap::default();
    for &at in starts {
        let ChangeInFile { file, change } = &run[at];
        let Some(other) = last_start.insert(change.subject, at) else { continue };
        let ChangeInFile { file: other_file, change: other } = &run[other];
        let missing =
            [change, other].into_iter().find_map(|change| Some((change, change.previous?)));
        if let Some((change, previous)) = missing {
            let cause =
                format!("the chain is broken: it follows {}, which is not given", show(previous));
            return Err(change.conflict(cause));
        }
        if file == other_file && change.subject.is_some() {
            let cause = format!(
                "the chain is broken: nothing says whether it comes before or after {}",
                other.origin
            );
            return Err(change.conflict(cause));
        }
    }
    Ok(())
}
