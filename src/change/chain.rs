//! Putting changes in order, by `cs:precedingChangeSet` or by RDF Patch's `id` and `prev`.

use super::{Change, Conflict, SourceFormat};
use crate::rdf::{Dictionary, Id, IdMap};

/// Orders the changes of some files, oldest first. Links between changes decide the order where
/// there are any, and otherwise the order of the files does. A chain may start at any change, but
/// it is a conflict if the chain forks or has a gap.
pub fn in_order(dictionary: &Dictionary, files: Vec<Vec<Change>>) -> Result<Vec<Change>, Conflict> {
    let numbered = files
        .into_iter()
        .enumerate()
        .flat_map(|(file, changes)| changes.into_iter().map(move |c| (file, c)));
    let mut all: Vec<(usize, Change)> = numbered.collect();
    all.retain(|(_, c)| {
        c.id.is_some()
            || c.previous.is_some()
            || !c.delta.is_empty()
            || !c.prefixes.is_empty()
            || !c.reference.is_empty()
    });
    let mut ordered = Vec::with_capacity(all.len());
    for run in all.chunk_by(|a, b| a.1.kind == b.1.kind) {
        let order = match run[0].1.kind {
            SourceFormat::ChangeSet => by_links(dictionary, run)?,
            SourceFormat::RdfPatch if run.len() > 1 && !is_already_in_order(run)? => {
                by_links(dictionary, run)?
            }
            SourceFormat::RdfPatch | SourceFormat::TurtlePatch => (0..run.len()).collect(),
        };
        ordered.extend(order.into_iter().map(|at| run[at].1.clone()));
    }
    Ok(ordered)
}

/// Whether the patches can be applied in the order given, because each follows the one before or
/// none has links. Such an order is kept, since a log may return to an earlier id after a revert,
/// and the links alone could not order it. Each patch is paired with the number of its file.
fn is_already_in_order(run: &[(usize, Change)]) -> Result<bool, Conflict> {
    let patches = || run.iter().map(|(_, patch)| patch);
    if patches().all(|patch| patch.id.is_none() && patch.previous.is_none()) {
        return Ok(true);
    }
    if let Some(patch) = patches().find(|patch| patch.id.is_none()) {
        return Err(patch.conflict("it has no `H id`, so it has no place in the others' log"));
    }
    if let Some(patch) = patches().find(|patch| patch.id == patch.previous) {
        return Err(patch.conflict("its `H prev` is its own id"));
    }
    Ok(run.windows(2).all(|pair| pair[1].1.previous == pair[0].1.id))
}

/// Returns the positions in `run`, ordered so that each change comes after the one that it follows.
fn by_links(dictionary: &Dictionary, run: &[(usize, Change)]) -> Result<Vec<usize>, Conflict> {
    let show = |id: Id| {
        if dictionary.is_blank(id) {
            "one ChangeSet".to_owned()
        } else {
            dictionary.term(id).to_string()
        }
    };
    let mut positions = IdMap::default();
    let mut followers = IdMap::default();
    for (at, (_, change)) in run.iter().enumerate() {
        if let Some(previous) = change.previous
            && let Some(other) = followers.insert(previous, at)
            && run[other].1.id != change.id
        {
            let previous = show(previous);
            let other = &run[other].1.origin;
            return Err(change
                .conflict(format!("the chain forks: it follows {previous}, and so does {other}")));
        }
        if let Some(other) = change.id.and_then(|id| positions.insert(id, at)) {
            return Err(
                change.conflict(format!("it is given twice, also as {}", run[other].1.origin))
            );
        }
    }

    let is_start = |&at: &usize| run[at].1.previous.is_none_or(|id| !positions.contains_key(&id));
    let starts: Vec<usize> = (0..run.len()).filter(is_start).collect();
    check_no_gap(run, &starts, show)?;
    let mut order = Vec::with_capacity(run.len());
    // Each step takes the earliest change whose predecessor is done, so the files' order holds
    // between chains.
    let mut ready: std::collections::BTreeSet<usize> = starts.into_iter().collect();
    while let Some(at) = ready.pop_first() {
        order.push(at);
        ready.extend(run[at].1.id.and_then(|id| followers.get(&id)));
    }
    if order.len() < run.len() {
        order.sort_unstable();
        let stuck = (0..run.len()).find(|at| order.binary_search(at).is_err()).unwrap_or_default();
        return Err(run[stuck].1.conflict("the chain is broken: it comes round to itself"));
    }
    Ok(order)
}

/// Fails if a subject's chain has a gap. `starts` are the positions of the changes that have no
/// predecessor in `run`. Two starts for one subject are a gap, unless neither names a predecessor
/// and either they come from different files, whose order then decides, or they have no subject.
fn check_no_gap(
    run: &[(usize, Change)],
    starts: &[usize],
    show: impl Fn(Id) -> String,
) -> Result<(), Conflict> {
    let mut last_start = rustc_hash::FxHashMap::default();
    for &at in starts {
        let (file, change) = &run[at];
        let Some(other) = last_start.insert(change.subject, at) else { continue };
        let (other_file, other) = &run[other];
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
