//! Reads the signs that repeat the item before them: `?`, `*`, `+` and `{2,5}`.

use proc_macro2::{Group, TokenTree};

use super::reader::RightSideReader;
use crate::rust::tokens::is_punct;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::syntax::cursor::flatten;
use crate::syntax::literal::as_count;

impl RightSideReader<'_> {
    /// Makes `x?` of the last item.
    pub(super) fn make_optional(&mut self, sign: Location) -> Result<(), Diagnostic> {
        let location = self.locate_repetition(sign)?;
        if let Err(error) = self.right_side.make_optional(location) {
            self.add_faulty_repetition(error, location);
        }
        Ok(())
    }

    /// Repeats the last item from `min` to `max` times, where `None` means no upper bound.
    pub(super) fn repeat(
        &mut self,
        min: usize,
        max: Option<usize>,
        sign: Location,
    ) -> Result<(), Diagnostic> {
        let location = self.locate_repetition(sign)?;
        if let Err(error) = self.right_side.repeat(min, max, location) {
            self.add_faulty_repetition(error, location);
        }
        Ok(())
    }

    /// Reads `{3}`, `{2,5}` or `{2,}`, and repeats the last item.
    pub(super) fn read_bounds(&mut self, braces: &Group) -> Result<(), Diagnostic> {
        let tokens = flatten(braces.stream());
        if let Some((min, max)) = as_bounds(&tokens) {
            return self.repeat(min, max, braces.span().into());
        }
        let message = "braces hold the bounds of a repetition: `{3}`, `{2,5}` or `{2,}`";
        let error = Diagnostic::new(braces.span(), message);
        if tokens.iter().any(|token| as_count(token).is_some()) {
            return Err(error.help("for at most 5, write `{0,5}`"));
        }
        let error = error.help("write `( .. )` for a group, and `( .. )*` for any number of it");
        if self.right_side.is_at_start() {
            Err(error)
        } else {
            Err(error.help("write `=> { .. }` for an action"))
        }
    }

    /// Returns the location from the last item to the sign. Fails if the sign stands where an
    /// operator expects its operand, as in `A - *`.
    fn locate_repetition(&self, sign: Location) -> Result<Location, Diagnostic> {
        self.operators.require_operand()?;
        Ok(self.right_side.last_location().map_or(sign, |item| item.to(sign)))
    }

    /// Reports the error and adds a stand-in, so that reading can go on.
    fn add_faulty_repetition(&mut self, error: Diagnostic, location: Location) {
        self.report.error(error);
        self.right_side.push_invalid(Vec::new(), location);
    }
}

/// Returns the lower and upper bound that the tokens within braces give.
fn as_bounds(tokens: &[TokenTree]) -> Option<(usize, Option<usize>)> {
    let min = as_count(tokens.first()?)?;
    let max = match &tokens[1..] {
        [] => Some(min),
        [comma] if is_punct(comma, ',') => None,
        [comma, max] if is_punct(comma, ',') => Some(as_count(max)?),
        _ => return None,
    };
    Some((min, max))
}
