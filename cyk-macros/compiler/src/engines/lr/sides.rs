//! Each right side as a Glushkov automaton, with its groups and repetitions written into it.
//!
//! A *position* is one occurrence of a terminal or a node. An edge between positions carries the
//! choices on its way, so a path through the automaton is one derivation of the right side.

use std::collections::HashMap;

use cyk_runtime::__private::{Body, Components, Fact, Item, RuleId, SymbolId, to_u32, to_usize};

use super::Subject;
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// A position, or `None` for the end of the right side.
    pub(super) to: Option<u32>,
    /// Which of `Sides::choices`.
    pub(super) choices: u32,
}

pub(super) struct Position {
    /// `None` around a root, which is accepted instead of reduced.
    pub(super) rule: Option<RuleId>,
    /// The classes of its terminal, or the one column of its node.
    pub(super) columns: Vec<u32>,
    /// The number of its node.
    pub(super) node: Option<usize>,
    pub(super) edges: Vec<Edge>,
    /// The symbols of the right side up to here, if that is always the same.
    pub(super) length: Option<u32>,
    /// Whether its right side has any choice.
    pub(super) has_choices: bool,
}

/// A symbol that makes nodes.
pub(super) struct Node {
    pub(super) symbol: SymbolId,
    pub(super) is_nullable: bool,
    /// The edges from the start of each rule.
    pub(super) openings: Vec<(RuleId, Edge)>,
}

pub(super) struct Sides {
    pub(super) positions: Vec<Position>,
    pub(super) nodes: Vec<Node>,
    /// Each root, and a position that stands before it.
    pub(super) roots: Vec<(SymbolId, u32)>,
    /// From right to left.
    pub(super) choices: Interner,
    /// After the classes. The nodes' columns follow.
    pub(super) end_column: u32,
    node_numbers: Vec<Option<usize>>,
}

impl Sides {
    pub(super) fn new(
        subject: Subject<'_>,
        roots: &[SymbolId],
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let tables = subject.tables;
        let mut sides = Self {
            positions: Vec::new(),
            nodes: Vec::new(),
            roots: Vec::new(),
            choices: Interner::default(),
            end_column: to_u32(tables.class_lookahead.len()),
            node_numbers: vec![None; tables.facts.len()],
        };
        // Each rule is visited at least once, so a large grammar can be refused at once.
        steps.spend(Wiring::STEPS_PER_RULE * tables.rules.len() / 3)?;
        sides.choices.intern(&[]);
        for &root in roots {
            let is_productive = subject.productive[root.index()];
            let body = is_productive.then_some(Body::Unit(root));
            let edges = sides.add(subject, None, body, steps)?;
            sides.roots.push((root, to_u32(sides.positions.len())));
            let (columns, has_choices) = (Vec::new(), false);
            let before =
                Position { rule: None, columns, node: None, edges, length: None, has_choices };
            sides.positions.push(before);
        }
        let mut explored = 0;
        while let Some(symbol) = sides.nodes.get(explored).map(|node| node.symbol) {
            for rule in subject.productive_rules(symbol) {
                let edges = sides.add(subject, Some(rule), Some(tables.body(rule)), steps)?;
                sides.nodes[explored].openings.extend(edges.into_iter().map(|edge| (rule, edge)));
            }
            explored += 1;
        }
        Ok(sides)
    }

    pub(super) fn column_count(&self) -> usize {
        to_usize(self.end_column) + 1 + self.nodes.len()
    }

    /// The column of a symbol that some position has.
    pub(super) fn column_of(&self, symbol: SymbolId) -> u32 {
        self.end_column + 1 + to_u32(self.node_numbers[symbol.index()].unwrap_or(0))
    }

    /// Adds one right side, and returns the edges from its start.
    fn add(
        &mut self,
        subject: Subject<'_>,
        rule: Option<RuleId>,
        body: Option<Body>,
        steps: &mut Steps,
    ) -> Result<Vec<Edge>, OutOfSteps> {
        let wiring = Wiring::of(subject, body, steps)?;
        let base = to_u32(self.positions.len());
        for &(item, after) in &wiring.positions {
            let (columns, node) = match item {
                Item::Terminal(terminal) => {
                    (subject.tables.terminal_classes.get(terminal.0).to_vec(), None)
                }
                Item::Symbol(symbol) => {
                    let node = *self.node_numbers[symbol.index()].get_or_insert_with(|| {
                        let is_nullable = subject.tables.is(symbol, Fact::Nullable);
                        self.nodes.push(Node { symbol, is_nullable, openings: Vec::new() });
                        self.nodes.len() - 1
                    });
                    (vec![self.column_of(symbol)], Some(node))
                }
            };
            steps.spend(columns.len())?;
            let edges = wiring.edges_from(after, base, &mut self.choices, steps)?;
            let has_choices = wiring.has_choices;
            self.positions.push(Position { rule, columns, node, edges, length: None, has_choices });
        }
        let openings = wiring.edges_from(Wiring::START, base, &mut self.choices, steps)?;
        self.measure(&openings, base);
        Ok(openings)
    }

