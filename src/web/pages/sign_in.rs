//! Signing in and out. After signing in, a person gets back to the page that they asked for, or to
//! the form that they had filled in.

use crate::web::http::access::{forbidden, require_own_origin};
use crate::web::http::hints::for_browser;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::proxy::SIGN_IN;
use crate::web::http::request::FORM;
use crate::web::http::sessions::{self, Session};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::Method;
use askama::Template;

const TOKEN: Parameter<String> =
    Parameter::text("token", "A token from `verbarium token create`").required();
const NEXT: Parameter<String> = Parameter::text("next", "The address to go on to, on this server");
const KEPT: Parameter<String> =
    Parameter::text("kept", "The fields of a form to send to that address");
const CODE: Parameter<String> = Parameter::text("code", "The secret in the link").required();

const START: &str = "/publish";
pub const SIGN_OUT: &str = "/publish/sign-out";

parameters! {
    SignInForm {
        token: Argument<String> = TOKEN,
        next: Argument<String> = NEXT,
        kept: Argument<String> = KEPT,
    }
}

parameters! {
    ProxyParameters {
        next: Argument<String> = NEXT,
    }
}

parameters! {
    LinkParameters {
        code: Argument<String> = CODE,
    }
}

#[derive(Template)]
#[template(path = "sign_in.html")]
struct SignInPage<'a> {
    links: &'a Links,
    /// The session, if the browser has now signed in. The page then only offers to resend the form
    /// that the user had posted while signed out, whose fields are in `kept`.
    session: Option<&'a Session>,
    next: &'a str,
    /// The fields of a form that the user posted while signed out, encoded as a query string. They
    /// are kept so that the form can be sent again after signing in.
    kept: &'a str,
    takes_tokens: bool,
    has_link: bool,
    has_proxy: bool,
    has_open_proposals: bool,
    error: Option<String>,
}

impl SignInPage<'_> {
    /// Returns the link that signs in through the proxy, and then leads on to `next`.
    fn through_proxy(&self, next: &str) -> String {
        with_parameter(&format!("{}{SIGN_IN}", self.links.root), "next", next)
    }

    fn kept_fields(&self) -> Vec<(String, String)> {
        form_urlencoded::parse(self.kept.as_bytes()).into_owned().collect()
    }
}

