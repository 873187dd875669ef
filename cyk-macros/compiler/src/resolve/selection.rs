//! Chooses which of the imported ABNF rules become variants of the enum, and drops the others.
//!
//! A rule from an RFC's text, or a core rule, is kept only if the macro names it, for example as a
//! start symbol, or a rule that is kept uses it. The rules of an `.abnf` file are all kept, so that
//! `starting_at` can choose among them. The exception is a rule that is *incomplete*, which means
//! that it cannot be compiled, or that uses an incomplete one. Such a rule is kept only in the way
//! that an RFC's is. Both questions are answered by reachability in the graph of which rule uses
//! which. In this `.abnf` file, with `#![start(a)]`:
//!
//! ```text
//! a = "x"           is kept, as the start symbol
//! b = a a           is kept, although nothing uses it
//! c = d             is dropped, because it uses `d`
//! d = <any text>    is dropped, because it is incomplete
//! ```

use cyk_runtime::__private::{SymbolId, to_u32};

use super::links::{ProseStatus, is_core};
use super::nonterminal::Nonterminal;
use super::scope::Scope;
use crate::bnf::reachable;
use crate::model::{Alternative, ExprKind, Grammar, Name, Notation, Rule};
use crate::support::diagnostic::{Diagnostic, Level, Lint, Report, listed};
use crate::support::spelling::nearest;

/// Returns the names that some alternatives use, at any depth.
pub(super) fn names_in<'g>(grammar: &'g Grammar, alternatives: &[&Alternative]) -> Vec<&'g Name> {
    let mut names = Vec::new();
    for alternative in alternatives {
        for id in grammar.exprs_within(alternative) {
            if let ExprKind::Name(name) | ExprKind::Application { name, .. } =
                &grammar.exprs[id.0].kind
            {
                names.push(name);
            }
        }
    }
    names
}

impl<'g> Scope<'g> {
    /// Reports missing and undefined start symbols, if an RFC is imported. This runs before any
    /// rule is dropped, so that the messages can suggest any rule of the RFC.
    pub(super) fn check_starts(&mut self, grammar: &'g Grammar, report: &mut Report) {
        let Some(file) = grammar.files.iter().find(|file| file.is_rfc_text) else { return };
        self.has_reported_starts = true;
        if grammar.is_incomplete {
            return;
        }
        if grammar.options.starts.is_empty() {
            let message = format!("`{}` is read as an RFC, so it needs a start symbol", file.name);
            let error = Diagnostic::new(file.span, message)
                .help("name the rules that you want with `#![start(..)]`");
            report.error(self.with_likely_starts(error, grammar));
        }
        for name in grammar.options.starts.iter().filter(|name| self.find(name).is_none()) {
            let message = format!("no rule defines the start symbol `{}`", name.text);
            let error = Diagnostic::new(name.location, message);
            let identifiers = self.nonterminals.iter().map(|n| n.identifier.as_str());
            report.error(match nearest(&name.text, identifiers) {
                Some(index) => {
                    error.help(format!("did you mean `{}`?", self.nonterminals[index].identifier))
                }
                None => self.with_likely_starts(error, grammar),
            });
        }
    }

    /// Adds a note that lists the rules that use other rules, but that no other rule uses.
    fn with_likely_starts(&self, error: Diagnostic, grammar: &'g Grammar) -> Diagnostic {
        let uses = self.graph_of_uses(grammar);
        let users = reversed(&uses);
        let mut identifiers = Vec::new();
        for (index, nonterminal) in self.nonterminals.iter().enumerate() {
            let is_used = users[index].iter().any(|&user| SymbolId(user).index() != index);
            if !is_used && !uses[index].is_empty() && !nonterminal.rules[0].origin.is_doubtful {
                identifiers.push(nonterminal.identifier.as_str());
            }
        }
        if identifiers.is_empty() {
            return error;
        }
        error.note(format!("the rules that no other uses are {}", listed(identifiers, "and")))
    }

    /// Returns for each nonterminal the numbers of the nonterminals that it uses.
    fn graph_of_uses(&self, grammar: &'g Grammar) -> Vec<Vec<u32>> {
        let mut graph = Vec::new();
        for nonterminal in &self.nonterminals {
            let mut used = Vec::new();
            for name in names_in(grammar, &nonterminal.alternatives) {
                if let Some(symbol) = self.find(name) {
                    used.push(symbol.0);
                }
            }
            for rule in &nonterminal.rules {
                if !self.links.is_in_rfc(&rule.name) {
                    self.add_core_rules_beside_prose(rule, grammar, &mut used);
                }
            }
            graph.push(used);
        }
        graph
    }

