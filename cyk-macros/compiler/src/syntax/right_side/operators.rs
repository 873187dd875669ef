//! Holds back the operators of a right side until their operands have been read.
//!
//! This is operator-precedence parsing with a stack, as in Dijkstra's shunting-yard algorithm. An
//! operand is a symbol or a group, and the operands are the last items of the `RightSide`.
//!
//! `!` and `%` bind most tightly, and are applied as soon as their operand has been read. `-` and
//! `name:` wait until the item ends, since a repetition may still follow their operand. Items stand
//! side by side with no sign between them, so an item ends where an operand begins that no operator
//! is waiting for.
//!
//! ```text
//! x:A - B* C
//!
//! token   waiting afterwards   items afterwards
//! x:      x:
//! A       x:                   A
//! -       x:  -                A
//! B       x:  -                A, B
//! *       x:  -                A, B*
//! C                            x:A - B*, C
//! ```

use crate::model::RightSide;
use crate::rust::Binding;
use crate::support::diagnostic::{Diagnostic, Location};

pub(super) enum Operator {
    /// The `name:` of `name:x`.
    Binding(Binding),
    /// The `-` of `x - y`.
    Difference,
    /// The `%` of `x* % y`, or `%%` if a separator may also follow the last element.
    Separator { allows_trailing: bool },
    /// The `!` of `!x`.
    Not,
}

/// The operators of the current item that have not been applied yet.
#[derive(Default)]
pub(super) struct WaitingOperators {
    /// A stack of the operators with their locations. The last one is applied first.
    waiting: Vec<(Operator, Location)>,
    /// Whether the last operator has no operand after it yet.
    lacks_operand: bool,
}

impl WaitingOperators {
    /// Is called before each operand. The previous item ends here, unless an operator is waiting
    /// for this operand.
    pub(super) fn begin_operand(
        &mut self,
        right_side: &mut RightSide<'_>,
    ) -> Result<(), Diagnostic> {
        if self.lacks_operand { Ok(()) } else { self.end_item(right_side) }
    }

    /// Is called after each operand, and applies the `%` and `!` that were waiting for it.
    pub(super) fn end_operand(&mut self, right_side: &mut RightSide<'_>) -> Result<(), Diagnostic> {
        self.lacks_operand = false;
        self.apply_while(right_side, |operator| {
            matches!(operator, Operator::Separator { .. } | Operator::Not)
        })
    }

    /// Applies all the operators that are waiting.
    pub(super) fn end_item(&mut self, right_side: &mut RightSide<'_>) -> Result<(), Diagnostic> {
        self.require_operand()?;
        self.apply_while(right_side, |_| true)
    }

    /// Adds an operator. The earlier ones whose operands end at it are applied first.
    pub(super) fn push(
        &mut self,
        operator: Operator,
        location: Location,
        right_side: &mut RightSide<'_>,
    ) -> Result<(), Diagnostic> {
        match operator {
            Operator::Binding(_) => self.end_item(right_side)?,
            Operator::Not => self.begin_operand(right_side)?,
            Operator::Separator { .. } => self.require_operand()?,
            Operator::Difference => {
                self.require_operand()?;
                // `x - y - z` means `(x - y) - z`.
                self.apply_while(right_side, |operator| matches!(operator, Operator::Difference))?;
            }
        }
        self.waiting.push((operator, location));
        self.lacks_operand = true;
        Ok(())
    }

    /// Fails if the last operator still has no operand after it.
    pub(super) fn require_operand(&self) -> Result<(), Diagnostic> {
        if !self.lacks_operand {
            return Ok(());
        }
        let Some((operator, location)) = self.waiting.last() else { return Ok(()) };
        let (what, help) = match operator {
            Operator::Binding(binding) => {
                ("what it names", format!("write it as in `{}:Rule`", binding.text()))
            }
            Operator::Difference => ("what it removes", usage_help("Name - \"if\"", '-')),
            Operator::Separator { .. } => ("a separator", usage_help("Item* % ','", '%')),
            Operator::Not => ("the symbol that must not follow", usage_help("!'a'", '!')),
        };
        Err(Diagnostic::new(*location, format!("this needs {what} after it")).help(help))
    }

    /// Applies operators from the top of the stack for as long as `is_due` holds for them.
    fn apply_while(
        &mut self,
        right_side: &mut RightSide<'_>,
        is_due: fn(&Operator) -> bool,
    ) -> Result<(), Diagnostic> {
        while let Some((operator, location)) = self.waiting.pop_if(|(last, _)| is_due(last)) {
            match operator {
                Operator::Binding(binding) => right_side.bind(binding),
                Operator::Difference => right_side.subtract()?,
                Operator::Separator { allows_trailing } => {
                    right_side.separate(allows_trailing, location)?
                }
                Operator::Not => right_side.forbid(location)?,
            }
        }
        Ok(())
    }
}

/// Returns a hint that shows how the operator is used, and how to match its sign as a character.
fn usage_help(example: &str, sign: char) -> String {
    format!("write it as in `{example}`, or write `{sign:?}` to match that character")
}