fn page(
    request: &Request,
    session: Option<&Session>,
    next: &str,
    kept: &str,
    error: Option<WebError>,
) -> Result<Reply> {
    let mut links = request.links.clone();
    if session.is_none() {
        links.messages = request.readers_messages();
    }
    let page = SignInPage {
        links: &links,
        session,
        next,
        kept,
        takes_tokens: !request.server.registry.tokens()?.is_empty(),
        has_link: request.server.config.edit_link.is_some(),
        has_proxy: request.server.config.proxy.is_some(),
        has_open_proposals: request.server.config.has_open_proposals(),
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

/// Returns the page that `show` makes if the browser is signed in, and otherwise the form for
/// signing in.
pub fn required(request: &Request, show: impl FnOnce(&Session) -> Result<Reply>) -> Result<Reply> {
    match sessions::find(request)? {
        Some(session) => show(&session),
        None => {
            let address = format!("{}?{}", request.local_path(), request.query_string);
            page(request, None, address.trim_end_matches('?'), "", None)
        }
    }
}

/// Answers a form that was posted while the browser was signed out, or from a page of an earlier
/// session. The reply is the sign-in page, which keeps the form's fields so that they can be sent
/// again. A form with a file cannot be kept, and fails with `refusal`.
pub fn keeping_form(request: &Request, refusal: WebError) -> Result<Reply> {
    if request.content_type != FORM {
        return Err(refusal);
    }
    // Whoever presses Sign out twice is signed out by the second time, which is what they want.
    if request.local_path() == SIGN_OUT && request.session().is_err() {
        return Ok(request.see_other(&format!("{}{START}", request.links.root)));
    }
    let fields = request.parameters.iter().filter(|(name, _)| name != "key");
    let kept = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    let session = request.session().ok();
    let cause = if session.is_some() {
        "this form is from an earlier sign-in"
    } else {
        "you are signed out"
    };
    let next = if kept.is_empty() && session.is_none() { START } else { request.local_path() };
    page(request, session, next, &kept, Some(forbidden(cause)))
}

pub fn with_token(request: &Request, form: SignInForm) -> Result<Reply> {
    require_own_origin(request)?;
    let next = form.next.text()?.filter(|next| is_local(next)).unwrap_or(START);
    let kept = form.kept.as_entered();
    let started = match form.token.text()? {
        Some(token) => sessions::start(request, Some(token)),
        None => sessions::start_through_proxy(request),
    };
    let (mut session, cookie) = match started {
        Ok(started) => started.unzip(),
        Err(refusal) => return page(request, None, next, kept, Some(refusal)),
    };
    // The form came with no token, but the user may have signed in meanwhile in another tab.
    if session.is_none() && form.token.text()?.is_none() {
        session = sessions::find(request)?;
    }
    let reply = match session {
        None => {
            let cause = if form.token.text()?.is_some() {
                "the token is unknown or revoked; copy it again, or ask for a new one"
            } else {
                "you are still signed out"
            };
            page(request, None, next, kept, Some(forbidden(cause)))?
        }
        Some(_) if kept.is_empty() => request.see_other(&format!("{}{next}", request.links.root)),
        Some(session) => page(request, Some(&session), next, kept, None)?,
    };
    Ok(reply.with_headers(cookie.map(|cookie| ("Set-Cookie", cookie)).into_iter().collect()))
}

pub fn through_proxy(request: &Request, parameters: ProxyParameters) -> Result<Reply> {
    let next = parameters.next.text()?.filter(|next| is_local(next)).unwrap_or(START);
    let refusal = match sessions::start_through_proxy(request) {
        Ok(Some((_, cookie))) => {
            let onwards = request.see_other(&format!("{}{next}", request.links.root));
            return Ok(onwards
                .with_header("Set-Cookie", cookie)
                .with_header("Cache-Control", "no-store"));
        }
        Ok(None) if request.server.config.proxy.is_none() => None,
        Ok(None) => Some(forbidden(
            "no trusted proxy has said who you are; tell whoever runs this registry",
        )),
        Err(refusal) => Some(refusal),
    };
    page(request, None, next, "", refusal)
}

/// Whether `address` is a path on this server, so that a redirect to it cannot lead to another
/// site.
fn is_local(address: &str) -> bool {
    address.starts_with('/')
        && !address.starts_with("//")
        && address.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\')
}

pub fn with_link(request: &Request, parameters: LinkParameters) -> Result<Reply> {
    let link = request.server.config.edit_link.as_ref();
    let code = parameters.code.as_entered();
    let onwards = request.see_other(&format!("{}{START}", request.links.root));
    if !is_opened_by_a_person(request) {
        return Err(forbidden(
            "this link signs in only when it is opened in a browser's own window",
        ));
    }
    if link.is_some_and(|link| link.redeem(code))
        && let Some((_, cookie)) = sessions::start(request, None)?
    {
        return Ok(onwards.with_header("Set-Cookie", cookie));
    }
    match sessions::find(request)? {
        Some(_) => Ok(onwards),
        None => page(
            request,
            None,
            START,
            "",
            Some(forbidden("that link has been used, or is from an earlier start of the server")),
        ),
    }
}

/// Whether a request is for a page that someone will see. The sign-in link of `serve --edit` works
/// only once. A request that prefetches it, or loads it as a frame or a picture, would use it up
/// and sign nobody in.
fn is_opened_by_a_person(request: &Request) -> bool {
    request.method == Method::GET
        && request.header("Sec-Fetch-Dest").is_none_or(|destination| destination == "document")
        && ["Sec-Purpose", "Purpose"].iter().all(|name| request.header(name).is_none())
}

pub fn sign_out(request: &Request, (): ()) -> Result<Reply> {
    let cookie = sessions::end(request, request.session()?)?;
    Ok(request
        .see_other(&format!("{}{START}", request.links.root))
        .with_header("Set-Cookie", cookie))
}
