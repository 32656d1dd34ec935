//! Finds the releases that a file fits: those in which every term that it uses was in use.

use super::report::{ReleaseRun, VocabularyFit};
use super::reporter::Reporter;
use crate::error::Result;
use crate::model::term_table::{Standing, TermNumber};
use crate::registry::lookup::term_table::Retirements;
use crate::registry::lookup::terms::is_term;

impl Reporter<'_> {
    pub fn fit(
        &mut self,
        list: usize,
        used: &[TermNumber],
        retirements: &Retirements,
    ) -> Result<VocabularyFit> {
        let Retirements(releases) = retirements;
        let table = &self.terms.table;
        let vocabulary = &self.terms.vocabularies[list];
        let id_of = |term| self.uses.recogniser.short_form(&table.term(term).iri);
        // This finds the first release that has all the terms that the data file uses. Once a
        // release has a term, every later one has it too, so the search for each term starts at the
        // release that was found for the previous term.
        let mut first = 0;
        let mut newest_term = None;
        let mut merged_id = None;
        for &term in used {
            if table.term(term).standing == Standing::Merged {
                merged_id.get_or_insert(term);
                continue;
            }
            let id = self.snapshot.dictionary_mut().intern_iri(&table.term(term).iri);
            while first + 1 < releases.len()
                && !is_term(&mut self.snapshot, vocabulary, &vocabulary.releases[first], id)?
            {
                first += 1;
                newest_term = Some(term);
            }
        }
        let retired_in = |at: usize| {
            merged_id.or_else(|| used.iter().copied().find(|term| releases[at].1.contains(term)))
        };
        let fitting =
            Vec::from_iter((first..releases.len()).filter(|&at| retired_in(at).is_none()));
        let run = |run: &[usize]| ReleaseRun {
            first: releases[run[0]].0,
            last: releases[run[run.len() - 1]].0,
            releases: run.len(),
        };
        let mut misfit = None;
        if fitting.is_empty()
            && let Some(retired) = retired_in(first)
        {
            misfit = Some(match newest_term {
                Some(newest) if newest != retired && merged_id.is_none() => format!(
                    "{} was already deprecated when {} came, on {}",
                    id_of(retired),
                    id_of(newest),
                    releases[first].0
                ),
                _ => format!(
                    "{} was never in use in a release that the registry holds",
                    id_of(retired)
                ),
            });
        }
        Ok(VocabularyFit {
            vocabulary: vocabulary.name().to_owned(),
            terms: used.len(),
            fits: fitting.chunk_by(|a, b| a + 1 == *b).map(run).collect(),
            fits_newest: fitting.last() == Some(&(releases.len() - 1)),
            misfit,
        })
    }
}
