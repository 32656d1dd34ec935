//! Shows the rules' findings and a proposal's conflicts in a term's form, each beside the field that it concerns.

use super::form::{FormField, Purpose, Remark, TermForm};
use crate::check::{Finding, Rule};
use crate::hint::HintWording;
use crate::registry::Vocabulary;
use crate::registry::proposals::{ConflictKind, ConflictReview};

impl TermForm {
    /// Adds a finding to the form, beside the field that it concerns if there is one. `term` is the
    /// IRI of the form's term.
    pub(super) fn remark_on(
        &mut self,
        vocabulary: &Vocabulary,
        term: &str,
        finding: &Finding,
        wording: HintWording,
    ) {
        let subject = if finding.subject == term {
            "This term"
        } else {
            vocabulary.name_in_words(&finding.subject)
        };
        let text = match finding.rule {
            // These rules get a wording of their own here, because their usual advice is for
            // someone who edits a file and not a form.
            Rule::MissingLabel => format!("{subject} has no label."),
            Rule::MissingDefinition => format!("{subject} has no definition."),
            Rule::ReplacedButInUse => format!("{subject} has a successor, but is not deprecated."),
            _ => format!("{subject} {}.", finding.explain(wording)),
        };
        let remarks = self
            .fields
            .iter_mut()
            .find(|field| field.is_concerned_by(term, finding))
            .map_or(&mut self.remarks, |field| &mut field.remarks);
        if remarks.iter().all(|remark| remark.text != text) {
            remarks.push(Remark { is_error: finding.blocks(), text });
        }
    }

    /// Says that the form shows the proposal's values where a release has others.
    pub(super) fn remark_on_conflict(&mut self, conflict: &ConflictReview) {
        let text = match conflict.kind {
            ConflictKind::Values if conflict.released.is_empty() => {
                "A release has since removed what the proposal changes here. The form shows the proposed values, and you choose between the two on the proposal's page.".to_owned()
            }
            ConflictKind::Values => format!(
                "A release has since changed this to “{}”. The form shows the proposed values, and you choose between the two on the proposal's page.",
                conflict.released.join("”, “")
            ),
            ConflictKind::NameTaken => {
                "Another term has since been published under this name. This form shows only yours. To keep the two apart, give yours a new name below.".to_owned()
            }
            ConflictKind::TermGone | ConflictKind::TermRetired => return,
        };
        let is_concerned =
            |field: &&mut FormField| conflict.property.as_deref() == Some(&field.property);
        let field = self.fields.iter_mut().find(is_concerned);
        field.map_or(&mut self.remarks, |field| &mut field.remarks).push(Remark::warning(text));
    }
}

impl Remark {
    pub(super) fn warning(text: String) -> Self {
        Self { is_error: false, text }
    }
}

impl FormField {
    fn is_concerned_by(&self, term: &str, finding: &Finding) -> bool {
        let purpose = match finding.rule {
            Rule::MissingLabel | Rule::DuplicateLabel | Rule::SeveralPreferredLabels => {
                Purpose::Label
            }
            Rule::MissingDefinition => Purpose::Definition,
            Rule::DeprecationDue => Purpose::Announcement,
            Rule::LabelInTwoRoles => Purpose::Synonym,
            Rule::HierarchyCycle
            | Rule::UnconnectedConcept
            | Rule::RedundantBroader
            | Rule::TopConceptWithParent => Purpose::Parent,
            Rule::ReplacedButInUse | Rule::ReplacementCycle => Purpose::Successor,
            Rule::UsesDeprecated | Rule::UndefinedTerm if finding.subject == term => {
                Purpose::Successor
            }
            Rule::UsesDeprecated | Rule::UndefinedTerm => {
                return self.rows.iter().any(|row| row.link.as_ref() == Some(&finding.subject));
            }
            Rule::PaddedLabel => {
                return self.purpose <= Purpose::Synonym
                    && self.purpose != Purpose::Definition
                    && self.rows.iter().any(|row| row.text.trim() != row.text);
            }
            Rule::House(_) => {
                return finding.subject == term
                    && finding.property.as_deref() == Some(&self.property);
            }
            Rule::ClashingMappings => return finding.message.contains(&self.curie),
            Rule::RepeatedNotation => return self.property.ends_with("core#notation"),
            Rule::RelatedToAncestor => return self.property.ends_with("core#related"),
            Rule::IllTypedLiteral => {
                return finding.message.starts_with(&format!("has {} ", self.curie));
            }
            _ => return false,
        };
        self.purpose == purpose
    }
}
