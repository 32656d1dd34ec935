//! Decides whether a term's content is the same in two graphs, so that it needs no new version.

use crate::limits::Exceeded;
use crate::rdf::{Dictionary, Graph, Id, IdSet, blank};
use crate::settings::Settings;

/// Whether a comparison counts two literals as different if only their white space differs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whitespace {
    Significant,
    Ignored,
}

impl Whitespace {
    /// Returns whether white space matters in a vocabulary, according to its setting
    /// `ignore-whitespace`.
    pub fn under(settings: &Settings) -> Self {
        if settings.content.ignore_whitespace { Self::Ignored } else { Self::Significant }
    }
}

/// Whether two graphs give the same content for `owner`, a term or a list. Blank nodes may have
/// different identifiers in the two. So may a label or a note that is a [resource of its
/// own](super::text_resources), as in SKOS-XL, because a term's version copies such a resource as a
/// blank node.
pub fn same_content(
    dictionary: &Dictionary,
    owner: Id,
    contents: [&Graph; 2],
    whitespace: Whitespace,
) -> Result<bool, Exceeded> {
    if blank::isomorphic(dictionary, contents[0], contents[1])? {
        return Ok(true);
    }
    let resources = contents.map(|content| named_parts(dictionary, owner, content));
    if whitespace == Whitespace::Significant && resources.iter().all(IdSet::is_empty) {
        return Ok(false);
    }
    // The comparison makes new blank nodes and literals. They go into a scratch dictionary, so that
    // the caller's dictionary does not change.
    let scratch = &mut Dictionary::default();
    let [a, b] = [0, 1].map(|side| {
        contents[side].renamed(|id| {
            let key = dictionary.key(id);
            if resources[side].contains(&id) {
                scratch.intern_blank(key)
            } else if whitespace == Whitespace::Ignored && dictionary.is_literal(id) {
                scratch.intern_key(&dictionary.collapsed_key(id))
            } else {
                scratch.intern_key(key)
            }
        })
    });
    blank::isomorphic(scratch, &a, &b)
}

/// Returns the IRIs, other than `owner`, that are subjects in the content of `owner`. They are its
/// labels and notes that are [resources of their own](super::text_resources), as in SKOS-XL.
pub(super) fn named_parts(dictionary: &Dictionary, owner: Id, content: &Graph) -> IdSet {
    let subjects = content.descriptions().map(|(subject, _)| subject);
    subjects.filter(|&id| id != owner && dictionary.is_iri(id)).collect()
}
