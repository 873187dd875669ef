//! Grammars that only a general parser takes: ambiguous ones, and palindromes.

use std::hint::black_box;

use cyk::{Count, Limits};

use crate::grammars::{AB, MIRROR, PAIRS, SUMS};
use crate::peers::textbook::{AB_RULES, PAIRS_RULES, SUMS_RULES, Textbook};
use crate::row::Row;
use crate::synthetic::{expression, palindrome, random_letters};

/// The first random word of this length that the grammar accepts, as rejection can be quicker.
fn ab_word(length: usize) -> String {
    let grammar = AB.with_limits(Limits::none());
    (0..).map(|seed| random_letters(length, seed)).find(|word| grammar.recognize(word)).unwrap()
}

fn textbook(rules: &[&str]) -> impl Fn(&str) -> bool + use<> {
    let textbook = Textbook::new(black_box(rules));
    move |text| textbook.recognize(text)
}

pub fn rows() -> Vec<Row> {
    let (pairs, ab, sums) =
        (|text| PAIRS.recognize(text), |text| AB.recognize(text), |text| SUMS.recognize(text));
    let rows = [
        Row::single("`S -> S S | 'a'`", || "a".repeat(1000))
            .with("cyk", pairs)
            .with("textbook", textbook(PAIRS_RULES)),
        Row::single("`S -> S S | 'a'`, long", || "a".repeat(10_000)).with("cyk", pairs),
        Row::single("`S -> S S | 'a'`, the count and 100 trees", || "a".repeat(200)).with(
            "cyk",
            |text| {
                PAIRS.forest(text).is_ok_and(|forest| {
                    forest.count() == Count::Overflow && forest.trees().take(100).count() == 100
                })
            },
        ),
        Row::single("ab-ambiguous, short", || "baaba".into())
            .with("cyk", ab)
            .with("textbook", textbook(AB_RULES)),
        Row::single("ab-ambiguous", || ab_word(1000))
            .with("cyk", ab)
            .with("textbook", textbook(AB_RULES)),
        Row::single("ab-ambiguous, long", || ab_word(10_000)).with("cyk", ab),
        Row::single("Ambiguous expressions", || expression(1001, 0.0))
            .with("cyk", sums)
            .with("textbook", textbook(SUMS_RULES)),
        Row::single("Ambiguous expressions, with parentheses", || expression(1001, 0.1))
            .with("cyk", sums)
            .with("textbook", textbook(SUMS_RULES)),
        Row::single("Ambiguous expressions, long", || expression(10_001, 0.0)).with("cyk", sums),
        Row::single("A random palindrome", || palindrome(10_000))
            .with("cyk", |text| MIRROR.recognize(text)),
    ];
    let rows = rows.into_iter();
    #[cfg(feature = "corpora")]
    let rows = rows.chain(atis());
    rows.collect()
}

#[cfg(feature = "corpora")]
fn atis() -> [Row; 2] {
    use crate::files::atis_sentences;
    use crate::grammars::published::ATIS;

    let row = |name, agrees: fn(&[&str], u128) -> bool| {
        let published = atis_sentences();
        Row::new(name, || atis_sentences().into_keys().collect())
            .with("cyk", move |text| agrees(&Vec::from_iter(text.split(' ')), published[text]))
    };
    [
        row("ATIS, recognizing", |words, count| ATIS.recognize(words) == (count > 0)),
        row("ATIS, counting trees", |words, count| {
            ATIS.forest(words).map_or(Count::Finite(0), |forest| forest.count())
                == Count::Finite(count)
        }),
    ]
}
