//! A route: a method and a path, the handler that answers them, and what OpenAPI says about them.

use super::content::BodyKind;
use super::lanes::Lane;
use super::parameter::{Parameter, ParameterInfo, ParameterPlace, ParameterSource, Parameters};
use super::sent_forms::PAGE_ID;
use super::shared_parameters::LANG;
use super::{Request, Response, Result};
use crate::limits::Limit;
use actix_web::http::Method;

const FORM_KEY: Parameter<String> =
    Parameter::text("key", "The session's own key, from the page that has the form").required();

const FORM_PAGE: Parameter<String> = Parameter::text(
    PAGE_ID,
    "Which showing of its page the form is from, so that it counts only once",
);

/// The credentials that a route requires of its clients.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Open,
    /// The request must carry a bearer token.
    Token,
    /// The request must be a form from a browser that has signed in.
    Session,
}

/// A boxed handler that parses its own parameters, so that all routes can have the same type. Its
/// second argument is the values of the variables in the route's path.
type ErasedHandler = Box<dyn Fn(&Request, &[String]) -> Result<Response> + Send + Sync>;

/// One entry in the table of routes.
///
/// Its `parameters` are derived from the type of its handler's argument. Builder methods such as
/// [`Self::gives`] add the other details, such as who may use the route and what it answers with.
pub struct Route {
    pub method: Method,
    pub path: &'static str,
    pub summary: &'static str,
    pub parameters: Vec<ParameterInfo>,
    pub access: Access,
    /// Whether only a publisher may use the route. If so, a proposer is refused.
    pub is_for_publishers: bool,
    handler: ErasedHandler,
    /// The media types that the request's body may have.
    pub body: Vec<&'static str>,
    /// The route's own limit on the size of the body. If this is `None`, the limit depends on the
    /// client's role.
    pub body_limit: Option<Limit>,
    /// The responses that the OpenAPI document lists for the route, apart from the general error.
    pub responses: Vec<ResponseInfo>,
    /// A request that has this parameter goes to the route, even if an IRI in the registry has the
    /// same path. For example, `/search?q=loan` is a search even if a term is named `search`.
    pub claimed_by: Option<&'static str>,
    pub is_cached: bool,
    pub shows_editing: bool,
    pub lane: Option<Lane>,
    /// If this names a parameter, only the requests that have it wait in the `lane`.
    pub heavy_parameter: Option<&'static str>,
    pub is_instant: bool,
}

/// What the OpenAPI document says about one status of a route.
pub struct ResponseInfo {
    pub status: u16,
    pub description: &'static str,
    pub contents: Vec<BodyKind>,
}

impl Route {
    pub fn new<P: Parameters + 'static, R: Into<Response> + 'static>(
        method: Method,
        path: &'static str,
        summary: &'static str,
        handler: fn(&Request, P) -> Result<R>,
    ) -> Self {
        Self {
            method,
            path,
            summary,
            parameters: P::describe(),
            access: Access::Open,
            is_for_publishers: false,
            handler: Box::new(move |request, path_values| {
                let parameters = P::read(request, &mut path_values.iter())?;
                handler(request, parameters).map(Into::into)
            }),
            body: Vec::new(),
            body_limit: None,
            responses: Vec::new(),
            claimed_by: None,
            is_cached: false,
            shows_editing: false,
            lane: None,
            heavy_parameter: None,
            is_instant: false,
        }
    }

    pub fn get<P: Parameters + 'static, R: Into<Response> + 'static>(
        path: &'static str,
        summary: &'static str,
        handler: fn(&Request, P) -> Result<R>,
    ) -> Self {
        Self::new(Method::GET, path, summary, handler)
    }

    pub fn post<P: Parameters + 'static, R: Into<Response> + 'static>(
        path: &'static str,
        summary: &'static str,
        handler: fn(&Request, P) -> Result<R>,
    ) -> Self {
        Self::new(Method::POST, path, summary, handler)
    }

    /// Runs the handler, given the values of the path's variables in order.
    pub fn handle(&self, request: &Request, path_values: &[String]) -> Result<Response> {
        (self.handler)(request, path_values)
    }

    pub fn parameters_in(&self, place: ParameterPlace) -> impl Iterator<Item = &ParameterInfo> {
        self.parameters.iter().filter(move |parameter| parameter.place == place)
    }

    pub fn needs(mut self, access: Access) -> Self {
        if access == Access::Session {
            self.parameters.extend(FORM_KEY.describe());
            self.parameters.extend(FORM_PAGE.describe());
        }
        Self { access, ..self }
    }

    pub fn for_publishers(self) -> Self {
        Self { is_for_publishers: true, ..self }
    }

    pub fn body(self, media_types: impl IntoIterator<Item = &'static str>) -> Self {
        Self { body: media_types.into_iter().collect(), ..self }
    }

    pub fn limited_to(self, limit: Limit) -> Self {
        Self { body_limit: Some(limit), ..self }
    }

    /// Says that the parameters come as the fields of a form in the body.
    pub fn form(mut self, media_type: &'static str) -> Self {
        for parameter in self.parameters.iter_mut().filter(|p| p.place == ParameterPlace::Query) {
            parameter.place = ParameterPlace::Form;
        }
        self.body([media_type])
    }

    /// Adds the `lang` parameter, for a route whose answer depends on the reader's language.
    pub fn localised(mut self) -> Self {
        self.parameters.extend(LANG.describe());
        self
    }

    /// Says what the body of a 200 response can be.
    pub fn gives(self, contents: impl Into<Vec<BodyKind>>) -> Self {
        let summary = self.summary;
        self.responds(200, summary, contents)
    }

    pub fn responds(
        mut self,
        status: u16,
        description: &'static str,
        contents: impl Into<Vec<BodyKind>>,
    ) -> Self {
        self.responses.push(ResponseInfo { status, description, contents: contents.into() });
        self
    }

    pub fn claimed_by(self, parameter: &'static str) -> Self {
        Self { claimed_by: Some(parameter), ..self }
    }

    /// Says that the answer depends only on the vocabularies, so it can be cached until a
    /// vocabulary changes.
    pub fn cached(self) -> Self {
        Self { is_cached: true, ..self }
    }

    /// Marks the route's answer as depending on the proposals and the tokens, so that a cached copy
    /// is stale once those change.
    pub fn showing_editing(self) -> Self {
        Self { shows_editing: true, ..self }
    }

    /// Marks the route as one whose handler may hold a whole vocabulary or dataset in memory. Its
    /// requests wait in the queue `lane`, which lets only a few run at once.
    pub fn heavy(self, lane: Lane) -> Self {
        Self { lane: Some(lane), ..self }
    }

    /// Marks the route as [heavy](Self::heavy) only for the requests that have this `parameter`.
    pub fn heavy_with(self, parameter: &'static str, lane: Lane) -> Self {
        Self { heavy_parameter: Some(parameter), ..self.heavy(lane) }
    }

    /// Says that the handler only passes a query on to a worker, so it may run on the event loop.
    pub fn instant(self) -> Self {
        Self { is_instant: true, ..self }
    }
}
