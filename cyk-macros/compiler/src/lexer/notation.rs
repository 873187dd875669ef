//! Writes the *lexical* rules, those of tokens and their parts, in the macro's notation.
//!
//! The runtime can print a grammar's Chomsky normal form as text that `grammar!` reads back. The
//! normal form has only the rules over tokens, so the text made here is printed around it:
//!
//! ```text
//! #![allow(unreachable)]
//! #![skip(Space)]
//! ... the normal form ...
//! AnyToken_ -> Name | "let";
//! #[token] Name -> Letter+;
//! Letter -> 'a'..='z';
//! #[token] Space -> ' '+;
//! ```

use cyk_runtime::__private::{SymbolId, to_u32, to_usize};

use super::input::LexerInput;
use super::kinds::{Kinds, Rank};
use super::layers::Layers;
use super::modes::Modes;
use crate::model::{Alternative, Expr, ExprId, ExprKind, ModeOptions};
use crate::resolve::{Nonterminal, Scope};
use crate::support::interner::Interner;

/// A grammar's lexical rules and its `#![skip(..)]`, as text.
pub(super) struct TokenNotation {
    /// The attributes that go before the normal form.
    pub(super) options: String,
    /// The rules that go after the normal form.
    pub(super) rules: String,
    /// For each kind of token, the text by which a rule over tokens refers to it.
    spellings: Vec<String>,
}

/// Something that is still to be written.
enum Piece<'a> {
    Text(&'a str),
    /// An expression, and the node whose arguments fill in its parameters. In the rules of
    /// `List<Digit>`, that prints the `X` of `List<X>` as `Digit`.
    Expr(ExprId, SymbolId),
}

impl TokenNotation {
    pub(super) fn of(input: LexerInput<'_>, layers: &Layers, kinds: &Kinds, modes: &Modes) -> Self {
        let mut nodes = input.nodes();
        nodes.retain(|&node| layers.is_lexical(node));
        let names = printed_names(input, layers, &nodes);
        let mut spellings = Vec::new();
        for kind in &kinds.all {
            let is_literal = kind.rank == Rank::Literal;
            let spelling = if is_literal { &kind.written } else { &names[kind.symbol.index()] };
            spellings.push(spelling.clone());
        }
        let (unskipped, skipped) = spellings.split_at(kinds.unskipped().len());

        // No rule uses the `AnyToken_` that is added below, so the lint `unreachable` is turned
        // off.
        let mut options = String::from("#![allow(unreachable)]\n");
        // The normal form parts tokens from their rules, so some seem to stand in the wrong mode.
        if modes.has_push() {
            options += "#![allow(unproductive)]\n";
        }
        if !skipped.is_empty() {
            options += &format!("#![skip({})]\n", skipped.join(", "));
        }
        // A literal such as `"let"` keeps `Name` from matching that text, even if the start symbol
        // does not reach the literal. The normal form drops such a literal, so the added rule
        // `AnyToken_` mentions every kind that is not skipped.
        let mut rules = String::new();
        if !unskipped.is_empty() {
            let name = unused_name(input.scope, "AnyToken");
            rules = format!("{name} -> {};\n", unskipped.join(" | "));
        }
        for node in nodes {
            let nonterminal = input.nonterminal(node);
            if layers.is_token[node.index()] {
                rules += &token_attribute(nonterminal);
            }
            let mut pieces = vec![Piece::Text(&names[node.index()]), Piece::Text(" -> ")];
            push_choice(&mut pieces, &mut nonterminal.alternatives.iter().copied(), node);
            pieces.push(Piece::Text(";\n"));
            write_pieces(input, &names, pieces, &mut rules);
        }
        Self { options, rules, spellings }
    }

    /// Returns the text for a terminal that matches `classes`, which are classes of tokens with one
    /// kind in common. `token_classes` has the kinds of every class.
    ///
    /// A *tie* is a class of several kinds that match the same text. A `!x` may have removed some
    /// ties from `classes`. If `classes` has `{Name}` but not `{Name, Hex}`, the text is
    /// `!Hex Name`.
    pub(super) fn terminal_text(&self, classes: &[u32], token_classes: &Interner) -> String {
        let mut kinds_in_classes = Vec::new();
        for &class in classes {
            kinds_in_classes.extend_from_slice(token_classes.get(class));
        }
        let is_common =
            |kind: &&u32| classes.iter().all(|&class| token_classes.get(class).contains(kind));
        // Only a terminal without classes, which matches nothing, has no such kind.
        let Some(&common) = kinds_in_classes.iter().find(is_common) else { return String::new() };

        let mut text = String::new();
        let mut excluded_kinds = Vec::new();
        // The ties are numbered after all the classes of a single kind, so the loop runs backwards
        // and stops at the first class that is no tie.
        for class in (0..to_u32(token_classes.len())).rev() {
            let tie = token_classes.get(class);
            if tie.len() <= 1 {
                break;
            }
            if !tie.contains(&common) {
                continue;
            }
            for &other in tie {
                if !kinds_in_classes.contains(&other) && !excluded_kinds.contains(&other) {
                    excluded_kinds.push(other);
                    text += &format!("!{} ", self.spellings[to_usize(other)]);
                }
            }
        }
        text + &self.spellings[to_usize(common)]
    }
}

