//! Gathers rules into nonterminals, and finds the one that a name means.
//!
//! A name means what its own notation says first: ABNF ignores case, the others do not. Across
//! notations, names meet as the identifiers of their variants.

mod faults;
mod identifier;
mod links;
mod selection;

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{SymbolId, to_u32};

use identifier::natural;
use links::{Home, Links, Standing, Target, is_core, lower_case};

use crate::model::{Alternative, Grammar, Meaning, Name, Notation, Rule, ValueType};
use crate::support::diagnostic::{Location, Report};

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

    /// The path of its `#[token(then = path)]`.
    pub(crate) fn then(&self) -> Option<&proc_macro2::TokenStream> {
        self.rules.iter().find_map(|rule| rule.attributes.then.as_ref())
    }

    pub(crate) fn ignores_case(&self) -> bool {
        matches!(self.name.notation, Notation::Abnf | Notation::AbnfCore)
    }

    fn is_in_macro(&self) -> bool {
        self.rules.iter().any(|rule| rule.name.notation == Notation::Macro)
    }
}

/// A name as it meets those of other notations where case is ignored.
fn folded(name: &str) -> String {
    natural(&name.to_ascii_lowercase())
}

/// A file, and an offset in it.
type Place = (usize, usize);

fn place(location: Location) -> Option<Place> {
    location.in_file.map(|range| (range.file, range.start))
}

pub(crate) struct Scope<'g> {
    /// In order of first definition, and then the core rules that are used.
    pub(crate) nonterminals: Vec<Nonterminal<'g>>,
    /// The maps below number all that the files define. This is what each number became when the
    /// nonterminals that get no variant were dropped, and is empty if none were.
    renumbered: Vec<Option<SymbolId>>,
    links: Links<'g>,
    /// NLTK's names and the macro's, as written.
    exact: HashMap<&'g str, SymbolId>,
    by_identifier: HashMap<String, SymbolId>,
    abnf: HashMap<Home, SymbolId>,
    /// The first nonterminal of each folded name in the ABNF files, the core rules and the macro.
    first_in_abnf: HashMap<String, SymbolId>,
    in_core: HashMap<String, SymbolId>,
    first_in_macro: HashMap<String, SymbolId>,
    /// What the names in angle brackets refer to.
    in_prose: HashMap<Place, Option<SymbolId>>,
    /// The undefined names of ABNF files that have been reported.
    reported: HashSet<Place>,
    has_reported_starts: bool,
}

impl<'g> Scope<'g> {
    pub(crate) fn new(grammar: &'g Grammar, report: &mut Report) -> Self {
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
        let imported = [Notation::Abnf, Notation::Nltk];
        for notations in [&imported[..], &[Notation::Macro], &[Notation::AbnfCore]] {
            for rule in grammar.rules.iter().filter(|rule| notations.contains(&rule.name.notation))
            {
                if !scope.links.is_outdone(rule) {
                    scope.define(rule);
                }
            }
            scope.assign_identifiers();
        }
        scope.link_prose(grammar);
        (0..scope.nonterminals.len()).for_each(|symbol| scope.gather_alternatives(symbol));
        if !scope.in_core.is_empty() {
            scope.check_starts(grammar, report);
            scope.drop_unneeded(grammar, report);
            scope.report_faults(grammar, report);
        }
        scope
    }

    fn define(&mut self, rule: &'g Rule) {
        let (name, next) = (&rule.name, SymbolId(to_u32(self.nonterminals.len())));
        let symbol = match name.notation {
            Notation::Abnf => {
                let symbol = *self.abnf.entry(self.links.home(name)).or_insert(next);
                self.first_in_abnf.entry(folded(&name.text)).or_insert(symbol);
                symbol
            }
            Notation::AbnfCore => *self.in_core.entry(lower_case(name)).or_insert(next),
            Notation::Nltk => *self.exact.entry(&name.text).or_insert(next),
            Notation::Macro => {
                // `Uri -> URI '!'` is a new rule, so case is ignored only where a rule is wanted.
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
            let (identifier, rules, alternatives) = (String::new(), Vec::new(), Vec::new());
            self.nonterminals.push(Nonterminal { name, identifier, rules, alternatives });
        }
        self.nonterminals[symbol.index()].rules.push(rule);
    }

    fn wants_definition(&self, rule: &'g Rule) -> bool {
        !rule.origin.prose.is_empty()
            && (!self.links.is_in_rfc(&rule.name)
                || matches!(self.links.standing(rule), Standing::Wanting))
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
            self.by_identifier.insert(identifier.clone(), SymbolId(to_u32(index)));
            self.nonterminals[index].identifier = identifier;
        }
    }

