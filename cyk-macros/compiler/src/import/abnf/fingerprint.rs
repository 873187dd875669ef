//! Tells whether two right sides are the same but for spelling.

use super::{Kind, Lists, Reader, Token};
use crate::model::{Alternative, ExprKind, Name};

impl Reader {
    /// Whether they differ only in layout, needless brackets, the case of names, the way that
    /// characters are written, or in that one has the other's lists spelled out.
    pub(crate) fn is_same(
        &self,
        name: &Name,
        [first, second]: [&[Token<'_>]; 2],
        lists: Lists,
    ) -> bool {
        let texts = |tokens: &[Token<'_>]| -> Vec<String> {
            tokens[1..].iter().map(|token| token.text.into()).collect()
        };
        texts(first) == texts(second)
            || [false, true].into_iter().any(|is_for_sender| {
                let lists = Lists { is_for_sender, ..lists };
                let print = self.fingerprint(name, first, lists);
                print.is_some() && print == self.fingerprint(name, second, lists)
            })
    }

    fn fingerprint(&self, name: &Name, tokens: &[Token<'_>], lists: Lists) -> Option<String> {
        let (mut exprs, mut prose) = (Vec::new(), Vec::new());
        let alternatives = self.right_side(name, tokens, lists, &mut exprs, &mut prose).ok()?;
        let mut prints: Vec<String> = Vec::new();
        for expr in &exprs {
            prints.push(match &expr.kind {
                ExprKind::Name(name) => format!("{} ", name.text.to_ascii_lowercase()),
                ExprKind::Terminals(terminals) => {
                    terminals.iter().map(|terminal| format!("{terminal:?}")).collect()
                }
                ExprKind::Class(terminal) => format!("{terminal:?}"),
                ExprKind::Group(alternatives) => choice(alternatives, &prints),
                ExprKind::Repeat { item, min, max, .. } => {
                    format!("{min}*{max:?}{{{}}}", prints[item.0])
                }
                _ => {
                    let start = expr.location.in_file?.start;
                    let is_it = |t: &&Token<'_>| t.kind == Kind::Prose && t.range.start == start;
                    tokens.iter().find(is_it)?.text.split_whitespace().collect()
                }
            });
        }
        let citations: Vec<_> = prose.iter().map(|prose| prose.citation).collect();
        Some(format!("{}{citations:?}", choice(&alternatives, &prints)))
    }
}

fn choice(alternatives: &[Alternative], prints: &[String]) -> String {
    let sequence = |alternative: &Alternative| -> String {
        alternative.items.iter().map(|item| prints[item.0].as_str()).collect()
    };
    match alternatives {
        [only] => sequence(only),
        _ => format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join("/")),
    }
}
