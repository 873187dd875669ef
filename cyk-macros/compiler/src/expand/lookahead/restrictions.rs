//! Collects what the `!x` of a grammar forbid, and divides terminals accordingly.
//!
//! A *restriction* is a set of input symbols that some `!x` forbids. Each different one gets a bit.
//! The *expansion*, which turns `!x` into rules without it, never asks which input symbol comes
//! next, but only which restrictions forbid it. So the restrictions divide the alphabet into a few
//! *cases*, as in a Venn diagram:
//!
//! ```text
//! !['a' | 'b'] has bit 0b01, and !['b' | 'c'] has bit 0b10.
//!
//! case      0b00                       0b01   0b10   0b11
//! symbols   all others, and the end    'a'    'c'    'b'
//! ```
//!
//! Where bit `0b01` is known to forbid the next symbol, the class `['b'..='z']` *narrows* to `'b'`.

use std::collections::HashMap;

use cyk_runtime::__private::{AlphabetKind, SymbolId, TerminalId, to_u32};

use crate::bnf::{Bnf, Role};
use crate::model::{ExprId, Grammar, Terminal};
use crate::rust::Trust;
use crate::support::diagnostic::{Diagnostic, Location, Report};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The steps that are charged for intersecting two terminals, whatever their size.
const STEPS_PER_INTERSECTION: usize = 20;
/// The further steps that are charged for each unit of their `Terminal::size`.
const STEPS_PER_SIZE: usize = 5;

/// A set of restrictions, with a bit for each.
pub(super) type Mask = u128;

/// What is known about one input symbol. The end of the input counts as a symbol that no
/// restriction forbids.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Knowledge {
    /// The restrictions of which it is known whether they forbid the symbol.
    pub(super) tested: Mask,
    /// The restrictions, out of `tested`, that do forbid the symbol.
    pub(super) forbidding: Mask,
}

impl Knowledge {
    pub(super) const NOTHING: Self = Self { tested: 0, forbidding: 0 };

    /// Combines two pieces of knowledge, or returns `None` if they contradict each other.
    pub(super) fn and(self, other: Self) -> Option<Self> {
        if (self.forbidding ^ other.forbidding) & self.tested & other.tested != 0 {
            return None;
        }
        Some(Self {
            tested: self.tested | other.tested,
            forbidding: self.forbidding | other.forbidding,
        })
    }

    /// Returns whether `self` fits an input symbol that is forbidden by the restrictions in
    /// `forbidding`, and by no others.
    pub(super) fn agrees_with(self, forbidding: Mask) -> bool {
        (self.forbidding ^ forbidding) & self.tested == 0
    }
}

/// How the restrictions apply to the input symbols of one terminal.
pub(super) struct Effect {
    /// The restrictions that may forbid one of those symbols.
    pub(super) may_forbid: Mask,
    /// The restrictions that may allow one of those symbols.
    pub(super) may_allow: Mask,
}

/// All the restrictions of a grammar.
pub(super) struct Restrictions<'g> {
    grammar: &'g Grammar,
    /// Which token patterns are assumed to match different tokens.
    trust: Trust,
    /// For each restriction, in the order of their bits, the input symbols that it forbids.
    forbidden: Vec<Terminal>,
    /// For each symbol of the grammar, its restrictions if it is the helper that stands for a `!x`,
    /// and otherwise 0. A `!x` has several if no one terminal can express `x`, as when `x` is a
    /// choice of two token patterns.
    pub(super) of_symbol: Vec<Mask>,
    /// Where the first `!x` is written. An error about the whole expansion points there.
    pub(super) first_location: Location,
    /// The number of each terminal of the grammar, so that none is added twice.
    terminal_ids: HashMap<Terminal, TerminalId>,
    /// The results of `narrow` so far.
    narrow_cache: HashMap<(TerminalId, Knowledge), Option<TerminalId>>,
    /// The results of `cases` so far, as pairs of the argument and the result.
    cases_cache: Vec<(Mask, Vec<Mask>)>,
}

impl<'g> Restrictions<'g> {
    /// Collects the restrictions of `lookaheads`, the helper symbols that each stand for a `!x`.
    /// There is at least one. Returns `None` after adding an error to `report`.
    pub(super) fn new(
        lookaheads: &[SymbolId],
        bnf: &Bnf,
        grammar: &'g Grammar,
        trust: Trust,
        report: &mut Report,
    ) -> Option<Self> {
        let mut forbidden = Vec::new();
        let mut of_symbol = vec![0; bnf.rules.len()];
        let mut first_location = None;
        // A rule with parameters is copied for each list of arguments, so one `!x` can have several
        // symbols. It gets only one error.
        let mut reported: Vec<ExprId> = Vec::new();
        for &lookahead in lookaheads {
            let Role::Not(expr) = bnf.roles[lookahead.index()] else { continue };
            let location = grammar.exprs[expr.0].location;
            first_location.get_or_insert(location);
            if reported.contains(&expr) {
                continue;
            }
            // `recover` reports an error and turns it into `None`. The other `!x` are still
            // checked.
            let Some(ids) = report.recover(bnf.forbidden(lookahead, grammar)) else {
                reported.push(expr);
                continue;
            };
            let mut terminals = Vec::new();
            for id in ids {
                terminals.push(&bnf.terminals[id.index()]);
            }
            for terminal in Terminal::union(terminals) {
                let bit = report.recover(bit_for(terminal, &mut forbidden, location))?;
                of_symbol[lookahead.index()] |= bit;
            }
        }
        if !reported.is_empty() {
            return None;
        }
        let mut terminal_ids = HashMap::new();
        for (index, terminal) in bnf.terminals.iter().enumerate() {
            terminal_ids.insert(terminal.clone(), TerminalId(to_u32(index)));
        }
        Some(Self {
            grammar,
            trust,
            forbidden,
            of_symbol,
            first_location: first_location?,
            terminal_ids,
            narrow_cache: HashMap::new(),
            cases_cache: Vec::new(),
        })
    }

