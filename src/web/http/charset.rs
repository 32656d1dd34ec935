//! Reads the character encoding that a client declares in the `charset` of its `Content-Type`
//! header, and decodes bodies with it.

use super::{Result, WebError};
use actix_web::http::StatusCode;
use encoding_rs::{Encoding, UTF_8};
use percent_encoding::percent_decode;

/// Returns the encoding that a `Content-Type` header declares. Fails if that encoding is not
/// supported.
pub fn declared_in(content_type: &str) -> Result<Option<&'static Encoding>> {
    let mut parameters = super::negotiate::split(content_type, ';')
        .skip(1)
        .filter_map(|parameter| parameter.split_once('='));
    let Some((_, label)) = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))
    else {
        return Ok(None);
    };
    let label = label.trim().trim_matches('"');
    // `encoding_rs` follows browsers in reading the label "ascii" as Windows-1252. But a program
    // that declares ASCII and sends other bytes is more likely to be sending UTF-8.
    let encoding = match label.to_ascii_lowercase().as_str() {
        "binary" => return Ok(None),
        "us-ascii" | "ascii" => Some(UTF_8),
        _ => Encoding::for_label_no_replacement(label.as_bytes()),
    };
    let unknown = || {
        WebError::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!("the charset {label:?} is not known; send UTF-8"),
        )
    };
    encoding.map(Some).ok_or_else(unknown)
}

/// Decodes the bytes of a query, an update or a form's field, as UTF-8 unless the client has
/// declared another encoding. UTF-16 is refused, because the SPARQL protocol does not allow it.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>) -> Result<String> {
    let encoding = declared.unwrap_or(UTF_8).output_encoding();
    let wrong_encoding =
        || WebError::bad_request(format!("the body is not in {}", encoding.name()));
    // `output_encoding` gives UTF-8 in place of UTF-16, so this refuses a body declared as UTF-16.
    if declared.is_some_and(|declared| declared != encoding) {
        return Err(wrong_encoding());
    }
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .ok_or_else(wrong_encoding)?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Decodes the fields of a URL-encoded form. An escape such as `%E9` stands for a byte in the
/// declared encoding.
pub fn form_fields(
    body: &[u8],
    declared: Option<&'static Encoding>,
) -> Result<Vec<(String, String)>> {
    let text = |escaped: &[u8]| {
        let spaced: Vec<u8> =
            escaped.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
        decode(&percent_decode(&spaced).collect::<Vec<u8>>(), declared)
    };
    let field = |field: &[u8]| {
        let mut parts = field.splitn(2, |&byte| byte == b'=');
        let name = text(parts.next().unwrap_or_default())?;
        let value = text(parts.next().unwrap_or_default())?;
        Ok((name, value))
    };
    body.split(|&byte| byte == b'&').filter(|field| !field.is_empty()).map(field).collect()
}
