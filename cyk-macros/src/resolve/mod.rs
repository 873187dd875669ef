//! Gathers rules into nonterminals, and finds the one that a name means.
//!
//! A name means what its own notation says first: ABNF ignores case, the others do not. Across
//! notations, names meet as the identifiers of their variants. An ABNF file means its own
//! definition of a name if it has one, as RFCs reuse names such as `host` for different things.

mod identifier;
mod prose;

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{SymbolId, narrow};

pub(crate) use identifier::is_keyword;
use identifier::natural;
use prose::{gather_alternatives, has_prose, is_definition};

use crate::diagnostic::Report;
use crate::model::{Alternative, ExprKind, Grammar, Name, Notation, Rule, ValueType};

/// One variant of the enum.
pub(crate) struct Nonterminal<'g> {
    /// As first written.
    pub(crate) name: &'g Name,
    /// Without any `r#`.
    pub(crate) identifier: String,
    pub(crate) rules: Vec<&'g Rule>,
    pub(crate) alternatives: Vec<&'g Alternative>,
}

impl Nonterminal<'_> {
    pub(crate) fn parameters(&self) -> &[Name] {
        self.rules.first().map_or(&[], |rule| &rule.parameters)
    }

    pub(crate) fn value_type(&self) -> Option<&ValueType> {
        self.rules.iter().find_map(|rule| rule.value_type.as_ref())
    }

    pub(crate) fn ignores_case(&self) -> bool {
        matches!(self.name.notation, Notation::Abnf | Notation::AbnfCore)
    }
}

/// A name as ABNF compares it: the identifier of its lower case.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Folded(String);

fn folded(name: &Name) -> Folded {
    Folded(natural(&name.text.to_ascii_lowercase()))
}

#[derive(Default)]
pub(crate) struct Scope<'g> {
    /// In order of first definition, and then the core rules that are used.
    pub(crate) nonterminals: Vec<Nonterminal<'g>>,
    /// NLTK's names and the macro's, as written.
    exact: HashMap<&'g str, SymbolId>,
    by_identifier: HashMap<String, SymbolId>,
    /// The rules of ABNF files, each under the file whose definition it belongs to, if any.
    abnf: HashMap<(Folded, Option<usize>), SymbolId>,
    /// The ABNF files that define each name.
    definers: HashMap<Folded, Vec<usize>>,
    core_rules: HashMap<Folded, &'g Rule>,
    /// The first nonterminal of each name in the ABNF files, the core rules and the macro.
    first_in_abnf: HashMap<Folded, SymbolId>,
    in_core: HashMap<Folded, SymbolId>,
    first_in_macro: HashMap<Folded, SymbolId>,
}

