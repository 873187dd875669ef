//! Lets the macro run the engines while it compiles a grammar, to check examples and to find words
//! for its messages. The tables are borrowed from the compiler here, and are not yet `'static`.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::api::input::Sequence;
use crate::api::input::typed::Typed;
use crate::explain::error::Error;
use crate::explain::error::lexed_prefix::LexedPrefix;
use crate::explain::quotable::Quotable;
use crate::explain::render::walk::TreeView;
use crate::explain::render::{from_fn, quote, text};
use crate::generate::ambiguity::{self, Ambiguity, QuickSearch};
use crate::generate::letters::{Code, Letters, vocabulary};
use crate::generate::texts::Texts;
use crate::parse::derive::graph::{Graph, ROOT};
use crate::parse::derive::scored::Listing;
use crate::parse::derive::stages::scored;
use crate::parse::tree::arena::Arena;
use crate::parse::tree::literals::Literals;
use crate::recognize::Needs;
use crate::recognize::input::classes::Classes;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{AlphabetKind, ClassId, Outcome, RuleId, SymbolId, Tables};

/// A tree in a message is cut off after this many bytes.
const MAX_TREE_TEXT: usize = 600;

/// Does what `Grammar::check` does, for an example in the grammar.
pub fn check<A, S: Sequence<A> + ?Sized>(
    tables: &Tables<'_>,
    input: &S,
    limits: Limits,
) -> Result<(), Error> {
    let verdict = super::grammar::check(
        &Setup { limits, ..Setup::new(tables) },
        &Typed::new(input),
        Needs::ALL,
    );
    // A token's `then` function is the user's code, which the macro cannot run. So the lexer
    // rejects the input at such a token, although the example may be right.
    if let Err(Error::Rejected(rejection)) = &verdict
        && let Some(codes) = input.codes().filter(|_| tables.has_lexer())
        && let prefix = LexedPrefix::new(tables, codes, &[], rejection.offset())
        && let outcome @ Outcome::Then(_) = prefix.attempt_at(rejection.offset()).outcome
        && let Some(rule) = tables.rule_of(outcome)
    {
        return Err(Error::NeedsWholeInput(tables.name(rule).into()));
    }
    verdict
}

/// An ambiguous word, ready for a message.
pub struct Witness {
    /// The word, quoted.
    pub word: String,
    /// Two of its trees, as S-expressions.
    pub trees: [String; 2],
    /// The alternative that each tree takes at the first node where they differ, as a variant of
    /// the generated enum and the index of one of its alternatives.
    pub alternatives: [(SymbolId, usize); 2],
}

/// Does what `Grammar::find_ambiguity` does. It assumes that no token matches two patterns.
pub fn find_ambiguity(
    tables: &Tables<'_>,
    up_to: usize,
    limits: Limits,
) -> Result<Ambiguity<Witness>, Error> {
    let (setup, letters) = (Setup { limits, ..Setup::new(tables) }, Letters::standard(tables));
    Ok(match ambiguity::find_ambiguity(&letters, setup.start, up_to, &mut setup.budget()) {
        Ambiguity::Found(codes) => {
            Ambiguity::Found(witness(&setup, &GeneratedWord::new(&letters, codes))?)
        }
        Ambiguity::NoneUpTo(length) => Ambiguity::NoneUpTo(length),
        Ambiguity::Unfinished { reached, limit } => Ambiguity::Unfinished { reached, limit },
    })
}

/// Looks for words that have two trees and begin with a given prefix. Each search reuses the work
/// of the earlier ones.
pub struct AmbiguitySearch<'t> {
    setup: Setup<'t>,
    letters: Letters<'t>,
    search: QuickSearch<'t>,
}

impl<'t> AmbiguitySearch<'t> {
    /// Prepares the search, or returns `None` if that exceeds `limits`. They also apply to building
    /// the text and the trees of a word that is found.
    pub fn new(tables: &'t Tables<'t>, start: SymbolId, limits: Limits) -> Option<Self> {
        let (setup, letters) =
            (Setup { start, limits, ..Setup::new(tables) }, Letters::standard(tables));
        let search = QuickSearch::new(&letters, start, &mut setup.budget()).ok()?;
        Some(Self { setup, letters, search })
    }

    /// Returns a shortest word with two trees that begins with these classes. Returns `None` if it
    /// finds none within `steps`, or if no text reads as the word that it finds.
    pub fn after(&mut self, prefix: &[ClassId], steps: u64) -> Option<Witness> {
        let classes =
            self.search.after(prefix, &mut Budget::new(self.setup.limits.max_steps(steps)))?;
        witness(
            &self.setup,
            &GeneratedWord::of_classes(&self.letters, &classes, self.setup.limits)?,
        )
        .ok()
    }
}

/// Returns the simplest input that reads as these classes, quoted for a message. If there is none,
/// because a token needs `then` or two tokens would merge, it returns a list of the classes' names.
pub fn spell(tables: &Tables<'_>, classes: &[ClassId], limits: Limits) -> String {
    let name = |class: &ClassId| {
        if class.0 < tables.class_texts.len() { tables.class_texts.get(class.0) } else { "?" }
    };
    match GeneratedWord::of_classes(&Letters::standard(tables), classes, limits) {
        Some(word) => word.quoted(),
        None => alloc::format!("[{}]", Vec::from_iter(classes.iter().map(name)).join(", ")),
    }
}

