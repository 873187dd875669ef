//! The rows of the table.

use std::hint::black_box;
use std::rc::Rc;

use cyk::Limits;

use crate::inputs;
use crate::json::JSON;
use crate::peers::earley::Earley;
use crate::peers::textbook::Textbook;
use crate::peers::{peg_json, pest_json};

pub const MEGABYTE: usize = 1_000_000;

/// One tool doing one piece of work.
pub struct Contender {
    pub tool: &'static str,
    /// Does the work, and returns whether the verdict was the right one.
    pub run: Box<dyn Fn() -> bool>,
    /// For a peer: the least that its time divided by ours should be.
    pub target: Option<f64>,
}

pub struct Work {
    pub name: String,
    /// Ours, then the peers.
    pub contenders: Vec<Contender>,
    /// How many calls one run makes, for work that is reported by the call.
    pub calls: u32,
}

/// The same work at one size and at ten times that.
pub struct Growth {
    pub sizes: [Work; 2],
}

/// A row in the making, all of whose contenders must accept one text.
pub struct Row(Rc<str>, Work);

impl Row {
    pub fn new(name: impl Into<String>, text: &str, ours: impl Fn(&str) -> bool + 'static) -> Self {
        Self(text.into(), Work { name: name.into(), contenders: Vec::new(), calls: 1 })
            .against("cyk", None, ours)
    }

    pub fn against(
        mut self,
        tool: &'static str,
        target: Option<f64>,
        accepts: impl Fn(&str) -> bool + 'static,
    ) -> Self {
        let text = Rc::clone(&self.0);
        self.1.contenders.push(Contender {
            tool,
            run: Box::new(move || accepts(black_box(&text))),
            target,
        });
        self
    }

    fn against_textbook(self, target: f64, rules: &[&str]) -> Self {
        let textbook = Textbook::new(black_box(rules));
        self.against("textbook", Some(target), move |text| textbook.recognize(text))
    }

    fn against_gearley(self, target: Option<f64>, earley: Earley) -> Self {
        self.against("gearley", target, move |text| earley.recognize(text))
    }

    pub fn per_call(self, calls: usize) -> Work {
        Work { calls: calls.try_into().unwrap(), ..self.1 }
    }

    pub fn done(self) -> Work {
        self.1
    }
}

cyk::grammar! { static PAIRS: Grammar<Pairs>; S -> S S | 'a'; }
cyk::grammar! { static AB: Grammar<Ab>; S -> A B | B C; A -> B C | 'a'; B -> C A | 'b'; C -> A B | 'a'; }
cyk::grammar! { static SUMS: Grammar<Sums>; E -> E '+' E | E '*' E | '(' E ')' | 'x'; }
cyk::grammar! { static MIRROR: Grammar<Mirror>; S -> 'a' S 'a' | 'b' S 'b' | "aa" | "bb" | 'a' | 'b'; }
cyk::grammar! { static LEFT: Grammar<Left>; S -> S 'a' | 'a'; }
cyk::grammar! { static RIGHT: Grammar<Right>; S -> 'a' S | 'a'; }

const PAIRS_RULES: &[&str] = &["SSS", "Sa"];
const AB_RULES: &[&str] = &["SAB", "SBC", "ABC", "Aa", "BCA", "Bb", "CAB", "Ca"];
const SUMS_RULES: &[&str] =
    &["EPE", "ETE", "EGR", "Ex", "PEA", "TEM", "GLE", "A+", "M*", "L(", "R)"];

/// The first random word of this length that the grammar accepts, as rejection can be quicker.
fn ab_word(length: usize) -> String {
    let grammar = AB.with_limits(Limits::none());
    (0..)
        .map(|seed| inputs::random_letters(length, seed))
        .find(|word| grammar.recognize(word))
        .unwrap()
}

