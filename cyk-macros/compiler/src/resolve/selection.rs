//! Which of the ABNF files' rules get variants.
//!
//! Those of an RFC's text, and the core rules, get one only if something else uses them. Those of
//! an `.abnf` file all do, so that `starting_at` can choose among them, but for the incomplete ones
//! that no start symbol needs.

use cyk_runtime::__private::{SymbolId, to_u32};

use super::links::{Standing, is_core};
use super::{Nonterminal, Scope};
use crate::bnf::reachable;
use crate::model::{Alternative, ExprKind, Grammar, Name, Notation};
use crate::support::diagnostic::{Diagnostic, Level, Lint, Report, listed};
use crate::support::spelling::nearest;

/// The names that some alternatives use.
pub(super) fn names_in<'g>(
    grammar: &'g Grammar,
    alternatives: impl IntoIterator<Item = &'g Alternative>,
) -> Vec<&'g Name> {
    let exprs = alternatives.into_iter().flat_map(|alternative| grammar.exprs_within(alternative));
    let names = exprs.filter_map(|id| match &grammar.exprs[id.0].kind {
        ExprKind::Name(name) | ExprKind::Application { name, .. } => Some(name),
        _ => None,
    });
    names.collect()
}

impl<'g> Scope<'g> {
    /// The start symbols choose from an RFC, so their faults are found while all its rules are known.
    pub(super) fn check_starts(&mut self, grammar: &'g Grammar, report: &mut Report) {
        let Some(file) = grammar.files.iter().find(|file| file.is_rfc_text) else { return };
        self.has_reported_starts = true;
        if grammar.is_incomplete {
            return;
        }
        let entries =
            || format!("the rules that no other uses are {}", listed(self.entries(grammar), "and"));
        if grammar.options.starts.is_empty() {
            let message = format!("`{}` is read as an RFC, so it needs a start symbol", file.name);
            let error = Diagnostic::new(file.span, message)
                .help("name the rules that you want with `#![start(..)]`");
            report.error(if self.entries(grammar).is_empty() {
                error
            } else {
                error.note(entries())
            });
        }
        for name in grammar.options.starts.iter().filter(|name| self.find(name).is_none()) {
            let message = format!("no rule defines the start symbol `{}`", name.text);
            let error = Diagnostic::new(name.location, message);
            let identifiers = self.nonterminals.iter().map(|n| n.identifier.as_str());
            report.error(match nearest(&name.text, identifiers) {
                Some(index) => {
                    error.help(format!("did you mean `{}`?", self.nonterminals[index].identifier))
                }
                None if self.entries(grammar).is_empty() => error,
                None => error.note(entries()),
            });
        }
    }

    /// The identifiers of the rules that use others and that none uses.
    fn entries(&self, grammar: &'g Grammar) -> Vec<&str> {
        let graph = self.graph(grammar);
        let mut is_entry: Vec<bool> = graph.iter().map(|used| !used.is_empty()).collect();
        for (user, used) in graph.iter().enumerate() {
            let others = used.iter().map(|&symbol| SymbolId(symbol).index());
            others.filter(|&other| other != user).for_each(|other| is_entry[other] = false);
        }
        let all = self.nonterminals.iter().zip(is_entry);
        let entries = all.filter(|(n, is_entry)| *is_entry && !n.rules[0].origin.is_doubtful);
        entries.map(|(nonterminal, _)| nonterminal.identifier.as_str()).collect()
    }

    fn graph(&self, grammar: &'g Grammar) -> Vec<Vec<u32>> {
        let used_by = |nonterminal: &Nonterminal<'g>| {
            let names = names_in(grammar, nonterminal.alternatives.iter().copied());
            let mut used: Vec<u32> =
                names.iter().filter_map(|name| Some(self.find(name)?.0)).collect();
            // A core rule has its variant even if only a replaced alternative of a file uses it.
            for rule in nonterminal.rules.iter().filter(|rule| !self.links.is_in_rfc(&rule.name)) {
                let replaced = rule.alternatives.iter().filter(|a| a.prose.is_some());
                let names =
                    names_in(grammar, replaced).into_iter().filter(|name| !self.is_in_prose(name));
                let symbols = names.filter_map(|name| self.find(name));
                let cores = symbols
                    .filter(|s| self.nonterminals[s.index()].name.notation == Notation::AbnfCore);
                used.extend(cores.map(|symbol| symbol.0));
            }
            used
        };
        self.nonterminals.iter().map(used_by).collect()
    }

    pub(super) fn is_in_prose(&self, name: &Name) -> bool {
        super::place(name.location).is_some_and(|place| self.in_prose.contains_key(&place))
    }

    /// Whether it would be an error to give it a variant, for what it lacks itself.
    fn is_incomplete(
        &self,
        nonterminal: &Nonterminal<'g>,
        grammar: &'g Grammar,
        report: &Report,
    ) -> bool {
        let Nonterminal { rules, alternatives, .. } = nonterminal;
        let has_undefined = || {
            rules.iter().all(|rule| rule.is_increment)
                || names_in(grammar, alternatives.iter().copied())
                    .iter()
                    .any(|n| self.find(n).is_none())
        };
        !nonterminal.is_in_macro()
            && rules.iter().any(|rule| matches!(self.links.standing(rule), Standing::Wanting))
            || report.level(Lint::Undefined) == Level::Deny && has_undefined()
    }

    pub(super) fn drop_unneeded(&mut self, grammar: &'g Grammar, report: &Report) {
        let (options, graph) = (&grammar.options, self.graph(grammar));
        let all = || (0..).map(SymbolId).zip(&self.nonterminals);
        let mut users = vec![Vec::new(); graph.len()];
        for (user, used) in (0..).zip(&graph) {
            used.iter().for_each(|&symbol| users[SymbolId(symbol).index()].push(user));
        }
        // Without all its start symbols, a grammar has not said what it can do without.
        let has_chosen = !options.starts.is_empty()
            && options.starts.iter().all(|name| self.find(name).is_some());
        let incomplete =
            all().filter(|(_, n)| has_chosen && self.is_incomplete(n, grammar, report));
        let is_spoilt = reachable(&users, incomplete.map(|(symbol, _)| symbol));

        let is_offered = |(symbol, nonterminal): &(SymbolId, &Nonterminal<'_>)| {
            let mut rules = nonterminal.rules.iter();
            nonterminal.is_in_macro()
                || !is_spoilt[symbol.index()]
                    && rules.any(|rule| !is_core(rule) && !self.links.is_in_rfc(&rule.name))
        };
        let functions = grammar.functions.iter().map(|function| &function.rule);
        let named = options.starts.iter().chain(&options.skips).chain(functions);
        let offered = all().filter(is_offered).map(|(symbol, _)| symbol);
        let is_kept = reachable(&graph, named.filter_map(|name| self.find(name)).chain(offered));

        for (nonterminal, is_kept) in
            std::mem::take(&mut self.nonterminals).into_iter().zip(is_kept)
        {
            self.renumbered.push(is_kept.then(|| SymbolId(to_u32(self.nonterminals.len()))));
            self.nonterminals.extend(is_kept.then_some(nonterminal));
        }
    }
}
