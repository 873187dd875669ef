//! A tree as text: on one line, indented, or as a derivation.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::walk::{Event, Part, TreeView};
use crate::parse::tree::arena::Subtree;

/// Deeper lines show only their innermost levels, so that the text stays linear in the tree.
const MAX_INDENT: usize = 40;

pub(crate) fn s_expression(
    view: TreeView<'_>,
    root: Subtree,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut opening = "(";
    for event in view.walk(root) {
        match event {
            Event::Enter(node) => {
                f.write_str(core::mem::replace(&mut opening, " ("))?;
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

pub(crate) fn indented(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut walk = view.walk(view.root());
    while let Some(event) = walk.next() {
        let mut open = walk.open_nodes();
        match event {
            Event::Enter(node) => {
                open.next_back();
                begin_line(open, f)?;
                f.write_str(view.name(node))?;
                if view.is_bare(node) {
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

/// `ancestors` tells for each whether it has more children after this line's.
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
    innermost.iter().enumerate().rev().try_for_each(|(distance, has_more)| {
        f.write_str(match (distance, has_more) {
            (0, true) => "├─ ",
            (0, false) => "└─ ",
            (_, true) => "│  ",
            (_, false) => "   ",
        })
    })
}

pub(crate) fn sentential_forms(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let root = view.root();
    f.write_str(view.name(root))?;
    let mut form = vec![Part::Node(root)];
    let leftmost = |form: &[Part]| {
        form.iter().enumerate().find_map(|(index, part)| match *part {
            Part::Node(node) => Some((index, node)),
            Part::Terminal(_) => None,
        })
    };
    while let Some((index, node)) = leftmost(&form) {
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
