//! The pages' style, scripts and icon, which are compiled into the program.

use crate::web::http::parameter::{InPath, Parameter, parameters};
use crate::web::http::{Reply, Request, Result, WebError};

/// Each file's name, media type and text.
pub const ASSETS: [(&str, &str, &str); 14] = [
    ("style.css", "text/css", include_str!("../../../static/style.css")),
    ("site.js", "text/javascript", include_str!("../../../static/site.js")),
    ("language.js", "text/javascript", include_str!("../../../static/language.js")),
    ("words.js", "text/javascript", include_str!("../../../static/words.js")),
    ("search.js", "text/javascript", include_str!("../../../static/search.js")),
    ("tree.js", "text/javascript", include_str!("../../../static/tree.js")),
    ("spelling.js", "text/javascript", include_str!("../../../static/spelling.js")),
    ("console.js", "text/javascript", include_str!("../../../static/console.js")),
    ("completion.js", "text/javascript", include_str!("../../../static/completion.js")),
    ("forms.js", "text/javascript", include_str!("../../../static/forms.js")),
    ("typing.js", "text/javascript", include_str!("../../../static/typing.js")),
    ("unsaved.js", "text/javascript", include_str!("../../../static/unsaved.js")),
    ("preview.js", "text/javascript", include_str!("../../../static/preview.js")),
    ("icon.svg", "image/svg+xml", include_str!("../../../static/icon.svg")),
];

const FILE: InPath<String> = Parameter::text("file", "The file's name").in_path();

parameters! {
    AssetParameters {
        file: String = FILE,
    }
}

pub fn file(request: &Request, AssetParameters { file }: AssetParameters) -> Result<Reply> {
    if let Some(&(_, media_type, text)) = ASSETS.iter().find(|(name, ..)| *name == file) {
        return Ok(Reply::new(media_type, text));
    }
    let languages = request.server.config.theme.catalogue.all();
    if let Some(messages) = languages.iter().find(|messages| messages.file_for_scripts() == file) {
        return Ok(Reply::new("application/json", messages.for_scripts()));
    }
    match request.server.config.theme.assets().find(|asset| asset.name == file) {
        Some(asset) => Ok(Reply::new(asset.media_type, &*asset.bytes)),
        None => Err(WebError::not_found(format!("the registry has no file {file:?}"))),
    }
}
