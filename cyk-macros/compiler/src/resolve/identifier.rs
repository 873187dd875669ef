//! Turns the name of a rule into the name of a variant.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

/// A variant cannot have these names. Most cannot even be raw identifiers, and in a grammar `ε`
/// means the empty word.
const RESERVED: [&str; 6] = ["self", "Self", "super", "crate", "_", "ε"];

/// Returns the identifier that a name gets if no other name has taken it, without any `r#`.
pub(super) fn preferred(name: &str) -> String {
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

/// Returns a different identifier for each name. A name that is already an identifier keeps it. The
/// others, in order, take trailing `_`s until they are unique.
pub(super) fn distinct(names: &[&str]) -> Vec<String> {
    let mut identifiers = Vec::new();
    let mut taken = HashSet::new();
    let mut unsettled = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let identifier = preferred(name);
        if identifier == *name && !taken.contains(&identifier) {
            taken.insert(identifier.clone());
        } else {
            unsettled.push(index);
        }
        identifiers.push(identifier);
    }
    for index in unsettled {
        let identifier = &mut identifiers[index];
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
