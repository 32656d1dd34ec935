//! What changed between two dates, as a page or in any format of changes.

use crate::change::ChangeFormat;
use crate::change::review::{ChangeFilter, ChangeKind};
use crate::date::Date;
use crate::rdf::Syntax;
use crate::registry::Vocabulary;
use crate::registry::export::changes;
use crate::web::components::changes::{Changes, Compared};
use crate::web::http::links::{CHANGE_FORMATS, Links};
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{self, PAGE, VOCABULARY, day};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

#[derive(Template)]
#[template(path = "comparison.html")]
struct ComparisonPage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    from: Option<Date>,
    to: Date,
    changes: Changes<'a>,
}

const FROM: Parameter<Date> =
    day("from", "The day to start from. By default it is the release before `to`.");
const TO: Parameter<Date> = day("to", "The day to end at. By default it is the newest release.");

/// The parameter that chooses the format of the changes. Its value is `None` for an HTML page.
const FORMAT: Parameter<Option<ChangeFormat>> = shared_parameters::format(
    &[
        "html",
        "text",
        "markdown",
        "changeset",
        "konig",
        "konig-statements",
        "rdf-patch",
        "rdf-patch-binary",
        "turtle-patch",
        "changeset-jsonld",
        "changeset-rdf",
        "changeset-nt",
        "changeset-nq",
        "changeset-trig",
    ],
    |name| if name == "html" { Ok(None) } else { name.parse().map(Some) },
);

const KIND: Parameter<ChangeKind> = Parameter::new(
    "kind",
    ValueType::OneOf(&ChangeKind::NAMES),
    |name| {
        let kind = ChangeKind::ALL.into_iter().find(|kind| kind.name() == name);
        kind.ok_or_else(|| format!("use one of {}", ChangeKind::NAMES.join(", ")))
    },
    "The only kind of change that the page shows",
);
const PROPERTY: Parameter<String> = Parameter::text(
    "property",
    "The heading of a property, such as Definition. The page shows only the terms that differ in it.",
);

parameters! {
    ComparisonParameters {
        vocabulary: String = VOCABULARY,
        from: Argument<Date> = FROM,
        to: Argument<Date> = TO,
        format: Argument<Option<ChangeFormat>> = FORMAT,
        kind: Argument<ChangeKind> = KIND,
        property: Argument<String> = PROPERTY,
        page: Argument<usize> = PAGE,
    }
}

pub fn changes(request: &Request, parameters: ComparisonParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let from = parameters.from.get()?;
    let to = parameters.to.get()?;
    let interval = vocabulary.interval(from, to);
    let named = ChangeFormat::NAMED.map(|(_, format)| format);
    let formats = named.into_iter().chain(Syntax::ALL.map(ChangeFormat::ChangeSet));
    let offers =
        formats.map(|format| (Some(format), format.media_type())).chain([(None, "text/html")]);
    let format = (parameters.format.get()?.or_else(|| request.accept.choose(offers)))
        .ok_or_else(|| WebError::not_acceptable(named.map(|format| format.media_type())))?;
    if let Some(format) = format {
        return Reply::written(format.media_type(), |out| {
            changes::write(&mut snapshot, interval, format, out)
        });
    }
    let to = vocabulary.at(to)?.date;
    let from = from
        .map_or(vocabulary.before(to), |day| vocabulary.until(Some(day)).last())
        .map(|release| release.date);
    let lists = snapshot.with_all_parts(&vocabulary, Some(to));
    let review = changes::review_for_pages(
        &mut snapshot,
        interval,
        &Vec::from_iter(request.own_languages()),
    )?;
    let filter =
        ChangeFilter { kind: parameters.kind.get()?, property: parameters.property.get()? };
    // Without `from`, a link would compare `to` with the release before it, and not with nothing.
    let start = from.or(parameters.from.get()?);
    let compared = Compared { lists: &lists, from: start, to };
    let changes = Changes::published(
        &request.links,
        &review,
        compared,
        filter,
        parameters.page.get()?.unwrap_or(1),
    )?;
    Reply::page(&ComparisonPage {
        links: &request.links,
        vocabulary: &vocabulary,
        from,
        to,
        changes,
    })
}
