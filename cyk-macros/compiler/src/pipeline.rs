//! Runs the stages of the macro in order, and passes the result of each to the next.

use cyk_runtime::__private::OwnedTables;
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::bnf::Bnf;
use crate::emit::Compiled;
use crate::engines::SeparateTables;
use crate::import::{self, Load};
use crate::lexer::{self, Lexer};
use crate::model::Grammar;
use crate::normalize::{Overflow, Stages};
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::validate::validate;
use crate::values::Actions;
use crate::{emit, engines, expand, lower, normalize, promises, syntax, tables, values};

/// Expands one call of the macro. `input` is the path of the `cyk` crate in brackets, and then the
/// user's tokens.
pub fn run(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let Some(TokenTree::Group(cyk)) = input.next() else {
        return quote::quote!(::core::compile_error!("call this macro as `cyk::grammar!`"););
    };
    let mut report = Report::new();
    let grammar = read(input.collect(), &import::read_from_disk, &mut report);
    let scope = Scope::new(&grammar, &mut report);
    let compiled = compile(&cyk.stream(), &grammar, &scope, &mut report);

    emit::emit(&cyk.stream(), &grammar, &scope, compiled.as_ref(), &report)
}

/// Reads the macro's tokens, and the files that they import with the help of `load`.
pub(crate) fn read(input: TokenStream, load: Load<'_>, report: &mut Report) -> Grammar {
    let mut grammar = Grammar::default();
    let body = syntax::read_options(input, &mut grammar, report);
    import::read_imports(&mut grammar, load, report);
    syntax::read_body(&body, &mut grammar, report);
    grammar
}

/// Checks a grammar, and builds its tables and its actions.
///
/// If the grammar has errors, this returns the tables of one with its names and no rules, so that
/// the user's code still finds the enum and the static.
pub(crate) fn compile(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) -> Option<Compiled> {
    check_and_convert(cyk, grammar, scope, report).or_else(|| {
        let (tables, _) = convert(grammar, scope, lower::outline(scope), None).ok()?;
        Some(Compiled {
            tables,
            separate: SeparateTables::default(),
            actions: None,
            presumptions: Vec::new(),
        })
    })
}

fn check_and_convert(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) -> Option<Compiled> {
    if scope.nonterminals.is_empty() && report.errors.is_empty() {
        report.error(
            Diagnostic::new(Span::call_site(), "the grammar has no rules")
                .help("add one, such as `S -> 'a' S | ();`"),
        );
    }
    scope.nonterminals.first()?;
    let mut bnf = lower::lower(grammar, scope, report)?;
    validate(grammar, scope, &bnf, report);
    if !report.errors.is_empty() {
        return None;
    }
    expand::drop_templates(&mut bnf, scope);
    let mut lexer = None;
    if grammar.has_tokens() {
        lexer = Some(lexer::split(&mut bnf, grammar, scope, report)?);
    }
    let actions = values::actions(cyk, grammar, scope, &bnf);
    let checked = Checked { grammar, scope, lexer: lexer.as_ref(), actions: &actions };
    let compiled = checked.build_with_least_trust(bnf, report)?;
    Some(Compiled { actions: Some(actions), ..compiled })
}

/// A grammar that has passed validation, and what does not change when it is expanded.
struct Checked<'a> {
    grammar: &'a Grammar,
    scope: &'a Scope<'a>,
    lexer: Option<&'a Lexer>,
    actions: &'a Actions,
}

impl Checked<'_> {
    /// Builds the tables, and decides how far `!x` trusts the names in the patterns of tokens.
    ///
    /// In `![Add] [Token::Plus]`, the two may be names for one variant, so it is safest to test
    /// each token against both. That can cost a grammar an engine or a promise, though. Then the
    /// names are trusted to differ, and rustc warns if they do not.
    fn build_with_least_trust(&self, bnf: Bnf, report: &mut Report) -> Option<Compiled> {
        let presumptions = |trust| expand::presumptions(&bnf, self.grammar, trust);
        if presumptions(Trust::SamePath) == presumptions(Trust::AnyPath) {
            return self.build(bnf, Trust::AnyPath, report);
        }
        let mut wary_report = report.clone();
        let wary = self.build(bnf.clone(), Trust::SamePath, &mut wary_report);
        let trusting = self.build(bnf, Trust::AnyPath, report);
        let loses_engine = match (&wary, &trusting) {
            (Some(wary), Some(trusting)) => {
                engines::compiled_starts(&wary.tables) < engines::compiled_starts(&trusting.tables)
            }
            _ => wary.is_none(),
        };
        let has_more_messages = wary_report.errors.len() > report.errors.len()
            || wary_report.warnings.len() > report.warnings.len();
        if loses_engine || has_more_messages {
            return trusting;
        }
        *report = wary_report;
        wary
    }

    /// Runs the stages from `expand` to `promises`. The result has no actions yet.
    fn build(&self, mut bnf: Bnf, trust: Trust, report: &mut Report) -> Option<Compiled> {
        let Self { grammar, scope, lexer, actions } = *self;
        let presumptions = expand::presumptions(&bnf, grammar, trust);
        expand::expand(&mut bnf, grammar, scope, trust, report)?;
        let converted = convert(grammar, scope, bnf, lexer);
        let (mut tables, stages) =
            report.recover(converted.map_err(|error| error.diagnostic(scope)))?;
        tables::set_actions(&mut tables, &stages.shortened, actions.by_rule(&stages.shortened));
        let (separate, obstacles) =
            engines::add_engines(grammar, scope, &stages, &mut tables, report);
        promises::check(
            promises::BuiltGrammar {
                grammar,
                scope,
                tables: &tables.view(),
                obstacles: &obstacles,
            },
            report,
        );
        Some(Compiled { tables, separate, actions: None, presumptions })
    }
}

/// Converts plain rules to Chomsky normal form, and builds CYK's tables from that.
fn convert(
    grammar: &Grammar,
    scope: &Scope<'_>,
    bnf: Bnf,
    lexer: Option<&Lexer>,
) -> Result<(OwnedTables, Stages), Overflow> {
    let stages = normalize::normalize(bnf, grammar.options.keeps_steps)?;
    Ok((tables::build(grammar, scope, &stages, lexer)?, stages))
}
