//! Compiles grammar text at run time.

use std::fmt;
use std::path::Path;

use cyk_runtime::__private::{Needs, SymbolId, Tables, grammar};
use cyk_runtime::alphabet::Text;
use cyk_runtime::{Grammar, NonterminalEnum};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::diagnostics::render;
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::{emit, pipeline};

/// Stands in for the generated enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Index(pub(super) usize);

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N{}", self.0)
    }
}

impl NonterminalEnum for Index {
    type Alphabet = Text;

    const TABLES: &'static Tables<'static> = panic!("only generated code reads this");

    const NEEDS: Needs = Needs::ALL;

    fn all_tables(of_handle: &'static Tables<'static>) -> &'static Tables<'static> {
        of_handle
    }

    fn from_symbol(symbol: SymbolId) -> Self {
        Self(symbol.index())
    }

    fn to_symbol(self) -> SymbolId {
        SymbolId(self.0.try_into().unwrap())
    }
}

pub(super) struct Message {
    pub(super) text: String,
    /// The source text that it points at.
    pub(super) target: String,
}

pub(super) struct Compiled {
    pub(super) output: emit::Compiled,
    pub(super) errors: Vec<Message>,
    pub(super) warnings: Vec<Message>,

    pub(super) grammar: crate::model::Grammar,
    report: Report,
}

/// `files` are the names and contents of what can be imported.
pub(super) fn compile_tokens(tokens: TokenStream, files: &[(&str, &[u8])]) -> Compiled {
    let load = |path: &Path| {
        let file = files.iter().find(|(name, _)| path.ends_with(name));
        file.map(|(_, bytes)| bytes.to_vec()).ok_or(std::io::ErrorKind::NotFound.into())
    };
    let mut report = Report::new();
    let grammar = pipeline::read(tokens, &load, &mut report);
    let scope = Scope::new(&grammar, &mut report);
    let output = pipeline::compile(&quote!(cyk), &grammar, &scope, &mut report).unwrap();
    let message = |diagnostic: &Diagnostic| {
        let whole = diagnostic.location.first.join(diagnostic.location.last);
        Message {
            text: render(&grammar, diagnostic),
            target: whole.and_then(|span| span.source_text()).unwrap_or_default(),
        }
    };
    let errors = report.errors.iter().map(message).collect();
    let warnings = report.warnings.iter().map(|(_, warning)| message(warning)).collect();
    Compiled { output, errors, warnings, grammar, report }
}

pub(super) fn compile_with(source: &str, files: &[(&str, &[u8])]) -> Compiled {
    compile_tokens(source.parse().unwrap_or_else(|error| panic!("{error}: {source}")), files)
}

impl Compiled {
    /// Leaves them out of the expansion.
    pub(super) fn forget_warnings(&mut self) {
        self.report.warnings.clear();
    }

    pub(super) fn expansion(&self) -> TokenStream {
        let scope = Scope::new(&self.grammar, &mut Report::new());

        emit::emit(&quote!(cyk), &self.grammar, &scope, Some(&self.output), &self.report)
    }

    #[track_caller]
    pub(super) fn into_grammar(self) -> Grammar<Index> {
        grammar(Box::leak(Box::new(self.leak().tables.view())))
    }

    #[track_caller]
    fn leak(self) -> &'static emit::Compiled {
        let errors: Vec<&str> = self.errors.iter().map(|error| &*error.text).collect();
        assert!(errors.is_empty(), "{}", errors.join("\n"));
        Box::leak(Box::new(self.output))
    }
}

/// For CYK alone. `engines` holds the others to its answers.
#[track_caller]
pub(super) fn compile(source: &str) -> Grammar<Index> {
    super::WANTS_CYK_ALONE.set(true);
    let compiled = compile_with(source, &[]);
    super::WANTS_CYK_ALONE.set(false);
    compiled.into_grammar()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Automaton,
    /// For the rules that are no start symbols.
    SecondaryAutomaton,
    Lr,
    Cyk,
}

/// The grammar with the tables of no other compiled engine, and whether this one takes its start.
#[track_caller]
pub(super) fn compile_for<const N: usize>(
    source: &str,
    engines: [Engine; N],
) -> [(Grammar<Index>, bool); N] {
    let owned = compile_with(source, &[]).leak();
    engines.map(|engine| {
        let mut tables = owned.tables.view();
        let engine = if engine == Engine::SecondaryAutomaton {
            tables.automaton = owned.secondary_automaton.view();
            Engine::Automaton
        } else {
            engine
        };
        let (automaton, lr) = (&mut tables.automaton.starts, &mut tables.lr.starts);
        let mut takes_start = true;
        for (own, starts) in [(Engine::Automaton, automaton), (Engine::Lr, lr)] {
            if engine == own {
                takes_start = starts.len() > 1 && !starts.ends_with(&[u8::MAX; 2]);
            } else {
                *starts = &[];
            }
        }
        (grammar(Box::leak(Box::new(tables))), takes_start)
    })
}
