//! The `--theme` flag, which `serve` and `site` share.

use super::error::Result;
use super::tell;
use crate::web::Theme;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct ThemeArgs {
    /// A TOML file that gives the pages your own title, logo, colour, footer and words
    #[arg(long, value_name = "FILE")]
    theme: Option<PathBuf>,
}

impl ThemeArgs {
    pub fn read(&self) -> Result<Arc<Theme>> {
        let theme = self
            .theme
            .as_deref()
            .map(Theme::read)
            .transpose()
            .map_err(crate::error::Error::from)?;
        let theme = theme.unwrap_or_default();
        for note in &theme.catalogue.notes {
            tell(format_args!("Note: {note}"));
        }
        Ok(Arc::new(theme))
    }
}
