//! Builds the expressions of a right side, as the reader of any notation finds them.
//!
//! The builder works like a stack machine for postfix notation. A reader pushes items onto the
//! current alternative, and each operator replaces the last items with one that holds them. So
//! parts are stored before the expressions that hold them, and no reader needs recursion. The
//! limits on nesting and repetition are checked here, once for all notations.
//!
//! ```text
//! A (B | C)*
//!
//! call                  items of the current alternative afterwards
//! push_name(A)          A
//! open_group
//! push_name(B)          B
//! end_alternative
//! push_name(C)          C
//! close_group           A, (B | C)
//! repeat(0, None)       A, (B | C)*
//! finish                returns one alternative with those two items
//! ```

use std::mem::{replace, take};

use super::{
    Action, Alternative, Brackets, Expr, ExprId, ExprKind, Name, Terminal, Weight, sequence_text,
};
use crate::rust::{Binding, Pattern};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::limits;

/// The measures of an expression that have limits.
#[derive(Clone, Copy)]
struct Extent {
    /// How many levels of parts it has.
    depth: usize,
    /// The greatest product of the lower bounds of nested repetitions. It is 6 for `(x{2}){3,}`.
    min_repeats: usize,
}

/// The extent of an expression without parts.
const LEAF: Extent = Extent { depth: 0, min_repeats: 1 };

/// What has been built of the right side itself, or of a group that is still open.
#[derive(Default)]
struct Frame {
    /// The alternatives that have ended.
    alternatives: Vec<Alternative>,
    /// The items of the current alternative.
    items: Vec<ExprId>,
    /// The extent of every item of every alternative so far, in order.
    extents: Vec<Extent>,
}

/// A right side that is being built.
pub(crate) struct RightSide<'g> {
    /// The expressions of the whole grammar, to which ours are added.
    exprs: &'g mut Vec<Expr>,
    /// The innermost open group, or the right side itself if no group is open.
    current: Frame,
    /// The frames around `current`, the outermost first.
    outer: Vec<Frame>,
    // These three are kept for the current alternative of the rule itself, until it ends.
    weight: Option<Weight>,
    action: Option<Action>,
    prose: Option<Location>,
}

impl<'g> RightSide<'g> {
    pub(crate) fn new(exprs: &'g mut Vec<Expr>) -> Self {
        Self {
            exprs,
            current: Frame::default(),
            outer: Vec::new(),
            weight: None,
            action: None,
            prose: None,
        }
    }

    /// Whether the current alternative has no item yet.
    pub(crate) fn is_at_start(&self) -> bool {
        self.current.items.is_empty()
    }

    pub(crate) fn is_in_group(&self) -> bool {
        !self.outer.is_empty()
    }

    /// Counts the alternatives that have ended in the innermost open group, or else in the right
    /// side.
    pub(crate) fn alternative_count(&self) -> usize {
        self.current.alternatives.len()
    }

    /// Adds an item without parts. A single terminal that no literal can spell, such as the range
    /// `'a'..='z'`, is stored as a class.
    pub(crate) fn push(&mut self, kind: ExprKind, location: Location, text: String) {
        let kind = match kind {
            ExprKind::Terminals(mut only) if only.len() == 1 && !only[0].is_literal() => {
                ExprKind::Class(only.remove(0))
            }
            kind => kind,
        };
        self.push_item(kind, location, text, LEAF);
    }

    pub(crate) fn push_name(&mut self, name: Name) {
        let (location, text) = (name.location, name.text.clone());
        self.push(ExprKind::Name(name), location, text);
    }

    /// Adds a stand-in for something whose error has been reported, and which mentions `names`.
    pub(crate) fn push_invalid(&mut self, names: Vec<Name>, location: Location) {
        self.push(ExprKind::Invalid(names), location, "..".into());
    }

    /// Notes that the rule's current alternative holds ABNF prose. The first location is kept.
    pub(crate) fn mark_as_prose(&mut self, location: Location) {
        self.prose.get_or_insert(location);
    }

