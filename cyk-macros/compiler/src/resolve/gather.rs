//! Gathers the rules of a grammar into nonterminals, and gives each its identifier.

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{SymbolId, to_u32};

use super::identifier;
use super::keys::{file_offset, folded, lower_case};
use super::links::{Links, ProseStatus, Target, is_core};
use super::nonterminal::Nonterminal;
use super::scope::Scope;
use crate::model::{Grammar, Meaning, Notation, Rule};

impl<'g> Scope<'g> {
    /// Returns a scope with all the grammar's nonterminals, whether they are needed or not.
    pub(super) fn gather(grammar: &'g Grammar) -> Self {
        let mut scope = Self {
            nonterminals: Vec::new(),
            renumbered: Vec::new(),
            links: Links::new(grammar),
            exact: HashMap::new(),
            by_identifier: HashMap::new(),
            abnf: HashMap::new(),
            first_in_abnf: HashMap::new(),
            in_core: HashMap::new(),
            first_in_macro: HashMap::new(),
            in_prose: HashMap::new(),
            reported: HashSet::new(),
            has_reported_starts: false,
        };
        // The files come first, so that the macro can add to their rules by their identifiers.
        scope.define_all(grammar, &[Notation::Abnf, Notation::Nltk]);
        scope.define_all(grammar, &[Notation::Macro]);
        scope.define_all(grammar, &[Notation::AbnfCore]);
        scope.link_prose(grammar);
        for symbol in 0..scope.nonterminals.len() {
            scope.gather_alternatives(symbol);
        }
        scope
    }

    /// Defines the rules of these notations, and gives the new nonterminals their identifiers.
    fn define_all(&mut self, grammar: &'g Grammar, notations: &[Notation]) {
        for rule in &grammar.rules {
            if notations.contains(&rule.name.notation) && !self.links.is_superseded(rule) {
                self.define(rule);
            }
        }
        self.assign_identifiers();
    }

    /// Adds a rule to the nonterminal of its name, which is created if need be.
    fn define(&mut self, rule: &'g Rule) {
        let name = &rule.name;
        let next = SymbolId(to_u32(self.nonterminals.len()));
        let symbol = match name.notation {
            Notation::Abnf => {
                let symbol = *self.abnf.entry(self.links.key_of_name(name)).or_insert(next);
                self.first_in_abnf.entry(folded(&name.text)).or_insert(symbol);
                symbol
            }
            Notation::AbnfCore => *self.in_core.entry(lower_case(name)).or_insert(next),
            Notation::Nltk => *self.exact.entry(&name.text).or_insert(next),
            Notation::Macro => {
                // A rule joins an imported nonterminal that has its name as identifier. Case is
                // ignored only if that nonterminal wants a definition, so that `Uri -> URI '!'`
                // is a new rule.
                let is_wanted = |symbol: &&SymbolId| {
                    let rules = &self.nonterminals[symbol.index()].rules;
                    rules.iter().any(|rule| self.wants_definition(rule))
                };
                let wanted = self.first_in_abnf.get(&folded(&name.text)).filter(is_wanted);
                let imported = self.by_identifier.get(&name.text).or(wanted).copied();
                let symbol = *self.exact.entry(&name.text).or_insert(imported.unwrap_or(next));
                self.first_in_macro.entry(folded(&name.text)).or_insert(symbol);
                symbol
            }
        };
        if symbol == next {
            self.nonterminals.push(Nonterminal {
                name,
                identifier: String::new(),
                rules: Vec::new(),
                alternatives: Vec::new(),
            });
        }
        self.nonterminals[symbol.index()].rules.push(rule);
    }

    /// Returns whether an ABNF rule has prose that the macro may be meant to replace. In an RFC,
    /// only prose that nothing else defines counts.
    fn wants_definition(&self, rule: &'g Rule) -> bool {
        !rule.origin.prose.is_empty()
            && (!self.links.is_in_rfc(&rule.name)
                || matches!(self.links.prose_status(rule), ProseStatus::Undefined))
    }

