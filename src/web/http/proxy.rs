//! Reading who a user is from the headers of a proxy that has signed them in.

use super::{Result, WebError};
use crate::registry::admin::users::{User, WithoutGrant};
use actix_web::http::header::{HeaderMap, HeaderName};
use std::net::IpAddr;

/// The only address at which the proxy's headers are read.
pub const SIGN_IN: &str = "/publish/sign-in";

/// What Apache puts into a header in place of a variable that is not set.
const UNSET_IN_APACHE: &str = "(null)";

/// A proxy that signs users in, and the headers in which it names them.
pub struct SignInProxy {
    pub addresses: Vec<IpAddr>,
    pub user_header: HeaderName,
    pub name_header: Option<HeaderName>,
    pub without_grant: WithoutGrant,
}

impl SignInProxy {
    pub fn is_at(&self, peer: IpAddr) -> bool {
        self.addresses.iter().any(|address| address.to_canonical() == peer.to_canonical())
    }

    /// Returns the user whom the `headers` of a request from the proxy name, if they name one.
    pub(super) fn user_in(&self, headers: &HeaderMap) -> Result<Option<User>> {
        let Some(id) = only_value(headers, &self.user_header)? else { return Ok(None) };
        let name = match &self.name_header {
            Some(header) => only_value(headers, header)?,
            None => None,
        };
        Ok(Some(User::new(&id, &name.unwrap_or_default())?))
    }
}

/// Returns a header's text, unless it is missing or empty. Fails if the header is repeated, because a
/// proxy may have added its own to one that the client sent.
fn only_value(headers: &HeaderMap, name: &HeaderName) -> Result<Option<String>> {
    let mut values = headers.get_all(name);
    let Some(bytes) = values.next().map(|value| value.as_bytes()) else { return Ok(None) };
    if values.next().is_some() {
        return Err(WebError::bad_request(format!("the header {name} is given more than once")));
    }
    // Some proxies write headers in UTF-8, and others in ISO 8859-1.
    let text = match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::mem::decode_latin1(bytes),
    };
    let text = text.trim();
    Ok((!text.is_empty() && text != UNSET_IN_APACHE).then(|| text.to_owned()))
}
