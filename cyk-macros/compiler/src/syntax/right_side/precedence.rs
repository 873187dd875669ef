//! Reads levels of precedence: the `>` between two levels, and the `#[left]` at the start of one.

use proc_macro2::Group;

use super::reader::RightSideReader;
use crate::model::PrecedenceLevel;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::syntax::attributes;

impl RightSideReader<'_> {
    /// Ends the current alternative at a `>`, and begins a level that binds less tightly.
    pub(super) fn begin_level(&mut self, sign: Location) -> Result<(), Diagnostic> {
        if self.right_side.is_in_group() {
            let message = "levels of precedence belong to a rule, not to a group";
            let help =
                "move the group into a rule of its own, or write `'>'` to match that character";
            return Err(Diagnostic::new(sign, message).help(help));
        }
        self.begin_alternative(sign)?;
        let first = self.right_side.alternative_count();
        self.levels.push(PrecedenceLevel { first, associativity: None, location: sign });
        Ok(())
    }

    /// Gives the current level the associativity in these brackets.
    pub(super) fn read_associativity(&mut self, brackets: &Group) -> Result<(), Diagnostic> {
        let associativity = attributes::associativity(brackets)?;
        let location = brackets.span().into();
        if let Some(level) = self.levels.last_mut()
            && level.associativity.is_none()
            && level.first == self.right_side.alternative_count()
            && self.right_side.is_at_start()
            && !self.right_side.is_in_group()
        {
            level.associativity = Some(associativity);
            level.location = location;
            return Ok(());
        }
        Err(Diagnostic::new(location, "a level has one associativity, which stands at its start")
            .help("put it straight after the arrow, or after a `>` that begins a new level"))
    }
}
