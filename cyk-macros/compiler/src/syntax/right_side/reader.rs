//! The state of reading one right side, and the steps that all its constructs share.

use std::mem::take;

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::TokenTree;

use super::operators::{Operator, WaitingOperators};
use crate::model::{Alternative, ExprKind, Grammar, Name, PrecedenceLevel, RightSide};
use crate::rust::Pattern;
use crate::support::diagnostic::{Diagnostic, Location, Report};
use crate::syntax::cursor::locate;
use crate::syntax::names::Names;

/// Reads one right side. The other files of this directory add a method for each construct.
pub(super) struct RightSideReader<'a> {
    /// What has been read so far.
    pub(super) right_side: RightSide<'a>,
    pub(super) alphabet: AlphabetKind,
    /// The token patterns of the whole grammar.
    pub(super) patterns: &'a mut Vec<Pattern>,
    pub(super) names: Names<'a>,
    pub(super) report: &'a mut Report,
    /// The habits of other notations that have been reported in this rule. See `recovery.rs`.
    pub(super) reported_habits: Vec<Habit>,
    /// The arrow, bracket or separator at which the latest alternative began.
    pub(super) alternative_start: Location,
    /// The operators within the innermost open group that have not been applied yet.
    pub(super) operators: WaitingOperators,
    /// The groups that have begun and not ended, the innermost last.
    open_groups: Vec<OpenGroup>,
    /// The levels of precedence so far. There is always one, which begins at the arrow.
    pub(super) levels: Vec<PrecedenceLevel>,
}

/// A way of writing that comes from another notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Habit {
    /// `A / B` for a choice.
    Slash,
    /// `A, B` or `A ~ B` for a sequence.
    Separator,
    /// `<name>` for a nonterminal.
    AngleBrackets,
}

/// A group in parentheses that is being read, or an argument, which is read as a group too.
struct OpenGroup {
    /// The operators of the enclosing alternative, which wait until this group ends.
    outer_operators: WaitingOperators,
    /// The application that this group is an argument of, if it is one.
    application: Option<OpenApplication>,
}

/// A use of a rule with arguments, such as `Pair<A, B>`, whose `>` has not been reached.
pub(super) struct OpenApplication {
    pub(super) name: Name,
    /// The number of arguments before the one that is being read.
    pub(super) earlier_arguments: usize,
}

impl<'a> RightSideReader<'a> {
    pub(super) fn new(
        arrow: Location,
        names: Names<'a>,
        grammar: &'a mut Grammar,
        report: &'a mut Report,
    ) -> Self {
        Self {
            right_side: RightSide::new(&mut grammar.exprs),
            alphabet: grammar.options.alphabet,
            patterns: &mut grammar.patterns,
            names,
            report,
            reported_habits: Vec::new(),
            alternative_start: arrow,
            operators: WaitingOperators::default(),
            open_groups: Vec::new(),
            levels: vec![PrecedenceLevel { first: 0, associativity: None, location: arrow }],
        }
    }

    /// Returns the alternatives and the levels. A rule without precedence has no levels.
    pub(super) fn finish(mut self) -> (Vec<Alternative>, Vec<PrecedenceLevel>) {
        if matches!(self.levels[..], [PrecedenceLevel { associativity: None, .. }]) {
            self.levels.clear();
        }
        (self.right_side.finish(self.alternative_start), self.levels)
    }

    /// Begins a group in parentheses, or an argument of `application`.
    pub(super) fn open_group(
        &mut self,
        start: Location,
        application: Option<OpenApplication>,
    ) -> Result<(), Diagnostic> {
        let outer_operators = take(&mut self.operators);
        self.open_groups.push(OpenGroup { outer_operators, application });
        self.alternative_start = start;
        self.right_side.open_group(start)
    }

    /// Ends the innermost group, which becomes the last item. If that group was an argument, this
    /// returns its application.
    pub(super) fn close_group(&mut self, location: Location) -> Option<OpenApplication> {
        let group = self.open_groups.pop()?;
        self.operators = group.outer_operators;
        self.right_side.close_group(location);
        group.application
    }

    /// Returns the application that the innermost open group is an argument of, if it is one.
    pub(super) fn open_application(&self) -> Option<&OpenApplication> {
        self.open_groups.last()?.application.as_ref()
    }

    /// Adds an expression without parts, and applies the operators that were waiting only for it.
    pub(super) fn add_operand(
        &mut self,
        kind: ExprKind,
        location: Location,
        text: String,
    ) -> Result<(), Diagnostic> {
        self.operators.begin_operand(&mut self.right_side)?;
        self.right_side.push(kind, location, text);
        self.operators.end_operand(&mut self.right_side)
    }

    pub(super) fn add_empty_word(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.add_operand(ExprKind::Terminals(Vec::new()), location, "()".into())
    }

    /// Adds a stand-in for an operand whose error has been reported. It mentions `names`.
    pub(super) fn add_invalid(&mut self, names: Vec<Name>, at: Location) -> Result<(), Diagnostic> {
        self.add_operand(ExprKind::Invalid(names), at, "..".into())
    }

    /// Lets an operator wait for its operand. `written` is exactly the operator's tokens.
    pub(super) fn add_operator(
        &mut self,
        operator: Operator,
        written: &[TokenTree],
    ) -> Result<(), Diagnostic> {
        let location = locate(written, self.alternative_start);
        self.operators.push(operator, location, &mut self.right_side)
    }

    /// Ends the current alternative at `separator`, and begins the next.
    pub(super) fn begin_alternative(&mut self, separator: Location) -> Result<(), Diagnostic> {
        self.end_last_item(separator)?;
        self.right_side.end_alternative(separator);
        self.alternative_start = separator;
        Ok(())
    }

    /// Completes the last item of an alternative. If the alternative has no item at all, this
    /// reports an error at `location` and adds a stand-in.
    pub(super) fn end_last_item(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.operators.end_item(&mut self.right_side)?;
        if self.right_side.is_at_start() {
            let error = Diagnostic::new(location, "an alternative next to this is empty");
            self.report.error(error.help("write `()` for the empty word, or remove a stray `|`"));
            self.right_side.push_invalid(Vec::new(), location);
        }
        Ok(())
    }
}
