//! What all the requests to one server share.

use super::cache::ReplyCache;
use super::form_answers::FormAnswers;
use super::held_files::HeldFiles;
use super::lanes::Lanes;
use super::proxy::SignInProxy;
use crate::rdf::Digest;
use crate::registry::Registry;
use crate::registry::admin::tokens::Fingerprint;
use crate::registry::admin::users::WithoutGrant;
use crate::web::theme::Theme;
use crate::web::urls::BaseUrl;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub struct Config {
    pub base_url: Option<BaseUrl>,
    pub query_timeout: Duration,
    pub theme: Arc<Theme>,
    /// The sign-in link that `serve --edit` prints.
    pub edit_link: Option<EditLink>,
    pub proxy: Option<SignInProxy>,
    /// Whether the page "Check your data" takes files.
    pub checks_data: bool,
}

impl Config {
    /// Whether anyone whom the proxy signs in may propose changes.
    pub fn has_open_proposals(&self) -> bool {
        self.proxy.as_ref().is_some_and(|proxy| proxy.without_grant == WithoutGrant::Propose)
    }
}

/// The sign-in link that `serve --edit` prints, which works only once. This holds the hash of the
/// link's secret code, and whether it has been used.
pub struct EditLink {
    code: Fingerprint,
    is_used: AtomicBool,
}

impl EditLink {
    pub fn new(code: &str) -> Self {
        Self { code: Fingerprint::of(code), is_used: AtomicBool::new(false) }
    }

    /// Checks the secret code from the sign-in link, and marks the link as used if the code is
    /// right. Returns `true` only the first time that it is given the right code.
    pub fn redeem(&self, code: &str) -> bool {
        Fingerprint::of(code) == self.code && !self.is_used.swap(true, Ordering::SeqCst)
    }
}

/// The state that lives as long as the server, and that every [`Request`](super::Request) shares.
pub struct Server {
    pub registry: Registry,
    pub config: Config,
    pub cache: ReplyCache,
    pub lanes: Lanes,
    pub held_files: HeldFiles,
    pub form_answers: FormAnswers,
    /// A short hash of the registry file's path. It is part of the session cookie's name, and of
    /// the host name `verbarium-{mark}.localhost`. It distinguishes this registry from others on
    /// the same computer, and stays the same after a restart.
    pub mark: String,
}

impl Server {
    pub fn new(registry: Registry, config: Config) -> Self {
        let path = std::path::absolute(registry.path()).unwrap_or(registry.path().to_owned());
        let mut mark = Digest::of(&path.to_string_lossy()).uuid();
        mark.truncate(8);
        Self {
            registry,
            config,
            cache: ReplyCache::default(),
            lanes: Lanes::default(),
            held_files: HeldFiles::default(),
            form_answers: FormAnswers::default(),
            mark,
        }
    }
}
