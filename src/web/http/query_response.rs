//! Runs a client's SPARQL query, and answers in the format that the client asks for.

use super::hints::for_program;
use super::parameter::{Parameter, parameters};
use super::shared_parameters::{AT, VIEW};
use super::{Argument, Reply, Request, Result, WebError};
use crate::date::Date;
use crate::model::View;
use crate::registry::query::{Answer, DatedView, QueryJob};
use crate::sparql::{Preview, ResultFormat, ResultFormats};
use crate::workers::WorkerSlot;
use actix_web::http::StatusCode;
use actix_web::{rt, web};
use std::sync::Arc;

/// What a handler returns: a reply, or a query whose answer will be the reply.
pub enum Response {
    Ready(Reply),
    Pending(Box<PendingQuery>),
}

/// A query that a handler returns without running it. The event loop gives the query to a worker,
/// so that no thread is blocked while the query runs.
pub struct PendingQuery {
    job: QueryJob,
    text: String,
    page: ResultsPage,
    /// The headers to add to the reply, or to the error if the query fails.
    headers: Vec<(&'static str, String)>,
}

/// Makes the page that shows a query's outcome to a browser. It is given either the query's error
/// or a preview of its answer.
type ResultsPage =
    Box<dyn FnOnce(&Request, Option<WebError>, Option<Preview>) -> Result<Reply> + Send + Sync>;

impl From<Reply> for Response {
    fn from(reply: Reply) -> Self {
        Self::Ready(reply)
    }
}

impl Response {
    pub fn pending(job: QueryJob, text: String, page: ResultsPage) -> Self {
        Self::Pending(Box::new(PendingQuery { job, text, page, headers: Vec::new() }))
    }

    pub fn with_header(self, name: &'static str, value: impl Into<String>) -> Self {
        match self {
            Self::Ready(reply) => reply.with_header(name, value).into(),
            Self::Pending(mut query) => {
                query.headers.push((name, value.into()));
                Self::Pending(query)
            }
        }
    }

    /// Returns the reply. For a pending query, this runs the query and waits for the start of its
    /// answer.
    pub async fn into_reply(self, request: Arc<Request>) -> Result<Reply> {
        let mut query = match self {
            Self::Ready(reply) => return Ok(reply),
            Self::Pending(query) => query,
        };
        let headers = std::mem::take(&mut query.headers);
        match query.reply(request).await {
            Ok(reply) => Ok(reply.with_headers(headers)),
            Err(mut error) => {
                error.headers.extend(headers);
                Err(error)
            }
        }
    }
}

impl PendingQuery {
    async fn reply(self, request: Arc<Request>) -> Result<Reply> {
        let Self { job, text, page, .. } = self;
        let answer = match ask(&request, job, &text).await {
            Ok(Answer { format, start, rest }) if format != ResultFormat::Preview => {
                let reply = Reply::new(format.media_type(), start).continued_by(rest);
                return Ok(reply.tagged(&request.method));
            }
            Err(error)
                if error.status == StatusCode::INTERNAL_SERVER_ERROR || !wants_page(&request) =>
            {
                return Err(error);
            }
            answer => answer,
        };
        let show = move || match answer.and_then(preview) {
            Ok(preview) => page(&request, None, Some(preview)),
            Err(error) => {
                let status = error.status;
                Ok(page(&request, Some(error), None)?.with_status(status))
            }
        };
        web::block(show).await.map_err(WebError::internal)?
    }
}

fn preview(Answer { mut start, mut rest, .. }: Answer) -> Result<Preview> {
    start.extend(rest.read(usize::MAX)?);
    serde_json::from_slice(&start).map_err(WebError::internal)
}

parameters! {
    /// Which statements of the vocabularies a query reads.
    DatedViewParameters {
        at: Argument<Date> = AT,
        view: Argument<View> = VIEW,
    }
}

impl DatedViewParameters {
    /// Returns the day and the view that a query reads. `in_path` is the day in the route's path,
    /// as in `/sparql/2024-01-01`. If `at` gives a day too, the two must agree.
    pub fn dated_view(&self, in_path: Option<Date>) -> Result<DatedView> {
        let at = match (in_path, self.at.get()?) {
            (Some(a), Some(b)) if a != b => {
                return Err(WebError::bad_request("the path and `at` give different dates"));
            }
            (a, b) => a.or(b),
        };
        Ok(DatedView { at, view: self.view.get()?.unwrap_or(View::History) })
    }
}

pub const RESULT_FORMAT: Parameter<String> = Parameter::text(
    "format",
    "A format's short name, such as json, csv or ttl. One that does not fit the query is ignored.",
);

/// Whether the client is a browser. That is so if its `Accept` header prefers HTML to every format
/// of query results.
pub fn wants_page(request: &Request) -> bool {
    let data = ResultFormat::offers().into_iter().flatten();
    let data_offers = data.map(|format| (Some(format), format.media_type()));
    let chosen = request.accept.choose(data_offers.chain([(None, "text/html")]));
    let prefers_html = matches!(chosen, Some(None));
    prefers_html && !is_java_default(request)
}

/// Whether the `Accept` header is the one that Java's HTTP client sends by default. That client
/// asks for HTML, but is not a browser. Its header is recognised by naming just HTML, GIF and JPEG,
/// or by the invalid entry `*` that older versions of Java send.
fn is_java_default(request: &Request) -> bool {
    let named = request.accept.in_order().filter(|&range| range != "*/*");
    named.eq(["text/html", "image/gif", "image/jpeg"])
        || request.accept.in_order().any(|range| range == "*")
}

/// Gives the query to a worker, and waits for the start of its answer. The wait for a free worker
/// has the same time limit as the query itself.
async fn ask(request: &Request, job: QueryJob, text: &str) -> Result<Answer> {
    let slot = rt::time::timeout(request.server.config.query_timeout, WorkerSlot::take()).await;
    let slot = slot.unwrap_or_else(|_| Err(WorkerSlot::missed("--query-timeout")))?;
    let mut asked = request.server.registry.ask(slot, job, text, &request.control())?;
    Ok(if asked.running.is_answer_buffered().await {
        asked.answer()?
    } else {
        web::block(|| asked.answer()).await.map_err(WebError::internal)??
    })
}

/// Chooses two formats for a query's answer: one for a table or a boolean, and one for a graph. The
/// worker picks between them once it has parsed the query.
///
/// If `format` is unknown, repeated or wrong for the kind of query, `Accept` decides. That is not
/// an error, because some client libraries send such values with every query.
pub fn formats(request: &Request, format: &Argument<String>) -> ResultFormats {
    let name = format.text().ok().flatten().unwrap_or_default();
    let named = ResultFormat::named(name);
    let offers = ResultFormat::offers();
    let is_page = name == "html" || wants_page(request);
    std::array::from_fn(|form| {
        if let Ok(format) = named[form] {
            return Ok(format);
        }
        if is_page {
            return Ok(ResultFormat::Preview);
        }
        let offers = || offers[form].iter().map(|&format| (format, format.media_type()));
        request.accept.choose(offers()).ok_or_else(|| {
            let media_types = offers().map(|(_, media_type)| media_type);
            WebError::not_acceptable(media_types).explain(for_program)
        })
    })
}