    /// Gives identifiers to the nonterminals that have none yet, without changing the others.
    fn assign_identifiers(&mut self) {
        let assigned = self.by_identifier.len();
        if assigned == self.nonterminals.len() {
            return;
        }
        let mut names: Vec<&str> = Vec::new();
        for (index, nonterminal) in self.nonterminals.iter().enumerate() {
            names.push(if index < assigned {
                &nonterminal.identifier
            } else {
                &nonterminal.name.text
            });
        }
        for (index, identifier) in identifier::distinct(&names).into_iter().enumerate() {
            if index >= assigned {
                self.by_identifier.insert(identifier.clone(), SymbolId(to_u32(index)));
                self.nonterminals[index].identifier = identifier;
            }
        }
    }

    /// Records which nonterminal each piece of prose that names a rule refers to.
    fn link_prose(&mut self, grammar: &'g Grammar) {
        for rule in &grammar.rules {
            for prose in &rule.origin.prose {
                let Meaning::Rule(name) = &prose.meaning else { continue };
                let symbol = match self.links.target(rule, name, prose) {
                    Ok(Target::Rule(core)) if is_core(core) => self.core_symbol(core),
                    Ok(Target::Rule(other)) => self.abnf.get(&self.links.key_of_rule(other)),
                    Ok(Target::InMacro) if !name.eq_ignore_ascii_case(&rule.name.text) => {
                        self.first_in_macro.get(&folded(name))
                    }
                    _ => None,
                };
                let symbol = symbol.copied();
                if let Some(offset) = file_offset(prose.location) {
                    self.in_prose.insert(offset, symbol);
                }
            }
        }
    }

    /// Completes a nonterminal's rules and lists its alternatives. An alternative with prose is
    /// left out if the macro or another file supplies a definition in its place.
    fn gather_alternatives(&mut self, symbol: usize) {
        let rules = self.rules_with_suppliers(&self.nonterminals[symbol]);
        let is_in_macro = rules.iter().any(|rule| rule.name.notation == Notation::Macro);
        let mut alternatives = Vec::new();
        for rule in &rules {
            let is_supplied = is_in_macro || self.supplier(rule).is_some();
            for alternative in &rule.alternatives {
                if alternative.prose.is_none() || !is_supplied {
                    alternatives.push(alternative);
                }
            }
        }
        self.nonterminals[symbol].rules = rules;
        self.nonterminals[symbol].alternatives = alternatives;
    }

    /// Returns the definition elsewhere that takes the place of this rule's prose, if there is one.
    fn supplier(&self, rule: &'g Rule) -> Option<&'g Rule> {
        match self.links.prose_status(rule) {
            ProseStatus::SuppliedBy(other) => Some(other),
            _ => None,
        }
    }

    /// Returns a nonterminal's own rules, with the core rule that they add to and the rules that
    /// supply their prose.
    fn rules_with_suppliers(&self, nonterminal: &Nonterminal<'g>) -> Vec<&'g Rule> {
        let mut rules = nonterminal.rules.clone();
        if nonterminal.has_only_increments()
            && let Some(core) = self.links.core_rule(&nonterminal.name.text)
        {
            rules.insert(0, core);
        }
        // A rule in the macro replaces all the prose.
        if nonterminal.is_in_macro() {
            return rules;
        }
        // `rules` grows as it is read, because a supplier may have prose of its own.
        let mut next = 0;
        while let Some(&rule) = rules.get(next) {
            next += 1;
            let Some(supplier) = self.supplier(rule) else { continue };
            if has_rule(&rules, supplier) {
                continue;
            }
            if is_core(supplier) {
                rules.insert(0, supplier);
            } else if let Some(source) = self.abnf.get(&self.links.key_of_rule(supplier)) {
                let known = rules.len();
                for &other in &self.nonterminals[source.index()].rules {
                    if !has_rule(&rules[..known], other) {
                        rules.push(other);
                    }
                }
            }
        }
        rules
    }
}

/// Returns whether this very rule is in the list.
fn has_rule(rules: &[&Rule], rule: &Rule) -> bool {
    rules.iter().any(|listed| std::ptr::eq(*listed, rule))
}
