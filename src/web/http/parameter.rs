//! Typed parameters: what a handler reads from a request, and what OpenAPI says about it.
//!
//! A handler takes a struct that is declared with [`parameters!`]. Each field names a [`Parameter`]
//! constant, which knows its name, its description and how to parse it. The same declaration both
//! fills the struct and describes the route, so the two cannot disagree.

use super::{Argument, HeaderArgument, Request, Result, WebError};

/// The values of the variables in a route's path, such as `{vocabulary}`, from left to right.
pub type PathValues<'a> = std::slice::Iter<'a, String>;

/// The part of a request that carries a parameter, according to the OpenAPI document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ParameterPlace {
    Path,
    Query,
    Header,
    /// A field of a form in the body.
    Form,
}

/// What a parameter's text must look like.
#[derive(Debug, Clone, Copy)]
pub enum ValueType {
    Text,
    Boolean,
    /// A whole number from 1 up.
    Count,
    /// Exactly `YYYY-MM-DD`.
    Date,
    Iri,
    /// An IRI, in a parameter that may be repeated.
    Iris,
    OneOf(&'static [&'static str]),
}

/// What the OpenAPI document says about one parameter.
#[derive(Debug, Clone, Copy)]
pub struct ParameterInfo {
    pub name: &'static str,
    pub description: &'static str,
    pub place: ParameterPlace,
    pub value_type: ValueType,
    pub is_required: bool,
}

/// A parameter of the query string or of a form, whose text is parsed into a `T`.
pub struct Parameter<T> {
    info: ParameterInfo,
    parse: fn(&str) -> std::result::Result<T, String>,
    /// Whether a parameter with an empty value, as in `?merge=`, counts as absent. This is true
    /// only for on/off flags.
    ignores_empty: bool,
}

impl<T> Parameter<T> {
    pub const fn new(
        name: &'static str,
        value_type: ValueType,
        parse: fn(&str) -> std::result::Result<T, String>,
        description: &'static str,
    ) -> Self {
        let info = ParameterInfo {
            name,
            description,
            place: ParameterPlace::Query,
            value_type,
            is_required: false,
        };
        Self { info, parse, ignores_empty: false }
    }

    pub const fn required(mut self) -> Self {
        self.info.is_required = true;
        self
    }

    pub const fn in_path(mut self) -> InPath<T> {
        self.info.place = ParameterPlace::Path;
        InPath(self.required())
    }
}

impl Parameter<String> {
    pub const fn text(name: &'static str, description: &'static str) -> Self {
        Self::new(name, ValueType::Text, |text| Ok(text.to_owned()), description)
    }

    /// Sets the type that the OpenAPI document gives for the parameter. This does not make the
    /// server validate the value, so the handler must check it.
    pub const fn of_type(mut self, value_type: ValueType) -> Self {
        self.info.value_type = value_type;
        self
    }
}

impl Parameter<bool> {
    /// Declares a flag. `?merge` and `?merge=true` turn it on, and `?merge=false` turns it off. An
    /// empty value, as in `?merge=`, counts as absent, because that is what an empty field of a
    /// form or a script's unset variable sends.
    pub const fn flag(name: &'static str, description: &'static str) -> Self {
        let parse = |text: &str| match text.to_ascii_lowercase().as_str() {
            "false" | "0" | "no" | "off" => Ok(false),
            "" | "true" | "1" | "yes" | "on" => Ok(true),
            other => Err(format!("is true or false, not {other:?}")),
        };
        Self { ignores_empty: true, ..Self::new(name, ValueType::Boolean, parse, description) }
    }

    /// Makes an empty value, as in `?dry-run=`, turn the flag on. By default it would count as
    /// absent. Use this for a flag that is safer on than off.
    pub const fn on_if_empty(self) -> Self {
        Self { ignores_empty: false, ..self }
    }
}

/// A parameter that is a variable in the route's path, such as `{vocabulary}`. It is never absent,
/// and is parsed before the handler runs.
pub struct InPath<T>(Parameter<T>);

/// A request header that a handler reads, and that the OpenAPI document lists.
pub struct HeaderParameter {
    pub name: &'static str,
    pub description: &'static str,
}

