//! Writes a tree as text: on one line, indented, or as a derivation.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::walk::{Event, Part, TreeView};
use crate::parse::tree::arena::Subtree;

/// A line shows at most this many levels of indentation, so that the size of the text stays linear
/// in the size of the tree.
const MAX_INDENT: usize = 40;

/// Writes a subtree on one line, as in `(S 'a' (S) 'b')`.
pub(crate) fn s_expression(
    view: TreeView<'_>,
    root: Subtree,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut opening = "(";
    for event in view.walk(root) {
        match event {
            Event::Enter(node) => {
                f.write_str(opening)?;
                opening = " (";
                f.write_str(view.name(node))?;
            }
            Event::Terminal(leaf) => {
                f.write_str(" ")?;
                view.write_terminal(leaf, f)?;
            }
            Event::Exit(_) => f.write_str(")")?,
        }
    }
    Ok(())
}

/// Writes a tree with a line for each node and terminal, and with branches drawn to their left.
pub(crate) fn indented(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut walk = view.walk(view.root());
    while let Some(event) = walk.next() {
        let mut open = walk.open_nodes();
        match event {
            Event::Enter(node) => {
                // The last open node is the one just entered, which is not its own ancestor.
                open.next_back();
                begin_line(open, f)?;
                f.write_str(view.name(node))?;
                if view.is_empty(node) {
                    begin_line(walk.open_nodes(), f)?;
                    f.write_str("ε")?;
                }
            }
            Event::Terminal(leaf) => {
                begin_line(open, f)?;
                view.write_terminal(leaf, f)?;
            }
            Event::Exit(_) => {}
        }
    }
    Ok(())
}

/// Starts a line and draws its branches. `ancestors` tells, for each ancestor from the root down,
/// whether it has more children after this line.
fn begin_line(
    ancestors: impl ExactSizeIterator<Item = bool> + DoubleEndedIterator,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let depth = ancestors.len();
    if depth > 0 {
        f.write_str("\n")?;
    }
    if depth > MAX_INDENT {
        write!(f, "[+{}] ", depth - MAX_INDENT)?;
    }
    let innermost: Vec<bool> = ancestors.rev().take(MAX_INDENT).collect();
    for distance in (0..innermost.len()).rev() {
        let is_parent = distance == 0;
        let has_more = innermost[distance];
        f.write_str(match (is_parent, has_more) {
            (true, true) => "├─ ",
            (true, false) => "└─ ",
            (false, true) => "│  ",
            (false, false) => "   ",
        })?;
    }
    Ok(())
}

/// Writes the tree's leftmost derivation, with a line for each step.
pub(crate) fn sentential_forms(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let root = view.root();
    f.write_str(view.name(root))?;
    let mut form = vec![Part::Node(root)];
    while let Some((index, node)) = leftmost_node(&form) {
        form.splice(index..=index, view.parts(node));
        f.write_str(if form.is_empty() { "\n=> ε" } else { "\n=>" })?;
        for &part in &form {
            f.write_str(" ")?;
            match part {
                Part::Node(node) => f.write_str(view.name(node))?,
                Part::Terminal(leaf) => view.write_terminal(leaf, f)?,
            }
        }
    }
    Ok(())
}

/// Returns the index and the node of the first nonterminal in a sentential form.
fn leftmost_node(form: &[Part]) -> Option<(usize, Subtree)> {
    for (index, &part) in form.iter().enumerate() {
        if let Part::Node(node) = part {
            return Some((index, node));
        }
    }
    None
}
