//! Reads the parts of an alternative that match no input: bindings, the weight and the action.
//!
//! ```text
//! Sum: i64 -> a:Sum '+' b:Term @ 0.5 => { a + b };
//! ```
//!
//! All three belong to an alternative of the rule itself, and are errors within a group.

use proc_macro2::{Delimiter, TokenTree};

use super::operators::Operator;
use super::reader::RightSideReader;
use crate::model::{Action, Weight};
use crate::rust::Binding;
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::cursor::{is_lone_colon, locate, name};
use crate::syntax::literal::as_weight;

impl RightSideReader<'_> {
    /// Counts the tokens of the `name:`, `mut name:` or `(a, b):` at the front, if there is one.
    pub(super) fn binding_length(&self, tokens: &[TokenTree]) -> Option<usize> {
        // If the grammar has a rule called `mut`, the word means that rule.
        let has_mut = matches!(&tokens[0], TokenTree::Ident(word)
            if word == "mut" && !is_lone_colon(tokens, 1) && !self.names.is_rule(&name(word)));
        let at = if has_mut { 1 } else { 0 };
        let token = tokens.get(at)?;
        let is_name_or_tuple = matches!(token, TokenTree::Ident(_))
            || as_group(token, Delimiter::Parenthesis).is_some();
        (is_name_or_tuple && is_lone_colon(tokens, at + 1)).then_some(at + 2)
    }

    /// Reads a binding. `written` is exactly its tokens, with the `:`.
    pub(super) fn read_binding(&mut self, written: &[TokenTree]) -> Result<(), Diagnostic> {
        let pattern = &written[..written.len() - 1];
        let binding = Binding::read(pattern, locate(pattern, self.alternative_start))?;
        if self.right_side.is_in_group() {
            let message = "only a whole item of a rule's alternative can have a name";
            return Err(Diagnostic::new(binding.location, message).help(format!(
                "put `{}:` before the item that holds this, or move this part into a rule of its \
                 own",
                binding.text()
            )));
        }
        self.add_operator(Operator::Binding(binding), written)
    }

    /// Reads `@ 0.25`, which must run up to the action or the end of the alternative.
    pub(super) fn read_weight(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let mut length = 1;
        while length < tokens.len()
            && !ends_alternative(&tokens[length])
            && !starts_with(&tokens[length..], "=>")
        {
            length += 1;
        }
        let location = locate(&tokens[..length], tokens[0].span());
        if self.right_side.is_in_group() {
            let message = "a weight belongs to an alternative of a rule, not of a group";
            let error = Diagnostic::new(location, message);
            return Err(error.help("move the group into a rule of its own"));
        }
        let value = match &tokens[1..length] {
            [number] => as_weight(number),
            [minus, _] if is_punct(minus, '-') => {
                return Err(Diagnostic::new(location, "a weight cannot be negative"));
            }
            _ => None,
        };
        let Some(value) = value else {
            let message = "a weight is one finite number, and ends its alternative";
            return Err(Diagnostic::new(location, message).help("write it as in `A B @ 0.25`"));
        };
        self.right_side.set_weight(Weight { value, location });
        Ok(length)
    }

    /// Reads `=> { .. }` or `=> |span| { .. }`, which must end the alternative.
    pub(super) fn read_action(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let (arrow, after_arrow) = tokens.split_at("=>".len());
        let arrow = locate(arrow, self.alternative_start);
        if self.right_side.is_in_group() {
            let message = "an action belongs to an alternative of a rule, not of a group";
            let error = Diagnostic::new(arrow, message);
            return Err(error.help("move the group into a rule of its own, with a type"));
        }
        self.end_last_item(arrow)?;
        let (span_binding, rest) = split_span_binding(after_arrow);
        let Some(body) = rest.first().and_then(|body| as_group(body, Delimiter::Brace)) else {
            return Err(Diagnostic::new(arrow, "an action is a block in braces")
                .help("write `=> { .. }`, or `=> |span| { .. }` for the range that was matched"));
        };
        let span = match span_binding {
            Some(written) => Some(Binding::read(written, locate(written, arrow))?),
            None => None,
        };
        let location = arrow.to(body.span().into());
        self.right_side.set_action(Action { span, body: body.clone(), location });

        let after_body = &rest[1..];
        if let Some(next) = after_body.first()
            && !ends_alternative(next)
        {
            let help = if is_punct(next, '@') {
                "put the weight before the `=>`"
            } else {
                "write `|` before another alternative, or `;` to end the rule"
            };
            return Err(Diagnostic::new(next.span(), "an action ends its alternative").help(help));
        }
        Ok(tokens.len() - after_body.len())
    }
}

fn ends_alternative(token: &TokenTree) -> bool {
    is_punct(token, '|') || is_punct(token, '>')
}

/// Takes `|span|` or `|mut span|` off the front, if it is there. Returns the tokens between the
/// bars, and the remaining tokens.
fn split_span_binding(tokens: &[TokenTree]) -> (Option<&[TokenTree]>, &[TokenTree]) {
    match tokens {
        [open, TokenTree::Ident(_), close, rest @ ..]
            if is_punct(open, '|') && is_punct(close, '|') =>
        {
            (Some(&tokens[1..2]), rest)
        }
        [open, first, TokenTree::Ident(_), close, rest @ ..]
            if is_punct(open, '|') && is_word(first, "mut") && is_punct(close, '|') =>
        {
            (Some(&tokens[1..3]), rest)
        }
        _ => (None, tokens),
    }
}
