//! Lists the literals of an input whose lexer has modes.
//!
//! A tree stores no terminals, as they can be lexed again from the text between a node's children.
//! With modes that is not so, since the mode there depends on all the text before.

use alloc::vec::Vec;
use core::ops::Range;

use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::scanner::{CHUNK, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::Outcome;

/// The offsets of each token that is a literal or a class, from the left. The list is left empty
/// if the lexer has no modes.
#[derive(Clone, Default)]
pub(crate) struct Literals(Vec<Range<u32>>);

impl Literals {
    /// Lexes an input that has a tree.
    pub(crate) fn of(setup: &Setup<'_>, source: &dyn Source) -> Result<Self, Limit> {
        let tables = setup.tables;
        let mut literals = Vec::new();
        if !tables.has_modes() || to_usize(tables.kind_count()) == tables.token_rules.len() {
            return Ok(Self(literals));
        }
        let budget = &mut setup.budget();
        let mut scanner = Scanner::new(tables, source);
        let mut chunk = [Scanned::default(); CHUNK];
        while let count @ 1.. = scanner.fill(&mut chunk, budget)? {
            for token in &chunk[..count] {
                if tables.first_rule_of(Outcome::Token(token.class)).is_none() {
                    budget.push(&mut literals, to_u32(token.start)..to_u32(token.end))?;
                }
            }
        }
        Ok(Self(literals))
    }

    /// Returns the literals that lie within these offsets.
    pub(crate) fn within(&self, offsets: Range<usize>) -> &[Range<u32>] {
        let count_before = |offset| self.0.partition_point(|one| to_usize(one.start) < offset);
        &self.0[count_before(offsets.start)..count_before(offsets.end.max(offsets.start))]
    }
}
