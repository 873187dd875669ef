//! Gathers rules into nonterminals, and finds the one that a name means.
//!
//! A name means what its own notation says first: ABNF ignores case, the others do not. Across
//! notations, names meet as the identifiers of their variants.

mod identifier;

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{SymbolId, narrow};

pub(crate) use identifier::is_keyword;
use identifier::natural;

use crate::diagnostic::{Diagnostic, Lint, Report};
use crate::model::{Alternative, ExprKind, Grammar, Name, Notation, Rule};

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
    pub(crate) fn ignores_case(&self) -> bool {
        matches!(self.name.notation, Notation::Abnf | Notation::AbnfCore)
    }
}

#[derive(Default)]
pub(crate) struct Scope<'g> {
    /// In order of first definition, and then the core rules that are used.
    pub(crate) nonterminals: Vec<Nonterminal<'g>>,
    /// NLTK's names and the macro's, as written.
    exact: HashMap<&'g str, SymbolId>,
    /// By identifier in lower case: the rules of ABNF files, the core rules, and the macro's.
    abnf: HashMap<String, SymbolId>,
    core: HashMap<String, SymbolId>,
    caseless: HashMap<String, SymbolId>,
    by_identifier: HashMap<String, SymbolId>,
}

fn folded(name: &Name) -> String {
    natural(&name.text).to_ascii_lowercase()
}

impl<'g> Scope<'g> {
    pub(crate) fn new(grammar: &'g Grammar, report: &mut Report) -> Self {
        let mut scope = Self::default();
        let written_in = |notations: &'static [Notation]| {
            grammar.rules.iter().filter(|rule| notations.contains(&rule.name.notation))
        };
        written_in(&[Notation::Abnf, Notation::Nltk]).for_each(|rule| scope.define(rule));
        scope.assign_identifiers();
        written_in(&[Notation::Macro]).for_each(|rule| scope.define(rule));
        scope.assign_identifiers();
        scope.add_core_rules(grammar, written_in(&[Notation::AbnfCore]));
        scope.assign_identifiers();
        for nonterminal in &mut scope.nonterminals {
            gather_alternatives(nonterminal, grammar.is_incomplete, report);
        }
        scope
    }

    fn define(&mut self, rule: &'g Rule) {
        let (name, next) = (&rule.name, SymbolId(narrow(self.nonterminals.len())));
        let symbol = match name.notation {
            Notation::Abnf => *self.abnf.entry(folded(name)).or_insert(next),
            Notation::AbnfCore => *self.core.entry(folded(name)).or_insert(next),
            Notation::Nltk => *self.exact.entry(&name.text).or_insert(next),
            Notation::Macro => {
                // `Uri -> URI '!'` is a new rule, so case is ignored only where a rule is wanted.
                let wanted = self
                    .abnf
                    .get(&folded(name))
                    .filter(|symbol| has_prose(&self.nonterminals[symbol.index()].rules));
                let imported = self.by_identifier.get(&name.text).or(wanted).copied();
                let symbol = *self.exact.entry(&name.text).or_insert(imported.unwrap_or(next));
                self.caseless.entry(folded(name)).or_insert(symbol);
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

    fn assign_identifiers(&mut self) {
        let settled = self.by_identifier.len();
        if settled == self.nonterminals.len() {
            return;
        }
        let names: Vec<&str> = self
            .nonterminals
            .iter()
            .map(|n| if n.identifier.is_empty() { &*n.name.text } else { &n.identifier })
            .collect();
        for (index, identifier) in
            identifier::distinct(&names).into_iter().enumerate().skip(settled)
        {
            self.by_identifier.insert(identifier.clone(), SymbolId(narrow(index)));
            self.nonterminals[index].identifier = identifier;
        }
    }

    /// Adds those that are used or added to, and that the grammar does not define itself.
    fn add_core_rules(&mut self, grammar: &'g Grammar, core_rules: impl Iterator<Item = &'g Rule>) {
        let used = grammar.exprs.iter().filter_map(|expr| {
            if let ExprKind::Name(name) = &expr.kind { Some(name) } else { None }
        });
        let missing: HashSet<String> = used
            .chain(&grammar.options.starts)
            .filter(|name| self.find_own(name).is_none())
            .map(folded)
            .collect();
        for rule in core_rules {
            match self
                .abnf
                .get(&folded(&rule.name))
                .map(|symbol| &mut self.nonterminals[symbol.index()].rules)
            {
                Some(rules) if !rules.iter().any(|rule| is_definition(rule)) => {
                    rules.insert(0, rule)
                }
                None if missing.contains(&folded(&rule.name)) => self.define(rule),
                _ => {}
            }
        }
    }

    pub(crate) fn find(&self, name: &Name) -> Option<SymbolId> {
        self.find_own(name).or_else(|| {
            let in_macro =
                self.caseless.get(&folded(name)).filter(|_| name.notation == Notation::Abnf);
            self.core.get(&folded(name)).or(in_macro).copied()
        })
    }

    /// The meanings that come before the core rules.
    fn find_own(&self, name: &Name) -> Option<SymbolId> {
        let in_abnf = || self.abnf.get(&folded(name));
        let in_macro = || self.exact.get(natural(&name.text).as_str());
        match name.notation {
            Notation::Abnf | Notation::AbnfCore => in_abnf().or_else(in_macro),
            Notation::Nltk => self.exact.get(name.text.as_str()).or_else(|| {
                in_macro().filter(|symbol| {
                    self.nonterminals[symbol.index()].name.notation == Notation::Macro
                })
            }),
            Notation::Macro => self
                .exact
                .get(name.text.as_str())
                .or_else(|| self.by_identifier.get(&name.text))
                .or_else(in_abnf),
        }
        .copied()
    }
}

fn has_prose(rules: &[&Rule]) -> bool {
    rules.iter().flat_map(|rule| &rule.alternatives).any(|alternative| alternative.prose.is_some())
}

/// Whether the rule says by itself what its name means.
fn is_definition(rule: &Rule) -> bool {
    !rule.is_increment && !has_prose(&[rule])
}

/// A definition from elsewhere takes the place of the alternatives that have prose.
fn gather_alternatives(
    nonterminal: &mut Nonterminal<'_>,
    is_incomplete: bool,
    report: &mut Report,
) {
    let Nonterminal { name, identifier, rules, alternatives } = nonterminal;
    let is_elsewhere = |rule: &Rule, prose: &Rule| {
        rule.name.location.in_file.map(|range| range.file)
            != prose.name.location.in_file.map(|range| range.file)
    };
    for rule in rules.iter() {
        for alternative in &rule.alternatives {
            match alternative.prose {
                Some(_) if rules.iter().any(|other| is_definition(other) && is_elsewhere(other, rule)) => continue,
                Some(location) if !is_incomplete => report.error(
                    Diagnostic::new(location, format!("`{}` is described in prose, which cannot be compiled", name.text))
                        .help(format!("add `{identifier} -> ..;` to the macro, or import a file that defines `{}`", name.text))
                        .note("that rule then takes the place of each alternative that has prose"),
                ),
                _ => {}
            }
            alternatives.push(alternative);
        }
    }
    if rules.iter().all(|rule| rule.is_increment) && !is_incomplete {
        report.lint(Lint::Undefined, || {
            Diagnostic::new(
                name.location,
                format!("`=/` adds to `{}`, but no rule defines it", name.text),
            )
            .help("import the file that defines it, or write `=` here")
        });
    }
}