    fn push_item(&mut self, kind: ExprKind, location: Location, text: String, extent: Extent) {
        self.current.items.push(ExprId(self.exprs.len()));
        self.current.extents.push(extent);
        self.exprs.push(Expr { kind, location, text, binding: None, pattern: None });
    }

    /// Removes the last `count` items, to be the parts of a new one. Returns them with the extent
    /// that the new item will have.
    fn take_parts(&mut self, count: usize) -> (Vec<ExprId>, Extent) {
        let Frame { items, extents, .. } = &mut self.current;
        let extent = extent_around(&extents.split_off(extents.len() - count));
        (items.split_off(items.len() - count), extent)
    }

    /// Adds an item that has parts, and fails if it is nested too deeply.
    fn push_compound(
        &mut self,
        kind: ExprKind,
        location: Location,
        text: String,
        extent: Extent,
    ) -> Result<(), Diagnostic> {
        self.push_item(kind, location, text, extent);
        check_depth(extent.depth, location)
    }

    pub(crate) fn set_action(&mut self, action: Action) {
        self.action = Some(action);
    }

    /// Gives the last item a name.
    pub(crate) fn bind(&mut self, binding: Binding) {
        if let Some(item) = self.current.items.last() {
            self.exprs[item.0].binding = Some(binding);
        }
    }

    /// Adds a token pattern. `index` is that of the pattern with the same text in
    /// `Grammar::patterns`.
    pub(crate) fn push_pattern(&mut self, pattern: Pattern, index: usize, location: Location) {
        let text = format!("[{}]", pattern.text);
        self.push(ExprKind::Class(Terminal::Pattern(index)), location, text);
        if let Some(expr) = self.exprs.last_mut() {
            expr.pattern = Some(Box::new(pattern));
        }
    }