/// A marker for use in [`parameters!`]. `field: Other = Nested` says that the field is itself a
/// struct of parameters, which is read from the same request.
pub struct Nested;

/// The right-hand side of a field's declaration `name: Type = SOURCE` in [`parameters!`]. It reads
/// the field's `Value` from a request, and describes the parameter for the OpenAPI document.
pub trait ParameterSource<Value> {
    fn describe(&self) -> Vec<ParameterInfo>;
    fn read(&self, request: &Request, path: &mut PathValues<'_>) -> Result<Value>;
}

/// Everything that one handler reads from a request. Implement it with [`parameters!`].
pub trait Parameters: Sized {
    fn describe() -> Vec<ParameterInfo>;
    fn read(request: &Request, path: &mut PathValues<'_>) -> Result<Self>;

    /// Reads the parameters of a request that matched no route, and so has no path variables.
    fn of(request: &Request) -> Result<Self> {
        Self::read(request, &mut [].iter())
    }
}

/// Declares a struct that implements [`Parameters`]. Each field is written `name: Type = SOURCE`,
/// where `SOURCE` is a [`ParameterSource`] such as a [`Parameter`] constant. The fields for a
/// path's variables must be in the same order as in the route's path.
macro_rules! parameters {
    ($(#[$documentation:meta])* $name:ident { $($field:ident: $type:ty = $source:expr),* $(,)? }) => {
        $(#[$documentation])*
        pub struct $name { $(pub $field: $type),* }

        impl $crate::web::http::parameter::Parameters for $name {
            fn describe() -> Vec<$crate::web::http::parameter::ParameterInfo> {
                [$($crate::web::http::parameter::ParameterSource::<$type>::describe(&$source)),*].concat()
            }

            fn read(
                request: &$crate::web::http::Request,
                path: &mut $crate::web::http::parameter::PathValues<'_>,
            ) -> $crate::web::http::Result<Self> {
                use $crate::web::http::parameter::ParameterSource;
                Ok(Self { $($field: $source.read(request, path)?),* })
            }
        }
    };
}

pub(crate) use parameters;

impl Parameters for () {
    fn describe() -> Vec<ParameterInfo> {
        Vec::new()
    }

    fn read(_: &Request, _: &mut PathValues<'_>) -> Result<Self> {
        Ok(())
    }
}

impl<T> ParameterSource<Argument<T>> for Parameter<T> {
    fn describe(&self) -> Vec<ParameterInfo> {
        vec![self.info]
    }

    fn read(&self, request: &Request, _: &mut PathValues<'_>) -> Result<Argument<T>> {
        // `?merge` and `?merge=` are both parsed as an empty value, so only the raw query string
        // tells them apart.
        let is_bare = request.query_string.split('&').any(|parameter| parameter == self.info.name);
        let counts = |value: &&str| !value.is_empty() || !self.ignores_empty || is_bare;
        let values = request.values(self.info.name).filter(counts).map(str::to_owned).collect();
        Ok(Argument { name: self.info.name, values, parse: self.parse })
    }
}

impl<T> ParameterSource<T> for InPath<T> {
    fn describe(&self) -> Vec<ParameterInfo> {
        vec![self.0.info]
    }

    fn read(&self, _: &Request, path: &mut PathValues<'_>) -> Result<T> {
        let missing = || WebError::internal(format!("the route lacks {{{}}}", self.0.info.name));
        (self.0.parse)(path.next().ok_or_else(missing)?).map_err(WebError::bad_request)
    }
}

impl ParameterSource<HeaderArgument> for HeaderParameter {
    fn describe(&self) -> Vec<ParameterInfo> {
        vec![ParameterInfo {
            place: ParameterPlace::Header,
            ..Parameter::text(self.name, self.description).info
        }]
    }

    fn read(&self, request: &Request, _: &mut PathValues<'_>) -> Result<HeaderArgument> {
        Ok(HeaderArgument {
            name: self.name,
            bytes: request.header_bytes(self.name).map(Vec::from),
        })
    }
}

impl<P: Parameters> ParameterSource<P> for Nested {
    fn describe(&self) -> Vec<ParameterInfo> {
        P::describe()
    }

    fn read(&self, request: &Request, path: &mut PathValues<'_>) -> Result<P> {
        P::read(request, path)
    }
}
