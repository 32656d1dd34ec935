//! Matches a column's header with its entry under `[columns]`.

use crate::settings::{ColumnSetting, Settings};
use crate::text::collapse_whitespace;

/// Returns a header on one line, without the asterisk with which people mark a required column.
pub fn tidied(header: &str) -> String {
    collapse_whitespace(header.trim_end_matches('*'))
}

/// Formats a column's header as a TOML key for the `[columns]` table of the settings, in quotation
/// marks if it needs them.
pub fn key_for(header: &str) -> String {
    let header = tidied(header);
    let is_bare = !header.is_empty()
        && header.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if is_bare { header } else { toml::Value::from(header).to_string() }
}

/// Finds the entry for a column's header in the `[columns]` settings. The entry matches even if the
/// header in the sheet has extra line breaks, or ends in the asterisk with which people mark a
/// required column.
pub fn setting_for<'a>(settings: &'a Settings, header: &str) -> Option<&'a ColumnSetting> {
    let header = header.to_lowercase();
    settings.columns.get(&header).or_else(|| settings.columns.get(&tidied(&header)))
}
