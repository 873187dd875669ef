//! The nodes and terminals of a tree.

use core::fmt;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use crate::api::input::Sequence;
use crate::api::input::typed::Typed;
use crate::explain::quotable::Quotable;
use crate::explain::render::text;
use crate::explain::render::walk::{Part, TreeView};
use crate::parse::tree::arena::{Arena, Subtree};
use crate::parse::tree::literals::Literals;
use crate::parse::tree::visits::{Visit, Visits};
use crate::tables::Tables;

/// All that the nodes of one tree refer to.
pub(super) struct Parsed<'i, N: NonterminalEnum, S: ?Sized> {
    pub(super) tables: &'static Tables<'static>,
    pub(super) input: Typed<'i, N::Alphabet, S>,
    pub(super) arena: Arena,
    pub(super) literals: Literals,
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Parsed<'_, N, S> {
    pub(super) fn view(&self) -> TreeView<'_> {
        TreeView {
            tables: self.tables,
            source: &self.input,
            arena: &self.arena,
            literals: &self.literals,
        }
    }
}

/// A nonterminal in a [`Tree`](crate::Tree). `Display` gives its subtree as an S-expression.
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
    tree: &'t Parsed<'t, N, S>,
    at: Subtree,
}

impl<'t, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Node<'t, N, S> {
    pub(super) fn new(tree: &'t Parsed<'t, N, S>, at: Subtree) -> Self {
        Self { tree, at }
    }

    /// The left side of the rule used here.
    pub fn nonterminal(self) -> N {
        let tables = self.tree.tables;
        N::from_symbol(tables.nonterminal(tables.head(self.tree.arena.rule(self.at.id))))
    }

    /// Which of the nonterminal's alternatives is used here, from 0, counting through all its
    /// rules.
    pub fn alternative(self) -> usize {
        self.tree.tables.alternative(self.tree.arena.rule(self.at.id))
    }

    /// What the node derives: byte offsets in text, indices in a slice.
    pub fn span(self) -> Range<usize> {
        self.tree.arena.span_of(self.at)
    }

    /// The part of the input at [`span`](Self::span). It borrows the tree: for one that
    /// outlives that, use [`Tree::fold_with_input`](crate::Tree::fold_with_input).
    pub fn input(self) -> &'t S {
        self.tree.input.symbols.part(self.span())
    }

    /// The nonterminals directly below, from the left.
    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        let arena = &self.tree.arena;
        arena
            .children(self.at.id)
            .iter()
            .map(move |&id| Self { at: arena.child_subtree(self.at, id), ..self })
    }

    /// All the nodes below this one, in preorder: each comes before its own children, and those
    /// come from the left.
    ///
    /// ```
    /// cyk::grammar! { List -> '(' (List | Name)* ')'; Name -> 'a'..='z'; }
    ///
    /// let tree = GRAMMAR.parse("((a)b)")?;
    /// assert!(tree.root().descendants().map(|node| node.input()).eq(["(a)", "a", "b"]));
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        // The first visit enters this node itself.
        Visits::of_subtree(&self.tree.arena, self.at).skip(1).filter_map(move |visit| match visit {
            Visit::Enter(at) => Some(Self { at, ..self }),
            Visit::Exit(_) => None,
        })
    }

    /// The first of the [`descendants`](Self::descendants) that has this nonterminal.
    ///
    /// ```
    /// cyk::grammar! { List -> '(' (List | Name)* ')'; Name -> 'a'..='z'; }
    ///
    /// let tree = GRAMMAR.parse("((a)b)")?;
    /// assert_eq!(tree.root().find(Nonterminal::Name).unwrap().span(), 2..3);
    /// assert_eq!(tree.root().find(Nonterminal::List).unwrap().input(), "(a)");
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn find(self, nonterminal: N) -> Option<Self> {
        self.descendants().find(|node| node.nonterminal() == nonterminal)
    }

    /// The nonterminals and terminals directly below, from the left. A token rule has neither.
    pub fn children_with_terminals(self) -> impl Iterator<Item = Child<'t, N, S>> + Clone {
        self.tree.view().parts(self.at).filter_map(move |part| match part {
            Part::Node(at) => Some(Child::Node(Self { at, ..self })),
            Part::Terminal(leaf) if leaf.is_text_of_token => None,
            Part::Terminal(leaf) => {
                let span = leaf.start..leaf.end;
                Some(Child::Terminal(self.tree.input.symbols.part(span.clone()), span))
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
        text::s_expression(self.tree.view(), self.at, f)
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
    /// One input symbol, or in a grammar with tokens one literal, as a part
    /// of the input, and its span.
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
                <dyn Quotable>::write_span(&Typed::new(*symbol), 0..symbol.end(), f)?;
                write!(f, "@{span:?}")
            }
        }
    }
}