    /// Adds the core rules that the rule's alternatives with prose use. Those alternatives may have
    /// been replaced, but a core rule that an `.abnf` file mentions still gets its variant.
    fn add_core_rules_beside_prose(&self, rule: &Rule, grammar: &'g Grammar, used: &mut Vec<u32>) {
        for alternative in &rule.alternatives {
            if alternative.prose.is_none() {
                continue;
            }
            for name in names_in(grammar, &[alternative]) {
                if !self.is_in_prose(name)
                    && let Some(symbol) = self.find(name)
                    && self.nonterminals[symbol.index()].name.notation == Notation::AbnfCore
                {
                    used.push(symbol.0);
                }
            }
        }
    }

    /// Returns whether keeping the nonterminal would be an error, because its own rules have prose
    /// or names that nothing defines.
    fn is_incomplete(
        &self,
        nonterminal: &Nonterminal<'g>,
        grammar: &'g Grammar,
        report: &Report,
    ) -> bool {
        let Nonterminal { rules, alternatives, .. } = nonterminal;
        let has_undefined = || {
            nonterminal.has_only_increments()
                || names_in(grammar, alternatives).iter().any(|name| self.find(name).is_none())
        };
        !nonterminal.is_in_macro()
            && rules
                .iter()
                .any(|rule| matches!(self.links.prose_status(rule), ProseStatus::Undefined))
            || report.level(Lint::Undefined) == Level::Deny && has_undefined()
    }

    /// Drops the nonterminals that get no variant, and renumbers the others.
    pub(super) fn drop_unneeded(&mut self, grammar: &'g Grammar, report: &Report) {
        let uses = self.graph_of_uses(grammar);
        let needs_incomplete = reachable(&reversed(&uses), self.incomplete(grammar, report));
        let is_kept = reachable(&uses, self.roots(grammar, &needs_incomplete));
        let all = std::mem::take(&mut self.nonterminals);
        for (nonterminal, is_kept) in all.into_iter().zip(is_kept) {
            if is_kept {
                self.renumbered.push(Some(SymbolId(to_u32(self.nonterminals.len()))));
                self.nonterminals.push(nonterminal);
            } else {
                self.renumbered.push(None);
            }
        }
    }

    /// Returns the incomplete nonterminals. Returns none if the start symbols are missing or
    /// undefined, because the grammar has then not said which rules it can do without.
    fn incomplete(&self, grammar: &'g Grammar, report: &Report) -> Vec<SymbolId> {
        let starts = &grammar.options.starts;
        let mut incomplete = Vec::new();
        if !starts.is_empty() && starts.iter().all(|name| self.find(name).is_some()) {
            for (index, nonterminal) in self.nonterminals.iter().enumerate() {
                if self.is_incomplete(nonterminal, grammar, report) {
                    incomplete.push(SymbolId(to_u32(index)));
                }
            }
        }
        incomplete
    }

    /// Returns the nonterminals that are kept even if no rule uses them. `needs_incomplete` says
    /// for each nonterminal whether it is incomplete, or uses an incomplete one at any depth.
    fn roots(&self, grammar: &'g Grammar, needs_incomplete: &[bool]) -> Vec<SymbolId> {
        let mut roots = Vec::new();
        for name in grammar.options.starts.iter().chain(&grammar.options.skips) {
            roots.extend(self.find(name));
        }
        for function in &grammar.functions {
            roots.extend(self.find(&function.rule));
        }
        let is_in_grammar_file = |rule: &&Rule| !is_core(rule) && !self.links.is_in_rfc(&rule.name);
        for (index, nonterminal) in self.nonterminals.iter().enumerate() {
            if nonterminal.is_in_macro()
                || !needs_incomplete[index] && nonterminal.rules.iter().any(is_in_grammar_file)
            {
                roots.push(SymbolId(to_u32(index)));
            }
        }
        roots
    }
}

/// Returns the graph with each of its edges turned around.
fn reversed(graph: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (from, successors) in graph.iter().enumerate() {
        for &to in successors {
            reversed[SymbolId(to).index()].push(to_u32(from));
        }
    }
    reversed
}
