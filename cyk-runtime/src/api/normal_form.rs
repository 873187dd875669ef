//! The normal form and the steps towards it, for reading.

use core::fmt;
use core::ops::Range;

use crate::explain::render::rules::write_normal_form;
use crate::recognize::setup::Setup;
use crate::tables::Tables;

/// The passes of the conversion, in order.
const TITLES: [&str; 5] = [
    "Add a new start symbol",
    "Isolate terminals",
    "Shorten long rules",
    "Drop empty rules",
    "Drop unit rules",
];

/// A grammar in Chomsky normal form.
///
/// `Display` prints the rules that the start symbol can reach, and `grammar!` reads them back as
/// the same language. Every rule is `A -> B C` or `A -> 'a'`; the start symbol is on no right side,
/// and it alone may be empty. The helpers' numbers may change between releases.
///
/// ```
/// cyk::grammar! { S -> 'a' S | (); }
///
/// assert_eq!(GRAMMAR.cnf().to_string(), "X0 -> X1 S | 'a' | ();\nS -> X1 S | 'a';\nX1 -> 'a';\n");
/// ```
#[derive(Clone, Copy)]
pub struct Cnf(pub(super) Setup<'static>);

impl fmt::Display for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_normal_form(self.0.tables, self.0.start, f)
    }
}

impl fmt::Debug for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An iterator over the steps of the conversion. `Display` prints them all.
///
/// ```
/// cyk::grammar! {
///     #![steps]
///     S -> 'a' S 'b' | ();
/// }
///
/// let first = GRAMMAR.cnf_steps().next().unwrap();
/// assert_eq!(first.title(), "Add a new start symbol");
/// assert_eq!(first.to_string(), "X0 -> S;\nS -> 'a' S 'b' | ();\n");
/// ```
#[derive(Clone)]
pub struct CnfSteps {
    tables: &'static Tables<'static>,
    remaining: Range<u32>,
}

impl CnfSteps {
    pub(super) fn new(tables: &'static Tables<'static>) -> Self {
        Self { tables, remaining: 0..tables.steps.len() }
    }
}

impl Iterator for CnfSteps {
    type Item = CnfStep;

    fn next(&mut self) -> Option<CnfStep> {
        let number = self.remaining.next()?;
        let title = TITLES[crate::support::int::to_usize(number)];
        Some(CnfStep { title, rules: self.tables.steps.get(number) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl ExactSizeIterator for CnfSteps {}

impl fmt::Display for CnfSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.tables.steps.len() == 0 {
            return writeln!(f, "// Add `#![steps]` to the grammar to keep the steps.");
        }
        let first = self.remaining.start + 1;
        for (number, step) in (first..).zip(self.clone()) {
            let gap = if number > first { "\n" } else { "" };
            write!(f, "{gap}// {number}. {}\n{step}", step.title)?;
        }
        Ok(())
    }
}

impl fmt::Debug for CnfSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The grammar as it stood after one pass. `Display` prints rules that `grammar!` reads back.
#[derive(Clone, Copy, Debug)]
pub struct CnfStep {
    title: &'static str,
    rules: &'static str,
}

impl CnfStep {
    /// What the pass does, in a few words.
    pub fn title(&self) -> &'static str {
        self.title
    }
}

impl fmt::Display for CnfStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rules)
    }
}
