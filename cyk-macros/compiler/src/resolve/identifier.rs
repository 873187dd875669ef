//! Turns the name of a rule into the name of a variant.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

/// These cannot be raw identifiers, and `ε` would not read back as a name.
const RESERVED: [&str; 6] = ["self", "Self", "super", "crate", "_", "ε"];

/// The identifier for a name if nothing else has it, without any `r#`.
pub(super) fn natural(name: &str) -> String {
    let mut identifier: String =
        name.chars().map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' }).collect();
    if !identifier.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) {
        identifier.insert(0, '_');
    }
    // rustc compares identifiers in Unicode's normal form C, which is also how it gives them back.
    if !identifier.is_ascii() {
        identifier = Ident::new(&identifier, Span::call_site()).to_string();
    }
    if RESERVED.contains(&identifier.as_str()) {
        identifier.push('_');
    }
    identifier
}

/// Distinct identifiers for the names. A name that is an identifier keeps it; the others, in order,
/// take trailing `_`s until they are free.
pub(super) fn distinct(names: &[&str]) -> Vec<String> {
    let mut identifiers: Vec<String> = names.iter().map(|name| natural(name)).collect();
    let mut taken = HashSet::new();
    let is_settled: Vec<bool> = names
        .iter()
        .zip(&identifiers)
        .map(|(name, own)| name == own && taken.insert(own.clone()))
        .collect();
    for (identifier, _) in
        identifiers.iter_mut().zip(is_settled).filter(|(_, is_settled)| !is_settled)
    {
        while !taken.insert(identifier.clone()) {
            identifier.push('_');
        }
    }
    identifiers
}

#[cfg(test)]
mod tests {
    #[test]
    fn clashes_leave_plain_names_alone() {
        let names = ["NP-SBJ", "NP/SBJ", "NP_SBJ", "self", "self_", "2nd", "type", "_"];
        let expected = ["NP_SBJ_", "NP_SBJ__", "NP_SBJ", "self__", "self_", "_2nd", "type", "__"];
        assert_eq!(super::distinct(&names), expected);
    }
}
