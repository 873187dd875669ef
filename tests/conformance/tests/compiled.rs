//! Published grammars get an automaton without asking for one.

use cyk::alphabet::Text;
use cyk::{Grammar, Limits, NonterminalEnum};

/// Only the automaton gets by with one step a byte. The chart is CYK's.
fn assert_compiled<N: NonterminalEnum<Alphabet = Text>>(
    grammar: Grammar<N>,
    [good, bad]: [&str; 2],
) {
    for (text, belongs) in [(good, true), (bad, false)] {
        let frugal = grammar.with_limits(Limits::default().max_steps(text.len() as u64));
        assert_eq!(frugal.recognize(text), belongs, "{text:?}");
        assert_eq!(grammar.chart(text).unwrap().accepted(), belongs, "{text:?}");
    }
}

#[test]
fn json() {
    cyk::grammar! { #![import("../../../shared/corpora/json/rfc8259.abnf")] }
    assert_compiled(GRAMMAR, [r#" {"é": [1.5, [null]]} "#, "[[1],]"]);
}

#[test]
fn uri_also_from_another_start() {
    cyk::grammar! { #![import("../../../shared/corpora/uri/rfc3986.abnf")] }
    assert_compiled(GRAMMAR, ["http://[::1]:80/a?b#c", "http://a b"]);
    assert_compiled(GRAMMAR.starting_at(Nonterminal::URI_reference), ["../a?b", "a b"]);
}

#[test]
fn toml() {
    cyk::grammar! { #![import("../../../shared/corpora/toml/toml.abnf")] }
    assert_compiled(GRAMMAR, ["[a]\nb = [{ c = 'é' }, 1979-05-27] # d\n", "a = [1 2]"]);
}

#[test]
fn syslog() {
    cyk::grammar! { #![import("../../../shared/corpora/rfc/rfc5424.txt")] #![start(SYSLOG_MSG)] }
    assert_compiled(GRAMMAR, [r#"<34>1 - host app - - [a b="c"][d] text"#, "<34>1 - host"]);
}

#[test]
fn addresses() {
    cyk::grammar! { #![import("../../../shared/corpora/rfc/rfc5322.txt")] #![start(address_list)] }
    assert_compiled(GRAMMAR, ["a@b (c (d)), \"e\" <f@g>", "a@b (c (d)"]);
}
