//! Announced deprecations. `obo:IAO_0006012` gives the day on or after which a term will be deprecated.

use super::Scope;
use crate::date::Date;
use crate::rdf::well_known::DEPRECATE_ON;
use crate::rdf::{Description, Dictionary, Id};

/// Returns the earliest day that is announced in a description, unless its term is deprecated already.
pub fn announced_day(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    about: Description<'_>,
) -> Option<Date> {
    let earliest =
        about.objects(DEPRECATE_ON).filter_map(|value| day_in(dictionary, value)).min()?;
    (!scope.is_deprecated(dictionary, about)).then_some(earliest)
}

/// Returns the day with which a literal starts. Its type does not matter, since ontologies use dates, moments and plain text.
pub fn day_in(dictionary: &Dictionary, value: Id) -> Option<Date> {
    Date::exact(dictionary.literal(value)?.value().trim().get(.."YYYY-MM-DD".len())?)
}
