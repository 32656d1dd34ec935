//! The links to the previous and the next page of something long.

use crate::web::http::links::Links;
use crate::web::http::{Result, WebError};
use crate::web::messages::Messages;
use askama::Template;

#[derive(Template)]
#[template(path = "pager.html")]
pub struct Pager {
    messages: Messages,
    page: usize,
    pages: usize,
    previous: Option<String>,
    next: Option<String>,
}

impl askama::filters::HtmlSafe for Pager {}

impl Pager {
    /// Makes the pager of one `page`, counted from 1. Fails if there are not that many `pages`.
    pub fn of(
        links: &Links,
        page: usize,
        pages: usize,
        link: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let pages = pages.max(1);
        if page > pages {
            return Err(WebError::bad_request(format!("`page`: give a number from 1 to {pages}")));
        }
        Ok(Self {
            messages: links.messages.clone(),
            page,
            pages,
            previous: (page > 1).then(|| link(page - 1)),
            next: (page < pages).then(|| link(page + 1)),
        })
    }
}
