use super::error::{CommandError, Result};
use super::report::some_of;
use super::theme::ThemeArgs;
use super::{Exit, progress, tell};
use crate::registry::Registry;
use crate::site;
use crate::text::counted;
use crate::web::BaseUrl;
use std::io::Write;
use std::path::PathBuf;

/// Write the registry as a static site
#[derive(clap::Args)]
pub struct Args {
    /// Where to write it; other files there are left alone
    folder: PathBuf,
    /// The URL that readers will reach the folder by
    #[arg(long, value_name = "URL")]
    base_url: BaseUrl,
    #[command(flatten)]
    theme: ThemeArgs,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        // An empty registry is refused. A mistyped `--db` gives an empty registry, and writing that
        // as a site would delete the pages of the existing site.
        if registry.read()?.vocabularies().is_empty() {
            return Err(CommandError::EmptyRegistry(
                "there is no vocabulary to write; publish one first",
            ));
        }
        let site::SiteSummary { written, unchanged, removed, left, displaced, unused_languages } =
            site::write(
                registry,
                &self.folder,
                &self.base_url,
                &self.theme.read()?,
                &progress::bar(),
            )?;
        if let Some(names) = some_of(left.iter().map(String::as_str), 5) {
            tell(format_args!(
                "Note: kept {names}, which Verbarium did not write; remove a file to get the site's own."
            ));
        }
        if let Some(iris) = some_of(displaced.iter().map(String::as_str), 5) {
            tell(format_args!(
                "Note: no file can have the path of {iris}. Links and search lead to the page, but on a plain file server the IRI does not."
            ));
        }
        if let Some(tags) = some_of(unused_languages.iter().map(String::as_str), 5) {
            tell(format_args!(
                "Note: the theme's messages in {tags} are not used. A site has pages only in the languages of its labels."
            ));
        }
        let folder = self.folder.display();
        let written = counted(written, "file");
        writeln!(out, "Wrote {written} in {folder}; {unchanged} unchanged, {removed} removed.")?;
        Ok(Exit::Done)
    }
}
