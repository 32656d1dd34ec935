//! The dry run that shows what the rules would say to a proposal.
//!
//! It is first made on [the neighbourhood](super::neighbourhood) of the change. If that gives a
//! result which the rest of the vocabulary could alter, it is made again on the whole.

use super::cautions::on_deprecated_terms;
use super::label_index::LabelIndex;
use super::neighbourhood::Neighbourhood;
use super::publishing::edited_release;
use crate::check::{Finding, Rule};
use crate::confirmation::Confirmation;
use crate::error::Result;
use crate::model::{Part, proposal};
use crate::rdf::Id;
use crate::registry::core::stored_change;
use crate::registry::publish::{
    CommandOutcome, Destination, GraphRelease, GraphSource, Policy, PublishInput, PublishRequest,
    Report, Storing, Strictness,
};
use crate::registry::{Registry, RegistrySnapshot, Vocabulary};
use crate::settings::VocabularyName;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Only the neighbourhood of the change is read, if the change has one.
    Neighbourhood,
    WholeRelease,
}

/// The source of a trial release, which applies one proposal's [stored change](stored_change) to
/// the newest release.
struct TriedChange {
    vocabulary: VocabularyName,
    stored_change: String,
    claims: Vec<Confirmation>,
    reach: Reach,
}

impl GraphSource for TriedChange {
    fn release(&self, snapshot: &mut RegistrySnapshot, _: &PublishRequest) -> Result<GraphRelease> {
        let vocabulary = snapshot.vocabulary(self.vocabulary.as_str())?;
        let changes = stored_change::read(snapshot.dictionary_mut(), &self.stored_change)?;
        let mut part = None;
        if self.reach == Reach::Neighbourhood
            && let Some(near) =
                Neighbourhood::of(snapshot, &vocabulary, vocabulary.newest(), &changes)?
        {
            part = near.for_the_rules()?;
        }
        let newest = match &part {
            Some(part) => part.graph.clone(),
            None => snapshot.load_part(&vocabulary, Some(vocabulary.newest()), Part::Plain)?,
        };
        let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
        let dictionary = snapshot.dictionary();
        let graph = proposal::carry(dictionary, &scope, &newest, &changes).state;
        let stays_deprecated = |&term: &Id| {
            [&newest, &graph].iter().all(|graph| scope.is_deprecated(dictionary, graph.about(term)))
        };
        let deprecated = changes.iter().map(|change| change.term).filter(stays_deprecated);
        let notes = Vec::from_iter(on_deprecated_terms(dictionary, &vocabulary, deprecated));
        Ok(GraphRelease {
            edited_part: part,
            notes,
            claims: self.claims.clone(),
            ..edited_release(&vocabulary, graph)
        })
    }
}

impl Registry {
    /// Makes a dry run that publishes a proposal's [stored change](stored_change).
    /// The report's counts of all terms and of
    /// earlier warnings may be those of a part of the vocabulary.
    pub(in crate::registry) fn try_change(
        &self,
        vocabulary: &Vocabulary,
        stored_change: &str,
        claims: &[Confirmation],
        implied_claims: &[Confirmation],
    ) -> Result<Report> {
        // A translation that is only confirmed lies outside the neighbourhood of any change.
        let reach = if claims.is_empty() { Reach::Neighbourhood } else { Reach::WholeRelease };
        let claims = &[claims, implied_claims].concat();
        let report = self.try_within(vocabulary, stored_change, claims, reach)?;
        if !report.is_of_a_part || self.holds_for_the_whole(vocabulary, &report)? {
            return Ok(report);
        }
        self.try_within(vocabulary, stored_change, claims, Reach::WholeRelease)
    }

    fn try_within(
        &self,
        vocabulary: &Vocabulary,
        stored_change: &str,
        claims: &[Confirmation],
        reach: Reach,
    ) -> Result<Report> {
        let name = &vocabulary.settings().name;
        let changes = TriedChange {
            vocabulary: name.clone(),
            stored_change: stored_change.to_owned(),
            claims: claims.to_vec(),
            reach,
        };
        self.publish(&PublishRequest {
            destination: Destination { vocabulary: Some(name.clone()), ..Destination::default() },
            policy: Policy::New(Strictness {
                allows_any_date: true,
                allows_any_version: true,
                ..Strictness::default()
            }),
            storing: Storing::DryRun,
            ..PublishRequest::new(PublishInput::Graph(Arc::new(changes)))
        })
    }

    /// Whether the `report` of a trial on a neighbourhood is also that of the whole vocabulary.
    fn holds_for_the_whole(&self, vocabulary: &Vocabulary, report: &Report) -> Result<bool> {
        let is_of_shapes = |rule: &Rule| {
            vocabulary
                .settings()
                .house_rules
                .iter()
                .any(|own| own.is_shapes() && own.name == rule.name())
        };
        let mut findings = report.releases.iter().flat_map(|release| &release.findings);
        let breaks_a_shape =
            findings.any(|finding| finding.blocks() && is_of_shapes(&finding.rule));
        if report.verdict == CommandOutcome::Refused && !breaks_a_shape {
            return Ok(false);
        }
        for release in &report.releases {
            let deprecated = release.effect.iter().flat_map(|effect| &effect.deprecated);
            for Finding { rule, subject, places, .. } in &release.findings {
                let is_certain = match rule {
                    Rule::SeveralPreferredLabels
                    | Rule::LabelInTwoRoles
                    | Rule::DuplicateLabel
                    | Rule::OutdatedTranslation
                    | Rule::RepeatedNotation
                    | Rule::RelatedToAncestor
                    | Rule::ClashingMappings
                    | Rule::DeprecationDue
                    | Rule::ReplacedButInUse => true,
                    // The neighbourhood has all the users of a term that the change deprecates.
                    Rule::UsesDeprecated => deprecated.clone().any(|term| term.as_str() == subject),
                    Rule::MissingLabel | Rule::MissingDefinition | Rule::PaddedLabel => {
                        places.is_empty()
                            && !LabelIndex::of(&mut self.read()?, vocabulary)?.habits.contains(rule)
                    }
                    _ => is_of_shapes(rule),
                };
                if !is_certain {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
