//! The rule `ill-typed-literal`, which finds values that their datatype does not allow.

use super::{Finding, IndexedHistory, Rule};
use crate::rdf::{Id, Triple};
use crate::text::counted;
use crate::xsd::expected_form;
use rustc_hash::FxHashMap;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// Reports the literals that their datatype does not allow. There is one finding for each pair of a
/// property and a datatype, and not one for each value, because a program that writes one such
/// value wrongly usually writes all of them wrongly.
pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let dictionary = history.dictionary;
    let mut faults = FxHashMap::<(Id, &str), Vec<(Triple, String)>>::default();
    let subjects = history.terms_in_use().chain([history.scope.list]);
    for triple in subjects.flat_map(|subject| history.about(subject).iter()) {
        let Some(literal) = dictionary.typed_literal(triple.object) else { continue };
        let datatype = literal.datatype();
        // The value is trimmed before it is checked, because XML Schema ignores the white space
        // around a value, and so do most programs.
        let remedy = expected_form(datatype, literal.value().trim())
            .map(|form| format!("write {form}, or change the type"));
        let remedy = remedy.or_else(|| {
            Some(format!("its type should be xsd:{}", mistyped_name(datatype.as_str())?))
        });
        if let Some(remedy) = remedy {
            faults.entry((triple.predicate, datatype.as_str())).or_default().push((triple, remedy));
        }
    }
    for ((property, _), faults) in faults {
        let first = faults
            .iter()
            .min_by_key(|(t, _)| (dictionary.key(t.subject), dictionary.key(t.object)));
        let Some((example, remedy)) = first else { continue };
        let message = |count, _: &str| {
            let others = match count - 1 {
                0 => String::new(),
                others => format!(" (the same goes for {})", counted(others, "other subject")),
            };
            format!(
                "has {} {}, which is not valid{others}; {remedy}",
                history.show(property),
                history.show(example.object)
            )
        };
        let subjects = faults.iter().map(|(triple, _)| triple.subject);
        findings.push(history.finding_for_all(
            Rule::IllTypedLiteral,
            example.subject,
            subjects,
            message,
        ));
    }
}

/// Returns the name of the XSD type that was meant, if a datatype's IRI is an unexpanded CURIE such
/// as `xsd:date`, or has `https` for `http`.
fn mistyped_name(datatype: &str) -> Option<&str> {
    let is_meant = datatype.starts_with("xsd:") || datatype.contains("XMLSchema#");
    if !is_meant || datatype.starts_with(XSD) {
        return None;
    }
    datatype.rsplit([':', '#']).next()
}
