//! What a table of the benchmark is made of.

use std::hint::black_box;

pub struct Table {
    pub title: &'static str,
    pub kind: Kind,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Each tool says yes or no.
    Verdicts,
    /// The same, where time is far from proportional to the input.
    General,
    /// Each tool builds something, whose size is of interest.
    Results,
    /// The rows come in pairs: the same work at one size and at ten times that.
    Growth,
}

/// Several tools doing the same work on the same inputs.
pub struct Row {
    pub name: String,
    /// Made only if the row is picked. Each input is one call.
    pub inputs: Box<dyn Fn() -> Vec<&'static str>>,
    /// Ours, then the peers.
    pub contenders: Vec<Contender>,
}

type Run = dyn Fn(&[&'static str], Fate) -> bool;

pub struct Contender {
    pub tool: &'static str,
    /// Calls the tool on each input, and returns whether every call succeeded.
    pub run: Box<Run>,
    /// False for a library in C, whose allocations cannot be counted from here.
    pub is_heap_visible: bool,
}

/// What becomes of the result of a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// Freeing it is part of the time.
    Dropped,
    /// It stays on the heap, to be measured.
    Kept,
}

pub(crate) trait Outcome {
    fn is_success(&self) -> bool;
}

impl Outcome for bool {
    fn is_success(&self) -> bool {
        *self
    }
}

impl<T, E> Outcome for Result<T, E> {
    fn is_success(&self) -> bool {
        self.is_ok()
    }
}

impl Row {
    pub(crate) fn new(name: impl Into<String>, inputs: impl Fn() -> Vec<String> + 'static) -> Self {
        let inputs = move || inputs().into_iter().map(|input| &*input.leak()).collect();
        Self { name: name.into(), inputs: Box::new(inputs), contenders: Vec::new() }
    }

    pub(crate) fn single(name: impl Into<String>, input: impl Fn() -> String + 'static) -> Self {
        Self::new(name, move || vec![input()])
    }

    pub(crate) fn with<T: Outcome>(
        mut self,
        tool: &'static str,
        call: impl Fn(&'static str) -> T + 'static,
    ) -> Self {
        let run = move |inputs: &[&'static str], fate| {
            inputs.iter().all(|&input| {
                let outcome = black_box(call(black_box(input)));
                let is_success = outcome.is_success();
                if fate == Fate::Kept {
                    std::mem::forget(outcome);
                }
                is_success
            })
        };
        self.contenders.push(Contender { tool, run: Box::new(run), is_heap_visible: true });
        self
    }
}

#[cfg(feature = "heavy")]
impl Row {
    pub(crate) fn with_c_library<T: Outcome>(
        self,
        tool: &'static str,
        call: impl Fn(&'static str) -> T + 'static,
    ) -> Self {
        let mut row = self.with(tool, call);
        row.contenders.last_mut().unwrap().is_heap_visible = false;
        row
    }
}

/// The rows that the command line asks for.
pub struct Filter(pub Vec<String>);

impl Filter {
    /// Options, such as the `--bench` that Cargo passes, are no part of it.
    pub fn from_arguments() -> Self {
        let words = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
        Self(words.map(|word| word.to_lowercase()).collect())
    }

    /// Whether `title: name` holds any of the arguments, in either case. Without any, all rows do.
    pub fn picks(&self, title: &str, name: &str) -> bool {
        let text = format!("{title}: {name}").to_lowercase();
        self.0.is_empty() || self.0.iter().any(|word| text.contains(word))
    }
}
