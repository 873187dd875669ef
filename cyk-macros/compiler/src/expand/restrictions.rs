//! What the `!x` of a grammar forbid, and the parts into which that divides each terminal.

use std::collections::HashMap;

use cyk_runtime::__private::{AlphabetKind, SymbolId, TerminalId, to_u32};

use crate::bnf::{Bnf, Role};
use crate::model::{ExprId, Grammar, Terminal};
use crate::rust::Trust;
use crate::support::diagnostic::{Location, Report};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// A set of restrictions, with a bit for each.
pub(super) type Mask = u128;

/// What is known of one input symbol: of the restrictions in `mask`, those in `blocked` forbid it.
/// None forbids the end of the input.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Knowledge {
    pub(super) mask: Mask,
    pub(super) blocked: Mask,
}

impl Knowledge {
    /// Both together, unless they disagree.
    pub(super) fn and(self, other: Self) -> Option<Self> {
        let agrees = (self.blocked ^ other.blocked) & self.mask & other.mask == 0;
        agrees
            .then_some(Self { mask: self.mask | other.mask, blocked: self.blocked | other.blocked })
    }
}

pub(super) struct Restrictions<'g> {
    grammar: &'g Grammar,
    trust: Trust,
    /// By bit: the symbols that it forbids.
    forbidden: Vec<Terminal>,
    /// By symbol: the restrictions of a `!x`.
    pub(super) of_symbol: Vec<Mask>,
    /// Of the first `!x`.
    pub(super) location: Location,
    narrowed: HashMap<(TerminalId, Knowledge), Option<TerminalId>>,
    terminal_ids: HashMap<Terminal, TerminalId>,
    cases: Vec<(Mask, Vec<Mask>)>,
}

impl<'g> Restrictions<'g> {
    /// `nots` are the symbols of `!x` that rules use, and there is at least one.
    pub(super) fn new(
        nots: &[SymbolId],
        bnf: &Bnf,
        grammar: &'g Grammar,
        trust: Trust,
        report: &mut Report,
    ) -> Option<Self> {
        let (mut forbidden, mut of_symbol) = (Vec::new(), vec![0; bnf.rules.len()]);
        let (mut location, mut wrong) = (None, Vec::<ExprId>::new());
        for &not in nots {
            let Role::Not(id) = bnf.roles[not.index()] else { continue };
            let here = grammar.exprs[id.0].location;
            location.get_or_insert(here);
            if wrong.contains(&id) {
                continue;
            }
            let Some(terminals) = report.recover(bnf.forbidden(not, grammar)) else {
                wrong.push(id);
                continue;
            };
            let terminals = terminals.iter().map(|terminal| &bnf.terminals[terminal.index()]);
            for terminal in Terminal::united(terminals.collect()) {
                let bit = forbidden.iter().position(|known| *known == terminal);
                let bit = bit.unwrap_or_else(|| {
                    forbidden.push(terminal);
                    forbidden.len() - 1
                });
                let what = "the number of different things that `!` is applied to";
                let room = limits::LOOKAHEADS.check(forbidden.len());
                report.recover(room.map_err(|limit| limit.exceeded(here, what)))?;
                of_symbol[not.index()] |= 1 << bit;
            }
        }
        let ids = (0..).map(TerminalId);
        Some(Self {
            grammar,
            trust,
            forbidden,
            of_symbol,
            location: location.filter(|_| wrong.is_empty())?,
            narrowed: HashMap::new(),
            terminal_ids: bnf.terminals.iter().cloned().zip(ids).collect(),
            cases: Vec::new(),
        })
    }

    fn bits(&self, mask: Mask) -> impl Iterator<Item = (Mask, &Terminal)> {
        let all = self.forbidden.iter().enumerate().map(|(bit, terminal)| (1 << bit, terminal));
        all.filter(move |(bit, _)| mask & bit != 0)
    }

    /// The restrictions that may forbid a symbol of this terminal, and those that may let one pass.
    pub(super) fn outcomes(
        &self,
        terminal: &Terminal,
        steps: &mut Steps,
    ) -> Result<[Mask; 2], OutOfSteps> {
        let mut outcomes = [0; 2];
        for (bit, forbidden) in self.bits(Mask::MAX) {
            for (outcome, is_blocked) in outcomes.iter_mut().zip([true, false]) {
                if self.meet(terminal, forbidden, is_blocked, steps)?.is_some() {
                    *outcome |= bit;
                }
            }
        }
        Ok(outcomes)
    }

    /// Each way in which these restrictions can apply to one symbol or to the end.
    pub(super) fn cases(&mut self, mask: Mask, steps: &mut Steps) -> Result<Vec<Mask>, OutOfSteps> {
        steps.spend(self.cases.len())?;
        if let Some((_, known)) = self.cases.iter().find(|known| known.0 == mask) {
            return Ok(known.clone());
        }
        // The classes of tokens are codes too, and there may be more of them than of bytes.
        let alphabet = if self.grammar.has_tokens() {
            AlphabetKind::Text
        } else {
            self.grammar.options.alphabet
        };
        let mut parts = vec![(0, Terminal::any(alphabet))];
        for (bit, forbidden) in self.bits(mask) {
            for (blocked, part) in std::mem::take(&mut parts) {
                for (blocked, is_blocked) in [(blocked, false), (blocked | bit, true)] {
                    let narrower = self.meet(&part, forbidden, is_blocked, steps)?;
                    parts.extend(narrower.map(|part| (blocked, part)));
                }
            }
        }
        let others = parts.iter().map(|part| part.0).filter(|&blocked| blocked != 0);
        let cases: Vec<Mask> = [0].into_iter().chain(others).collect();
        self.cases.push((mask, cases.clone()));
        Ok(cases)
    }

    /// The part of a terminal that agrees with what is known, if there is any.
    pub(super) fn narrow(
        &mut self,
        terminal: TerminalId,
        known: Knowledge,
        terminals: &mut Vec<Terminal>,
        steps: &mut Steps,
    ) -> Result<Option<TerminalId>, OutOfSteps> {
        if known.mask == 0 {
            return Ok(Some(terminal));
        }
        if let Some(&part) = self.narrowed.get(&(terminal, known)) {
            return Ok(part);
        }
        let mut part = Some(terminals[terminal.index()].clone());
        for (bit, forbidden) in self.bits(known.mask) {
            let Some(whole) = &part else { break };
            part = self.meet(whole, forbidden, known.blocked & bit != 0, steps)?;
        }
        let part = part.map(|part| {
            *self.terminal_ids.entry(part.clone()).or_insert_with(|| {
                terminals.push(part);
                TerminalId(to_u32(terminals.len() - 1))
            })
        });
        self.narrowed.insert((terminal, known), part);
        Ok(part)
    }

    fn meet(
        &self,
        terminal: &Terminal,
        forbidden: &Terminal,
        is_blocked: bool,
        steps: &mut Steps,
    ) -> Result<Option<Terminal>, OutOfSteps> {
        steps.spend(20 + 5 * (terminal.size() + forbidden.size()))?;
        Ok(terminal.meet(forbidden, is_blocked, &self.grammar.patterns, self.trust))
    }
}
