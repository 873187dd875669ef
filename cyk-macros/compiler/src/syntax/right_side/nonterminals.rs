//! Reads the names in a right side: rules, parameters, and applications such as `Pair<A, B>`.

use proc_macro2::{Ident, TokenTree};

use super::reader::{OpenApplication, RightSideReader};
use crate::model::ExprKind;
use crate::rust::tokens::{is_punct, starts_with};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::syntax::cursor::name;

impl RightSideReader<'_> {
    /// Reads the name `word`, which is the first of the tokens. If a `<` follows, this reads that
    /// too and opens the first argument.
    pub(super) fn read_name(
        &mut self,
        word: &Ident,
        tokens: &[TokenTree],
    ) -> Result<usize, Diagnostic> {
        if let Some(length) = self.recover_from_dashed_name(word, tokens)? {
            return Ok(length);
        }
        let name = name(word);
        let parameter = self.names.parameter(&name);
        let has_arguments =
            starts_with(&tokens[1..], "<") && !self.precedes_bnf_name(&name, tokens);
        if !has_arguments {
            let (location, text) = (name.location, name.text.clone());
            let kind = match parameter {
                Some(index) => ExprKind::Parameter(index),
                None => ExprKind::Name(name),
            };
            self.add_operand(kind, location, text)?;
            return Ok(1);
        }
        if parameter.is_some() {
            let message = format!("the parameter `{}` cannot take arguments", name.text);
            let help = "give the arguments where this rule is used, as in `List<Pair<K, V>>`";
            return Err(Diagnostic::new(name.location, message).help(help));
        }
        self.operators.begin_operand(&mut self.right_side)?;
        let application = OpenApplication { name, earlier_arguments: 0 };
        self.open_group(tokens[1].span().into(), Some(application))?;
        Ok(2)
    }

    /// Ends an argument. After `,` the next one begins, and `>` or `,>` completes the application.
    pub(super) fn end_argument(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let length = if starts_with(tokens, ",>") { 2 } else { 1 };
        let sign = &tokens[length - 1];
        let here = Location::from(sign.span());
        self.end_last_item(here)?;
        let Some(application) = self.close_group(here) else { return Ok(length) };
        let name = application.name;
        let count = application.earlier_arguments + 1;
        if is_punct(sign, ',') {
            self.open_group(here, Some(OpenApplication { name, earlier_arguments: count }))?;
            return Ok(length);
        }
        let location = name.location.to(here);
        // A user's own rule with parameters takes the place of a built-in one.
        let is_users = self.names.has_parameters(&name);
        match name.text.as_str() {
            "Until" if !is_users => self.right_side.apply_until(count, location)?,
            "Nested" if !is_users => self.right_side.apply_nested(count, location)?,
            _ => self.right_side.apply(name, count, location)?,
        }
        self.operators.end_operand(&mut self.right_side)?;
        Ok(length)
    }
}
