//! The token layer in the macro's notation, so that a printed normal form reads back.

use std::fmt::Write;

use cyk_runtime::__private::{SymbolId, to_usize};

use super::kinds::{Kinds, Rank};
use super::{Layers, Subject};
use crate::model::{Alternative, ExprId, ExprKind};
use crate::support::interner::Interner;

pub(super) struct Notation {
    /// What goes before the normal form, and what after.
    pub(super) options: String,
    pub(super) rules: String,
    /// By kind.
    spellings: Vec<String>,
}

/// Something that is still to be written.
enum Piece<'a> {
    Text(&'a str),
    /// In the rules of this node.
    Expr(ExprId, SymbolId),
}

impl Notation {
    pub(super) fn of(subject: Subject<'_>, layers: &Layers, kinds: &Kinds) -> Self {
        let nodes = || subject.nodes().filter(|&node| layers.is_lexical(node));
        let unused_name = |mut name: String| {
            name.push('_');
            while subject.scope.nonterminals.iter().any(|taken| taken.identifier == name) {
                name.push('_');
            }
            name
        };
        // The normal form has the names of instances, and of rules that are in both layers.
        let mut names = vec![String::new(); subject.bnf.rules.len()];
        for node in nodes() {
            let identifier = &subject.nonterminal(node).identifier;
            let is_own = subject.bnf.variant(node) == node && !layers.is_plain[node.index()];
            names[node.index()] = if is_own {
                identifier.clone()
            } else {
                unused_name(format!("{identifier}_{}", node.0))
            };
        }
        let spellings: Vec<String> = (kinds.all.iter())
            .map(|kind| {
                if kind.rank == Rank::Literal { &kind.written } else { &names[kind.symbol.index()] }
            })
            .cloned()
            .collect();
        let (read, skipped) = spellings.split_at(kinds.read_count());

        let mut rules = String::new();
        // A literal reserves its text even where the start symbol does not reach it.
        if !read.is_empty() {
            rules = format!("{} -> {};\n", unused_name("AnyToken".into()), read.join(" | "));
        }
        for node in nodes() {
            let nonterminal = subject.nonterminal(node);
            match nonterminal.then() {
                Some(path) => write!(rules, "#[token(then = {path})] ").unwrap_or_default(),
                None if layers.is_token[node.index()] => rules.push_str("#[token] "),
                None => {}
            }
            let mut pieces = vec![Piece::Text(&names[node.index()]), Piece::Text(" -> ")];
            push_choice(&mut pieces, &mut nonterminal.alternatives.iter().copied(), node);
            pieces.push(Piece::Text(";\n"));
            write_pieces(subject, &names, pieces, &mut rules);
        }
        let mut options = String::from("#![allow(unreachable)]\n");
        if !skipped.is_empty() {
            options += &format!("#![skip({})]\n", skipped.join(", "));
        }
        Self { options, rules, spellings }
    }

    /// For a set of classes that share a kind. A `!x` may have taken some of that kind's ties away.
    pub(super) fn terminal(&self, set: &[u32], classes: &Interner) -> String {
        let kinds = || set.iter().flat_map(|&class| classes.get(class));
        let is_shared = |kind: &&u32| set.iter().all(|&class| classes.get(class).contains(kind));
        let Some(own) = kinds().find(is_shared) else { return String::new() };
        let ties = (0..classes.len()).rev().map(|class| classes.get(class as u32));
        let mut text = String::new();
        let mut written: Vec<u32> = kinds().copied().collect();
        for &other in ties.take_while(|tie| tie.len() > 1).filter(|tie| tie.contains(own)).flatten()
        {
            if !written.contains(&other) {
                written.push(other);
                text += &format!("!{} ", self.spellings[to_usize(other)]);
            }
        }
        text + &self.spellings[to_usize(*own)]
    }
}

fn push_choice(
    pieces: &mut Vec<Piece<'_>>,
    alternatives: &mut dyn Iterator<Item = &Alternative>,
    node: SymbolId,
) {
    for (number, alternative) in alternatives.enumerate() {
        pieces.extend((number > 0).then_some(Piece::Text(" | ")));
        pieces.extend(alternative.items.is_empty().then_some(Piece::Text("()")));
        for (place, &item) in alternative.items.iter().enumerate() {
            pieces.extend((place > 0).then_some(Piece::Text(" ")));
            pieces.push(Piece::Expr(item, node));
        }
    }
}

fn write_pieces<'a>(
    Subject { grammar, scope, bnf }: Subject<'a>,
    names: &'a [String],
    mut pending: Vec<Piece<'a>>,
    out: &mut String,
) {
    pending.reverse();
    while let Some(piece) = pending.pop() {
        let (id, node) = match piece {
            Piece::Text(text) => {
                out.push_str(text);
                continue;
            }
            Piece::Expr(id, node) => (id, node),
        };
        let (expr, known) = (&grammar.exprs[id.0], pending.len());
        let name = |symbol: Option<SymbolId>| symbol.map_or(&*expr.text, |s| &names[s.index()]);
        match &expr.kind {
            ExprKind::Name(used) => out.push_str(name(scope.find(used))),
            ExprKind::Application { .. } => out.push_str(name(bnf.applied(node, id))),
            &ExprKind::Parameter(index) => {
                let argument = bnf.arguments(node)[index];
                pending.push(Piece::Expr(argument.expr, argument.context));
            }
            ExprKind::Group(alternatives) => {
                pending.push(Piece::Text("("));
                push_choice(&mut pending, &mut alternatives.iter(), node);
                pending.push(Piece::Text(")"));
            }
            // The text of anything else is that of its parts, with signs around them.
            other => {
                let opening = match other {
                    ExprKind::Not(_) => "!".len(),
                    ExprKind::Until(_) => "Until<".len(),
                    _ => 0,
                };
                let (parts, mut from) = (other.parts(), 0);
                for (number, &part) in parts.iter().enumerate() {
                    let length = grammar.exprs[part.0].text.len();
                    let start = if number == 0 { opening } else { expr.text.len() - length };
                    pending.extend([Piece::Text(&expr.text[from..start]), Piece::Expr(part, node)]);
                    from = start + length;
                }
                pending.push(Piece::Text(&expr.text[from..]));
            }
        }
        pending[known..].reverse();
    }
}
