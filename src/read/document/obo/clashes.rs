//! Notices an `alt_id` that is also the id of a term in use. By the specification, that deprecates the term.

use super::outline::{Clause, Stanza};
use super::remarks::Remarks;
use super::value::Value;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Clashes<'a> {
    /// The ids of the stanzas that have `is_obsolete: true`.
    obsolete: FxHashSet<&'a str>,
    alternative_ids: Vec<Clause<'a>>,
}

impl<'a> Clashes<'a> {
    pub fn see(&mut self, stanza: &'a Stanza<'_>, clause: Clause<'a>) {
        match clause.tag {
            "alt_id" => self.alternative_ids.push(clause),
            "is_obsolete" if Value::new(clause.value).boolean() == Ok(true) => {
                self.obsolete.insert(&stanza.id);
            }
            _ => {}
        }
    }

    pub fn remark(self, stanzas: &[Stanza<'_>], remarks: &mut Remarks) {
        let ids = FxHashSet::<&str>::from_iter(stanzas.iter().map(|stanza| &*stanza.id));
        for clause in &self.alternative_ids {
            let is_in_use = |id: &str| ids.contains(id) && !self.obsolete.contains(id);
            if Value::new(clause.value).id().is_ok_and(|id| is_in_use(&id)) {
                let remark = "an `alt_id` has a stanza of its own that is not obsolete, and that term is deprecated as merged; if it is still in use, remove the `alt_id`";
                remarks.add(clause, remark);
            }
        }
    }
}
