//! The routes for signing in, proposing and publishing.

use crate::registry::publish::ReportJson;
use crate::web::api::proposals::{self as api, ProposalJson, ProposalsJson};
use crate::web::api::upload;
use crate::web::http::content::{json, media_type, page};
use crate::web::http::lanes::Lane;
use crate::web::http::proxy::SIGN_IN;
use crate::web::http::request::FORM;
use crate::web::http::route::{Access, Route};
use crate::web::pages::{
    feed, next_release, outgoing_links, people, proposal_upload, proposals, publishing,
    restructuring, settings, sign_in, take_back, term_form, translating,
};
use actix_web::http::Method;

const WITH_FILE: &str = "multipart/form-data";
const PROPOSALS: &str = "/vocabularies/{vocabulary}/proposals";
const PROPOSAL: &str = "/vocabularies/{vocabulary}/proposals/{proposal}";

pub fn all() -> Vec<Route> {
    [
        signing_in(),
        people(),
        publishing(),
        proposals_for_programs(),
        proposal_pages(),
        forms(),
        taking_back(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn publishing() -> Vec<Route> {
    let report = json::<ReportJson>;
    vec![
        Route::post(
            "/vocabularies/{vocabulary}/releases",
            "Publish the file in the body, a draft, or accepted proposals",
            upload::release,
        )
        .needs(Access::Token)
        .for_publishers()
        .body(["*/*"])
        .responds(200, "Nothing was stored, as this was a dry run or no change", [report()])
        .responds(201, "The release is published", [report()])
        .responds(
            409,
            "The release conflicts with the history",
            [report(), media_type("text/plain")],
        )
        .responds(422, "The release is refused, and the findings say why", [report()]),
        Route::get("/publish", "The form for publishing", publishing::form).gives([page()]),
        Route::get("/publish/new", "The form for a new vocabulary", publishing::form_for_new)
            .gives([page()]),
        Route::post(
            "/publish/columns",
            "Show the columns of a new vocabulary's sheet",
            publishing::columns,
        )
        .needs(Access::Session)
        .for_publishers()
        .form(WITH_FILE)
        .gives([page()]),
        Route::post("/publish/preview", "Show what an uploaded file would do", publishing::preview)
            .needs(Access::Session)
            .for_publishers()
            .form(WITH_FILE)
            .gives([page()]),
        Route::post("/publish/confirm", "Publish the previewed file", publishing::confirm)
            .needs(Access::Session)
            .for_publishers()
            .form(FORM)
            .responds(303, "Location is the new release", []),
    ]
}

fn signing_in() -> Vec<Route> {
    vec![
        Route::post(SIGN_IN, "Sign a browser in", sign_in::with_token)
            .form(FORM)
            .responds(200, "The browser is signed in, and can send its form again", [page()])
            .responds(303, "The browser is signed in", []),
        Route::get(SIGN_IN, "Sign in the user whom a trusted proxy names", sign_in::through_proxy)
            .gives([page()])
            .responds(303, "The browser is signed in", []),
        Route::get(
            "/publish/link",
            "Sign in with the link that `serve --edit` prints",
            sign_in::with_link,
        )
        .responds(303, "The browser is signed in", []),
        Route::post(sign_in::SIGN_OUT, "Sign a browser out", sign_in::sign_out)
            .needs(Access::Session)
            .form(FORM)
            .responds(303, "The browser is signed out", []),
    ]
}

fn people() -> Vec<Route> {
    vec![
        Route::get("/publish/people", "The grants and the tokens", people::show).gives([page()]),
        form(Route::post(
            "/publish/grants",
            "Grant or revoke a user's rights",
            people::change_grant,
        ))
        .for_publishers(),
        form(Route::post("/publish/tokens", "Make or revoke a token", people::change_token))
            .for_publishers()
            .responds(201, "The page shows the new token", [page()]),
    ]
}

fn proposals_for_programs() -> Vec<Route> {
    let write = |route: Route| {
        route.needs(Access::Token).heavy(Lane::Editing).responds(
            409,
            "The proposal's state, revision or content forbids this",
            [media_type("text/plain")],
        )
    };
    let edit = |route: Route| {
        write(route).responds(200, "The proposal as it now is", [json::<ProposalJson>()])
    };
    vec![
        write(Route::post(
            PROPOSALS,
            "Propose the file in the body, a draft, or nothing yet",
            api::create,
        ))
        .body(["*/*"])
        .responds(201, "The new proposal", [json::<ProposalJson>()]),
        edit(Route::new(
            Method::PATCH,
            PROPOSAL,
            "Add a file or a draft to a proposal, or change its details",
            api::edit,
        ))
        .body(["*/*"]),
        edit(Route::post(
            "/vocabularies/{vocabulary}/proposals/{proposal}/decisions",
            "Submit, accept, return, reject or withdraw a proposal",
            api::decide,
        )),
        edit(Route::post(
            "/vocabularies/{vocabulary}/proposals/{proposal}/resolutions",
            "Settle a conflict, or take a change out of a proposal",
            api::resolve,
        )),
        write(Route::new(Method::DELETE, PROPOSAL, "Delete a proposal", api::delete)).responds(
            204,
            "The proposal is deleted",
            [],
        ),
    ]
}

/// Marks a route as the target of a form that a signed-in browser posts. Its answer is a redirect
/// to the next page.
fn form(route: Route) -> Route {
    route.needs(Access::Session).form(FORM).heavy(Lane::Editing).responds(
        303,
        "Location is the next page",
        [],
    )
}

fn proposal_pages() -> Vec<Route> {
    const RELEASE: &str = "/publish/{vocabulary}/release";
    vec![
        Route::get(PROPOSALS, "The proposals", proposals::index)
            .gives([page(), json::<ProposalsJson>()]),
        Route::get(
            PROPOSAL,
            "A proposal, with its differences, conflicts and findings",
            proposals::one,
        )
        .gives([page(), json::<ProposalJson>()])
        .heavy(Lane::Editing),
        // This must follow the route of one proposal, whose path fits too.
        Route::get(
            "/vocabularies/{vocabulary}/proposals/feed",
            "The events of proposals and releases, as an Atom feed",
            feed::events,
        )
        .gives([media_type("application/atom+xml")]),
        Route::get(
            "/publish/{vocabulary}/proposals/{proposal}/sign-in",
            "Sign in, and go on to a proposal",
            proposals::after_signing_in,
        )
        .gives([page()])
        .responds(303, "Location is the proposal", []),
        form(Route::post(
            "/publish/{vocabulary}/proposals/{proposal}/decisions",
            "Decide about a proposal",
            proposals::decide,
        )),
        form(Route::post(
            "/publish/{vocabulary}/proposals/{proposal}/resolutions",
            "Settle a conflict, or undo a change",
            proposals::resolve,
        )),
        form(Route::post(
            "/publish/{vocabulary}/proposals/{proposal}/details",
            "Change a proposal's details",
            proposals::describe,
        )),
        form(Route::post(
            "/publish/{vocabulary}/proposals/{proposal}/deletion",
            "Delete a proposal",
            proposals::delete,
        )),
        Route::get(RELEASE, "What the accepted proposals would publish", next_release::show)
            .gives([page()])
            .heavy(Lane::Editing),
        form(Route::post(RELEASE, "Publish proposals", next_release::publish)).for_publishers(),
    ]
}

fn forms() -> Vec<Route> {
    const TERM: &str = "/publish/{vocabulary}/terms/{term}";
    const SPLIT: &str = "/publish/{vocabulary}/terms/{term}/split";
    const MERGE: &str = "/publish/{vocabulary}/terms/{term}/merge";
    const NEW_TERM: &str = "/publish/{vocabulary}/new-term";
    const TRANSLATE: &str = "/publish/{vocabulary}/translate";
    const LINKS: &str = "/publish/{vocabulary}/links";
    const UPLOAD: &str = "/publish/{vocabulary}/upload";
    const SETTINGS: &str = "/publish/{vocabulary}/settings";
    vec![
        Route::get(TERM, "A term's form", term_form::of_term).gives([page()]).heavy(Lane::Editing),
        form(Route::post(TERM, "Save a term's form in a proposal", term_form::edit))
            .gives([page()]),
        Route::get(SPLIT, "The form that splits a term", restructuring::form_for_split)
            .gives([page()])
            .heavy(Lane::Editing),
        form(Route::post(SPLIT, "Split a term in a proposal", restructuring::split))
            .gives([page()]),
        Route::get(
            MERGE,
            "The form that merges a term into another",
            restructuring::form_for_merge,
        )
        .gives([page()])
        .heavy(Lane::Editing),
        form(Route::post(MERGE, "Merge a term in a proposal", restructuring::merge))
            .gives([page()]),
        Route::get(
            "/publish/{vocabulary}/name",
            "What speaks against a new term's name",
            term_form::check_name,
        )
        .gives([media_type("text/plain")])
        .heavy(Lane::Editing),
        Route::get(NEW_TERM, "The form for a new term", term_form::of_new_term)
            .gives([page()])
            .heavy(Lane::Editing),
        form(Route::post(NEW_TERM, "Add a term to a proposal", term_form::add)).gives([page()]),
        Route::get(TRANSLATE, "The form for translating", translating::form)
            .gives([page()])
            .heavy(Lane::Editing),
        form(Route::post(TRANSLATE, "Save translations in a proposal", translating::save))
            .gives([page()]),
        Route::get(
            LINKS,
            "The links that have a clear replacement",
            outgoing_links::form_for_replacements,
        )
        .gives([page()])
        .heavy(Lane::Analyses),
        form(Route::post(
            LINKS,
            "Propose the clear replacements",
            outgoing_links::propose_replacements,
        ))
        .gives([page()]),
        Route::get(UPLOAD, "The form for proposing a file", proposal_upload::form).gives([page()]),
        form(Route::post(UPLOAD, "Add a file to a proposal", proposal_upload::add))
            .body([WITH_FILE])
            .gives([page()]),
        Route::get(SETTINGS, "A vocabulary's settings", settings::form).gives([page()]),
        form(Route::post(SETTINGS, "Save the settings for the next release", settings::save))
            .for_publishers(),
        Route::get("/publish/{vocabulary}/find", "Find the form of a term", term_form::find)
            .gives([page()])
            .responds(303, "Location is the form", [])
            .heavy(Lane::Editing),
    ]
}

fn taking_back() -> Vec<Route> {
    vec![
        Route::get(
            "/publish/{vocabulary}/releases/{date}/take-back",
            "The ways to take a release back",
            take_back::show,
        )
        .gives([page()])
        .heavy(Lane::Editing),
        form(Route::post(
            "/publish/{vocabulary}/releases/{date}/withdrawal",
            "Withdraw the newest release",
            take_back::withdraw,
        ))
        .for_publishers(),
        form(Route::post(
            "/publish/{vocabulary}/releases/{date}/reversal",
            "Propose to undo a release",
            take_back::propose_reversal,
        )),
    ]
}
