//! Computes the textbook's FIRST sets, from which the LR states get their lookahead.
//!
//! A *position* is one occurrence of a symbol in a right side. Its set holds the classes of input
//! symbols that can come next within that right side. A nonterminal's set holds the classes that
//! its words can begin with. The sets include one another, so they are filled in by strongly
//! connected components, as in the algorithm of DeRemer and Pennello (1982).
//!
//! ```text
//! S -> A 'x';         place        set       the rest can be empty
//! A -> 'a' | ();      after A      {x}       no
//!                     after 'x'    {}        yes
//!                     after 'a'    {}        yes
//!                     start of S   {a, x}    no
//!                     start of A   {a}       yes
//! ```
//!
//! Here `A` is a *left corner* of `S`, as it can be the first symbol of a rule of `S`. So a state
//! that expects `S` also expects `A`, with the lookahead `x`.

use cyk_runtime::__private::{Components, to_u32, to_usize};

use super::positions::{Edge, RightSides};
use super::sets::BitSets;
use crate::bnf::reachable_vertices;
use crate::support::steps::{OutOfSteps, Steps};

/// A nonterminal that can be the first symbol in a rule of another, its parent.
pub(super) struct LeftCorner {
    /// An index into `RightSides::nonterminals`.
    pub(super) nonterminal: usize,
    /// The classes that can follow this nonterminal where it begins a rule of the parent, as the
    /// index of a set in `FirstSets::corner_follows`.
    pub(super) follow: usize,
    /// Whether the rest of such a rule can be empty, so that the parent's lookahead follows too.
    pub(super) can_finish: bool,
}

/// The FIRST sets of a grammar. A *place* is the point after a position or the start of a
/// nonterminal. Places are numbered in that order: first all positions, and then all nonterminals.
pub(super) struct FirstSets {
    /// By place: the classes that can come next within the right side.
    pub(super) sets: BitSets,
    /// By place: whether the rest of the right side can be empty.
    pub(super) can_finish: Vec<bool>,
    /// By nonterminal: its left corners, each listed once.
    pub(super) left_corners: Vec<Vec<LeftCorner>>,
    /// The sets that `LeftCorner::follow` refers to.
    pub(super) corner_follows: BitSets,
}

impl FirstSets {
    pub(super) fn new(right_sides: &RightSides, steps: &mut Steps) -> Result<Self, OutOfSteps> {
        // Every member of a set is a number below this.
        let bound = right_sides.lookahead_count();
        let edges = edges_by_place(right_sides);
        let size: usize = edges.iter().map(|edges| 2 + edges.len()).sum();
        steps.spend(size * (16 + bound / 32))?;

        let mut sets = BitSets::new(edges.len(), bound);
        // By place: the places whose sets are part of its own.
        let mut included = vec![Vec::new(); edges.len()];
        // By position of a nullable nonterminal: the places that it can come right after.
        let mut before_nullable = vec![Vec::new(); edges.len()];
        // The places at which a right side can end: those with an edge whose `to` is `None`.
        let mut last_places = Vec::new();
        for (from, edges) in edges.iter().enumerate() {
            for edge in edges {
                let Some(to) = edge.to else {
                    last_places.push(to_u32(from));
                    continue;
                };
                let position = &right_sides.positions[to_usize(to)];
                if let Some(nonterminal) = position.nonterminal {
                    included[from].push(to_u32(right_sides.positions.len() + nonterminal));
                    if right_sides.nonterminals[nonterminal].is_nullable {
                        included[from].push(to);
                        before_nullable[to_usize(to)].push(to_u32(from));
                    }
                } else {
                    steps.spend(position.columns.len())?;
                    // This is a terminal, whose `columns` are the classes that it matches.
                    for &class in &position.columns {
                        sets.insert(from, class);
                    }
                }
            }
        }
        add_included_sets(&mut sets, &included);

        // A *start edge* leads from the start of a rule to a position that can come first, or to
        // the end. Each left corner comes from one, so one set for each start edge is enough.
        let mut start_edge_count = 0;
        for nonterminal in &right_sides.nonterminals {
            start_edge_count += nonterminal.start_edges.len();
        }
        let mut first_sets = Self {
            sets,
            // This walks back from the ends of the right sides, over nullable nonterminals.
            can_finish: reachable_vertices(&before_nullable, last_places),
            left_corners: Vec::new(),
            corner_follows: BitSets::new(start_edge_count, bound),
        };
        first_sets.find_left_corners(right_sides);
        Ok(first_sets)
    }

    /// Whether a nonterminal derives any word other than the empty one.
    pub(super) fn has_nonempty_word(&self, right_sides: &RightSides, nonterminal: usize) -> bool {
        let place = right_sides.positions.len() + nonterminal;
        // Only the empty set does not intersect itself.
        self.sets.intersects(place, &self.sets, place)
    }

    /// Fills in `left_corners` and `corner_follows`.
    fn find_left_corners(&mut self, right_sides: &RightSides) {
        let mut next_follow = 0;
        for parent in &right_sides.nonterminals {
            let mut corners: Vec<LeftCorner> = Vec::new();
            for (_, edge) in &parent.start_edges {
                // An edge to the end of the rule, or to a terminal, gives no left corner.
                let Some(to) = edge.to.map(to_usize) else { continue };
                let Some(nonterminal) = right_sides.positions[to].nonterminal else { continue };
                let known = corners.iter().position(|corner| corner.nonterminal == nonterminal);
                let index = known.unwrap_or(corners.len());
                if known.is_none() {
                    corners.push(LeftCorner {
                        nonterminal,
                        follow: next_follow,
                        can_finish: false,
                    });
                    next_follow += 1;
                }
                self.corner_follows.union_with(corners[index].follow, &self.sets, to);
                corners[index].can_finish |= self.can_finish[to];
            }
            self.left_corners.push(corners);
        }
    }
}

/// Returns the edges that leave each place. An edge leads to a position that can come next, or to
/// the end of the right side.
fn edges_by_place(right_sides: &RightSides) -> Vec<Vec<Edge>> {
    let mut by_place = Vec::new();
    for position in &right_sides.positions {
        by_place.push(position.edges.clone());
    }
    for nonterminal in &right_sides.nonterminals {
        let mut edges = Vec::new();
        for &(_, edge) in &nonterminal.start_edges {
            edges.push(edge);
        }
        by_place.push(edges);
    }
    by_place
}

/// Adds to each set all the sets that it includes, directly or through others.
fn add_included_sets(sets: &mut BitSets, included: &[Vec<u32>]) {
    // Each component comes after those that it includes, and its members end up with equal sets.
    for component in Components::of(included).iter() {
        // The first member's set collects the union, which is then copied to the others.
        let union = to_usize(component.nodes[0]);
        for &member in component.nodes {
            sets.union_within(union, to_usize(member));
            for &part in &included[to_usize(member)] {
                sets.union_within(union, to_usize(part));
            }
        }
        for &member in component.nodes {
            sets.union_within(to_usize(member), union);
        }
    }
}
