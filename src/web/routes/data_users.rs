//! The routes for people whose data uses a vocabulary's terms.

use crate::limits::CHECKED_BYTES;
use crate::registry::export::replacements::ReplacementsFormat;
use crate::registry::migrate::CheckedUpload;
use crate::web::api::export;
use crate::web::http::content::{json, media_type, page};
use crate::web::http::route::Route;
use crate::web::pages::data_check;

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
        Route::get("/migrate", "The page \"Check your data\"", data_check::form).gives([page()]),
        Route::post(
            "/migrate",
            "Reports on the terms in a file, and gives the mended file",
            data_check::check,
        )
        .form("multipart/form-data")
        .limited_to(CHECKED_BYTES)
        .gives([json::<CheckedUpload>(), page()]),
    ]
}
