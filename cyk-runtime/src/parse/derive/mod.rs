//! Reads derivations of the user's grammar out of CYK's finished table.
//!
//! CYK runs on Chomsky normal form, where several derivations in the user's grammar can become one,
//! so nothing here uses the rules of that form. The work is done top-down on the *shortened
//! grammar*: the user's grammar with every right side cut down to at most two symbols, but with its
//! empty rules and its unit rules (`A -> B`) still in place.
//!
//! ```text
//! as written:   S -> A 'x' B*
//! shortened:    S -> P R     P -> A W     W -> 'x'     R -> () | R B
//! ```
//!
//! These words are used throughout:
//!
//! - A *named* symbol is one of the user's nonterminals, like `S`. All others are *helpers*.
//! - A *prefix* is a helper for the first few symbols of a longer rule, like `P`.
//! - A *wrapper* is a helper for one terminal, like `W`.
//! - A *repetition* is a helper like `R`, and each `B` in it is one *round*.
//! - The *table* says which symbols derive which stretches of the input.
//! - A *position* counts input symbols. An *offset* is an index into the user's text or slice.
//! - A *span* is a symbol together with the positions where it starts and ends.
//! - A *split* is the position where a rule's left child ends and its right child starts.
//! - A *node* of a tree is a span of a named symbol. A forest has nodes for helpers too.
//! - A *forest* holds all the trees of an input. Its nodes are numbered, and a node's number is its
//!   *vertex*. An *edge* is one rule and split that derives a node.
//! - A span or a node is *empty* if it covers no input.
//! - A tree's *score* combines the weights of its rules. Without weights, all scores are equal.
//! - A *step* is a unit of work. Each call has a *budget*, which limits its steps and its memory.
//! - The *tie-break* picks one tree among those with the best score. It takes the earliest
//!   alternative, then the tree in which that alternative's first symbol, as written, covers the
//!   most input, then likewise for its second symbol, and so on.
//!
//! Above the user's start symbol stands another, which the conversion to normal form added. The
//! examples in these files leave it out, and they leave out most wrappers.
//!
//! [`stages`] is the entry point. [`spans`] keeps the table, and [`table`] finds in it the
//! [`splits`] of a rule. For a forest, [`graph`] gathers all the splits, and [`count`], [`score`],
//! [`inside`] and [`ambiguities`] compute on the result.
//!
//! A single derivation is always read by [`walk`]. It takes its rules and children from [`divide`],
//! which applies the tie-break, or from [`ranked`], which lists derivations best first. It reports
//! them to a listener, such as the one that builds trees.

mod allowance;
pub(crate) mod ambiguities;
pub(crate) mod count;
mod cycles;
mod divide;
pub(crate) mod graph;
pub(crate) mod inside;
pub(crate) mod offsets;
mod ranked;
pub(crate) mod score;
pub(crate) mod scored;
mod skipped;
pub(crate) mod spans;
pub(crate) mod splits;
pub(crate) mod stages;
pub(crate) mod table;
mod walk;

pub(crate) use stages::forest;