    /// Sets the lengths of the positions from `base` on.
    fn measure(&mut self, openings: &[Edge], base: u32) {
        let mut is_reached = vec![false; self.positions.len() - to_usize(base)];
        let mut pending: Vec<_> = openings.iter().map(|edge| (edge.to, Some(1))).collect();
        while let Some((to, length)) = pending.pop() {
            let Some(to) = to else { continue };
            let position = &mut self.positions[to_usize(to)];
            let is_first = !std::mem::replace(&mut is_reached[to_usize(to - base)], true);
            if is_first || (position.length != length && position.length.is_some()) {
                position.length = length.filter(|_| is_first);
                let longer = position.length.map(|length| length + 1);
                pending.extend(position.edges.iter().map(|edge| (edge.to, longer)));
            }
        }
    }

    /// The tree of the empty word can be exponentially large, and the parser would make all of it.
    pub(super) fn has_huge_empty_tree(&self, subject: Subject<'_>) -> bool {
        let tables = subject.tables;
        let empty_rule = |symbol: SymbolId| {
            let bodies = tables.rules_of(symbol).map(|rule| tables.body(rule));
            let is_empty =
                |body: &Body| body.children().all(|part| tables.is(part, Fact::Nullable));
            let children = bodies.filter(is_empty).flat_map(Body::children);
            children.map(|child| child.0).collect::<Vec<_>>()
        };
        let graph: Vec<Vec<u32>> =
            (0..to_u32(tables.facts.len())).map(SymbolId).map(empty_rule).collect();
        let mut sizes = vec![0_usize; graph.len()];
        for &symbol in Components::of(&graph).iter().flat_map(|component| component.nodes) {
            let below = graph[to_usize(symbol)].iter().map(|&child| sizes[to_usize(child)]);
            sizes[to_usize(symbol)] = below.fold(1, usize::saturating_add);
        }
        self.nodes.iter().any(|node| sizes[node.symbol.index()] > limits::EMPTY_TREE.max)
    }
}

impl Subject<'_> {
    pub(super) fn productive_rules(self, symbol: SymbolId) -> impl Iterator<Item = RuleId> {
        self.tables.rules_of(symbol).filter(move |&rule| match self.tables.body(rule) {
            Body::Terminal(terminal) => !self.tables.terminal_classes.get(terminal.0).is_empty(),
            body => body.children().all(|child| self.productive[child.index()]),
        })
    }
}

/// A place between the symbols of a right side.
#[derive(Default)]
struct Point {
    positions: Vec<u32>,
    /// To other points, with the choice that is made on the way.
    empty_edges: Vec<(usize, Option<u32>)>,
}

/// One right side as an automaton with empty edges.
struct Wiring<'a> {
    subject: Subject<'a>,
    points: Vec<Point>,
    /// What each reads, and the point after it.
    positions: Vec<(Item, usize)>,
    /// The helpers that are still to be written in, each between two points.
    helpers: Vec<(usize, SymbolId, usize)>,
    has_choices: bool,
}

/// A node's rule, a group or a repetition, with its prefixes.
struct Owner {
    start: usize,
    is_repetition: bool,
    /// The point after each prefix. A repetition is one of its own.
    prefixes: HashMap<SymbolId, usize>,
    /// The right sides that are still to be wired, each up to a point.
    bodies: Vec<(Body, usize)>,
}

impl<'a> Wiring<'a> {
    const START: usize = 0;
    const END: usize = 1;
    const STEPS_PER_RULE: usize = 100;

