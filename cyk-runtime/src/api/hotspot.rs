//! Explains a step limit: which rule made the work, and where.

use core::fmt;
use core::ops::Range;

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::api::input::Input;
use crate::api::input::typed::Typed;
use crate::explain::hotspot::busiest;

/// The rule that makes an input take more than linear work, and where. See [`Grammar::hotspot`].
///
/// `Display` says both, and what to try.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hotspot<N> {
    nonterminal: N,
    span: Range<usize>,
    matches: u64,
}

impl<N: NonterminalEnum> Grammar<N> {
    /// Finds out why a call on this input is slow, or ends in [`Limit::Steps`](crate::Limit).
    ///
    /// It reads the input again, as far as a fraction of a second and the limits allow, and names
    /// the rule that matches the most overlapping parts of it. It is `None` if no rule matches more
    /// than a few for each symbol.
    ///
    /// ```
    /// cyk::grammar! { Line -> "say " Word*; Word -> ['a'..='z']+; }
    ///
    /// let hotspot = GRAMMAR.hotspot(format!("say {}", "a".repeat(1000))).unwrap();
    /// assert_eq!((hotspot.nonterminal(), hotspot.span()), (Nonterminal::Word, 4..1004));
    /// assert_eq!(GRAMMAR.hotspot("say hi"), None);
    /// ```
    pub fn hotspot(&self, input: impl Input<N::Alphabet>) -> Option<Hotspot<N>> {
        let found = busiest(&self.setup(), &Typed::new(input.sequence()))?;
        Some(Hotspot {
            nonterminal: N::from_symbol(found.nonterminal),
            span: found.offsets,
            matches: found.span_count,
        })
    }
}

impl<N: NonterminalEnum> Hotspot<N> {
    /// The rule. Its groups and repetitions count as part of it.
    pub fn nonterminal(&self) -> N {
        self.nonterminal
    }

    /// The part of the input in which it has the most matches with one end.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl<N: fmt::Display> fmt::Display for Hotspot<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { nonterminal, span, matches } = self;
        write!(
            f,
            "`{nonterminal}` takes most of the work: it or a part of it matches in at least \
             {matches} overlapping ways, most of all at {span:?}; say where it ends, with \
             `#[token]` for the longest match, `!x` for what may not follow, or precedence levels \
             for operators"
        )
    }
}
