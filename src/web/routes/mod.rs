//! The table of routes. Requests are dispatched by it, and `/openapi.json` is made from it.

mod data_users;
mod editing;

use super::api::datasets::{graph_store, read, write};
use super::api::{assets, export, health, memento, openapi, resolve, sparql};
use super::http::content::{changes, json, media_type, page, patches, query_results, rdf};
use super::http::lanes::Lane;
use super::http::parameter::Parameters;
use super::http::request::FORM;
use super::http::route::{Access, Route};
use super::http::{Request, Response, Result};
use super::pages::{
    checks, comparison, drafts, feed, home, long_lists, other_subjects, outgoing_links, queries,
    reference, releases, search, term_changes, terms, translations, vocabularies,
};
use crate::change::ChangeFormat;
use crate::change::log::PATCH_FORMATS;
use crate::check::CheckJson;
use crate::rdf::Syntax;
use crate::registry::browse::translations::Coverage;
use crate::registry::export::ExportFormat;
use crate::registry::links::LinksReport;
use crate::sheet::translations::TranslationFormat;

use crate::sheet::SheetFormat;
use actix_web::http::Method;
use std::sync::LazyLock;

pub static ROUTES: LazyLock<Vec<Route>> = LazyLock::new(|| {
    let groups = [
        browsing(),
        history(),
        memento(),
        querying(),
        data_users::all(),
        datasets(),
        editing::all(),
        server(),
    ];
    groups.into_iter().flatten().collect()
});

fn browsing() -> Vec<Route> {
    vec![
        Route::get("/", "The vocabularies", home::home).gives([page()]).localised().cached(),
        Route::get("/vocabularies", "The vocabularies", home::home)
            .gives([page()])
            .localised()
            .cached(),
        Route::get("/vocabularies/{vocabulary}", "The term list", vocabularies::list)
            .showing_editing()
            .gives([page(), rdf()])
            .localised()
            .cached()
            .heavy(Lane::Pages)
            .claimed_by("q"),
        Route::get(
            "/vocabularies/{vocabulary}/export",
            "The vocabulary as RDF or as a spreadsheet",
            export::vocabulary,
        )
        .gives([
            rdf(),
            media_type("text/csv"),
            media_type(ExportFormat::Sheet(SheetFormat::Xlsx).media_type()),
            media_type(ExportFormat::Sssom.media_type()),
        ])
        .cached()
        .heavy(Lane::Downloads),
        Route::get(
            "/vocabularies/{vocabulary}/terms/{term}",
            "A term with its versions",
            terms::term,
        )
        .showing_editing()
        .gives([page(), rdf()])
        .localised()
        .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/tree",
            "The terms at the top of the hierarchy, or under one term",
            long_lists::tree,
        )
        .gives([page()])
        .localised()
        .cached()
        .heavy(Lane::Pages),
        Route::get(
            "/vocabularies/{vocabulary}/terms/{term}/referrers",
            "What points at a term in one way",
            long_lists::referrers,
        )
        .gives([page()])
        .localised()
        .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/reference",
            "Every term on one page",
            reference::all_terms,
        )
        .gives([page()])
        .localised()
        .cached()
        .heavy(Lane::Downloads),
        Route::get(
            "/vocabularies/{vocabulary}/about",
            "Something else that a group describes, such as a document",
            other_subjects::subject,
        )
        .gives([page(), rdf()])
        .localised()
        .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/links",
            "What has become of the terms that the vocabulary links to",
            outgoing_links::report,
        )
        .showing_editing()
        .gives([page(), json::<LinksReport>()])
        .localised()
        .cached()
        .heavy(Lane::Analyses),
        Route::get(
            "/vocabularies/{vocabulary}/translations",
            "How far the vocabulary is translated, or a translator's sheet",
            translations::coverage,
        )
        .showing_editing()
        .gives([
            page(),
            json::<Coverage>(),
            media_type("text/csv"),
            media_type(ExportFormat::Sheet(SheetFormat::Xlsx).media_type()),
            media_type(TranslationFormat::Babelon.media_type()),
        ])
        .localised()
        .cached()
        .heavy(Lane::Analyses),
        Route::get("/resolve", "Redirect from an IRI to its document", resolve::by_parameter)
            .responds(303, "Location is the IRI's document", [])
            .localised()
            .claimed_by("iri"),
        Route::get("/search", "Find terms", search::terms)
            .gives([page(), json::<search::SearchJson>()])
            .localised()
            .cached()
            .heavy_with("at", Lane::Downloads)
            .claimed_by("q"),
    ]
}

