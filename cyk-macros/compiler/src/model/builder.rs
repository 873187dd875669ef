//! Builds a right side from left to right, for readers that keep no stack of their own.

use std::mem::take;

use super::{Action, Alternative, Expr, ExprId, ExprKind, Name, Terminal, Weight, sequence_text};
use crate::rust::{Binding, Pattern};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::limits;

/// What the limits need to know of an expression.
#[derive(Clone, Copy)]
struct Extent {
    depth: usize,
    /// The greatest product of the lower bounds of nested repetitions.
    rounds: usize,
}

const FLAT: Extent = Extent { depth: 0, rounds: 1 };

/// The right side itself, or an open group.
#[derive(Default)]
struct Frame {
    alternatives: Vec<Alternative>,
    items: Vec<ExprId>,
    /// Of every item of every alternative so far.
    extents: Vec<Extent>,
}

pub(crate) struct RightSide<'g> {
    exprs: &'g mut Vec<Expr>,
    current: Frame,
    outer: Vec<Frame>,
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

    /// The alternatives that are finished, in the right side itself or the open group.
    pub(crate) fn alternative_count(&self) -> usize {
        self.current.alternatives.len()
    }

    /// Adds an item without parts. A lone terminal that no literal can stand for is a class.
    pub(crate) fn push(&mut self, kind: ExprKind, location: Location, text: String) {
        let kind = match kind {
            ExprKind::Terminals(mut only) if only.len() == 1 && !only[0].is_literal() => {
                ExprKind::Class(only.remove(0))
            }
            kind => kind,
        };
        self.push_with(kind, location, text, FLAT);
    }

    pub(crate) fn push_name(&mut self, name: Name) {
        let (location, text) = (name.location, name.text.clone());
        self.push(ExprKind::Name(name), location, text);
    }

    pub(crate) fn push_invalid(&mut self, names: Vec<Name>, location: Location) {
        self.push(ExprKind::Invalid(names), location, "..".into());
    }

    pub(crate) fn mark_as_prose(&mut self, location: Location) {
        self.prose.get_or_insert(location);
    }

    fn push_with(&mut self, kind: ExprKind, location: Location, text: String, extent: Extent) {
        self.current.items.push(ExprId(self.exprs.len()));
        self.current.extents.push(extent);
        self.exprs.push(Expr { kind, location, text, binding: None, pattern: None });
    }

    /// Takes the last items, to be the parts of another.
    fn take_parts(&mut self, count: usize) -> (Vec<ExprId>, Extent) {
        let Frame { items, extents, .. } = &mut self.current;
        let extent = around(&extents.split_off(extents.len() - count));
        (items.split_off(items.len() - count), extent)
    }

    fn push_whole(
        &mut self,
        kind: ExprKind,
        location: Location,
        text: String,
        extent: Extent,
    ) -> Result<(), Diagnostic> {
        self.push_with(kind, location, text, extent);
        check_depth(extent.depth, location)
    }

    pub(crate) fn set_action(&mut self, action: Action) {
        self.action = Some(action);
    }

    /// Names the last item.
    pub(crate) fn bind(&mut self, binding: Binding) {
        if let Some(item) = self.current.items.last() {
            self.exprs[item.0].binding = Some(binding);
        }
    }

    /// Adds a token pattern. `index` is the place of its text in `Grammar::patterns`.
    pub(crate) fn push_pattern(&mut self, pattern: Pattern, index: usize, location: Location) {
        let text = format!("[{}]", pattern.text);
        self.push(ExprKind::Class(Terminal::Pattern(index)), location, text);
        if let Some(expr) = self.exprs.last_mut() {
            expr.pattern = Some(Box::new(pattern));
        }
    }

    /// Makes `!x` of the last item.
    pub(crate) fn forbid(&mut self, sign: Location) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(1);
        let part = &self.exprs[parts[0].0];
        let (location, text) = (sign.to(part.location), format!("!{}", part.text));
        self.push_whole(ExprKind::Not(parts[0]), location, text, extent)
    }

    /// Makes `x - y` of the last two items.
    pub(crate) fn subtract(&mut self) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(2);
        let [x, y] = [0, 1].map(|part| &self.exprs[parts[part].0]);
        let (location, text) = (x.location.to(y.location), format!("{} - {}", x.text, y.text));
        let code = |expr: &Expr| match &expr.kind {
            ExprKind::Terminals(terminals) => match &terminals[..] {
                [Terminal::Codes(ranges)] if ranges.len() == 1 => Some(ranges[0].0),
                _ => None,
            },
            _ => None,
        };
        if code(x).zip(code(y)).is_some_and(|(low, high)| low < high) {
            let message = "a range is written with `..=`, and includes both ends";
            return Err(
                Diagnostic::new(location, message).help(format!("write `{}..={}`", x.text, y.text))
            );
        }
        let kind = ExprKind::Difference { kept: parts[0], removed: parts[1] };
        self.push_whole(kind, location, text, extent)
    }

    /// Makes a list of the last two items, a repetition and its separator.
    pub(crate) fn separate(
        &mut self,
        allows_trailing: bool,
        sign: Location,
    ) -> Result<(), Diagnostic> {
        let (parts, extent) = self.take_parts(2);
        let [whole, between] = [0, 1].map(|part| &self.exprs[parts[part].0]);
        let operator = if allows_trailing { "%%" } else { "%" };
        let ExprKind::Repeat { item, min, max, is_option: false } = whole.kind else {
            let message = format!("`{operator}` follows a repetition with `*`, `+` or braces");
            return Err(Diagnostic::new(sign, message).help(format!(
                "write a list as in `Item* {operator} {}`, or write `'%'` to match that character",
                between.text
            )));
        };
        let text = format!("{} {operator} {}", whole.text, between.text);
        let kind = ExprKind::List { item, min, max, separator: parts[1], allows_trailing };
        self.push_whole(kind, whole.location.to(between.location), text, extent)
    }

    /// Makes the last `count` items, which are groups, the arguments of a name, or else of `Until`.
    pub(crate) fn apply(
        &mut self,
        name: Option<Name>,
        count: usize,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let (arguments, extent) = self.take_parts(count);
        let mut texts = Vec::new();
        for argument in &arguments {
            let Expr { text, kind, location, .. } = &mut self.exprs[argument.0];
            *text = text[1..text.len() - 1].into();
            texts.push(text.clone());
            if let ExprKind::Group(choices) = kind {
                *location = choices[0].location.to(choices[choices.len() - 1].location);
            }
        }
        let text = format!("{}<{}>", name.as_ref().map_or("Until", |n| &n.text), texts.join(", "));
        let kind = match name {
            Some(name) => ExprKind::Application { name, arguments },
            None if count == 1 => ExprKind::Until(arguments[0]),
            None => {
                return Err(Diagnostic::new(location, "`Until` takes one argument")
                    .help(format!("for a choice of ends, write `Until<{}>`", texts.join(" | "))));
            }
        };
        self.push_whole(kind, location, text, extent)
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

    /// Repeats the last item. `location` covers the item and its bounds.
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
        let Expr { kind, text, .. } = &self.exprs[item.0];
        match kind {
            ExprKind::List { .. } => {
                return Err(Diagnostic::new(location, "it is unclear what this repeats").help(
                    format!("put the list in parentheses, `({text})`, or else its separator"),
                ));
            }
            ExprKind::Not(_) => {
                return Err(Diagnostic::new(location, format!("`{text}` cannot be repeated"))
                    .note("it looks at one symbol, and matches the empty word")
                    .help(format!("repeat it with what it guards, as in `({text} [_])*`")));
            }
            _ => {}
        }
        if limits::REPETITION.check(min.max(max.unwrap_or(0))).is_err() {
            return Err(limits::REPETITION
                .exceeded(location, "this count")
                .help("repeat without an upper bound, and check the length in your own code"));
        }
        if let Some(max) = max.filter(|&max| max < min) {
            return Err(Diagnostic::new(
                location,
                format!("at least {min} and at most {max} times is impossible"),
            )
            .help(format!("write the lower bound first: {max}, then {min}")));
        }
        let extent =
            Extent { depth: inner.depth + 1, rounds: inner.rounds.saturating_mul(min.max(1)) };
        let product = "the product of these nested counts";
        limits::REPETITION
            .check(extent.rounds)
            .map_err(|limit| limit.exceeded(location, product))?;
        check_depth(extent.depth, location)?;

        let bounds = match (min, max) {
            (0, Some(1)) => "?".into(),
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (min, None) => format!("{{{min},}}"),
            (min, Some(max)) if min == max => format!("{{{min}}}"),
            (min, Some(max)) => format!("{{{min},{max}}}"),
        };
        let text = format!("{}{bounds}", self.exprs[item.0].text);
        self.take_parts(1);
        self.push_with(
            ExprKind::Repeat { item, min, max, is_option: false },
            location,
            text,
            extent,
        );
        Ok(())
    }

    pub(crate) fn last_location(&self) -> Option<Location> {
        self.current.items.last().map(|item| self.exprs[item.0].location)
    }

    /// `location` stands for the alternative if it has no items.
    pub(crate) fn end_alternative(&mut self, location: Location) {
        let first = self.current.items.first().map(|item| self.exprs[item.0].location);
        let location =
            first.zip(self.last_location()).map_or(location, |(first, last)| first.to(last));
        let (weight, action, prose) = match self.is_in_group() {
            true => (None, None, None),
            false => (self.weight.take(), self.action.take(), self.prose.take()),
        };
        let items = take(&mut self.current.items);
        self.current.alternatives.push(Alternative { items, weight, action, prose, location });
    }

    pub(crate) fn open_group(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.outer.push(take(&mut self.current));
        check_depth(self.outer.len(), location)
    }

    /// `location` covers the whole group.
    pub(crate) fn close_group(&mut self, location: Location) {
        self.end_alternative(location);
        let outer = self.outer.pop().unwrap_or_default();
        let Frame { alternatives, extents, .. } = std::mem::replace(&mut self.current, outer);
        let texts: Vec<String> =
            alternatives.iter().map(|a| sequence_text(self.exprs, &a.items)).collect();
        let text = format!("({})", texts.join(" | "));
        self.push_with(ExprKind::Group(alternatives), location, text, around(&extents));
    }

    pub(crate) fn finish(mut self, location: Location) -> Vec<Alternative> {
        self.end_alternative(location);
        self.current.alternatives
    }

    /// What stands in for a right side that could not be read, given the names in it.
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

/// Of something that holds these.
fn around(parts: &[Extent]) -> Extent {
    parts.iter().fold(FLAT, |all, one| Extent {
        depth: all.depth.max(one.depth + 1),
        rounds: all.rounds.max(one.rounds),
    })
}

fn check_depth(depth: usize, location: Location) -> Result<(), Diagnostic> {
    limits::NESTING.check(depth).map_err(|limit| {
        limit
            .exceeded(location, "this depth of groups and repetitions")
            .help("move a part into a rule of its own")
    })
}