    /// Makes `!x` of the last item. `sign` is the location of the `!`.
    pub(crate) fn forbid(&mut self, sign: Location) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(1);
        let part = &self.exprs[parts[0].0];
        let location = sign.to(part.location);
        let text = format!("!{}", part.text);
        self.push_compound(ExprKind::Not(parts[0]), location, text, extent)
    }

    /// Makes `x - y` of the last two items.
    pub(crate) fn subtract(&mut self) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(2);
        let kept = &self.exprs[parts[0].0];
        let removed = &self.exprs[parts[1].0];
        let location = kept.location.to(removed.location);
        // `'a' - 'z'` would remove nothing, so it must be meant as a range.
        if let (Some(low), Some(high)) = (single_code(kept), single_code(removed))
            && low < high
        {
            let message = "a range is written with `..=`, and includes both ends";
            let help = format!("write `{}..={}`", kept.text, removed.text);
            return Err(Diagnostic::new(location, message).help(help));
        }
        let text = format!("{} - {}", kept.text, removed.text);
        let kind = ExprKind::Difference { kept: parts[0], removed: parts[1] };
        self.push_compound(kind, location, text, extent)
    }

    /// Makes `x* % s` of the last two items, which are a repetition and its separator.
    pub(crate) fn separate(
        &mut self,
        allows_trailing: bool,
        sign: Location,
    ) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(2);
        let repetition = &self.exprs[parts[0].0];
        let separator = &self.exprs[parts[1].0];
        let operator = if allows_trailing { "%%" } else { "%" };
        let ExprKind::Repeat { item, min, max, is_option: false } = repetition.kind else {
            let message = format!("`{operator}` follows a repetition with `*`, `+` or braces");
            return Err(Diagnostic::new(sign, message).help(format!(
                "write a list as in `Item* {operator} {}`, or write `'%'` to match that character",
                separator.text
            )));
        };
        let text = format!("{} {operator} {}", repetition.text, separator.text);
        let kind = ExprKind::List { item, min, max, separator: parts[1], allows_trailing };
        self.push_compound(kind, repetition.location.to(separator.location), text, extent)
    }

    /// Makes `name<a, b>` of the last `count` items, which are groups.
    pub(crate) fn apply(
        &mut self,
        name: Name,
        count: usize,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let (arguments, extent) = self.take_parts(count);
        let text = format!("{}<{}>", name.text, self.unwrap_arguments(&arguments).join(", "));
        self.push_compound(ExprKind::Application { name, arguments }, location, text, extent)
    }

    /// Makes `Until<x>` of the last `count` items, which are groups. Fails unless there is one.
    pub(crate) fn apply_until(
        &mut self,
        count: usize,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let (arguments, extent) = self.take_parts(count);
        let texts = self.unwrap_arguments(&arguments);
        if count != 1 {
            return Err(Diagnostic::new(location, "`Until` takes one argument")
                .help(format!("for a choice of ends, write `Until<{}>`", texts.join(" | "))));
        }
        let text = format!("Until<{}>", texts[0]);
        self.push_compound(ExprKind::Until(arguments[0]), location, text, extent)
    }

    /// Makes `Nested<open, close>` of the last `count` items, which are groups.
    pub(crate) fn apply_nested(
        &mut self,
        count: usize,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let (arguments, _) = self.take_parts(count);
        let text = format!("Nested<{}>", self.unwrap_arguments(&arguments).join(", "));
        let brackets = Brackets::of(&arguments, self.exprs, location)?;
        self.push(ExprKind::Nested(brackets), location, text);
        Ok(())
    }

    /// Arguments are built as groups, but written without parentheses. This takes the parentheses
    /// off their texts, moves their locations to their contents, and returns the texts.
    fn unwrap_arguments(&mut self, arguments: &[ExprId]) -> Vec<String> {
        let mut texts = Vec::new();
        for argument in arguments {
            let Expr { text, kind, location, .. } = &mut self.exprs[argument.0];
            *text = text[1..text.len() - 1].into();
            texts.push(text.clone());
            if let ExprKind::Group(choices) = kind {
                *location = choices[0].location.to(choices[choices.len() - 1].location);
            }
        }
        texts
    }

    /// Makes `x?` of the last item.
    pub(crate) fn make_optional(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.repeat(0, Some(1), location)?;
        if let Some(Expr { kind: ExprKind::Repeat { is_option, .. }, .. }) = self.exprs.last_mut() {
            *is_option = true;
        }
        Ok(())
    }

    pub(crate) fn set_weight(&mut self, weight: Weight) {
        self.weight = Some(weight);
    }

    /// Repeats the last item from `min` to `max` times, where `None` means no upper bound.
    /// `location` covers the item and its bounds. After an error, the items are as they were.
    pub(crate) fn repeat(
        &mut self,
        min: usize,
        max: Option<usize>,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let (Some(&item), Some(&inner)) = (self.current.items.last(), self.current.extents.last())
        else {
            return Err(Diagnostic::new(location, "there is nothing here to repeat")
                .help("a repetition follows what it repeats, as in `'a'*`"));
        };
        check_repeatable(&self.exprs[item.0], location)?;
        check_bounds(min, max, location)?;
        let extent = Extent {
            depth: inner.depth + 1,
            min_repeats: inner.min_repeats.saturating_mul(min.max(1)),
        };
        if let Err(limit) = limits::REPETITION.check(extent.min_repeats) {
            return Err(limit.exceeded(location, "the product of these nested counts"));
        }
        check_depth(extent.depth, location)?;

        let text = format!("{}{}", self.exprs[item.0].text, bounds_text(min, max));
        let kind = ExprKind::Repeat { item, min, max, is_option: false };
        self.take_parts(1);
        self.push_item(kind, location, text, extent);
        Ok(())
    }

    /// Returns the location of the last item of the current alternative.
    pub(crate) fn last_location(&self) -> Option<Location> {
        self.current.items.last().map(|item| self.exprs[item.0].location)
    }

    /// Ends the current alternative. It is located at its items, or at `location` if it has none.
    pub(crate) fn end_alternative(&mut self, mut location: Location) {
        let items = take(&mut self.current.items);
        if let (Some(first), Some(last)) = (items.first(), items.last()) {
            location = self.exprs[first.0].location.to(self.exprs[last.0].location);
        }
        let mut alternative =
            Alternative { items, weight: None, action: None, prose: None, location };
        if !self.is_in_group() {
            alternative.weight = self.weight.take();
            alternative.action = self.action.take();
            alternative.prose = self.prose.take();
        }
        self.current.alternatives.push(alternative);
    }

    /// Begins a group, and fails if too many are open.
    pub(crate) fn open_group(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.outer.push(take(&mut self.current));
        check_depth(self.outer.len(), location)
    }

    /// Ends the innermost group, which becomes the last item. `location` covers the whole group.
    pub(crate) fn close_group(&mut self, location: Location) {
        self.end_alternative(location);
        let outer = self.outer.pop().unwrap_or_default();
        let Frame { alternatives, extents, .. } = replace(&mut self.current, outer);
        let mut texts = Vec::new();
        for alternative in &alternatives {
            texts.push(sequence_text(self.exprs, &alternative.items));
        }
        let text = format!("({})", texts.join(" | "));
        self.push_item(ExprKind::Group(alternatives), location, text, extent_around(&extents));
    }

    /// Ends the last alternative, as [`Self::end_alternative`] does, and returns all of them.
    pub(crate) fn finish(mut self, location: Location) -> Vec<Alternative> {
        self.end_alternative(location);
        self.current.alternatives
    }

    /// Returns a stand-in for a right side that could not be read, and which mentions `names`.
    pub(crate) fn broken(
        exprs: &mut Vec<Expr>,
        names: Vec<Name>,
        location: Location,
    ) -> Vec<Alternative> {
        let mut right_side = RightSide::new(exprs);
        right_side.push_invalid(names, location);
        right_side.finish(location)
    }
}

