//! The nodes and terminals of a tree.

use core::fmt;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use super::tree::Tree;
use crate::input::Sequence;
use crate::render::text;
use crate::render::walk::Part;
use crate::tree::arena::NodeId;

/// A nonterminal in a [`Tree`]. `Display` gives its subtree as an S-expression.
///
/// ```
/// cyk::grammar! {
///     Pair -> Name '=' Name;
///     Name -> ['α'..='ω']+;
/// }
///
/// let tree = GRAMMAR.parse("λ=αβ")?;
/// let value = tree.root().children().last().unwrap();
/// assert_eq!((value.nonterminal(), value.span(), value.input()), (Nonterminal::Name, 3..7, "αβ"));
/// # Ok::<(), cyk::Error>(())
/// ```
pub struct Node<'t, N: NonterminalEnum, S: ?Sized = str> {
    tree: &'t Tree<'t, N, S>,
    id: NodeId,
}

impl<'t, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Node<'t, N, S> {
    pub(super) fn new(tree: &'t Tree<'t, N, S>, id: NodeId) -> Self {
        Self { tree, id }
    }

    /// The left side of the rule used here.
    pub fn nonterminal(self) -> N {
        let tables = self.tree.tables;
        N::from_symbol(tables.nonterminal(tables.head(self.tree.arena.rule(self.id))))
    }

    /// Which of the nonterminal's alternatives is used here, from 0, counting through all its
    /// rules.
    pub fn alternative(self) -> usize {
        self.tree.tables.alternative(self.tree.arena.rule(self.id))
    }

    /// What the node derives: byte offsets in text, indices in a slice.
    pub fn span(self) -> Range<usize> {
        self.tree.arena.span(self.id)
    }

    /// The part of the input at [`span`](Self::span). For one that outlives the tree, index your
    /// own input with the span.
    pub fn input(self) -> &'t S {
        self.tree.input.symbols.part(self.span())
    }

    /// The nonterminals directly below, from the left.
    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        self.tree.arena.children(self.id).iter().map(move |&id| Self { id, ..self })
    }

    /// The nonterminals and terminals directly below, from the left.
    pub fn children_with_terminals(self) -> impl Iterator<Item = Child<'t, N, S>> + Clone {
        let view = self.tree.view();
        view.parts(self.id).map(move |part| match part {
            Part::Node(id) => Child::Node(Self { id, ..self }),
            Part::Terminal(offset) => {
                let span = offset..view.source.after(offset);
                Child::Terminal(self.tree.input.symbols.part(span.clone()), span)
            }
        })
    }
}

impl<N: NonterminalEnum, S: ?Sized> Copy for Node<'_, N, S> {}
impl<N: NonterminalEnum, S: ?Sized> Clone for Node<'_, N, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Display for Node<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::s_expression(self.tree.view(), self.id, f)
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Debug for Node<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.nonterminal(), self.span())
    }
}

/// An item of [`Node::children_with_terminals`].
///
/// ```
/// use cyk::Child;
///
/// cyk::grammar! { S -> '(' S ')' | (); }
///
/// let tree = GRAMMAR.parse("()")?;
/// let children: Vec<_> = tree.root().children_with_terminals().collect();
/// assert!(matches!(children[..], [Child::Terminal("(", _), Child::Node(_), Child::Terminal(")", _)]));
/// # Ok::<(), cyk::Error>(())
/// ```
pub enum Child<'t, N: NonterminalEnum, S: ?Sized = str> {
    /// A nonterminal.
    Node(Node<'t, N, S>),
    /// One input symbol, as a part of the input, and its span.
    Terminal(&'t S, Range<usize>),
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Child<'_, N, S> {
    /// Byte offsets in text, indices in a slice.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Terminal(_, span) => span.clone(),
        }
    }
}

impl<N: NonterminalEnum, S: ?Sized> Clone for Child<'_, N, S> {
    fn clone(&self) -> Self {
        match self {
            Self::Node(node) => Self::Node(*node),
            Self::Terminal(symbol, span) => Self::Terminal(symbol, span.clone()),
        }
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Debug for Child<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Terminal(symbol, span) => {
                symbol.write_symbol(0, f)?;
                write!(f, "@{span:?}")
            }
        }
    }
}
