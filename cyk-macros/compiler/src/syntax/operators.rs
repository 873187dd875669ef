//! The operators of a right side that wait for what follows them: `name:`, `-`, `%` and `!`.

use crate::model::RightSide;
use crate::rust::Binding;
use crate::support::diagnostic::{Diagnostic, Location};

pub(super) enum Operator {
    Binding(Binding),
    Difference,
    Separator { allows_trailing: bool },
    Not,
}

/// Those of the item that is being read, loosest first.
#[derive(Default)]
pub(super) struct Operators {
    waiting: Vec<(Operator, Location)>,
    /// Whether the last of them has nothing after it yet.
    lacks_operand: bool,
}

impl Operators {
    /// Before a symbol or a group: what came before it is complete, unless it waits for this.
    pub(super) fn begin_operand(&mut self, out: &mut RightSide<'_>) -> Result<(), Diagnostic> {
        if self.lacks_operand { Ok(()) } else { self.end_item(out) }
    }

    /// After a symbol or a group, which is all that `%` and `!` take.
    pub(super) fn end_operand(&mut self, out: &mut RightSide<'_>) -> Result<(), Diagnostic> {
        self.lacks_operand = false;
        self.apply_while(out, |operator| {
            matches!(operator, Operator::Separator { .. } | Operator::Not)
        })
    }

    pub(super) fn end_item(&mut self, out: &mut RightSide<'_>) -> Result<(), Diagnostic> {
        self.require_operand()?;
        self.apply_while(out, |_| true)
    }

    pub(super) fn push(
        &mut self,
        operator: Operator,
        location: Location,
        out: &mut RightSide<'_>,
    ) -> Result<(), Diagnostic> {
        match operator {
            Operator::Binding(_) => self.end_item(out)?,
            Operator::Not => self.begin_operand(out)?,
            Operator::Separator { .. } => self.require_operand()?,
            Operator::Difference => {
                self.require_operand()?;
                self.apply_while(out, |operator| matches!(operator, Operator::Difference))?;
            }
        }
        self.waiting.push((operator, location));
        self.lacks_operand = true;
        Ok(())
    }

    pub(super) fn require_operand(&self) -> Result<(), Diagnostic> {
        let Some((operator, location)) = self.waiting.last().filter(|_| self.lacks_operand) else {
            return Ok(());
        };
        let (what, help) = match operator {
            Operator::Binding(binding) => {
                ("what it names", format!("write it as in `{}:Rule`", binding.text()))
            }
            Operator::Difference => ("what it removes", or_quoted("Name - \"if\"", '-')),
            Operator::Separator { .. } => ("a separator", or_quoted("Item* % ','", '%')),
            Operator::Not => ("the symbol that must not follow", or_quoted("!'a'", '!')),
        };
        Err(Diagnostic::new(*location, format!("this needs {what} after it")).help(help))
    }

    fn apply_while(
        &mut self,
        out: &mut RightSide<'_>,
        is_due: fn(&Operator) -> bool,
    ) -> Result<(), Diagnostic> {
        while let Some((operator, location)) = self.waiting.pop_if(|last| is_due(&last.0)) {
            match operator {
                Operator::Binding(binding) => out.bind(binding),
                Operator::Difference => out.subtract()?,
                Operator::Separator { allows_trailing } => {
                    out.separate(allows_trailing, location)?
                }
                Operator::Not => out.forbid(location)?,
            }
        }
        Ok(())
    }
}

fn or_quoted(example: &str, sign: char) -> String {
    format!("write it as in `{example}`, or write `{sign:?}` to match that character")
}
