//! Tells whether two right sides are the same but for their spelling.
//!
//! RFCs often repeat their rules in an appendix, written a little differently. Each right side is
//! read, and printed in a canonical form, its fingerprint. Equal fingerprints mean equal rules.
//!
//! ```text
//! 1*( Digit ) / sign     and     1*DIGIT / sign     both give     (1*None{digit }/sign )[]
//! ```
//!
//! The brackets at the end list what the rule's prose cites.

use super::context::FileContext;
use super::lists::ListStyle;
use super::tokens::{Token, TokenKind};
use crate::model::{Alternative, ExprKind, Name};

impl FileContext {
    /// Returns whether two right sides of the rule `name` differ only in layout, needless brackets,
    /// the case of names, the way that characters are written, or in that one has the other's lists
    /// spelled out. Each begins with its sign, which is ignored.
    pub(crate) fn is_same_right_side(
        &self,
        name: &Name,
        first: &[Token<'_>],
        second: &[Token<'_>],
        lists: ListStyle,
    ) -> bool {
        if first.len() == second.len() && (1..first.len()).all(|i| first[i].text == second[i].text)
        {
            return true;
        }
        for is_for_sender in [false, true] {
            let lists = ListStyle { is_for_sender, ..lists };
            let fingerprint = self.fingerprint(name, first, lists);
            if fingerprint.is_some() && fingerprint == self.fingerprint(name, second, lists) {
                return true;
            }
        }
        false
    }

    /// Returns the canonical form of a right side, or `None` if the right side has an error.
    fn fingerprint(&self, name: &Name, tokens: &[Token<'_>], lists: ListStyle) -> Option<String> {
        let mut exprs = Vec::new();
        let mut prose = Vec::new();
        let alternatives = self.right_side(name, tokens, lists, &mut exprs, &mut prose).ok()?;
        // This has the form of each expression. Parts come before the expression that holds them.
        let mut forms: Vec<String> = Vec::new();
        for expr in &exprs {
            forms.push(match &expr.kind {
                ExprKind::Name(name) => format!("{} ", name.text.to_ascii_lowercase()),
                ExprKind::Terminals(terminals) => {
                    terminals.iter().map(|terminal| format!("{terminal:?}")).collect()
                }
                ExprKind::Class(terminal) => format!("{terminal:?}"),
                ExprKind::Group(alternatives) => choice(alternatives, &forms),
                ExprKind::Repeat { item, min, max, .. } => {
                    format!("{min}*{max:?}{{{}}}", forms[item.0])
                }
                _ => {
                    // All that is left is prose that names no rule. It counts without its spaces.
                    let start = expr.location.in_file?.start;
                    let is_source =
                        |t: &&Token<'_>| t.kind == TokenKind::Prose && t.range.start == start;
                    tokens.iter().find(is_source)?.text.split_whitespace().collect()
                }
            });
        }
        let citations: Vec<_> = prose.iter().map(|prose| prose.citation).collect();
        Some(format!("{}{citations:?}", choice(&alternatives, &forms)))
    }
}

/// Returns the canonical form of some alternatives, given the form of each expression in them.
fn choice(alternatives: &[Alternative], forms: &[String]) -> String {
    let mut sequences = Vec::new();
    for alternative in alternatives {
        let mut sequence = String::new();
        for item in &alternative.items {
            sequence.push_str(&forms[item.0]);
        }
        sequences.push(sequence);
    }
    let joined = sequences.join("/");
    if alternatives.len() == 1 { joined } else { format!("({joined})") }
}
