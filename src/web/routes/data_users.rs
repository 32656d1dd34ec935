//! The routes for people whose data uses a vocabulary's terms.

use crate::registry::export::replacements::ReplacementsFormat;
use crate::web::api::export;
use crate::web::http::content::media_type;
use crate::web::http::route::Route;

pub fn all() -> Vec<Route> {
    vec![
        Route::get(
            "/vocabularies/{vocabulary}/replacements",
            "The deprecated terms, each with what takes its place",
            export::replacements,
        )
        .gives(ReplacementsFormat::ALL.map(|format| media_type(format.media_type())))
        .cached()
        .heavy(),
    ]
}