fn history() -> Vec<Route> {
    vec![
        Route::get(
            "/vocabularies/{vocabulary}/changes",
            "What changed between two dates",
            comparison::changes,
        )
        .gives([page(), rdf(), changes()])
        .localised()
        .cached()
        .heavy(Lane::Downloads),
        Route::get(
            "/vocabularies/{vocabulary}/checks",
            "The rules' findings on the history",
            checks::findings,
        )
        .gives([page(), json::<CheckJson>()])
        .localised()
        .heavy(Lane::Analyses),
        Route::get(
            "/vocabularies/{vocabulary}/feed",
            "The releases, as an Atom feed",
            feed::releases,
        )
        .gives([media_type("application/atom+xml")])
        .cached(),
        Route::get("/vocabularies/{vocabulary}/releases", "The releases", releases::index)
            .gives([page(), json::<releases::ReleasesJson>()])
            .localised()
            .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/releases/{date}",
            "A list version",
            releases::release,
        )
        .showing_editing()
        .gives([page(), rdf()])
        .localised()
        .cached()
        .heavy(Lane::Pages),
        Route::get(
            "/vocabularies/{vocabulary}/releases/{date}/changes/{hash}",
            "A ChangeSet",
            releases::change_set,
        )
        .gives([page(), rdf()])
        .localised()
        .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/terms/{term}/changes",
            "What changed in a term between two dates",
            term_changes::changes,
        )
        .gives([page()])
        .localised()
        .cached(),
        Route::get(
            "/vocabularies/{vocabulary}/terms/{term}/versions/{date}",
            "A term version",
            terms::version,
        )
        .gives([page(), rdf()])
        .localised()
        .cached(),
    ]
}

fn memento() -> Vec<Route> {
    let gate = |route: Route| route.responds(302, "Location is the memento for that time", []);
    let map = |route: Route| route.gives([media_type("application/link-format")]);
    vec![
        gate(Route::get(
            "/vocabularies/{vocabulary}/timegate",
            "The list's Memento TimeGate",
            memento::list_gate,
        )),
        map(Route::get(
            "/vocabularies/{vocabulary}/timemap",
            "The list's Memento TimeMap",
            memento::list_map,
        )),
        gate(Route::get(
            "/vocabularies/{vocabulary}/terms/{term}/timegate",
            "A term's Memento TimeGate",
            memento::term_gate,
        )),
        map(Route::get(
            "/vocabularies/{vocabulary}/terms/{term}/timemap",
            "A term's Memento TimeMap",
            memento::term_map,
        )),
    ]
}

fn querying() -> Vec<Route> {
    let mut routes = vec![
        Route::get("/queries", "The catalogue of queries", queries::index)
            .gives([page(), json::<queries::CatalogueJson>()]),
        Route::get(
            "/queries/{name}",
            "A catalogue query's answer, given its own parameters too",
            queries::run,
        )
        .gives([page(), query_results()]),
    ];
    routes.extend(endpoint("/sparql", "SPARQL", sparql::endpoint).map(Route::instant));
    routes.extend(
        endpoint("/sparql/{date}", "SPARQL on a past day", sparql::past_endpoint)
            .map(Route::instant),
    );
    routes.extend(endpoint("/datasets/{dataset}/query", "SPARQL on a dataset", read::query));
    routes.extend(endpoint("/query", "SPARQL on the history of all datasets", read::underlying));
    routes
}

/// The two routes of a SPARQL endpoint, for GET and for POST.
fn endpoint<P: Parameters + 'static>(
    path: &'static str,
    summary: &'static str,
    handler: fn(&Request, P) -> Result<Response>,
) -> [Route; 2] {
    let get = Route::get(path, summary, handler).claimed_by("query");
    let post = Route::post(path, summary, handler).body(["application/sparql-query", FORM]);
    [get, post].map(|route| route.gives([page(), query_results()]))
}

