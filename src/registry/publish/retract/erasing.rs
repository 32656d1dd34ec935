//! Erases from a release's proposals the text that an amendment has taken back. A published proposal can
//! be neither edited nor deleted, so it would otherwise show that text for good.

use crate::error::Result;
use crate::ids::VersionId;
use crate::rdf::{key_of, term_of};
use crate::registry::core::contributions::quoted_in_title;
use crate::registry::core::stored_change::{self, StoredPlan, StoredPropertyChange};
use crate::store::{ERASED_TEXT, Proposal, ProposedJson, Snapshot, Transaction};
use oxigraph::model::{LiteralRef, TermRef};
use std::collections::BTreeSet;

/// Erases each text in the proposals of a `release` that no dataset of the registry has any more.
pub fn erase_from_proposals(transaction: &mut Transaction, release: &VersionId) -> Result<()> {
    let mut rewritten = Vec::new();
    let mut texts = BTreeSet::new();
    for proposal in transaction.snapshot.proposals_published_in(release)? {
        let records = &transaction.snapshot;
        let json = records.proposed_change(proposal.id)?;
        let mut changes: Vec<_> = stored_change::parse(&json.change)?;
        erase_in(records, &mut changes, &mut texts)?;
        let mut plan: Option<StoredPlan<String>> =
            json.plan.as_deref().map(stored_change::parse).transpose()?;
        if let Some(own) = plan.as_mut().and_then(|plan| plan.changes.as_mut()) {
            erase_in(records, own, &mut texts)?;
        }
        rewritten.push((proposal, changes, plan));
    }
    // A title or a note may quote a text that only another of the proposals changes.
    let without_texts =
        |words: &str| texts.iter().fold(words.to_owned(), |words, text| without(&words, text));
    for (proposal, changes, plan) in rewritten {
        let json = ProposedJson {
            change: serde_json::json!(changes).to_string(),
            plan: plan.map(|plan| serde_json::json!(plan).to_string()),
        };
        let terms = changes.iter().filter_map(|change| match term_of(&change.term) {
            TermRef::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        });
        transaction.set_proposed_change(proposal.id, &json, terms)?;
        transaction.rewrite_notes(proposal.id, without_texts)?;
        transaction
            .save_proposal(&mut Proposal { title: without_texts(&proposal.title), ..proposal })?;
    }
    Ok(())
}

/// Erases from some changes each literal that the registry no longer has, and adds its text to `texts`.
fn erase_in(
    records: &Snapshot,
    changes: &mut [StoredPropertyChange<String>],
    texts: &mut BTreeSet<String>,
) -> Result<()> {
    let statements =
        changes.iter_mut().flat_map(|change| change.before.iter_mut().chain(&mut change.after));
    for [_, _, key] in statements {
        let TermRef::Literal(literal) = term_of(key) else { continue };
        if records.find_term(key)?.is_some() {
            continue;
        }
        texts.insert(literal.value().to_owned());
        *key = key_of(match literal.language() {
            Some(tag) => LiteralRef::new_language_tagged_literal_unchecked(ERASED_TEXT, tag),
            None => LiteralRef::new_simple_literal(ERASED_TEXT),
        });
    }
    Ok(())
}

/// Erases a `text` wherever Verbarium has quoted it in a title or a note.
fn without(words: &str, text: &str) -> String {
    let in_title = words.replace(&quoted_in_title(text), &quoted_in_title(ERASED_TEXT));
    let alone = in_title.replace(&format!("“{text}”"), &format!("“{ERASED_TEXT}”"));
    alone.replace(&format!("“{text} ("), &format!("“{ERASED_TEXT} ("))
}