pub fn all_work() -> Vec<Work> {
    let (pairs, ab, sums) =
        (|t: &str| PAIRS.recognize(t), |t: &str| AB.recognize(t), |t: &str| SUMS.recognize(t));
    let json = |text: &str| JSON.recognize(text);
    let records = inputs::json_records(MEGABYTE);
    let rows = [
        Row::new("`S -> S S | 'a'`, 1,000 symbols", &"a".repeat(1000), pairs)
            .against_textbook(100.0, PAIRS_RULES),
        Row::new("ab-ambiguous, 1,000 random symbols", &ab_word(1000), ab)
            .against_textbook(80.0, AB_RULES),
        Row::new("Ambiguous expressions, 1,001 symbols", &inputs::expression(1001, 0.0), sums)
            .against_textbook(250.0, SUMS_RULES),
        Row::new("The same, with parentheses", &inputs::expression(1001, 0.1), sums)
            .against_textbook(250.0, SUMS_RULES),
        Row::new("ab-ambiguous, 5 symbols", "baaba", ab).against_textbook(0.5, AB_RULES),
        Row::new("A random palindrome, 10,000 symbols", &inputs::palindrome(10_000), |text| {
            MIRROR.recognize(text)
        })
        .against_gearley(Some(1.5), Earley::palindromes()),
        Row::new("JSON, 1 MB of records", &records, json)
            .against("pest", Some(3.0), pest_json::recognize)
            .against("peg", Some(1.0 / 3.0), peg_json::recognize)
            .against_gearley(None, Earley::json()),
        Row::new("JSON, 1 MB nested at random to depth 15", &inputs::json_nested(MEGABYTE), json)
            .against_gearley(Some(1.5), Earley::json())
            .against("pest", None, pest_json::recognize),
        Row::new("`parse` of the JSON records", &records, |text| {
            black_box(JSON.parse(text)).is_ok()
        })
        .against("pest", Some(1.0 / 3.0), pest_json::parse),
        Row::new("`S -> S S | 'a'`, 10,000 symbols", &"a".repeat(10_000), pairs),
        Row::new("ab-ambiguous, 10,000 random symbols", &ab_word(10_000), ab),
        Row::new("Ambiguous expressions, 10,001 symbols", &inputs::expression(10_001, 0.0), sums),
        Row::new(
            "`S -> S S | 'a'`, 200 symbols: the count and 100 trees",
            &"a".repeat(200),
            |text| {
                PAIRS.forest(text).is_ok_and(|forest| {
                    forest.count() == cyk::Count::Overflow
                        && forest.trees().take(100).count() == 100
                })
            },
        ),
    ];
    let work = rows.into_iter().map(Row::done);
    #[cfg(feature = "corpora")]
    let work = work.chain(crate::corpora::work(&records));
    work.collect()
}

pub fn growth(
    name: &'static str,
    size: usize,
    input: fn(usize) -> String,
    accepts: fn(&str) -> bool,
) -> Growth {
    Growth {
        sizes: [size, 10 * size]
            .map(|size| Row::new(format!("{name}, {size}"), &input(size), accepts).done()),
    }
}

pub fn all_growth() -> Vec<Growth> {
    let letters = |length| "a".repeat(length);
    let brackets = |depth| "[".repeat(depth) + &"]".repeat(depth);
    vec![
        growth("JSON records, bytes", MEGABYTE, inputs::json_records, |text| JSON.recognize(text)),
        growth("JSON nested at random, bytes", MEGABYTE, inputs::json_nested, |text| {
            JSON.recognize(text)
        }),
        growth("Left recursion, symbols", 100_000, letters, |text| LEFT.recognize(text)),
        growth("Right recursion, symbols", 100_000, letters, |text| RIGHT.recognize(text)),
        growth("Deep nesting, levels", 100_000, brackets, |text| JSON.recognize(text)),
        growth("`parse` of right recursion, symbols", 100_000, letters, |text| {
            RIGHT.parse(text).is_ok()
        }),
        #[cfg(feature = "corpora")]
        growth("One TOML array, items", 10_000, inputs::toml_array, |text| {
            crate::corpora::TOML.recognize(text)
        }),
        #[cfg(feature = "corpora")]
        growth("`parse` of one TOML array, items", 10_000, inputs::toml_array, |text| {
            crate::corpora::TOML.parse(text).is_ok()
        }),
    ]
}

/// The peers would be quicker if they checked less than we do.
#[test]
fn the_peers_reject_what_we_reject() {
    let (earley, text) = (Earley::json(), r#" {"a\u00e9\n": [1.5e-3, -0, true, {}], "é": null} "#);
    for (place, _) in text.char_indices() {
        for inserted in ["", "0", ",", "\t", "\"", "\\", "]", "e"] {
            let text = format!("{}{inserted}{}", &text[..place], &text[place..]);
            let peers = [
                earley.recognize(&text),
                peg_json::recognize(&text),
                pest_json::recognize(&text),
                pest_json::parse(&text),
            ];
            assert_eq!(peers, [JSON.recognize(&text); 4], "{text}");
        }
    }
    for word in (0..200).map(|seed| inputs::random_letters(6, seed)) {
        assert_eq!(Textbook::new(AB_RULES).recognize(&word), AB.recognize(&word), "{word}");
        assert_eq!(Earley::palindromes().recognize(&word), MIRROR.recognize(&word), "{word}");
    }
}
