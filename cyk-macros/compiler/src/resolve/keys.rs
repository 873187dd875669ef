//! Makes the keys under which names are looked up.

use super::identifier::preferred;
use crate::model::Name;
use crate::support::diagnostic::Location;

/// Returns a name as ABNF compares it.
pub(super) fn lower_case(name: &Name) -> String {
    name.text.to_ascii_lowercase()
}

/// Returns a name as it is compared between ABNF and the macro: as an identifier in lower case.
/// Both `IP-literal` and `IP_Literal` become `ip_literal`.
pub(super) fn folded(name: &str) -> String {
    preferred(&name.to_ascii_lowercase())
}

/// An index into `Grammar::files`, and an offset in that file. It identifies one use of a name.
pub(super) type FileOffset = (usize, usize);

/// Returns where a location begins, or `None` if it lies in the macro.
pub(super) fn file_offset(location: Location) -> Option<FileOffset> {
    location.in_file.map(|range| (range.file, range.start))
}
