//! One parse tree.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::node::{Node, Parsed};
use super::nonterminal::NonterminalEnum;
use crate::api::input::Sequence;
use crate::api::input::typed::Typed;
use crate::explain::render::walk::TreeView;
use crate::explain::render::{dot, from_fn, text};
use crate::parse::tree::arena::Arena;
use crate::parse::tree::literals::Literals;
use crate::parse::tree::visits::{Visit, Visits};
use crate::support::float::BigFloat;
use crate::tables::{Tables, Weighting};

/// A tree of the grammar as written, borrowing the input `S`: `str`, or a slice.
///
/// Unit rules and empty rules have nodes. Groups and repetitions have none: what they match belongs
/// to their rule's node. No method recurses, so a tree of any depth is safe on any stack.
///
/// `Display` gives an S-expression. Trees are equal if they have the same rules and spans over
/// equal input.
///
/// ```
/// cyk::grammar! {
///     List -> '[' Item* ']';
///     Item -> List | 'x';
/// }
///
/// let tree = GRAMMAR.parse("[x[]]")?;
/// assert_eq!(tree.to_string(), "(List '[' (Item 'x') (Item (List '[' ']')) ']')");
/// assert_eq!(tree.root().children().map(|item| item.span()).collect::<Vec<_>>(), [1..2, 2..4]);
/// # Ok::<(), cyk::Error>(())
/// ```
pub struct Tree<'i, N: NonterminalEnum, S: ?Sized = str> {
    parsed: Parsed<'i, N, S>,
    score: BigFloat,
}

impl<'i, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Tree<'i, N, S> {
    pub(super) fn new(
        tables: &'static Tables<'static>,
        input: Typed<'i, N::Alphabet, S>,
        arena: Arena,
        literals: Literals,
        score: BigFloat,
    ) -> Self {
        Self { parsed: Parsed { tables, input, arena, literals }, score }
    }

    pub(super) fn view(&self) -> TreeView<'_> {
        self.parsed.view()
    }

    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_, N, S> {
        Node::new(&self.parsed, self.parsed.arena.root_subtree())
    }

    /// Computes a value from the bottom up. `combine` gets each node with the values of its
    /// [`children`](Node::children).
    ///
    /// ```
    /// cyk::grammar! {
    ///     Sum -> Number ('+' Number)*;
    ///     Number -> ['0'..='9']{1,3};
    /// }
    ///
    /// let total: u32 = GRAMMAR.parse("1+20+300")?.fold(|node, values| match node.nonterminal() {
    ///     Nonterminal::Sum => values.iter().sum(),
    ///     Nonterminal::Number => node.input().parse().unwrap(),
    /// });
    /// assert_eq!(total, 321);
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn fold<'t, T>(&'t self, mut combine: impl FnMut(Node<'t, N, S>, Vec<T>) -> T) -> T {
        let (arena, mut values) = (&self.parsed.arena, Vec::new());
        for visit in Visits::new(arena) {
            if let Visit::Exit(node) = visit {
                let children = values.split_off(values.len() - arena.children(node.id).len());
                values.push(combine(Node::new(&self.parsed, node), children));
            }
        }
        values.pop().expect("the walk ends with the root")
    }

    /// Like [`fold`](Self::fold), but `combine` also gets the node's part of the input, which
    /// outlives the tree.
    ///
    /// ```
    /// cyk::grammar! {
    ///     Path -> Name ('/' Name)*;
    ///     Name -> ['a'..='z']+;
    /// }
    ///
    /// fn names(path: &str) -> Result<Vec<&str>, cyk::Error> {
    ///     Ok(GRAMMAR.parse(path)?.fold_with_input(|node, input, below| match node.nonterminal() {
    ///         Nonterminal::Path => below.concat(),
    ///         Nonterminal::Name => vec![input],
    ///     }))
    /// }
    /// assert_eq!(names("usr/bin")?, ["usr", "bin"]);
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn fold_with_input<'t, T>(
        &'t self,
        mut combine: impl FnMut(Node<'t, N, S>, &'i S, Vec<T>) -> T,
    ) -> T {
        let input = self.parsed.input.symbols;
        self.fold(|node, children| combine(node, input.part(node.span()), children))
    }

    /// The nodes in the order in which a leftmost derivation applies their rules.
    pub fn leftmost_derivation(&self) -> Derivation<'_, N, S> {
        Derivation { tree: self, visits: Visits::new(&self.parsed.arena) }
    }

    /// The sum of the costs or the product of the probabilities of the tree's alternatives, and 0
    /// without weights. A long input's probability may round to 0: see
    /// [`log_probability`](Self::log_probability).
    pub fn weight(&self) -> f64 {
        self.score.to_f64()
    }

    /// The natural logarithm of the tree's probability, if the grammar has probabilities.
    pub fn log_probability(&self) -> Option<f64> {
        (self.parsed.tables.weighting == Weighting::Probability).then(|| self.score.ln())
    }

    /// The tree as text, with a line for each node and terminal.
    ///
    /// ```
    /// cyk::grammar! { S -> 'a' S | (); }
    ///
    /// assert_eq!(GRAMMAR.parse("a")?.indented(), "S\n├─ 'a'\n└─ S\n   └─ ε");
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn indented(&self) -> String {
        from_fn(|f| text::indented(self.view(), f)).to_string()
    }

    /// The tree in Graphviz's DOT language.
    pub fn dot(&self) -> String {
        from_fn(|f| dot::tree(self.view(), f)).to_string()
    }

    /// The tree as a self-contained SVG picture.
    #[cfg(feature = "svg")]
    pub fn svg(&self) -> String {
        crate::explain::render::svg::tree(self.view())
    }
}

