//! Compiles the text of a grammar while a test runs, so that the test needs no call to rustc.
//! It also decides how much work the slow tests do: see [`effort`].

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;
use std::{fmt, ptr};

use cyk_runtime::__private::{Descent, Needs, SymbolId, Tables, grammar};
use cyk_runtime::alphabet::Text;
use cyk_runtime::{Grammar, NonterminalEnum};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::diagnostics::render;
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::{emit, pipeline};

/// Returns whether the environment has `CYK_FULL_TESTS=1`, as it does under `.ci/run`.
pub(super) fn is_full_run() -> bool {
    std::env::var_os("CYK_FULL_TESTS").is_some_and(|value| value == "1")
}

/// Returns `full` if `CYK_FULL_TESTS=1` is set, and otherwise `quick`.
///
/// The slow tests choose their seeds, lengths and thresholds with this, so that a plain
/// `cargo test` stays quick. A failure that only a full run finds needs the variable to reproduce.
pub(super) fn effort<T>(quick: T, full: T) -> T {
    if is_full_run() { full } else { quick }
}

/// The number of a nonterminal. It stands in for the enum that the macro would generate.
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

    fn descent(tables: &'static Tables<'static>) -> &'static Descent<'static> {
        DESCENTS
            .lock()
            .unwrap()
            .get(&ptr::from_ref(tables).addr())
            .copied()
            .unwrap_or(Self::DESCENT)
    }

    fn from_symbol(symbol: SymbolId) -> Self {
        Self(symbol.index())
    }

    fn to_symbol(self) -> SymbolId {
        SymbolId(self.0.try_into().unwrap())
    }
}

/// The tables of the descent for each grammar that has them, by the address of its other tables.
static DESCENTS: Mutex<BTreeMap<usize, &'static Descent<'static>>> = Mutex::new(BTreeMap::new());

/// Returns a grammar with these tables.
pub(super) fn with_descent(tables: Tables<'static>, descent: Descent<'static>) -> Grammar<Index> {
    let tables: &'static Tables<'static> = Box::leak(Box::new(tables));
    DESCENTS.lock().unwrap().insert(ptr::from_ref(tables).addr(), Box::leak(Box::new(descent)));
    grammar(tables)
}

/// An error or a warning, as the user would see it.
pub(super) struct Message {
    pub(super) text: String,
    /// The source text that the message points at.
    pub(super) target: String,
}

/// Everything that the compiler made of one grammar.
pub(super) struct Compiled {
    /// The tables and the actions. If there are errors, these are for a grammar without rules.
    pub(super) output: emit::Compiled,
    pub(super) errors: Vec<Message>,
    pub(super) warnings: Vec<Message>,
    /// The grammar as it was read.
    pub(super) grammar: crate::model::Grammar,
    report: Report,
}

/// Compiles the macro's input. `files` holds the name and contents of each file that it can import.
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

/// Does what `compile_tokens` does, for source text.
pub(super) fn compile_with(source: &str, files: &[(&str, &[u8])]) -> Compiled {
    compile_tokens(source.parse().unwrap_or_else(|error| panic!("{error}: {source}")), files)
}

impl Compiled {
    /// Leaves the warnings out of what `expansion` returns.
    pub(super) fn forget_warnings(&mut self) {
        self.report.warnings.clear();
    }

    /// Returns the code that the macro would expand to.
    pub(super) fn expansion(&self) -> TokenStream {
        let scope = Scope::new(&self.grammar, &mut Report::new());

        emit::emit(&quote!(cyk), &self.grammar, &scope, Some(&self.output), &self.report)
    }

    /// Returns a grammar that can parse. Panics if there were errors.
    #[track_caller]
    pub(super) fn into_grammar(self) -> Grammar<Index> {
        let output = self.leak();
        with_descent(output.tables.view(), output.separate.descent.view())
    }

    /// Leaks the output, as a `Grammar` needs static tables. Panics if there were errors.
    #[track_caller]
    pub(super) fn leak(self) -> &'static emit::Compiled {
        let errors: Vec<&str> = self.errors.iter().map(|error| &*error.text).collect();
        assert!(errors.is_empty(), "{}", errors.join("\n"));
        Box::leak(Box::new(self.output))
    }
}

/// Compiles a grammar that runs on CYK alone, and panics if it has errors. The tests in `engines`
/// check that the other engines agree with CYK.
#[track_caller]
pub(super) fn compile(source: &str) -> Grammar<Index> {
    super::WANTS_CYK_ALONE.set(true);
    let compiled = compile_with(source, &[]);
    super::WANTS_CYK_ALONE.set(false);
    compiled.into_grammar()
}

/// An engine that a test can ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Automaton,
    /// The automaton for the rules that only `starting_at` can begin with.
    SecondaryAutomaton,
    Lr,
    Cyk,
}

/// Compiles a grammar once, and returns a copy for each of `engines` in which the other compiled
/// engines are switched off. With each comes whether that engine can parse from the start symbol.
/// If it cannot, the copy falls back to CYK.
#[track_caller]
pub(super) fn compile_for<const N: usize>(
    source: &str,
    engines: [Engine; N],
) -> [(Grammar<Index>, bool); N] {
    let owned = compile_with(source, &[]).leak();
    engines.map(|engine| {
        let mut tables = owned.tables.view();
        if engine == Engine::SecondaryAutomaton {
            tables.automaton = owned.separate.secondary_automaton.view();
        }
        let takes_start = match engine {
            Engine::Automaton | Engine::SecondaryAutomaton => {
                tables.lr.starts = &[];
                has_start_state(tables.automaton.starts)
            }
            Engine::Lr => {
                tables.automaton.starts = &[];
                has_start_state(tables.lr.starts)
            }
            Engine::Cyk => {
                tables.automaton.starts = &[];
                tables.lr.starts = &[];
                true
            }
        };
        (grammar(Box::leak(Box::new(tables))), takes_start)
    })
}

/// Returns whether an engine's table of starts has a state for the grammar's own start symbol.
/// That is the last of its 16-bit entries, in which all ones mean that there is none.
fn has_start_state(starts: &[u8]) -> bool {
    starts.len() > 1 && !starts.ends_with(&[u8::MAX; 2])
}
