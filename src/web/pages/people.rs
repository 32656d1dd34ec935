//! The page on which a publisher manages users' grants and tokens.

use super::sign_in;
use crate::registry::admin::users::Grant;
use crate::registry::{Actor, TokenRole};
use crate::settings::VocabularyName;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use askama::Template;

const ROLE: Parameter<TokenRole> = Parameter::new(
    "role",
    ValueType::OneOf(&["propose", "publish"]),
    |text| {
        let role = Some(TokenRole::named(text)).filter(|role| role.name() == text);
        role.ok_or_else(|| "use propose or publish".to_owned())
    },
    "Whether they may publish, or only propose changes",
);
const LIMITED_TO: Parameter<VocabularyName> = Parameter::new(
    "vocabulary",
    ValueType::Text,
    str::parse,
    "A vocabulary that they may write to. It may be repeated.",
);

parameters! {
    RightsFields {
        role: Argument<TokenRole> = ROLE,
        vocabularies: Argument<VocabularyName> = LIMITED_TO,
        everywhere: Argument<bool> = Parameter::flag("everywhere", "They may write to all vocabularies"),
        revoke: Argument<bool> = Parameter::flag("revoke", "Take the rights back"),
    }
}

parameters! {
    GrantForm {
        user: Argument<String> = Parameter::text("user", "The id that the proxy sends for the user").required(),
        rights: RightsFields = Nested,
    }
}

parameters! {
    TokenForm {
        name: Argument<String> = Parameter::text("name", "Who or what uses the token").required(),
        rights: RightsFields = Nested,
    }
}

#[derive(Template)]
#[template(path = "people.html")]
struct PeoplePage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    /// The grants and the tokens that the publisher may take back. Each token comes with its date.
    grants: Vec<Grant>,
    tokens: Vec<(String, Actor)>,
    /// The names of the vocabularies to which the publisher may give rights.
    vocabularies: Vec<String>,
    /// A token that has just been made.
    new_token: Option<String>,
    error: Option<String>,
}

impl PeoplePage<'_> {
    /// Whether a refused form that had the field `form` gave a field a value.
    fn was_chosen(&self, form: &str, field: &str, value: &str) -> bool {
        self.error.is_some()
            && self.request.has(form)
            && self.request.values(field).any(|given| given == value)
    }

    fn typed(&self, field: &str) -> &str {
        if self.error.is_some() { self.request.entered(field) } else { "" }
    }
}

impl RightsFields {
    /// Returns the vocabularies that are ticked, or none for all. Ticking nothing is refused, so that
    /// nobody gets every vocabulary by oversight.
    fn vocabularies(&self) -> Result<Vec<String>> {
        let ticked = self.vocabularies.get_all()?;
        if ticked.is_empty() != self.everywhere.is_on()? {
            return Err(WebError::bad_request(
                "tick either some vocabularies, or All vocabularies",
            ));
        }
        Ok(ticked.iter().map(VocabularyName::to_string).collect())
    }
}

/// Shows the page. `outcome` has a token that has just been made, or why a form was refused.
fn page(request: &Request, session: &Session, outcome: Result<Option<String>>) -> Result<Reply> {
    let actor = &session.actor;
    actor.require_publisher()?;
    let registry = &request.server.registry;
    let mut grants = registry.grants()?;
    grants.retain(|grant| actor.require_power_over(&grant.vocabularies).is_ok());
    let mut tokens = registry.tokens()?;
    tokens.retain(|(_, holder)| actor.require_power_over(&holder.vocabularies).is_ok());
    let snapshot = request.read()?;
    let names = snapshot.vocabularies().iter().map(|vocabulary| vocabulary.name());
    let status = match &outcome {
        Ok(None) => StatusCode::OK,
        Ok(Some(_)) => StatusCode::CREATED,
        Err(error) => error.status,
    };
    let page = PeoplePage {
        links: &request.links,
        request,
        session,
        grants,
        tokens,
        vocabularies: names.filter(|name| actor.covers(name)).map(str::to_owned).collect(),
        error: outcome.as_ref().err().map(|error| error.explain(for_browser)),
        new_token: outcome.unwrap_or_default(),
    };
    Ok(Reply::private_page(&page)?.with_status(status))
}

pub fn show(request: &Request, (): ()) -> Result<Reply> {
    sign_in::required(request, |session| page(request, session, Ok(None)))
}

/// Answers a form. `outcome` is as for [`page`].
fn answer(request: &Request, outcome: Result<Option<String>>) -> Result<Reply> {
    match outcome {
        Ok(None) => Ok(request.see_other(&request.links.people())),
        outcome => page(request, request.session()?, outcome),
    }
}

pub fn change_grant(request: &Request, GrantForm { user, rights }: GrantForm) -> Result<Reply> {
    let registry = &request.server.registry;
    let actor = request.actor()?;
    let change = || {
        let user = user.as_entered();
        if rights.revoke.is_on()? {
            registry.revoke_grant(actor, user)?;
        } else {
            registry.grant(actor, user, rights.role.required()?, rights.vocabularies()?)?;
        }
        Ok(None)
    };
    answer(request, change())
}

pub fn change_token(request: &Request, TokenForm { name, rights }: TokenForm) -> Result<Reply> {
    let registry = &request.server.registry;
    let actor = request.actor()?;
    let change = || {
        if rights.revoke.is_on()? {
            registry.revoke_token(actor, name.as_entered())?;
            return Ok(None);
        }
        let name = name.as_entered().trim().to_owned();
        let role = rights.role.required()?;
        Ok(Some(registry.create_token(actor, name, role, rights.vocabularies()?)?))
    };
    answer(request, change())
}
