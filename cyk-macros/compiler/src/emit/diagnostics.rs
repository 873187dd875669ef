//! Writes errors as calls of `compile_error!`, and warnings as uses of deprecated constants. That
//! is the only way in which a macro can warn on stable Rust.

use cyk_runtime::__private::{around_in_line, visible, width};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::model::Grammar;
use crate::support::diagnostic::{Diagnostic, FileRange, Report};

pub(super) fn emit(grammar: &Grammar, report: &Report) -> TokenStream {
    let errors = report.errors.iter().map(|diagnostic| error(grammar, diagnostic));
    let warnings = report.warnings.iter().map(|(lint, warning)| {
        let note = render(grammar, warning);
        let defined = Ident::new(lint.name(), Span::call_site());
        // rustc shows the warning where the constant is used.
        let used = Ident::new(lint.name(), warning.location.first);
        quote! {
            const _: () = {
                #[deprecated(note = #note)]
                #[allow(non_upper_case_globals)]
                const #defined: () = ();
                #used
            };
        }
    });
    errors.chain(warnings).collect()
}

pub(super) fn error(grammar: &Grammar, error: &Diagnostic) -> TokenStream {
    // rustc underlines from the first token of the call to the last.
    let mut message = Literal::string(&render(grammar, error));
    message.set_span(error.location.last);
    let mut braces = Group::new(Delimiter::Brace, TokenTree::from(message).into());
    braces.set_span(error.location.last);
    quote_spanned!(error.location.first=> ::core::compile_error! #braces)
}

/// Returns the whole text of a message: its first line, its place if that is in a file, and its
/// notes.
pub(crate) fn render(grammar: &Grammar, diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    if let Some(range) = diagnostic.location.in_file {
        lines.push(excerpt(grammar, diagnostic, range));
    }
    lines.extend_from_slice(&diagnostic.details);
    lines.join("\n")
}

/// Draws the line of an imported file that a message is about, with carets under the place.
///
/// rustc cannot point into such a file, so the message does so itself, in rustc's style.
fn excerpt(grammar: &Grammar, diagnostic: &Diagnostic, range: FileRange) -> String {
    let file = &grammar.files[range.file];
    let line = grammar.line_of(diagnostic.location).to_string();
    let column = file.text[..range.start].chars().rev().take_while(|&c| c != '\n').count() + 1;
    let (before, after) = around_in_line(&file.text, range.start);
    let after = after.trim_end();
    let marked = visible(&file.text[range.start..range.end]);
    let carets = "^".repeat(width(&marked).min(width(after)).max(1));
    let gutter = " ".repeat(line.len());
    let indent = " ".repeat(width(&before));
    format!(
        "at {}:{line}:{column}\n{line} | {before}{after}\n{gutter} | {indent}{carets}",
        file.name
    )
}
