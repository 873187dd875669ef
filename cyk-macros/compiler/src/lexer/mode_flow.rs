//! Finds the places where a rule wants a token that the lexer's mode there does not have.
//!
//! ```text
//! String -> Quote (Text | "\\n")* Unquote;
//! ```
//!
//! If `Quote` pushes a mode, the literal can never be read, as literals are in the default mode.
//!
//! This follows the top of the stack of modes through the rules, from each start symbol on. As in
//! the functional approach of Sharir and Pnueli (1981), a symbol has a *summary* for each mode in
//! which it can begin: the stacks that it can leave. Where the stack is not known, every mode
//! counts as possible. So a misplaced token may be missed.

use std::collections::{BTreeMap, BTreeSet};

use cyk_runtime::__private::{DEFAULT_MODE, Item, SymbolId};

use super::input::LexerInput;
use super::kinds::{Kind, Kinds, Rank};
use super::modes::Modes;
use crate::bnf::Role;
use crate::support::diagnostic::{Diagnostic, Lint, Location, Report, listed};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The number of modes that are kept of a stack, from the top.
const KNOWN_DEPTH: usize = 3;

/// What has become of the mode that was on top where a symbol began.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stack {
    /// The modes that now stand in its place, with the top last. There are none if it was popped.
    modes: Vec<u32>,
    /// Whether what lies beneath these is unknown. Otherwise it is as it was.
    is_cut_off: bool,
}

impl Stack {
    /// Returns the stack with its top replaced by these modes.
    fn with_top(&self, replacement: &[u32]) -> Self {
        let mut modes = [&self.modes[..self.modes.len() - 1], replacement].concat();
        let excess = modes.len().saturating_sub(KNOWN_DEPTH);
        modes.drain(..excess);
        Self { modes, is_cut_off: self.is_cut_off || excess > 0 }
    }
}

/// A symbol, and the mode in which it begins.
type Call = (SymbolId, u32);

/// All the uses of a kind of token within one construct, in every instance of its rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    within: Construct,
    kind: u32,
}

/// The smallest thing around a token that is known to have a location.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Construct {
    /// The number of an expression.
    Expr(usize),
    Nonterminal(SymbolId),
}

struct Flow<'a> {
    input: LexerInput<'a>,
    kinds: &'a Kinds,
    modes: &'a Modes,
    summaries: BTreeMap<Call, BTreeSet<Stack>>,
    /// By call: the calls whose summaries depend on its own.
    callers: BTreeMap<Call, BTreeSet<Call>>,
    /// The calls whose summaries must be worked out again.
    pending: BTreeSet<Call>,
    /// By place: the modes in which the lexer can be there.
    modes_at: BTreeMap<Place, BTreeSet<u32>>,
    steps: Steps,
}

/// Reports each place where a token is wanted, but the lexer is never in one of its modes.
pub(super) fn check(input: LexerInput<'_>, kinds: &Kinds, modes: &Modes, report: &mut Report) {
    // A skip that changes the mode can do so anywhere.
    let mut skips = (0..).zip(&kinds.all).filter(|(_, kind)| kind.rank == Rank::Skip);
    if !modes.has_push() || skips.any(|(skip, _)| modes.changes_mode(skip)) {
        return;
    }
    let functions = input.grammar.functions.iter().filter_map(|it| input.scope.find(&it.rule));
    let starts = input.bnf.starts.iter().copied().chain(functions);
    let mut flow = Flow {
        input,
        kinds,
        modes,
        summaries: BTreeMap::new(),
        callers: BTreeMap::new(),
        pending: starts.map(|start| (start, DEFAULT_MODE)).collect(),
        modes_at: BTreeMap::new(),
        steps: Steps::new(limits::MODE_STEPS.max),
    };
    if flow.summarize_pending().is_err() {
        return;
    }
    let suspects: Vec<Place> =
        flow.modes_at.keys().copied().filter(|&it| flow.is_blocked(it)).collect();

    // A rule that no start symbol reaches may be meant for `starting_at`, and clear a suspect.
    let reached: BTreeSet<SymbolId> = flow.summaries.keys().map(|&(symbol, _)| symbol).collect();
    let others = input.nodes().into_iter().filter(|node| !reached.contains(node));
    flow.pending.extend(others.map(|node| (node, DEFAULT_MODE)));
    if flow.summarize_pending().is_err() {
        return;
    }
    for place in suspects.into_iter().filter(|&place| flow.is_blocked(place)) {
        report.lint(Lint::Unproductive, || flow.misplaced(place));
    }
}