/// Finds two trees of a word that is known to have them.
fn witness(setup: &Setup<'_>, word: &GeneratedWord<'_>) -> Result<Witness, Error> {
    let tables = setup.tables;
    let (scored, _) = scored(setup, word).map_err(|cause| Error::of(cause, setup, word))?;
    let mut listing = Listing::new(setup, &scored);
    let mut next = || Ok::<_, Error>(listing.next_tree()?.expect("the word has two trees").0);
    let trees = [next()?, next()?];
    let rules = trees[0]
        .first_difference(&trees[1])
        .unwrap_or_else(|| [rule_around_choice(tables, &scored.graph); 2]);
    let literals = &Literals::of(setup, word)?;
    let print = |arena: &Arena| {
        let mut out = Clipped(String::new());
        let view = TreeView { tables, source: word, arena, literals };
        let is_whole =
            write!(out, "{}", from_fn(|f| text::s_expression(view, view.root(), f))).is_ok();
        out.0 + if is_whole { "" } else { " ..." }
    };
    let alternatives =
        rules.map(|rule| (tables.nonterminal(tables.head(rule)), tables.alternative(rule)));
    Ok(Witness { word: word.quoted(), trees: trees.each_ref().map(print), alternatives })
}

/// For two trees that look the same: finds the user's alternative in which a group or a repetition
/// matches in two ways.
fn rule_around_choice(tables: &Tables<'_>, graph: &Graph) -> RuleId {
    // Each vertex of the forest waits here with the rule of the nearest named symbol above it.
    let mut pending = vec![(ROOT, RuleId(0))];
    let mut seen = BTreeSet::new();
    while let Some((vertex, rule_above)) = pending.pop() {
        let is_node = tables.is_named(graph.span(vertex).symbol);
        let edges = graph.edges_of(vertex);
        for edge in edges {
            let rule = if is_node { edge.rule } else { rule_above };
            let mut ways = edges.iter().filter(|other| !is_node || other.rule == edge.rule);
            if vertex != ROOT && ways.nth(1).is_some() {
                return rule;
            }
            for child in edge.children() {
                if seen.insert(child) {
                    pending.push((child, rule));
                }
            }
        }
    }
    RuleId(0)
}

/// A string that refuses more text once it is longer than [`MAX_TREE_TEXT`].
struct Clipped(String);

impl Write for Clipped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() > MAX_TREE_TEXT { Err(fmt::Error) } else { Ok(()) }
    }
}

/// A generated word, in the form that the engines and the messages read.
struct GeneratedWord<'a> {
    letters: &'a Letters<'a>,
    codes: Vec<Code>,
    /// The codes as characters and as bytes. A lexer reads whichever the grammar is made of.
    characters: Vec<char>,
    bytes: Vec<u8>,
}

impl<'a> GeneratedWord<'a> {
    fn new(letters: &'a Letters<'a>, codes: Vec<Code>) -> Self {
        let characters = codes.iter().filter_map(|&code| char::from_u32(code)).collect();
        Self { letters, characters, bytes: codes.iter().map(|&code| code as u8).collect(), codes }
    }

    /// Returns the simplest word that reads as these classes, if there is one.
    fn of_classes(letters: &'a Letters<'a>, classes: &[ClassId], limits: Limits) -> Option<Self> {
        let codes = if letters.tables().has_lexer() {
            Texts::new(letters.clone(), &mut Budget::new(limits)).ok()?.spell_apart(classes)
        } else {
            let by_class = letters.by_class();
            let runs = classes.iter().map(|class| &by_class[class.index()]);
            runs.map(|runs| (!runs.is_empty()).then(|| letters.simplest(runs).1)).collect()
        };
        Some(Self::new(letters, codes?))
    }

    /// Returns the word for a message: as a string if it is text, and otherwise as a list.
    fn quoted(&self) -> String {
        let source: &dyn Quotable = self;
        match self.letters.tables().alphabet {
            AlphabetKind::Text => alloc::format!("{:?}", String::from_iter(&self.characters)),
            _ => {
                let symbols: Vec<String> =
                    (0..source.end()).map(|at| source.quoted(at..at + 1)).collect();
                alloc::format!("[{}]", symbols.join(", "))
            }
        }
    }
}

impl Source for GeneratedWord<'_> {
    fn end(&self) -> usize {
        self.codes.len()
    }

    fn codes(&self) -> Option<Codes<'_>> {
        match self.letters.tables().alphabet {
            AlphabetKind::Text => Some(Codes::Chars(&self.characters)),
            AlphabetKind::Bytes => Some(Codes::Bytes(&self.bytes)),
            AlphabetKind::Words | AlphabetKind::Tokens => None,
        }
    }

    fn classify(&self, offset: &mut usize, out: &mut [ClassId], _: &mut Classes<'_>) -> usize {
        let rest = &self.codes[*offset..];
        for (class, code) in out.iter_mut().zip(rest) {
            *class = self.letters.class_of(*code);
        }
        let count = rest.len().min(out.len());
        *offset += count;
        count
    }
}

impl Quotable for GeneratedWord<'_> {
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tables, code) = (self.letters.tables(), self.codes[offset]);
        match tables.alphabet {
            AlphabetKind::Text => write!(f, "{:?}", char::from_u32(code).ok_or(fmt::Error)?),
            AlphabetKind::Bytes => {
                write!(f, "{}", quote::byte(code.try_into().or(Err(fmt::Error))?))
            }
            AlphabetKind::Words => write!(f, "{:?}", vocabulary(tables)[to_usize(code)]),
            AlphabetKind::Tokens => f.write_str(tables.class_texts.get(code)),
        }
    }
}
