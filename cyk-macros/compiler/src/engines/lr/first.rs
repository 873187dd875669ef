//! What can come first after each position, and so what can follow each node that begins another.

use cyk_runtime::__private::{Components, SymbolId, to_u32, to_usize};

use super::sets::Sets;
use super::sides::{Edge, Sides};
use crate::bnf::reachable;
use crate::support::steps::{OutOfSteps, Steps};

/// A node that can be the first symbol of another.
pub(super) struct Corner {
    pub(super) node: usize,
    /// Which of `Firsts::corner_follows` comes after it there.
    pub(super) follow: usize,
    /// Whether it can be the whole of the other.
    pub(super) can_finish: bool,
}

pub(super) struct Firsts {
    /// By position, the classes that can come next in its right side; then by node, those that can
    /// begin it.
    pub(super) sets: Sets,
    /// By position: whether the rest of its right side can be empty.
    pub(super) can_finish: Vec<bool>,
    /// By node.
    pub(super) corners: Vec<Vec<Corner>>,
    pub(super) corner_follows: Sets,
}

impl Firsts {
    pub(super) fn new(sides: &Sides, steps: &mut Steps) -> Result<Self, OutOfSteps> {
        let (count, bound) = (sides.positions.len(), to_usize(sides.end_column) + 1);
        let edges = sides.positions.iter().map(|position| position.edges.clone());
        let openings = sides.nodes.iter().map(|node| node.openings.iter().map(|o| o.1).collect());
        let edges: Vec<Vec<Edge>> = edges.chain(openings).collect();
        let size: usize = edges.iter().map(|edges| 2 + edges.len()).sum();
        steps.spend(size * (16 + bound / 32))?;

        let mut sets = Sets::new(edges.len(), bound);
        let (mut sources, mut finishers) = (vec![Vec::new(); edges.len()], Vec::new());
        let mut before_empty = vec![Vec::new(); edges.len()];
        for (from, edges) in edges.iter().enumerate() {
            for edge in edges {
                let Some(to) = edge.to else {
                    finishers.push(SymbolId(to_u32(from)));
                    continue;
                };
                let position = &sides.positions[to_usize(to)];
                let Some(node) = position.node else {
                    steps.spend(position.columns.len())?;
                    position.columns.iter().for_each(|&class| sets.insert(from, class));
                    continue;
                };
                sources[from].push(to_u32(count + node));
                if sides.nodes[node].is_nullable {
                    sources[from].push(to);
                    before_empty[to_usize(to)].push(to_u32(from));
                }
            }
        }
        for component in Components::of(&sources).iter() {
            let union = to_usize(component.nodes[0]);
            for &member in component.nodes {
                for &source in sources[to_usize(member)].iter().chain([&member]) {
                    sets.add_own(union, to_usize(source));
                }
            }
            for &member in component.nodes {
                sets.add_own(to_usize(member), union);
            }
        }
        let can_finish = reachable(&before_empty, finishers);

        let corner_count = sides.nodes.iter().map(|node| node.openings.len()).sum();
        let (mut corner_follows, mut next) = (Sets::new(corner_count, bound), 0);
        let mut corners_of = |openings: &Vec<Edge>| {
            let mut corners: Vec<Corner> = Vec::new();
            for to in openings.iter().filter_map(|edge| edge.to).map(to_usize) {
                let Some(node) = sides.positions[to].node else { continue };
                let known = corners.iter().position(|corner| corner.node == node);
                let index = known.unwrap_or_else(|| {
                    corners.push(Corner { node, follow: next, can_finish: false });
                    next += 1;
                    corners.len() - 1
                });
                corner_follows.add(corners[index].follow, &sets, to);
                corners[index].can_finish |= can_finish[to];
            }
            corners
        };
        let corners = edges[count..].iter().map(&mut corners_of).collect();
        Ok(Self { sets, can_finish, corners, corner_follows })
    }
}