impl Flow<'_> {
    fn summarize_pending(&mut self) -> Result<(), OutOfSteps> {
        while let Some(call) = self.pending.pop_first() {
            self.summarize(call)?;
        }
        Ok(())
    }

    /// Whether the lexer is in none of the token's modes at a place that has been reached.
    fn is_blocked(&self, place: Place) -> bool {
        !self.modes.of_kind(place.kind).iter().any(|mode| self.modes_at[&place].contains(mode))
    }

    /// Works out a summary from those of the symbols that it uses, as far as they are known.
    fn summarize(&mut self, call: Call) -> Result<(), OutOfSteps> {
        let (symbol, mode) = call;
        let at_start = BTreeSet::from([Stack { modes: vec![mode], is_cut_off: false }]);
        let mut summary = BTreeSet::new();
        if self.kinds.of_symbol[symbol.index()].is_some() {
            // A token comes here only as a start symbol.
            summary = self.after(&at_start, symbol, call)?;
        } else {
            for items in &self.input.bnf.rules[symbol.index()] {
                let mut stacks = at_start.clone();
                for item in items {
                    if let &Item::Symbol(used) = item {
                        stacks = self.after(&stacks, used, call)?;
                    }
                }
                summary.append(&mut stacks);
            }
        }
        let known = self.summaries.entry(call).or_default();
        if summary != *known {
            *known = summary;
            self.pending.extend(self.callers.get(&call).into_iter().flatten());
        }
        Ok(())
    }

    /// Returns all that the stacks can become when `symbol` is read within `caller`.
    fn after(
        &mut self,
        stacks: &BTreeSet<Stack>,
        symbol: SymbolId,
        caller: Call,
    ) -> Result<BTreeSet<Stack>, OutOfSteps> {
        let mut with_known_top = Vec::new();
        for stack in stacks {
            if stack.modes.is_empty() {
                let any_mode = |mode| Stack { modes: vec![mode], is_cut_off: true };
                with_known_top.extend((0..self.modes.count()).map(any_mode));
            } else {
                with_known_top.push(stack.clone());
            }
        }
        let mut results = BTreeSet::new();
        for stack in with_known_top {
            self.steps.spend(1)?;
            let top = stack.modes[stack.modes.len() - 1];
            if let Some(kind) = self.kinds.of_symbol[symbol.index()] {
                let place = Place { within: self.construct(symbol, caller.0), kind };
                self.modes_at.entry(place).or_default().insert(top);
                if self.modes.of_kind(kind).contains(&top) {
                    let switch = self.modes.switch(kind);
                    let kept = (!switch.pops).then_some(top);
                    results.insert(
                        stack.with_top(&Vec::from_iter(kept.into_iter().chain(switch.pushes))),
                    );
                }
                continue;
            }
            let call = (symbol, top);
            self.callers.entry(call).or_default().insert(caller);
            let summary = self.summaries.entry(call).or_insert_with(|| {
                self.pending.insert(call);
                BTreeSet::new()
            });
            self.steps.spend(summary.len())?;
            for left in summary.iter() {
                results.insert(if left.is_cut_off {
                    left.clone()
                } else {
                    stack.with_top(&left.modes)
                });
            }
        }
        Ok(results)
    }

    /// Returns the construct for a token that stands in a rule of `head`.
    fn construct(&self, token: SymbolId, head: SymbolId) -> Construct {
        let bnf = self.input.bnf;
        let owner = bnf.owner(head);
        match (bnf.roles[token.index()], bnf.roles[owner.index()]) {
            (Role::Literal(id), _) | (_, Role::Group(id) | Role::Repetition(id)) => {
                Construct::Expr(id.0)
            }
            _ => Construct::Nonterminal(bnf.variant(owner)),
        }
    }

    fn misplaced(&self, place: Place) -> Diagnostic {
        let location: Location = match place.within {
            Construct::Expr(number) => self.input.grammar.exprs[number].location,
            Construct::Nonterminal(variant) => self.input.nonterminal(variant).name.location,
        };
        let Kind { written, rank, .. } = self.kinds.get(place.kind);
        let names: Vec<&str> =
            self.modes_at[&place].iter().map(|&mode| self.modes.name(mode)).collect();
        let mode = names[0];
        let message = format!(
            "`{written}` can never be read here, as the lexer is in the mode {}",
            listed(names, "or")
        );
        let error = Diagnostic::new(location, message);
        match rank {
            Rank::Literal => error
                .note("a literal or class in a plain rule is only in the mode `default`")
                .help(format!(
                    "use a token in its place: `#[token(mode = {mode})] Name -> {written};`"
                )),
            _ => error.help(format!(
                "add `mode = {mode}` to `{written}`, or let a token before it push or pop"
            )),
        }
    }
}
