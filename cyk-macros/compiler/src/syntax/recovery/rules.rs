//! Reports what is wrong with a rule's left side, arrow or `;`, and statements that are no rules.
//!
//! Names that were probably meant to get a rule go into `Grammar::unread`, so that their uses are
//! not reported as undefined as well.

use proc_macro2::{Span, TokenTree};

use super::spelling::{angle_brackets, angled_name, dash_in_name, joined_name};
use crate::model::{Grammar, Name, RightSide, Rule};
use crate::rust::tokens::{is_punct, starts_with};
use crate::support::diagnostic::{Diagnostic, Location, Report};
use crate::syntax::cursor::{idents, locate, name, names_within, shown, take_attributes};
use crate::syntax::declaration::keyword_position;
use crate::syntax::function;
use crate::syntax::outline::{ARROW, Outline};

/// Reads and reports any functions that stand where a rule should, and returns the tokens after
/// them.
pub(in crate::syntax) fn skip_misplaced_functions<'t>(
    mut tokens: &'t [TokenTree],
    grammar: &mut Grammar,
    report: &mut Report,
) -> &'t [TokenTree] {
    while let Some(rest) = function::read(tokens, grammar, report) {
        take_attributes(&mut tokens);
        let location = locate(&tokens[..tokens.len() - rest.len()], Span::call_site());
        let error = Diagnostic::new(location, "functions come before the rules");
        report.error(error.help("move this up"));
        tokens = rest;
    }
    tokens
}

/// Fails if the tokens after the attributes are a declaration, or if there are none. `location`
/// covers the attributes too.
pub(in crate::syntax) fn refuse_non_rule(
    tokens: &[TokenTree],
    has_docs: bool,
    location: Location,
) -> Result<(), Diagnostic> {
    if keyword_position(tokens).is_some() {
        let message = "a grammar has one declaration, before its rules";
        return Err(Diagnostic::new(locate(tokens, location), message)
            .help("move this up, or give the second grammar a `grammar!` of its own"));
    }
    if !tokens.is_empty() {
        Ok(())
    } else if has_docs {
        Err(Diagnostic::new(location, "this comment documents no rule")
            .help("use `//` for a plain comment"))
    } else {
        Err(Diagnostic::new(location, "this attribute has no rule after it"))
    }
}

/// Reports a rule that has no arrow. If it begins with a name, this returns a stand-in rule, so
/// that a half-typed rule still defines its name. There must be at least one token.
pub(in crate::syntax) fn without_arrow(
    tokens: &[TokenTree],
    grammar: &mut Grammar,
    report: &mut Report,
) -> Option<Rule> {
    let first = &tokens[0];
    let TokenTree::Ident(ident) = first else {
        let help = if is_punct(first, '|') {
            "remove the `;` before this, so that the rule above goes on"
        } else {
            "a rule looks like `Name -> 'a' Other | ();`"
        };
        let message = format!("expected a rule, found `{}`", shown(first));
        report.error(Diagnostic::new(first.span(), message).help(help));
        // The tokens may be further alternatives of the previous rule.
        grammar.unread.push(match grammar.rules.last() {
            Some(previous) => vec![previous.name.clone()],
            None => Vec::new(),
        });
        return None;
    };
    let name = name(ident);
    let error = Diagnostic::new(name.location, format!("expected `->` after `{}`", name.text));
    report.error(error.help(format!("a rule looks like `{} -> 'a' Other | ();`", name.text)));
    let alternatives = RightSide::broken(&mut grammar.exprs, names_within(tokens), name.location);
    grammar.unread.push(vec![name.clone()]);
    Some(Rule::new(name, alternatives))
}

/// Reports a left side that is not one name. Returns the name that was meant if that is certain,
/// as it is for BNF's `<name>`.
pub(in crate::syntax) fn faulty_left_side(
    tokens: &[TokenTree],
    arrow: Location,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Option<Name> {
    let location = locate(tokens, arrow);
    if let Some((name, length)) = angled_name(tokens)
        && length == tokens.len()
    {
        report.error(angle_brackets(&name, location));
        return Some(name);
    }
    report.error(match tokens {
        [] => Diagnostic::new(location, "this rule has no left side")
            .help("put a nonterminal's name before the arrow"),
        [only] => {
            Diagnostic::new(location, format!("`{}` cannot be the name of a rule", shown(only)))
                .help("name a nonterminal, such as `Value`")
        }
        _ if tokens.iter().any(|token| is_punct(token, '-')) => dash_in_name(tokens, arrow),
        _ => {
            Diagnostic::new(location, "a context-free rule has exactly one nonterminal on its left")
                .help(
                    "give each nonterminal its own rule; a rule that depends on what stands \
                     around it is not context-free",
                )
        }
    });
    // The rule may be meant for any one of the words, or for all of them as one name.
    let mut candidates = names_within(tokens);
    if let Some(first) = idents(tokens).next() {
        candidates.push(joined_name(first, tokens));
    }
    grammar.unread.push(candidates);
    None
}

/// Reports the rule's arrow if it is that of another notation.
pub(in crate::syntax) fn check_arrow(
    outline: &Outline<'_>,
    name: Option<&Name>,
    report: &mut Report,
) {
    if starts_with(outline.arrow, ARROW) {
        return;
    }
    let written: String = outline.arrow.iter().map(shown).collect();
    let message = format!("a rule is written with `->`, not `{written}`");
    let left = name.map_or("A", |name| &name.text);
    let typing = if outline.typing.is_empty() { "" } else { ": Type" };
    let error = Diagnostic::new(locate(outline.arrow, Span::call_site()), message);
    report.error(error.help(format!("write `{left}{typing} -> ..`")));
}

/// Returns the error for a rule that should have a `;` after its token `last`.
pub(in crate::syntax) fn missing_semicolon(last: &TokenTree, rule: Option<&Rule>) -> Diagnostic {
    let message = match rule {
        Some(rule) => format!("the rule for `{}` needs a `;` at its end", rule.name.text),
        None => "this rule needs a `;` at its end".into(),
    };
    Diagnostic::new(last.span(), message).help("add `;` after this")
}