impl<N: NonterminalEnum, S: ?Sized> Clone for Tree<'_, N, S> {
    fn clone(&self) -> Self {
        Self {
            parsed: Parsed {
                arena: self.parsed.arena.clone(),
                literals: self.parsed.literals.clone(),
                ..self.parsed
            },
            ..*self
        }
    }
}

impl<N: NonterminalEnum, S: PartialEq + ?Sized> PartialEq for Tree<'_, N, S> {
    fn eq(&self, other: &Self) -> bool {
        let (mine, theirs) = (&self.parsed, &other.parsed);
        mine.arena == theirs.arena && mine.input.symbols == theirs.input.symbols
    }
}

impl<N: NonterminalEnum, S: Eq + ?Sized> Eq for Tree<'_, N, S> {}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Display for Tree<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Debug for Tree<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A leftmost derivation: an iterator over the nodes whose rules it applies, in order.
///
/// `Display` prints every sentential form, a line each.
///
/// ```
/// cyk::grammar! { S -> 'a' S 'b' | (); }
///
/// let tree = GRAMMAR.parse("ab")?;
/// assert!(tree.leftmost_derivation().map(|node| node.alternative()).eq([0, 1]));
/// assert_eq!(tree.leftmost_derivation().to_string(), "S\n=> 'a' S 'b'\n=> 'a' 'b'");
/// # Ok::<(), cyk::Error>(())
/// ```
pub struct Derivation<'t, N: NonterminalEnum, S: ?Sized = str> {
    tree: &'t Tree<'t, N, S>,
    visits: Visits<'t>,
}

impl<'t, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Iterator for Derivation<'t, N, S> {
    type Item = Node<'t, N, S>;

    fn next(&mut self) -> Option<Self::Item> {
        self.visits.find_map(|visit| match visit {
            Visit::Enter(node) => Some(Node::new(&self.tree.parsed, node)),
            Visit::Exit(_) => None,
        })
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Display for Derivation<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::sentential_forms(self.tree.view(), f)
    }
}

impl<N: NonterminalEnum, S: ?Sized> fmt::Debug for Derivation<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation").finish_non_exhaustive()
    }
}
