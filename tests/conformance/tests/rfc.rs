//! Whole RFCs, imported as they are published.

#![deny(warnings)]

use cyk::alphabet::Text;
use cyk::{Grammar, Limits, NonterminalEnum};
use cyk_conformance::{assert_same_tree_as_cyk, cases};
use serde_json::Value;

/// Checks the case with these imports and this start rule, and returns its index.
fn check<N>(grammar: Grammar<N>, start: N, imports: &[&str], cases: &[Value]) -> usize
where
    N: NonterminalEnum<Alphabet = Text>,
{
    let texts = |list: &Value| -> Vec<String> {
        list.as_array().unwrap().iter().map(|text| text.as_str().unwrap().into()).collect()
    };
    let names: Vec<&str> = imports.iter().map(|path| path.rsplit('/').next().unwrap()).collect();
    let is_it =
        |case: &Value| texts(&case["import"]) == names && case["start"] == start.to_string();
    let index = cases.iter().position(is_it).unwrap();
    for (list, belongs) in [("accept", true), ("reject", false)] {
        for text in texts(&cases[index][list]) {
            assert_eq!(grammar.recognize(&text), belongs, "{start}: {text:?}");
            assert_eq!(grammar.parse(&text).is_ok(), belongs, "{start}: {text:?}");
            assert_eq!(grammar.parse(&text), grammar.forest(&text).map(|forest| forest.best()));
        }
    }
    index
}

#[test]
fn every_case() {
    let cases = cases("rfc", 11);
    macro_rules! case {
        ($start:ident in $($path:literal),+ $(; allow $lint:ident)?) => {{
            cyk::grammar! { #![import($($path),+)] #![start($start)] $(#![allow($lint)])? }
            check(GRAMMAR, Nonterminal::$start, &[$($path),+], &cases)
        }};
    }
    let checked = [
        // Its appendix defines two of the names again, for ISO 8601.
        case!(date_time in "../../../shared/corpora/rfc/rfc3339.txt"; allow duplicate),
        case!(URI in "../../../shared/corpora/rfc/rfc3986.txt"),
        case!(JSON_text in "../../../shared/corpora/rfc/rfc8259.txt"),
        case!(Language_Tag in "../../../shared/corpora/rfc/rfc5646.txt"),
        case!(SYSLOG_MSG in "../../../shared/corpora/rfc/rfc5424.txt"),
        case!(filter in "../../../shared/corpora/rfc/rfc4515.txt",
            "../../../shared/corpora/rfc/rfc4512.txt"),
        case!(URI_Template in "../../../shared/corpora/rfc/rfc6570.txt"),
        case!(request_line in "../../../shared/corpora/rfc/rfc7230.txt",
            "../../../shared/corpora/rfc/rfc3986.txt"),
        case!(file in "../../../shared/corpora/rfc/rfc4180.txt"),
        case!(addr_spec in "../../../shared/corpora/rfc/rfc2822.txt"),
        case!(mailbox in "../../../shared/corpora/rfc/rfc5322.txt"),
    ];
    assert!(checked.into_iter().eq(0..cases.len()));
}

#[test]
fn the_texts_have_the_published_verdicts_of_their_extracted_grammars() {
    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc8259.txt")]
        #![start(JSON_text)]
    }
    cyk_conformance::assert_verdicts("json", 281, |_, text| GRAMMAR.recognize(text));

    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc3986.txt")]
        #![start(URI_reference, absolute_URI)]
        static URI: Grammar<Uri>;
    }
    cyk_conformance::assert_verdicts("uri", 133, |rule, text| {
        URI.starting_at(rule.parse().unwrap()).recognize(text)
    });
}

#[test]
fn abnf_describes_itself() {
    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc5234.txt", lines = 520..=640)]
        #![start(rulelist)]
    }
    assert!(GRAMMAR.recognize("a = 1*b / %x30-39 ; c\r\n  [\"d\"]\r\n"));
    assert!(!GRAMMAR.recognize("a = b | c\r\n"));
}

#[test]
fn the_lists_of_http_are_those_of_its_appendix() {
    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc7230.txt")]
        #![import("../../../shared/corpora/rfc/rfc3986.txt")]
        #![start(Connection, TE, Trailer, Transfer_Encoding, Upgrade, Via, Host, HTTP_message)]
    }
    let accepts = |start, text| GRAMMAR.starting_at(start).recognize(text);
    for list in ["foo,bar", "foo ,bar,", ", foo , ,bar"] {
        assert!(accepts(Nonterminal::Connection, list), "{list}");
    }
    assert!(["", ",", ",   ,"].into_iter().all(|list| !accepts(Nonterminal::Connection, list)));
    assert!(accepts(Nonterminal::Via, "1.0 fred, 1.1 [::1]:80 (a proxy)"));
}

#[test]
fn a_whole_message() {
    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc2822.txt")]
        #![start(message)]
        #![allow(cycle)]
    }
    assert!(GRAMMAR.recognize("From: a@example.org\r\nSubject: tea\r\n\r\nAt four.\r\n"));
    assert!(!GRAMMAR.recognize("no header\r\n"));
}

/// `message` has no automaton as a whole, but its fields and its body do.
#[test]
fn the_tree_of_a_message_comes_from_the_automata_of_its_parts() {
    cyk::grammar! {
        #![import("../../../shared/corpora/rfc/rfc5322.txt")]
        #![start(message)]
        #![allow(cycle)]
    }
    let header = "Received: from a.example\r\n by b.example; 1 Jan 2020 10:00 +0100\r\n\
        From: A (the first) <a@example.org>\r\nDate: Wed, 1 Jan 2020 10:00:00 +0100\r\n";
    for rest in ["", "\r\nAt four.", "Subject: tea (hot\r\n\r\nAt four.\r\n", "no field\r\n"] {
        assert_same_tree_as_cyk(GRAMMAR, &format!("{header}{rest}"));
    }
    let long = format!("{header}\r\n{}\r\n", "some words ".repeat(2000));
    let linear = GRAMMAR.with_limits(Limits::default().max_steps(200 * long.len() as u64));
    assert!(linear.parse(&long).is_ok());
}