    fn link_prose(&mut self, grammar: &'g Grammar) {
        for rule in &grammar.rules {
            for prose in &rule.origin.prose {
                let Meaning::Rule(name) = &prose.meaning else { continue };
                let symbol = match self.links.target(rule, name, prose) {
                    Ok(Target::Rule(core)) if is_core(core) => self.core_symbol(core),
                    Ok(Target::Rule(other)) => self.abnf.get(&self.links.home_of(other)),
                    Ok(Target::InMacro) if !name.eq_ignore_ascii_case(&rule.name.text) => {
                        self.first_in_macro.get(&folded(name))
                    }
                    _ => None,
                };
                let symbol = symbol.copied();
                self.in_prose.extend(place(prose.location).map(|place| (place, symbol)));
            }
        }
    }

    /// Only its own spelling in the macro replaces a core rule, so that a `Char` or `Bit` does not.
    fn core_symbol(&self, core: &Rule) -> Option<&SymbolId> {
        self.exact
            .get(core.name.text.as_str())
            .or_else(|| self.in_core.get(&lower_case(&core.name)))
    }

    pub(crate) fn find(&self, name: &Name) -> Option<SymbolId> {
        let written = || self.exact.get(name.text.as_str());
        let symbol = match name.notation {
            Notation::Abnf | Notation::AbnfCore => {
                match place(name.location).and_then(|place| self.in_prose.get(&place)) {
                    Some(symbol) => symbol.as_ref(),
                    None => self.abnf.get(&self.links.home(name)).or_else(|| {
                        match self.links.core_rule(&name.text) {
                            Some(core) => self.core_symbol(core),
                            None => self.first_in_macro.get(&folded(&name.text)),
                        }
                    }),
                }
            }
            Notation::Nltk => written().or_else(|| {
                let is_macros = |symbol: &&SymbolId| {
                    self.nonterminals[symbol.index()].name.notation == Notation::Macro
                };
                self.exact.get(natural(&name.text).as_str()).filter(is_macros)
            }),
            Notation::Macro => written()
                .or_else(|| self.by_identifier.get(&name.text))
                .or_else(|| self.first_in_abnf.get(&folded(&name.text)))
                .or_else(|| self.in_core.get(&folded(&name.text))),
        };
        let symbol = *symbol?;
        self.renumbered.get(symbol.index()).copied().unwrap_or(Some(symbol))
    }

    /// Whether the lint `undefined` has been dealt with for this use of a name.
    pub(crate) fn has_reported(&self, name: &Name) -> bool {
        place(name.location).is_some_and(|place| self.reported.contains(&place))
    }

    pub(crate) fn has_reported_starts(&self) -> bool {
        self.has_reported_starts
    }

    /// A definition from elsewhere takes the place of the alternatives that have prose.
    fn gather_alternatives(&mut self, symbol: usize) {
        let supplier = |rule: &'g Rule| match self.links.standing(rule) {
            Standing::SuppliedBy(other) => Some(other),
            _ => None,
        };
        let nonterminal = &self.nonterminals[symbol];
        let mut rules = nonterminal.rules.clone();
        if rules.iter().all(|rule| rule.is_increment) {
            rules.splice(..0, self.links.core_rule(&nonterminal.name.text));
        }
        // What supplies a rule may lean on another in turn.
        let mut next = if nonterminal.is_in_macro() { rules.len() } else { 0 };
        while let Some(&rule) = rules.get(next) {
            next += 1;
            let is_new = |other: &&Rule| !rules.iter().any(|rule| std::ptr::eq(*rule, *other));
            match supplier(rule).filter(is_new) {
                Some(core) if is_core(core) => rules.insert(0, core),
                Some(other) => {
                    let source = self.abnf.get(&self.links.home_of(other));
                    let all = source.iter().flat_map(|s| &self.nonterminals[s.index()].rules);
                    rules.extend(all.copied().filter(is_new).collect::<Vec<_>>());
                }
                None => {}
            }
        }
        let is_in_macro = rules.iter().any(|rule| rule.name.notation == Notation::Macro);
        let mut alternatives = Vec::new();
        for rule in &rules {
            let is_supplied = is_in_macro || supplier(rule).is_some();
            alternatives
                .extend(rule.alternatives.iter().filter(|a| a.prose.is_none() || !is_supplied));
        }
        let nonterminal = &mut self.nonterminals[symbol];
        (nonterminal.rules, nonterminal.alternatives) = (rules, alternatives);
    }
}