impl<'g> Scope<'g> {
    pub(crate) fn new(grammar: &'g Grammar, report: &mut Report) -> Self {
        let written_in = |notations: &'static [Notation]| {
            grammar.rules.iter().filter(|rule| notations.contains(&rule.name.notation))
        };
        let core_rules = written_in(&[Notation::AbnfCore]).map(|rule| (folded(&rule.name), rule));
        let mut scope = Self { core_rules: core_rules.collect(), ..Self::default() };
        for rule in written_in(&[Notation::Abnf]).filter(|rule| is_definition(rule)) {
            scope.definers.entry(folded(&rule.name)).or_default().extend(rule.name.file());
        }
        written_in(&[Notation::Abnf, Notation::Nltk]).for_each(|rule| scope.define(rule));
        scope.assign_identifiers();
        written_in(&[Notation::Macro]).for_each(|rule| scope.define(rule));
        scope.assign_identifiers();
        scope.complete_from_core();
        let wanted = scope.wanted_core_rules(grammar);
        let used =
            written_in(&[Notation::AbnfCore]).filter(|rule| wanted.contains(&folded(&rule.name)));
        used.for_each(|rule| scope.define(rule));
        scope.assign_identifiers();
        for nonterminal in &mut scope.nonterminals {
            gather_alternatives(nonterminal, grammar.is_incomplete, report);
        }
        scope
    }

    /// What a name in an ABNF file stands for. No file changes the core rules for another.
    fn abnf_key(&self, name: &Name) -> (Folded, Option<usize>) {
        let key = folded(name);
        let definers = self.definers.get(&key).map_or(&[][..], Vec::as_slice);
        let is_own = |file: &usize| definers.contains(file) || self.core_rules.contains_key(&key);
        let file = name.file().filter(is_own).or(definers.first().copied());
        (key, file)
    }

    fn define(&mut self, rule: &'g Rule) {
        let (name, next) = (&rule.name, SymbolId(narrow(self.nonterminals.len())));
        let symbol = match name.notation {
            Notation::Abnf => {
                let symbol = *self.abnf.entry(self.abnf_key(name)).or_insert(next);
                self.first_in_abnf.entry(folded(name)).or_insert(symbol);
                symbol
            }
            Notation::AbnfCore => *self.in_core.entry(folded(name)).or_insert(next),
            Notation::Nltk => *self.exact.entry(&name.text).or_insert(next),
            Notation::Macro => {
                // `Uri -> URI '!'` is a new rule, so case is ignored only where a rule is wanted.
                let is_wanted =
                    |symbol: &&SymbolId| has_prose(&self.nonterminals[symbol.index()].rules);
                let wanted = self.first_in_abnf.get(&folded(name)).filter(is_wanted);
                let imported = self.by_identifier.get(&name.text).or(wanted).copied();
                let symbol = *self.exact.entry(&name.text).or_insert(imported.unwrap_or(next));
                self.first_in_macro.entry(folded(name)).or_insert(symbol);
                symbol
            }
        };
        if symbol == next {
            let (rules, alternatives) = (Vec::new(), Vec::new());
            self.nonterminals.push(Nonterminal {
                name,
                identifier: String::new(),
                rules,
                alternatives,
            });
        }
        self.nonterminals[symbol.index()].rules.push(rule);
    }

    fn assign_identifiers(&mut self) {
        let settled = self.by_identifier.len();
        if settled == self.nonterminals.len() {
            return;
        }
        let (old, new) = self.nonterminals.split_at(settled);
        let names: Vec<&str> =
            old.iter().map(|n| &*n.identifier).chain(new.iter().map(|n| &*n.name.text)).collect();
        for (index, identifier) in
            identifier::distinct(&names).into_iter().enumerate().skip(settled)
        {
            self.by_identifier.insert(identifier.clone(), SymbolId(narrow(index)));
            self.nonterminals[index].identifier = identifier;
        }
    }

    /// A file may add to a core rule, or refer to it in prose.
    fn complete_from_core(&mut self) {
        for nonterminal in
            self.nonterminals.iter_mut().filter(|nonterminal| nonterminal.ignores_case())
        {
            if let Some(rule) = self.core_rules.get(&folded(nonterminal.name))
                && !nonterminal.rules.iter().any(|rule| is_definition(rule))
            {
                nonterminal.rules.insert(0, rule);
            }
        }
    }

    fn wanted_core_rules(&self, grammar: &Grammar) -> HashSet<Folded> {
        let used = grammar.exprs.iter().filter_map(|expr| match &expr.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        });
        used.chain(&grammar.options.starts)
            .filter(|name| self.find(name).is_none())
            .map(folded)
            .collect()
    }

    pub(crate) fn find(&self, name: &Name) -> Option<SymbolId> {
        let written = || self.exact.get(name.text.as_str());
        let in_macro = || {
            let is_macros = |symbol: &&SymbolId| {
                self.nonterminals[symbol.index()].name.notation == Notation::Macro
            };
            self.exact.get(natural(&name.text).as_str()).filter(is_macros)
        };
        let in_core = || self.in_core.get(&folded(name));
        let symbol = match name.notation {
            Notation::Abnf | Notation::AbnfCore => {
                self.abnf.get(&self.abnf_key(name)).or_else(|| {
                    match self.core_rules.get(&folded(name)) {
                        // Only its own spelling replaces a core rule, so that a `Char` or `Bit`
                        // does not.
                        Some(rule) => self.exact.get(rule.name.text.as_str()).or_else(in_core),
                        None => self.first_in_macro.get(&folded(name)),
                    }
                })
            }
            Notation::Nltk => written().or_else(in_macro),
            Notation::Macro => written()
                .or_else(|| self.by_identifier.get(&name.text))
                .or_else(|| self.first_in_abnf.get(&folded(name)))
                .or_else(in_core),
        };
        symbol.copied()
    }
}
