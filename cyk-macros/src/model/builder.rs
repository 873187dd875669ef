//! Builds a right side from left to right, for readers that keep no stack of their own.

use std::mem::take;

use super::{Alternative, Expr, ExprId, ExprKind, Name, Weight, sequence_text};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits;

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
    prose: Option<Location>,
}

impl<'g> RightSide<'g> {
    pub(crate) fn new(exprs: &'g mut Vec<Expr>) -> Self {
        Self { exprs, current: Frame::default(), outer: Vec::new(), weight: None, prose: None }
    }

    /// Whether the current alternative has no item yet.
    pub(crate) fn is_at_start(&self) -> bool {
        self.current.items.is_empty()
    }

    pub(crate) fn is_in_group(&self) -> bool {
        !self.outer.is_empty()
    }

    pub(crate) fn push(&mut self, kind: ExprKind, location: Location, text: String) {
        self.push_with(Expr { kind, location, text }, FLAT);
    }

    pub(crate) fn push_name(&mut self, name: Name) {
        let (location, text) = (name.location, name.text.clone());
        self.push(ExprKind::Name(name), location, text);
    }

    pub(crate) fn push_invalid(&mut self, names: Vec<Name>, location: Location) {
        self.push(ExprKind::Invalid(names), location, "..".into());
    }

    pub(crate) fn push_prose(&mut self, location: Location) {
        self.prose.get_or_insert(location);
        self.push_invalid(Vec::new(), location);
    }

    fn push_with(&mut self, expr: Expr, extent: Extent) {
        self.current.items.push(ExprId(self.exprs.len()));
        self.current.extents.push(extent);
        self.exprs.push(expr);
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
        self.current.items.pop();
        self.push_with(Expr { kind: ExprKind::Repeat { item, min, max }, location, text }, extent);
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
        let (weight, prose) =
            if self.is_in_group() { (None, None) } else { (self.weight.take(), self.prose.take()) };
        let items = take(&mut self.current.items);
        self.current.alternatives.push(Alternative { items, weight, prose, location });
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
        let extent = extents.iter().fold(FLAT, |all, one| Extent {
            depth: all.depth.max(one.depth + 1),
            rounds: all.rounds.max(one.rounds),
        });
        let texts: Vec<String> =
            alternatives.iter().map(|a| sequence_text(self.exprs, &a.items)).collect();
        let text = format!("({})", texts.join(" | "));
        self.push_with(Expr { kind: ExprKind::Group(alternatives), location, text }, extent);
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

fn check_depth(depth: usize, location: Location) -> Result<(), Diagnostic> {
    limits::NESTING.check(depth).map_err(|limit| {
        limit
            .exceeded(location, "this depth of groups and repetitions")
            .help("move a part into a rule of its own")
    })
}