/// Returns the extent of an expression that holds these parts and does not repeat them.
fn extent_around(parts: &[Extent]) -> Extent {
    let mut whole = LEAF;
    for part in parts {
        whole.depth = whole.depth.max(part.depth + 1);
        whole.min_repeats = whole.min_repeats.max(part.min_repeats);
    }
    whole
}

/// If the expression is a literal for exactly one character or byte, returns its number.
fn single_code(expr: &Expr) -> Option<u32> {
    let ExprKind::Terminals(terminals) = &expr.kind else { return None };
    let [Terminal::Codes(ranges)] = &terminals[..] else { return None };
    let [(code, _)] = ranges[..] else { return None };
    Some(code)
}

/// Returns the shortest way to write the bounds of a repetition.
fn bounds_text(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, Some(1)) => "?".into(),
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// Fails for a list or a `!x`, which cannot be repeated without parentheses.
fn check_repeatable(item: &Expr, location: Location) -> Result<(), Diagnostic> {
    let text = &item.text;
    match item.kind {
        ExprKind::List { .. } => Err(Diagnostic::new(location, "it is unclear what this repeats")
            .help(format!("put the list in parentheses, `({text})`, or else its separator"))),
        ExprKind::Not(_) => Err(Diagnostic::new(location, format!("`{text}` cannot be repeated"))
            .note("it looks at one symbol, and matches the empty word")
            .help(format!("repeat it with what it guards, as in `({text} [_])*`"))),
        _ => Ok(()),
    }
}

/// Fails if a bound of a repetition is too large, or if the two are in the wrong order.
fn check_bounds(min: usize, max: Option<usize>, location: Location) -> Result<(), Diagnostic> {
    if let Err(limit) = limits::REPETITION.check(min.max(max.unwrap_or(0))) {
        return Err(limit
            .exceeded(location, "this count")
            .help("repeat without an upper bound, and check the length in your own code"));
    }
    if let Some(max) = max
        && max < min
    {
        let message = format!("at least {min} and at most {max} times is impossible");
        let help = format!("write the lower bound first: {max}, then {min}");
        return Err(Diagnostic::new(location, message).help(help));
    }
    Ok(())
}

fn check_depth(depth: usize, location: Location) -> Result<(), Diagnostic> {
    limits::NESTING.check(depth).map_err(|limit| {
        limit
            .exceeded(location, "this depth of groups and repetitions")
            .help("move a part into a rule of its own")
    })
}
