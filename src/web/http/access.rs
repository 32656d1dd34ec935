//! Who may write: a program with a token, or a browser that has signed in.
//!
//! Three things prevent cross-site request forgery: the cookie is `SameSite`, the request's origin
//! is checked, and each form carries a secret key that belongs to the session.

use super::credentials::Credentials;
use super::parameter::ParameterPlace;
use super::route::{Access, Route};
use super::sessions;
use super::{Request, Result, WebError};
use crate::registry::Actor;
use crate::registry::admin::tokens::Fingerprint;
use actix_web::http::StatusCode;

/// Checks that a client may use a route, from the request's path and headers alone. Returns the
/// client's credentials.
///
/// A signed-out browser is not refused here, but gets `Credentials::None`. That lets the server
/// read the form and keep what the user has typed. [`require_form`] refuses the browser afterwards.
pub fn admit(request: &Request, route: &Route, path_values: &[String]) -> Result<Credentials> {
    let credentials = match route.access {
        Access::Open => Credentials::None,
        Access::Token => Credentials::Token(require_token(request)?),
        Access::Session => {
            require_own_origin(request)?;
            sessions::find(request)?.map_or(Credentials::None, Credentials::Session)
        }
    };
    let Some(actor) = credentials.actor() else { return Ok(credentials) };
    let mut variables = route.parameters_in(ParameterPlace::Path).zip(path_values);
    if let Some((_, name)) = variables.find(|(variable, _)| variable.name == "vocabulary") {
        actor.require_vocabulary(name)?;
    }
    if route.is_for_publishers {
        actor.require_publisher()?;
    }
    Ok(credentials)
}

pub fn forbidden(message: &str) -> WebError {
    WebError::new(StatusCode::FORBIDDEN, message)
}

fn require_token(request: &Request) -> Result<Actor> {
    let registry = &request.server.registry;
    let given = request.header("Authorization").and_then(|value| value.split_once(' '));
    let token =
        given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token);
    let message = match token {
        Some(token) if let Some(actor) = registry.holder_of(&Fingerprint::of(token))? => {
            return Ok(actor);
        }
        _ if registry.tokens()?.is_empty() => {
            return Err(forbidden(
                "this server is read-only until `verbarium token create` is run on it",
            ));
        }
        Some(_) => "the token is unknown or revoked",
        None => "writing needs the header Authorization: Bearer TOKEN",
    };
    Err(WebError::new(StatusCode::UNAUTHORIZED, message).with_header("WWW-Authenticate", "Bearer"))
}

/// Refuses a request that a browser has sent from a page of another site.
pub fn require_own_origin(request: &Request) -> Result<()> {
    let is_own = match (request.header("Sec-Fetch-Site"), request.header("Origin")) {
        (Some(site), _) => matches!(site, "same-origin" | "none"),
        (None, Some(origin)) => origin.eq_ignore_ascii_case(&request.url("")),
        (None, None) => true,
    };
    if is_own { Ok(()) } else { Err(forbidden("this form was sent from another site")) }
}

/// Refuses a posted form unless the browser is signed in and the form's field `key` has the
/// session's secret. This guards against cross-site request forgery.
pub fn require_form(request: &Request) -> Result<()> {
    let given = request.values("key").next().map(Fingerprint::of);
    let expected = Fingerprint::of(&request.session()?.form_key);
    if given == Some(expected) {
        Ok(())
    } else {
        Err(forbidden("this form is out of date; go back, and load its page again"))
    }
}