/// Returns `#[token]` with the options that a token rule has, and a space.
fn token_attribute(nonterminal: &Nonterminal<'_>) -> String {
    let mut options = nonterminal.mode_options().map(ModeOptions::notation).unwrap_or_default();
    options.extend(nonterminal.token_extender().map(|path| format!("then = {path}")));
    if options.is_empty() {
        "#[token] ".into()
    } else {
        format!("#[token({})] ", options.join(", "))
    }
}

/// Returns, by symbol, the name that each of the lexical `nodes` is printed with. An instance gets
/// a new name. So does a rule that is used both inside tokens and over tokens, because the normal
/// form already prints a rule under the original name.
fn printed_names(input: LexerInput<'_>, layers: &Layers, nodes: &[SymbolId]) -> Vec<String> {
    let mut names = vec![String::new(); input.bnf.rules.len()];
    for &node in nodes {
        let identifier = &input.nonterminal(node).identifier;
        names[node.index()] = if input.is_instance(node) || layers.is_plain[node.index()] {
            unused_name(input.scope, &format!("{identifier}_{}", node.0))
        } else {
            identifier.clone()
        };
    }
    names
}

/// Appends one underscore to `stem`, or as many as make it differ from the user's nonterminals.
fn unused_name(scope: &Scope<'_>, stem: &str) -> String {
    let mut name = format!("{stem}_");
    while scope.nonterminals.iter().any(|taken| taken.identifier == name) {
        name.push('_');
    }
    name
}

/// Appends the pieces of `a b | c | ()`, for alternatives that stand in the rules of `node`.
fn push_choice(
    pieces: &mut Vec<Piece<'_>>,
    alternatives: &mut dyn Iterator<Item = &Alternative>,
    node: SymbolId,
) {
    for (number, alternative) in alternatives.enumerate() {
        if number > 0 {
            pieces.push(Piece::Text(" | "));
        }
        if alternative.items.is_empty() {
            pieces.push(Piece::Text("()"));
        }
        for (position, &item) in alternative.items.iter().enumerate() {
            if position > 0 {
                pieces.push(Piece::Text(" "));
            }
            pieces.push(Piece::Expr(item, node));
        }
    }
}

/// Writes the pieces in order, where a rule is written as its entry in `names`, and a parameter as
/// its argument.
fn write_pieces<'a>(
    input: LexerInput<'a>,
    names: &'a [String],
    pieces: Vec<Piece<'a>>,
    out: &mut String,
) {
    let LexerInput { grammar, scope, bnf } = input;
    // The next piece is on top, and an expression is replaced with its own pieces.
    let mut stack = pieces;
    stack.reverse();
    while let Some(piece) = stack.pop() {
        let (id, node) = match piece {
            Piece::Text(text) => {
                out.push_str(text);
                continue;
            }
            Piece::Expr(id, node) => (id, node),
        };
        let expr = &grammar.exprs[id.0];
        // A name that stands for no symbol of the grammar is printed as it was written.
        let name_of = |symbol: Option<SymbolId>| match symbol {
            Some(symbol) => &names[symbol.index()],
            None => &expr.text,
        };
        let first_pushed = stack.len();
        match &expr.kind {
            ExprKind::Name(used) => out.push_str(name_of(scope.find(used))),
            ExprKind::Application { .. } => out.push_str(name_of(bnf.applied(node, id))),
            &ExprKind::Parameter(index) => {
                let argument = bnf.arguments(node)[index];
                stack.push(Piece::Expr(argument.expr, argument.context));
            }
            ExprKind::Group(alternatives) => {
                stack.push(Piece::Text("("));
                push_choice(&mut stack, &mut alternatives.iter(), node);
                stack.push(Piece::Text(")"));
            }
            _ => push_operator(&mut stack, expr, &grammar.exprs, node),
        }
        // The new pieces were pushed from left to right, but the leftmost must be on top.
        stack[first_pushed..].reverse();
    }
}

/// Appends the pieces of an expression such as `!x`, `x{2,}` or `x - y`: its operands, and the
/// signs around them, which are cut from `expr.text`. That text is not the user's source: it has
/// fixed spacing, and holds the text of each operand unchanged. A literal has no operands, and is
/// copied whole.
fn push_operator<'a>(pieces: &mut Vec<Piece<'a>>, expr: &'a Expr, exprs: &[Expr], node: SymbolId) {
    let first_operand_start = match expr.kind {
        ExprKind::Not(_) => "!".len(),
        ExprKind::Until(_) => "Until<".len(),
        // Every other operator comes after its first operand.
        _ => 0,
    };
    let mut copied = 0;
    for (position, operand) in expr.kind.parts().into_iter().enumerate() {
        let length = exprs[operand.0].text.len();
        // A second operand, such as the `y` of `x - y`, is always at the end of `expr.text`.
        let start = if position == 0 { first_operand_start } else { expr.text.len() - length };
        pieces.push(Piece::Text(&expr.text[copied..start]));
        pieces.push(Piece::Expr(operand, node));
        copied = start + length;
    }
    pieces.push(Piece::Text(&expr.text[copied..]));
}
