//! Reads the first tree from the top down, by asking automata where each part can end. It serves
//! grammars without tokens that are not LR(1), such as the ABNF of most RFCs.
//!
//! The first tree is defined from the top: the earliest alternative, then the longest first child
//! that lets the rest fit, and so on. A symbol's automaton finds its longest match at one look-up a
//! byte. So each child is given its longest match, and a shorter one only if the rest does not fit.
//! The method is our own. It is recursive descent with backtracking, in which the automata settle
//! where a child ends before anyone looks inside it.
//!
//! ```text
//! S -> Name '.' Name;  Name -> ['a'..='z' | '.']+     on "a.b.c"
//!
//! Name 0..5    the longest match, but no '.' follows
//! Name 0..4    no '.' follows
//! Name 0..3    '.' follows, and the second Name can be 4..5: the children of S are found
//! ```
//!
//! These words are used throughout:
//!
//! - A *part* is a symbol together with the offsets of what it matched.
//! - To *divide* a part is to find its alternative and its children.
//! - An *item* is a terminal or a symbol in a right side.
//! - An *end* of an item is an offset at which a match of it, from a given start, can stop.
//! - The *share* is the work that the descent may do, in proportion to the input.
//!
//! [`divide`] divides one part, and [`walk`] reports the result to a listener and goes on to the
//! children that the listener cares about. [`ends`] finds the ends of an item: with its automaton
//! in [`scan`], or else from those of its own items in [`compose`], or else with CYK.
//!
//! Backtracking can take exponential time, and deep nesting quadratic time, as each level reads its
//! text again. So once the [`share`] is used up, [`by_cyk`] reads the subtree of the part at hand.
//! The listener has heard nothing of that part by then, so it cannot tell.

mod by_cyk;
mod compose;
mod divide;
mod ends;
mod input;
mod scan;
mod share;
mod walk;

use divide::Divider;
use input::Input;
use share::Stop;

use super::listener::Listener;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::limits::Limit;
use crate::tables::{Descent, EdgeFact, Records};

/// How the descent fared with an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Descended {
    /// The listener has been told of the tree, and CYK was not needed.
    Alone,
    /// The listener has been told of the tree, and CYK did some of the work.
    WithCyk,
    /// The input is no word of the language. The listener has been told nothing.
    Rejected,
    /// The share ran out before the root was divided. The listener has been told nothing.
    GaveUp,
    /// The tables do not serve this start symbol or this kind of input. The listener has been told
    /// nothing.
    Unsuited,
}

/// Tells `listener` of the first tree of the input, if it can.
pub(super) fn descend(
    setup: &Setup<'_>,
    descent: &Descent<'_>,
    source: &dyn Source,
    listener: &mut impl Listener,
    budget: &mut Budget,
) -> Result<Descended, Limit> {
    if descent.edges.is_empty() {
        return Ok(Descended::Unsuited);
    }
    let can_begin = Records::of(descent).edge(setup.start.0).is(EdgeFact::Divisible)
        || descent.automaton.start(setup.start).is_some();
    let Some(input) = Input::of(setup.tables, source).filter(|_| can_begin) else {
        return Ok(Descended::Unsuited);
    };
    if input.bytes.len() > MAX_LENGTH {
        return Err(Limit::Length);
    }
    let mut divider = Divider::new(setup, descent, input, budget);
    // Dividing the root checks the whole input, so no verdict is needed first.
    let outcome = match divider.divide_root(listener) {
        Ok(true) => {
            walk::walk(&mut divider, listener)?;
            if divider.ends.has_used_cyk { Descended::WithCyk } else { Descended::Alone }
        }
        Ok(false) => Descended::Rejected,
        Err(Stop::OutOfShare) => Descended::GaveUp,
        Err(Stop::Limit(limit)) => return Err(limit),
    };
    Ok(outcome)
}