    fn of(subject: Subject<'a>, body: Option<Body>, steps: &mut Steps) -> Result<Self, OutOfSteps> {
        let (points, tables) = (vec![Point::default(), Point::default()], subject.tables);
        let mut wiring = Self {
            subject,
            points,
            positions: Vec::new(),
            helpers: Vec::new(),
            has_choices: false,
        };
        let owner = |start, is_repetition| Owner {
            start,
            is_repetition,
            prefixes: HashMap::new(),
            bodies: Vec::new(),
        };
        let bodies = body.map(|body| (body, Self::END)).into_iter().collect();
        wiring.wire(Owner { bodies, ..owner(Self::START, false) }, steps)?;
        while let Some((from, helper, to)) = wiring.helpers.pop() {
            let mut inner = owner(from, tables.is(helper, Fact::Repetition));
            if inner.is_repetition {
                inner.start = wiring.add_point();
                wiring.link(from, Some(0), inner.start);
                let after = wiring.after_prefix(&mut inner, helper);
                wiring.link(after, None, to);
            } else {
                for rule in subject.productive_rules(helper) {
                    let end = wiring.add_point();
                    wiring.link(end, tables.choice(rule), to);
                    inner.bodies.push((tables.body(rule), end));
                }
            }
            wiring.wire(inner, steps)?;
        }
        Ok(wiring)
    }

    fn add_point(&mut self) -> usize {
        self.points.push(Point::default());
        self.points.len() - 1
    }

    fn link(&mut self, from: usize, choice: Option<u32>, to: usize) {
        self.has_choices |= choice.is_some();
        self.points[from].empty_edges.push((to, choice));
    }

    fn after_prefix(&mut self, owner: &mut Owner, prefix: SymbolId) -> usize {
        *owner.prefixes.entry(prefix).or_insert_with(|| {
            let (subject, after) = (self.subject, self.add_point());
            let rules = subject.productive_rules(prefix);
            owner.bodies.extend(rules.map(|rule| (subject.tables.body(rule), after)));
            after
        })
    }

    fn wire(&mut self, mut owner: Owner, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let tables = self.subject.tables;
        while let Some((body, end)) = owner.bodies.pop() {
            steps.spend(Self::STEPS_PER_RULE / 2)?;
            let mut at = owner.start;
            if let Body::Terminal(terminal) = body {
                at = self.read(&owner, at, Item::Terminal(terminal));
            }
            for child in body.children() {
                at = match tables.is(child, Fact::Prefix) || owner.prefixes.contains_key(&child) {
                    true => self.after_prefix(&mut owner, child),
                    false => self.read(&owner, at, Item::Symbol(child)),
                };
            }
            self.link(at, None, end);
        }
        Ok(())
    }

    /// Returns the point after the item.
    fn read(&mut self, owner: &Owner, from: usize, item: Item) -> usize {
        let (tables, after) = (self.subject.tables, self.add_point());
        let wrapped = |symbol| match tables.rules_of(symbol).next().map(|rule| tables.body(rule)) {
            Some(Body::Terminal(terminal)) => Item::Terminal(terminal),
            _ => item,
        };
        match item {
            Item::Symbol(symbol)
                if !tables.is_named(symbol) && !tables.is(symbol, Fact::Wrapper) =>
            {
                self.helpers.push((from, symbol, after));
            }
            _ => {
                self.points[from].positions.push(to_u32(self.positions.len()));
                self.positions.push(match item {
                    Item::Symbol(symbol) if !tables.is_named(symbol) => (wrapped(symbol), after),
                    _ => (item, after),
                });
            }
        }
        if !owner.is_repetition
            || matches!(item, Item::Symbol(symbol) if tables.is(symbol, Fact::Lookahead))
        {
            return after;
        }
        let after_round = self.add_point();
        self.link(after, Some(1), after_round);
        after_round
    }

    /// An edge for each empty path to a position or the end. Two paths to one point are enough to
    /// make a conflict, so no more are followed.
    fn edges_from(
        &self,
        point: usize,
        base: u32,
        choices: &mut Interner,
        steps: &mut Steps,
    ) -> Result<Vec<Edge>, OutOfSteps> {
        let (mut edges, mut visits) = (Vec::new(), vec![0_u8; self.points.len()]);
        let (mut pending, mut path) = (vec![(point, None, 0)], Vec::new());
        steps.spend(10 + visits.len() / 256)?;
        while let Some((point, choice, depth)) = pending.pop() {
            if visits[point] == 2 {
                continue;
            }
            visits[point] += 1;
            path.truncate(depth);
            path.extend::<Option<u32>>(choice);
            let Point { positions, empty_edges } = &self.points[point];
            steps.spend(10 + 4 * positions.len())?;
            if point == Self::END || !positions.is_empty() {
                steps.spend(path.len())?;
                let choices = choices.intern(&path.iter().rev().copied().collect::<Vec<_>>()).0;
                edges.extend(positions.iter().map(|&to| Edge { to: Some(base + to), choices }));
                edges.extend((point == Self::END).then_some(Edge { to: None, choices }));
            }
            pending.extend(empty_edges.iter().map(|&(to, choice)| (to, choice, path.len())));
        }
        Ok(edges)
    }
}
