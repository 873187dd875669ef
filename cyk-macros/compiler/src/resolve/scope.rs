//! Holds the nonterminals of a grammar, and looks names up among them.

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::SymbolId;

use super::identifier::preferred;
use super::keys::{FileOffset, file_offset, folded, lower_case};
use super::links::{AbnfKey, Links};
use super::nonterminal::Nonterminal;
use crate::model::{Name, Notation, Rule};

/// The nonterminals of a grammar, with maps from names to them.
///
/// The maps keep the numbers that nonterminals had before the unneeded ones were dropped.
/// [`Scope::find`] translates those numbers into indices of `nonterminals`.
pub(crate) struct Scope<'g> {
    /// The imported nonterminals come first, then the macro's, and then ABNF's core rules. Each
    /// kind is in order of first definition.
    pub(crate) nonterminals: Vec<Nonterminal<'g>>,
    /// For each number in the maps, the new number, or `None` if the nonterminal was dropped. This
    /// is empty until `drop_unneeded` runs.
    pub(super) renumbered: Vec<Option<SymbolId>>,
    pub(super) links: Links<'g>,
    /// The names of NLTK files and of the macro, as written.
    pub(super) exact: HashMap<&'g str, SymbolId>,
    /// Every nonterminal, by the name of its variant.
    pub(super) by_identifier: HashMap<String, SymbolId>,
    /// The nonterminals of ABNF files.
    pub(super) abnf: HashMap<AbnfKey, SymbolId>,
    /// The first nonterminal of the ABNF files for each [`folded`] name.
    pub(super) first_in_abnf: HashMap<String, SymbolId>,
    /// The core rules, by their names in lower case.
    pub(super) in_core: HashMap<String, SymbolId>,
    /// The first nonterminal of the macro for each [`folded`] name.
    pub(super) first_in_macro: HashMap<String, SymbolId>,
    /// For each piece of prose that names a rule, such as `<host>`, the nonterminal that it means.
    pub(super) in_prose: HashMap<FileOffset, Option<SymbolId>>,
    /// The uses of names in ABNF files that the lint `undefined` must skip.
    pub(super) reported: HashSet<FileOffset>,
    pub(super) has_reported_starts: bool,
}

impl Scope<'_> {
    /// Returns the nonterminal for a core rule. A rule of the macro replaces a core rule only if it
    /// has exactly the same name, so that a `Char` or a `Bit` does not do so by accident.
    pub(super) fn core_symbol(&self, core: &Rule) -> Option<&SymbolId> {
        self.exact
            .get(core.name.text.as_str())
            .or_else(|| self.in_core.get(&lower_case(&core.name)))
    }

    /// Returns the nonterminal that a name means where it is written, if there is one.
    pub(crate) fn find(&self, name: &Name) -> Option<SymbolId> {
        let symbol = *match name.notation {
            Notation::Abnf | Notation::AbnfCore => self.find_from_abnf(name),
            Notation::Nltk => self.find_from_nltk(name),
            Notation::Macro => self.find_from_macro(name),
        }?;
        self.renumbered.get(symbol.index()).copied().unwrap_or(Some(symbol))
    }

    /// A name in ABNF means a rule of the ABNF files, or else a core rule, or else the macro's.
    fn find_from_abnf(&self, name: &Name) -> Option<&SymbolId> {
        if let Some(offset) = file_offset(name.location)
            && let Some(meant_by_prose) = self.in_prose.get(&offset)
        {
            return meant_by_prose.as_ref();
        }
        if let Some(symbol) = self.abnf.get(&self.links.key_of_name(name)) {
            return Some(symbol);
        }
        match self.links.core_rule(&name.text) {
            Some(core) => self.core_symbol(core),
            None => self.first_in_macro.get(&folded(&name.text)),
        }
    }

    /// A name such as `NP-SBJ` means the rule of that name, or else the macro's `NP_SBJ`.
    fn find_from_nltk(&self, name: &Name) -> Option<&SymbolId> {
        if let Some(symbol) = self.exact.get(name.text.as_str()) {
            return Some(symbol);
        }
        let symbol = self.exact.get(preferred(&name.text).as_str())?;
        (self.nonterminals[symbol.index()].name.notation == Notation::Macro).then_some(symbol)
    }

    /// The macro can name an imported rule by its variant, and a rule of ABNF in any case.
    fn find_from_macro(&self, name: &Name) -> Option<&SymbolId> {
        self.exact
            .get(name.text.as_str())
            .or_else(|| self.by_identifier.get(&name.text))
            .or_else(|| self.first_in_abnf.get(&folded(&name.text)))
            .or_else(|| self.in_core.get(&folded(&name.text)))
    }

    /// Returns whether this use of a name has been dealt with, so that `validate` must skip it.
    pub(crate) fn has_reported(&self, name: &Name) -> bool {
        file_offset(name.location).is_some_and(|offset| self.reported.contains(&offset))
    }

    /// Returns whether undefined start symbols have been dealt with, as they are if an RFC is read.
    pub(crate) fn has_reported_starts(&self) -> bool {
        self.has_reported_starts
    }

    /// Returns whether this use of a name stands in angle brackets.
    pub(super) fn is_in_prose(&self, name: &Name) -> bool {
        file_offset(name.location).is_some_and(|offset| self.in_prose.contains_key(&offset))
    }
}