fn datasets() -> Vec<Route> {
    const DATA: &str = "/datasets/{dataset}/data";
    let edit = |route: Route| {
        route
            .needs(Access::Token)
            .responds(204, "The dataset is as the request asked", [])
            .responds(
                409,
                "The write conflicts with the dataset's history",
                [media_type("text/plain")],
            )
    };
    let graph_edit = |route: Route| {
        edit(route).body(Syntax::ALL.map(Syntax::media_type)).responds(201, "The graph is new", [])
    };
    let plain_rdf = || [rdf(), media_type("text/plain")];
    vec![
        Route::get(
            "/vocabularies/{vocabulary}/drafts",
            "The drafts of the next release",
            drafts::index,
        )
        .gives([page(), json::<drafts::DraftsJson>()]),
        Route::get("/datasets", "The datasets", read::index)
            .gives([page(), rdf()])
            .heavy(Lane::Downloads),
        Route::post("/datasets", "Make an empty dataset, or a copy of a version", write::create)
            .needs(Access::Token)
            .responds(201, "The new dataset's IRI", [media_type("text/plain")]),
        Route::get("/datasets/{dataset}", "A dataset's history", read::history)
            .gives([page(), rdf()])
            .heavy(Lane::Downloads),
        edit(Route::new(
            Method::PATCH,
            "/datasets/{dataset}",
            "Apply RDF Patch or TurtlePatch",
            write::patch,
        ))
        .body(PATCH_FORMATS.map(ChangeFormat::media_type)),
        Route::new(
            Method::DELETE,
            "/datasets/{dataset}",
            "Delete a dataset or a draft",
            write::delete,
        )
        .needs(Access::Token)
        .responds(204, "The dataset is deleted", []),
        Route::get("/datasets/{dataset}/patches", "The patches after a version", read::patches)
            .gives([patches(), media_type("text/plain")])
            .heavy(Lane::Downloads),
        Route::get(
            "/datasets/{dataset}/update",
            "The update endpoint's Service Description",
            write::describe_update,
        )
        .gives([rdf()]),
        edit(Route::post("/datasets/{dataset}/update", "SPARQL Update", write::update))
            .body(["application/sparql-update", FORM]),
        Route::get(DATA, "A graph, or all of them", graph_store::get)
            .gives(plain_rdf())
            .heavy(Lane::Downloads),
        graph_edit(Route::new(
            Method::PUT,
            DATA,
            "Replace a graph, or all of them",
            graph_store::put,
        )),
        graph_edit(Route::post(DATA, "Add to a graph, or copy a revision", graph_store::post)),
        edit(Route::new(Method::DELETE, DATA, "Delete a graph", graph_store::delete)),
        Route::get("/versions/{version}", "A dataset version, or its patch", read::version)
            .gives([page(), rdf(), patches()])
            .heavy(Lane::Downloads),
        Route::get("/revisions/{revision}", "A revision's triples, or its patch", read::revision)
            .gives([rdf(), patches(), media_type("text/plain")])
            .heavy(Lane::Downloads),
        Route::get("/assertions/{revision}", "What a revision added", read::assertions)
            .gives(plain_rdf())
            .heavy(Lane::Downloads),
        Route::get("/retractions/{revision}", "What a revision removed", read::retractions)
            .gives(plain_rdf())
            .heavy(Lane::Downloads),
    ]
}

fn server() -> Vec<Route> {
    vec![
        Route::get("/health", "Whether the registry can be read", health::check)
            .gives([json::<health::HealthJson>()]),
        Route::get("/openapi.json", "This description", |request, ()| {
            Ok(openapi::document(request, &ROUTES))
        })
        .gives([media_type("application/json")]),
        Route::get("/static/{file}", "The pages' style, scripts and icon", assets::file)
            .gives(
                ["text/css", "text/javascript", "image/svg+xml", "application/json"]
                    .map(media_type),
            )
            .cached(),
    ]
}

#[cfg(test)]
mod tests {
    use super::ROUTES;
    use crate::web::http::parameter::ParameterPlace;

    #[test]
    fn each_handler_takes_the_variables_of_its_path_in_order() {
        for route in ROUTES.iter() {
            let segments = route.path.split('/');
            let variables = segments.filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
            let taken = route.parameters_in(ParameterPlace::Path).map(|parameter| parameter.name);
            assert_eq!(Vec::from_iter(taken), Vec::from_iter(variables), "{}", route.path);
        }
    }
}
