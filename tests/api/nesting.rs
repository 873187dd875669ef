//! `Nested<open, close>`.

use cyk::Limits;

use crate::rejection;

cyk::grammar! {
    #![skip(Space, Comment)]
    Sum -> Name+ % '+';
    #[token] Name -> ['a'..='z']+;
    Space -> [' ' | '\n']+;
    Comment -> Nested<"/*", "*/">;
}

#[test]
fn a_comment_ends_at_the_close_that_balances_it() {
    for depth in [1, 2, 3, 4, 100_000] {
        let comment = format!("{}é{}", "/* ".repeat(depth), "*/".repeat(depth));
        assert!(GRAMMAR.recognize(format!("a {comment} + b")), "{depth}");
        assert!(!GRAMMAR.recognize(format!("a /* {comment} + b")), "{depth}");
        assert!(!GRAMMAR.recognize(format!("a {comment} */ + b")), "{depth}");
    }
    // No character belongs to two brackets.
    assert!(GRAMMAR.recognize("a /*/ */") && GRAMMAR.recognize("a /* /* */* */"));
}

#[test]
fn a_rejection_says_where_the_comment_began() {
    for text in ["a +\n /* b", "a +\n /* b /* c /* d */ */"] {
        assert_eq!(
            rejection(GRAMMAR.check(text)).to_string(),
            "line 2, column 2: the token Comment begins here and does not end"
        );
    }
}

#[test]
fn unclosed_comments_take_linear_time() {
    // The lexer falls back to the two signs at each `/*`, and then meets the next one.
    cyk::grammar! {
        #![skip(Comment)]
        S -> ('/' | '*' | ' ')*;
        Comment -> Nested<"/*", "*/">;
    }
    let linear = GRAMMAR.with_limits(Limits::default().max_steps(100 * 1_000_000));
    for piece in ["/* ", "/* /* /* */ "] {
        assert!(linear.check(piece.repeat(1_000_000 / piece.len())).is_ok(), "{piece}");
    }
}

#[test]
fn a_recognizer_counts_the_depth() {
    let mut reader = GRAMMAR.recognizer();
    for character in format!("a{}{}*", "/* ".repeat(50), " */".repeat(49)).chars() {
        reader.push(character).unwrap();
    }
    assert!(!reader.is_accepting());
    reader.push('/').unwrap();
    assert!(reader.is_accepting());
}

#[test]
fn brackets_can_be_words_of_either_case_and_one_can_hold_the_other() {
    cyk::grammar! {
        S -> Block | Tag;
        #[token] Block -> '@' Nested<"begin"i, "end"i>;
        #[token] Tag -> Nested<'<', "</>">;
    }
    assert!(GRAMMAR.recognize("@BEGIN begin Begin End end END"));
    assert!(!GRAMMAR.recognize("@begin BEGIN end"));
    assert!(GRAMMAR.recognize("<<</x</></></>") && !GRAMMAR.recognize("<</x</>"));
}

#[test]
fn a_rule_of_the_user_takes_the_place_of_the_built_in_one() {
    cyk::grammar! { S -> Nested<'a', 'a'>; Nested<X, Y> -> X Y; }
    assert!(GRAMMAR.recognize("aa"));
}

#[test]
fn a_nested_may_win_only_when_it_is_deep() {
    cyk::grammar! {
        #![skip(Deep)]
        S -> Shallow;
        #[token] Shallow -> '(' ([^'(' | ')'] | '(' [^'(' | ')']* ')')* ')';
        Deep -> Nested<'(', ')'>;
    }
    assert!(GRAMMAR.recognize("((()))(())") && !GRAMMAR.recognize("((()))"));
}

#[test]
fn a_token_that_is_never_balanced_does_not_tie_with_a_nested() {
    cyk::grammar! {
        S -> Balanced | Lopsided;
        #[token(push = default)] Balanced -> Nested<'(', ')'>;
        #[token] Lopsided -> "(((" [^'(' | ')']* ')';
    }
    assert!(GRAMMAR.recognize("(((x)") && GRAMMAR.recognize("(((x)))"));
}
