//! What a user's users get to see.

use crate::{rejection, texts};

cyk::grammar! {
    Lines -> (Line ('\n' | "\r\n"))*;
    Line -> ['a'..='z' | 'é' | '猫' | '\t']+ ['*' | '+' | ',']?;
}

#[test]
fn offsets_are_bytes_and_columns_are_characters() {
    let text = "é\r\n猫é\t!x\r\nnext";
    let error = rejection(GRAMMAR.check(text));
    assert_eq!(
        (&text[error.offset()..][..1], error.line_column(), error.found()),
        ("!", Some((2, 4)), Some("'!'"))
    );
    assert_eq!(
        texts(error.expected()),
        ["'\\t'", "'\\n'", "'\\r'", "'*'", "'+'", "','", "'a'..='z'", "'é'", "'猫'"]
    );
    assert_eq!(error.snippet(), Some("猫é    !x\n       ^"));
    assert_eq!(format!("{error:#}"), format!("{error}\n{}", error.snippet().unwrap()));
}

#[test]
fn the_end_of_the_input_is_named() {
    assert_eq!(
        rejection(GRAMMAR.check("a\r")).to_string(),
        "line 1, column 3: expected '\\n', found end of input"
    );
    assert!(
        rejection(GRAMMAR.check("a\n\n"))
            .to_string()
            .ends_with("'猫' or end of input, found '\\n'")
    );
}

#[test]
fn long_lines_are_clipped_and_controls_escaped() {
    let text = format!("{}\x1B{}", "a".repeat(100_000), "b".repeat(100_000));
    let expected =
        format!("...{}\\u{{1b}}{}...\n{}^", "a".repeat(40), "b".repeat(39), " ".repeat(43));
    assert_eq!(rejection(GRAMMAR.check(&text)).snippet(), Some(&*expected));
}

#[test]
fn long_lists_are_kept_short() {
    cyk::grammar! { S -> ['a' | 'c' | 'e' | 'g' | 'i' | 'k' | 'm' | 'o' | 'q' | 's' | 'u' | 'w' | 'y']; }

    let error = rejection(GRAMMAR.check("b"));
    assert_eq!(error.expected().len(), 13);
    assert!(error.to_string().ends_with("'q', 's' or 3 more, found 'b'"), "{error}");
}

#[test]
fn ranges_hide_no_punctuation_and_outrank_white_space() {
    cyk::grammar! { S -> ['\t' | ' ' | '!' | '#'..='\'' | '-'..='9' | '?'..='Z']; }

    let error = rejection(GRAMMAR.check(""));
    assert_eq!(
        texts(error.expected())[8..],
        ["'-'", "'.'", "'/'", "'0'..='9'", "'?'", "'@'", "'A'..='Z'"]
    );
    assert!(error.to_string().contains(
        r"expected '!', '#', '$', '%', '&', '\'', '-', '.', '0'..='9', 'A'..='Z' or 5 more"
    ));
}

#[test]
fn an_empty_language_says_so() {
    cyk::grammar! {
        #![allow(unproductive)]
        S -> 'a' S;
    }

    assert_eq!(
        rejection(GRAMMAR.check("aa")).to_string(),
        "line 1, column 1: the language has no words, found 'a'"
    );
}

#[test]
fn a_reader_survives_a_refusal_and_forks() {
    let mut reader = GRAMMAR.recognizer();
    "é\n猫".chars().for_each(|character| reader.push(character).unwrap());
    let error = rejection(reader.push('?'));
    assert_eq!((error.offset(), error.line_column(), error.snippet()), (6, Some((2, 2)), None));
    let mut fork = reader.clone();
    fork.push('\n').unwrap();
    assert!(fork.is_accepting() && !reader.is_accepting());
}
