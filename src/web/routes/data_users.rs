//! The routes for people whose data uses a vocabulary's terms.

use crate::limits::CHECKED_BYTES;
use crate::registry::export::replacements::ReplacementsFormat;
use crate::registry::migrate::CheckedUpload;
use crate::registry::reconcile::messages::{Named, Results};
use crate::web::api::export;
use crate::web::api::reconcile::{self, PropertyProposal, ServiceAnswer};
use crate::web::http::content::{json, media_type, page};
use crate::web::http::lanes::Lane;
use crate::web::http::parameter::Parameters;
use crate::web::http::request::FORM;
use crate::web::http::route::Route;
use crate::web::http::{Reply, Request, Result};
use crate::web::pages::{data_check, preview};

pub fn all() -> Vec<Route> {
    let mut routes = vec![
        Route::get(
            "/vocabularies/{vocabulary}/replacements",
            "The deprecated terms, each with what takes its place",
            export::replacements,
        )
        .gives(ReplacementsFormat::ALL.map(|format| media_type(format.media_type())))
        .cached()
        .heavy(Lane::Downloads),
        Route::get("/migrate", "The page \"Check your data\"", data_check::form).gives([page()]),
        Route::post(
            "/migrate",
            "Reports on the terms in a file, and gives the mended file",
            data_check::check,
        )
        .form("multipart/form-data")
        .limited_to(CHECKED_BYTES)
        .heavy(Lane::Analyses)
        .gives([json::<CheckedUpload>(), page()]),
    ];
    routes.extend(service("/reconcile", reconcile::service));
    routes
        .extend(service("/vocabularies/{vocabulary}/reconcile", reconcile::service_of_vocabulary));
    routes.extend([
        suggestions("/reconcile/{day}/suggest/{kind}", reconcile::suggest),
        suggestions(
            "/vocabularies/{vocabulary}/reconcile/{day}/suggest/{kind}",
            reconcile::suggest_in_vocabulary,
        ),
        Route::get(
            "/reconcile/properties",
            "The properties with which a column can be extended",
            reconcile::propose_properties,
        )
        .gives([json::<PropertyProposal>()]),
        Route::get("/reconcile/preview", "A small page about a term, for a frame", preview::show)
            .gives([page()])
            .localised()
            .heavy(Lane::Downloads),
    ]);
    routes
}

type Handler<P> = fn(&Request, P) -> Result<Reply>;

fn service<P: Parameters + 'static>(path: &'static str, handler: Handler<P>) -> [Route; 2] {
    let summary = "The Reconciliation Service API: its manifest, queries and data extension";
    [Route::get(path, summary, handler), Route::post(path, summary, handler).form(FORM)]
        .map(|route| route.gives([json::<ServiceAnswer>()]).localised().heavy(Lane::Analyses))
}

fn suggestions<P: Parameters + 'static>(path: &'static str, handler: Handler<P>) -> Route {
    Route::get(path, "Completes the name of a term, a type or a property", handler)
        .gives([json::<Results<Named>>()])
        .localised()
        .heavy(Lane::Downloads)
}
