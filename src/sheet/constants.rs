//! The statements that the settings give to every term of a sheet.

use super::Sheet;
use super::columns::{Column, Headers};
use super::grid::{Cell, Origin};
use super::kinds::ValueKind;
use crate::read::ReadError;

impl Sheet {
    /// Makes a virtual column for each value in the `[constants]` table of the settings. Such a
    /// column gives the same value to every row.
    pub(super) fn constants(&self, headers: &mut Headers<'_>) -> Result<Vec<Column>, ReadError> {
        let mut columns = Vec::new();
        for (key, values) in &headers.context.scope.settings.sheet.constants {
            let column = headers.of_setting(key, None, None).and_then(|column| {
                column.ok_or_else(|| "it is no known property, CURIE or IRI".to_owned())
            });
            let column = column.map_err(|cause| {
                ReadError::new(&self.file, format!("setting `constants.{key}`: {cause}"))
            })?;
            columns.extend(values.iter().map(|value| {
                let mut column = Column {
                    header: key.clone(),
                    constant: Some(Cell { origin: Origin::Text, ..Cell::new(value) }),
                    ..column.clone()
                };
                let is_address = value.contains("://") && !value.contains(' ');
                if is_address
                    && !column.holds.is_explicit
                    && matches!(column.holds.kind, ValueKind::Text(_))
                {
                    column.holds.kind = ValueKind::Iri;
                }
                column
            }));
        }
        Ok(columns)
    }
}
