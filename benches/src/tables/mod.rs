//! The rows, a file for each table.

mod general;
mod growth;
#[cfg(feature = "corpora")]
mod results;
#[cfg(feature = "corpora")]
mod rfc_parts;
#[cfg(feature = "corpora")]
mod verdicts;

use crate::row::{Filter, Kind, Table};

/// The tables with the rows that the filter picks.
pub fn tables(filter: &Filter) -> Vec<Table> {
    let all = [
        #[cfg(feature = "corpora")]
        ("Verdicts", Kind::Verdicts, verdicts::rows()),
        #[cfg(feature = "corpora")]
        ("Trees and values", Kind::Results, results::rows()),
        #[cfg(feature = "corpora")]
        ("Trees and parts from ABNF", Kind::Results, rfc_parts::rows()),
        ("General grammars", Kind::General, general::rows()),
        ("Growth", Kind::Growth, growth::rows()),
    ];
    let mut tables = Vec::from(all.map(|(title, kind, rows)| Table { title, kind, rows }));
    for Table { title, rows, .. } in &mut tables {
        rows.retain(|row| filter.picks(title, &row.name));
    }
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// A row without contenders for each kind of JSON input, with `work` before its name.
#[cfg(feature = "corpora")]
fn json_rows(work: &str) -> impl Iterator<Item = crate::Row> {
    use crate::{Row, files};

    let whole = ["twitter.json", "citm_catalog.json", "canada.json"]
        .map(|name| Row::single(format!("{work}{name}"), || files::json(name)));
    let small = ["twitter.json", "citm_catalog.json"]
        .map(|name| Row::new(format!("{work}small objects of {name}"), || files::small_json(name)));
    whole.into_iter().chain(small)
}
