//! The value that one request gives for a parameter.

use super::{Result, WebError};

/// What a request gives for one parameter, not yet parsed.
///
/// The text is parsed only when the handler asks for the value. So a handler can report a missing
/// vocabulary before a malformed date, and a malformed parameter that only the HTML page uses does
/// not fail a request for RDF.
pub struct Argument<T> {
    pub(super) name: &'static str,
    pub(super) values: Vec<String>,
    pub(super) parse: fn(&str) -> std::result::Result<T, String>,
}

impl<T> Argument<T> {
    /// Returns the parsed value, or `None` if it is absent. Fails if it is malformed or given
    /// twice.
    pub fn get(&self) -> Result<Option<T>> {
        self.get_with(self.parse)
    }

    /// Like [`Self::get`], but also fails if the value is absent.
    pub fn required(&self) -> Result<T> {
        self.get()?.ok_or_else(|| WebError::bad_request(format!("`{}` is missing", self.name)))
    }

    /// Like [`Self::get`], but parses with the given function. Use this where only the handler
    /// knows which values are valid.
    pub fn get_with<U>(
        &self,
        parse: impl Fn(&str) -> std::result::Result<U, String>,
    ) -> Result<Option<U>> {
        self.text()?.map(parse).transpose().map_err(|cause| self.malformed(cause))
    }

    /// Returns the value as text. A browser sends a form's empty fields too, so an empty value
    /// counts as absent.
    pub fn text(&self) -> Result<Option<&str>> {
        let mut values = self.values.iter().filter(|value| !value.is_empty());
        match (values.next(), values.next()) {
            (first, None) => Ok(first.map(String::as_str)),
            _ => Err(WebError::bad_request(format!("`{}` is given more than once", self.name))),
        }
    }

    /// Like [`Self::get`], but an empty value is parsed and does not count as absent.
    ///
    /// For example, `?graph=` probably comes from a script whose variable was not set. It should be
    /// an error, and not a write to all the graphs.
    pub fn get_even_if_empty(&self) -> Result<Option<T>> {
        let text = self.text()?.or(self.values.first().map(String::as_str));
        text.map(self.parse).transpose().map_err(|cause| self.malformed(cause))
    }

    /// Every value that is not empty, for a parameter that may be repeated.
    pub fn get_all(&self) -> Result<Vec<T>> {
        let values = self.values.iter().filter(|value| !value.is_empty());
        values.map(|value| (self.parse)(value).map_err(|cause| self.malformed(cause))).collect()
    }

    /// Adds this parameter's values from the fields of a form that the handler has parsed itself.
    /// This is needed on routes that require a token, because the server does not parse a
    /// URL-encoded body for those routes.
    pub fn add_fields(&mut self, fields: &[(String, String)]) {
        let own = fields.iter().filter(|(name, _)| name == self.name);
        self.values.extend(own.map(|(_, value)| value.clone()));
    }

    /// The first value as it was typed, to show again in a form.
    pub fn as_entered(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    /// Every value as it was typed, the empty ones too.
    pub fn all_as_entered(&self) -> &[String] {
        &self.values
    }

    fn malformed(&self, cause: String) -> WebError {
        WebError::bad_request(format!("`{}`: {cause}", self.name))
    }
}

impl Argument<bool> {
    /// Returns whether the flag is on, or `None` if it is absent. If the flag is given several
    /// times, the last value counts.
    pub fn flag(&self) -> Result<Option<bool>> {
        let parsed = self.values.last().map(|value| (self.parse)(value)).transpose();
        parsed.map_err(|cause| WebError::bad_request(format!("`{}` {cause}", self.name)))
    }

    pub fn is_on(&self) -> Result<bool> {
        Ok(self.flag()?.unwrap_or(false))
    }
}

/// What a request gives for one header.
pub struct HeaderArgument {
    pub name: &'static str,
    pub(super) bytes: Option<Vec<u8>>,
}

impl HeaderArgument {
    pub fn text(&self) -> Result<Option<&str>> {
        let text = self.bytes.as_deref().map(str::from_utf8).transpose();
        let not_text = |_| WebError::bad_request(format!("{} is not in UTF-8", self.name));
        Ok(text.map_err(not_text)?.map(str::trim))
    }
}