    /// Finds which restrictions may forbid an input symbol of `terminal`, and which may allow one.
    pub(super) fn effect_on(
        &self,
        terminal: &Terminal,
        steps: &mut Steps,
    ) -> Result<Effect, OutOfSteps> {
        let mut effect = Effect { may_forbid: 0, may_allow: 0 };
        for (index, forbidden) in self.forbidden.iter().enumerate() {
            if self.part_of(terminal, forbidden, true, steps)?.is_some() {
                effect.may_forbid |= 1 << index;
            }
            if self.part_of(terminal, forbidden, false, steps)?.is_some() {
                effect.may_allow |= 1 << index;
            }
        }
        Ok(effect)
    }

    /// Returns the cases into which the restrictions in `tested` divide the alphabet. A case is
    /// given as the mask of the tested restrictions that forbid its input symbols. The empty mask
    /// is always a case, as it fits the end of the input, and it comes first.
    pub(super) fn cases(
        &mut self,
        tested: Mask,
        steps: &mut Steps,
    ) -> Result<Vec<Mask>, OutOfSteps> {
        steps.spend(self.cases_cache.len())?;
        for (argument, cases) in &self.cases_cache {
            if *argument == tested {
                return Ok(cases.clone());
            }
        }
        // With a lexer, the input symbols are numbered classes of tokens. Their numbers may not fit
        // in a byte, so they are treated as characters, even in a grammar of bytes.
        let alphabet = if self.grammar.has_tokens() {
            AlphabetKind::Text
        } else {
            self.grammar.options.alphabet
        };
        // Each part of the alphabet is paired with the restrictions that forbid it. Each
        // restriction in turn splits every part in two, and the empty halves are dropped.
        let mut parts: Vec<(Mask, Terminal)> = vec![(0, Terminal::any(alphabet))];
        for (index, forbidden) in self.forbidden.iter().enumerate() {
            let bit: Mask = 1 << index;
            if tested & bit == 0 {
                continue;
            }
            for (forbidding, part) in std::mem::take(&mut parts) {
                if let Some(outside) = self.part_of(&part, forbidden, false, steps)? {
                    parts.push((forbidding, outside));
                }
                if let Some(inside) = self.part_of(&part, forbidden, true, steps)? {
                    parts.push((forbidding | bit, inside));
                }
            }
        }
        let mut cases = vec![0];
        for (forbidding, _) in parts {
            if forbidding != 0 {
                cases.push(forbidding);
            }
        }
        self.cases_cache.push((tested, cases.clone()));
        Ok(cases)
    }

    /// Returns the part of `terminal` that agrees with what is `known`, if there is any. A part
    /// that is new is added to `terminals`.
    pub(super) fn narrow(
        &mut self,
        terminal: TerminalId,
        known: Knowledge,
        terminals: &mut Vec<Terminal>,
        steps: &mut Steps,
    ) -> Result<Option<TerminalId>, OutOfSteps> {
        // If nothing is known, the whole terminal agrees.
        if known.tested == 0 {
            return Ok(Some(terminal));
        }
        if let Some(&id) = self.narrow_cache.get(&(terminal, known)) {
            return Ok(id);
        }
        let mut remainder = Some(terminals[terminal.index()].clone());
        for (index, forbidden) in self.forbidden.iter().enumerate() {
            let Some(part) = &remainder else { break };
            let bit: Mask = 1 << index;
            if known.tested & bit != 0 {
                remainder = self.part_of(part, forbidden, known.forbidding & bit != 0, steps)?;
            }
        }
        let id = remainder.map(|part| self.terminal_id(part, terminals));
        self.narrow_cache.insert((terminal, known), id);
        Ok(id)
    }

    /// Returns the number of `terminal`, and adds it to `terminals` if it is new.
    fn terminal_id(&mut self, terminal: Terminal, terminals: &mut Vec<Terminal>) -> TerminalId {
        if let Some(&id) = self.terminal_ids.get(&terminal) {
            return id;
        }
        let id = TerminalId(to_u32(terminals.len()));
        self.terminal_ids.insert(terminal.clone(), id);
        terminals.push(terminal);
        id
    }

    /// Returns the part of `terminal` that lies inside `forbidden` if `is_inside`, and otherwise
    /// the part that lies outside. Returns `None` if that part is known to be empty.
    fn part_of(
        &self,
        terminal: &Terminal,
        forbidden: &Terminal,
        is_inside: bool,
        steps: &mut Steps,
    ) -> Result<Option<Terminal>, OutOfSteps> {
        let size = terminal.size() + forbidden.size();
        steps.spend(STEPS_PER_INTERSECTION + STEPS_PER_SIZE * size)?;
        Ok(terminal.part_matching(forbidden, is_inside, &self.grammar.patterns, self.trust))
    }
}

/// Returns the bit of the restriction that forbids `terminal`, and adds that restriction to
/// `forbidden` if it is new. If there are then too many, the error points at `location`.
fn bit_for(
    terminal: Terminal,
    forbidden: &mut Vec<Terminal>,
    location: Location,
) -> Result<Mask, Diagnostic> {
    if let Some(index) = forbidden.iter().position(|known| *known == terminal) {
        return Ok(1 << index);
    }
    forbidden.push(terminal);
    if let Err(limit) = limits::LOOKAHEADS.check(forbidden.len()) {
        let what = "the number of different things that `!` is applied to";
        return Err(limit.exceeded(location, what));
    }
    Ok(1 << (forbidden.len() - 1))
}
