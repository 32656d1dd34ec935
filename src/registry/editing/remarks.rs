//! Shows the rules' findings in a term's form, each beside the field that it concerns.

use super::form::{FormField, Purpose, Remark, TermForm};
use crate::check::{Finding, Rule};
use crate::hint::HintWording;
use crate::registry::Vocabulary;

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
}

impl FormField {
    fn is_concerned_by(&self, term: &str, finding: &Finding) -> bool {
        let purpose = match finding.rule {
            Rule::MissingLabel | Rule::DuplicateLabel | Rule::SeveralPreferredLabels => {
                Purpose::Label
            }
            Rule::MissingDefinition => Purpose::Definition,
            Rule::LabelInTwoRoles => Purpose::Synonym,
            Rule::HierarchyCycle => Purpose::Parent,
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
