//! Tokens and skipping.

use cyk::{Child, Count, Error, Expected, Limit, Limits};

use crate::{rejection, texts};

cyk::grammar! {
    #![skip(Space, Comment)]
    #![accepts("int x; # a note")]
    #![rejects("intx;")]

    Program -> Statement*;
    Statement -> Modifier "int" Name ';' | Name '=' Value ';';
    Modifier -> "const" | ();
    Value -> Name | Number | Text;

    #[token] Name -> Letter (Letter | Digit)*;
    #[token] Number -> Digit+ ('.' Digit+)?;
    #[token] Text -> '"' Until<'"'>;
    #[token] Digit -> '0'..='9';
    Letter -> ['a'..='z' | 'é'];
    Space -> [' ' | '\n']+;
    Comment -> '#' [^'\n']*;
}

#[test]
fn keywords_are_reserved_and_end_with_the_word() {
    assert!(GRAMMAR.recognize("int integer;"));
    assert!(!GRAMMAR.recognize("intx;") && !GRAMMAR.recognize("int int;"));
}

#[test]
fn an_alternative_frees_a_keyword() {
    cyk::grammar! {
        #![skip(Space)]
        S -> "match" (Name | "match");
        #[token] Name -> ['a'..='z']+;
        Space -> ' ';
    }

    assert!(GRAMMAR.recognize("match match") && GRAMMAR.recognize("match x"));
}

#[test]
fn adjacent_numbers_are_not_split() {
    cyk::grammar! {
        #![skip(Space)]
        S -> S Number | ();
        #[token] Number -> ['0'..='9']+;
        Space -> ' '+;
    }

    let forest = GRAMMAR.forest("12 345").unwrap();
    assert_eq!(forest.count(), Count::Finite(1));
    assert_eq!(forest.best().to_string(), r#"(S (S (S) (Number "12")) (Number "345"))"#);
}

#[test]
fn a_comment_runs_to_the_end_of_its_line_or_of_the_input() {
    assert!(GRAMMAR.recognize("a = b; # no newline"));
    assert_eq!(rejection(GRAMMAR.check("a = # b;")).offset(), 8);
}

#[test]
fn spans_leave_out_skipped_text() {
    let text = " # c\n a = 1 ;  int é ; ";
    for tree in [GRAMMAR.parse(text).unwrap(), GRAMMAR.forest(text).unwrap().best()] {
        let nodes = tree.leftmost_derivation().map(|node| format!("{node:?}"));
        let expected = "Program@6..23 Statement@6..13 Name@6..7 Value@10..11 Number@10..11 \
                        Statement@15..23 Modifier@15..15 Name@19..21";
        assert_eq!(nodes.collect::<Vec<_>>().join(" "), expected);
    }
    assert_eq!(GRAMMAR.parse("  # only\n").unwrap().root().span(), 0..0);
}

#[test]
fn a_literal_is_one_child_and_a_token_rule_has_none() {
    let tree = GRAMMAR.parse("int # c\n ab ;").unwrap();
    let statement = tree.root().children().next().unwrap();
    let children: Vec<_> = statement.children_with_terminals().collect();
    assert_eq!(format!("{children:?}"), r#"[Modifier@0..0, "int"@0..3, Name@9..11, ';'@12..13]"#);
    let Child::Node(name) = children[2] else { panic!() };
    assert_eq!((name.children_with_terminals().count(), name.alternative()), (0, 0));
    assert!(tree.indented().ends_with("├─ \"int\"\n   ├─ Name\n   │  └─ \"ab\"\n   └─ ';'"));
    assert!(tree.dot().contains("label=\"int\""));
    assert!(GRAMMAR.forest("int ab;").unwrap().dot().contains("label=\"ab\""));
}

#[test]
fn a_marked_rule_that_only_tokens_use_is_a_fragment() {
    assert_eq!(GRAMMAR.forest("a = 1;").unwrap().count(), Count::Finite(1));
    assert!(!GRAMMAR.starting_at(Nonterminal::Digit).recognize("1"));
    assert!(GRAMMAR.starting_at(Nonterminal::Number).recognize(" 1.5 "));
}

#[test]
fn a_rule_that_both_layers_use_is_read_in_each() {
    cyk::grammar! {
        #![skip(Space)]
        S -> Arrow Word;
        Arrow -> '-' '>';
        #[token] Word -> 'x' Arrow 'y';
        Space -> ' ';
    }

    assert!(GRAMMAR.recognize("- > x->y") && !GRAMMAR.recognize("-> x- >y"));
}

#[test]
fn imported_rules_that_nothing_reaches_are_no_tokens() {
    cyk::grammar! {
        #![import("tests/fixtures/tokens.abnf")]
        #![start(S)]
        #![allow(unreachable)]
        #![skip(Space)]
        S -> Word+;
        #[token] Word -> word;
        Space -> WSP+;
    }

    assert_eq!(GRAMMAR.parse("hello a").unwrap().root().children().len(), 2);
}

#[test]
fn equals_of_one_rank_are_all_offered() {
    cyk::grammar! {
        #![skip(Space)]
        S -> "hex" Hex | "word" Word | ['+' | '-'] '-';
        #[token] Hex -> ['0'..='9' | 'a'..='f']+;
        #[token] Word -> ['a'..='z']+;
        Space -> ' ';
    }

    assert!(["hex face", "word face", "--", "+-"].iter().all(|text| GRAMMAR.recognize(text)));
    assert!(["hex fact", "word 12", "-+"].iter().all(|text| !GRAMMAR.recognize(text)));
    let expected = texts(rejection(GRAMMAR.check("")).expected());
    assert_eq!(expected, ["\"hex\"", "\"word\"", "'+'", "'-'"]);
}

#[test]
fn rejections_stand_at_the_start_of_a_token() {
    let error = rejection(GRAMMAR.check("a = b\n  cde;"));
    assert_eq!((error.span(), error.line_column()), (8..11, Some((2, 3))));
    assert!(error.expected().eq(&[Expected::Word(";".into())]));
    let error = rejection(GRAMMAR.check("a = ?"));
    assert!(error.expected().eq(&["Name", "Number", "Text"].map(|n| Expected::Token(n.into()))));
    assert_eq!((error.span(), rejection(GRAMMAR.check("a = b  ")).span()), (4..5, 7..7));
}

#[test]
fn unclosed_comments_take_linear_time() {
    cyk::grammar! {
        #![skip(Space, Comment)]
        S -> Pair*;
        Pair -> '/' '*';
        Comment -> "/*" Until<"*/">;
        Space -> ' ';
    }

    let text = "/* ".repeat(350_000);
    let steps =
        |each: u64| GRAMMAR.with_limits(Limits::default().max_steps(each * text.len() as u64));
    assert_eq!(steps(1).check(&text), Err(Error::Limit(Limit::Steps(text.len() as u64))));
    let tree = steps(400).parse(&text).unwrap();
    // Each gap is lexed again, and none of those attempts may read on to the end.
    let terminals = tree.root().children().flat_map(|pair| pair.children_with_terminals());
    assert_eq!(terminals.count(), 700_000);
    let mut reader = GRAMMAR.recognizer();
    text.chars().for_each(|character| reader.push(character).unwrap());
    assert!(reader.is_accepting());
}

mod nested {
    use super::*;

    cyk::grammar! {
        #![skip(Space, Comment)]
        S -> (Raw | Count | 'x')*;
        #[token(then = raw)] Raw -> 'r' '#'* '"';
        #[token(then = counted)] Count -> '0'..='9';
        #[token(then = comment)] Comment -> "/*";
        Space -> ' ';
    }

    fn raw(opening: &str, rest: &str) -> Option<usize> {
        let closing = format!("\"{}", &opening[1..opening.len() - 1]);
        Some(rest.find(&closing)? + closing.len())
    }

    fn counted(digit: &str, _: &str) -> Option<usize> {
        digit.parse().ok()
    }

    fn comment(_: &str, rest: &str) -> Option<usize> {
        let (mut depth, mut at) = (1, 0);
        while depth > 0 {
            (depth, at) = match rest.as_bytes().get(at..at + 2)? {
                b"/*" => (depth + 1, at + 2),
                b"*/" => (depth - 1, at + 2),
                _ => (depth, at + 1),
            };
        }
        Some(at)
    }

    #[test]
    fn a_function_finishes_a_token_or_a_skip() {
        let text = r##"x /* é /* b */ */ r#"é"b"# x 2é"##;
        let printed = r##"(S 'x' (Raw "r#\"é\"b\"#") 'x' (Count "2é"))"##;
        assert_eq!(GRAMMAR.parse(text).unwrap().to_string(), printed);
        let characters: Vec<char> = text.chars().collect();
        assert_eq!(GRAMMAR.parse(&characters).unwrap().to_string(), printed);
    }

    #[test]
    fn no_length_or_a_bad_one_rejects_at_the_start() {
        for text in ["x /* /* */", "x r#\"a\"", "x 3ab", "x 1é"] {
            assert_eq!(rejection(GRAMMAR.check(text)).offset(), 2, "{text}");
        }
    }

    #[test]
    fn a_recognizer_says_that_it_cannot_read_one() {
        let mut reader = GRAMMAR.recognizer();
        "x /".chars().for_each(|character| reader.push(character).unwrap());
        assert_eq!(reader.push('*'), Err(Error::NeedsWholeInput("Comment".into())));
    }
}

#[test]
fn bytes_have_tokens_too() {
    cyk::grammar! {
        #![terminals(u8)]
        #![skip(Zero)]
        S -> (b"\xFFid" Blob)+;
        #[token(then = sized)] Blob -> 0x80..=0x8F;
        Zero -> 0x00;
    }

    fn sized(tag: &[u8], _: &[u8]) -> Option<usize> {
        Some(usize::from(tag[0] - 0x80))
    }

    let tree = GRAMMAR.parse(b"\0\xFFid\0\x82\0\xC3").unwrap();
    assert_eq!(tree.to_string(), r#"(S b"\xffid" (Blob b"\x82\x00\xc3"))"#);
    assert_eq!(rejection(GRAMMAR.check(b"\xFFid\x82\0")).offset(), 3);
}

#[test]
fn a_recognizer_knows_the_unfinished_token() {
    let mut reader = GRAMMAR.recognizer();
    "a =\n1.".chars().for_each(|character| reader.push(character).unwrap());
    assert!(texts(reader.expected()).contains(&"'0'..='9'".into()));
    reader.push('5').unwrap();
    let error = rejection(reader.push('x'));
    assert_eq!((error.offset(), error.line_column()), (7, Some((2, 4))));
    "0; # done".chars().for_each(|character| reader.push(character).unwrap());
    assert!(reader.is_accepting());
    "\nint int".chars().for_each(|character| reader.push(character).unwrap());
    assert_eq!(texts(reader.expected()), ["'0'..='9'", "'a'..='z'", "'é'"]);
    let error = rejection(reader.push(';'));
    assert_eq!((error.line_column(), error.found()), (Some((3, 5)), Some("\"int\"")));
}

#[test]
fn the_chart_counts_tokens() {
    let chart = GRAMMAR.chart("ab = 12 ; # c").unwrap();
    assert!(chart.accepted() && chart.cell(2..3).eq([Nonterminal::Value, Nonterminal::Number]));
    assert!(
        chart.to_string().lines().last().unwrap().split_whitespace().eq(["ab", "=", "12", ";"])
    );
    assert_eq!(
        texts(chart.reasons(0..4)).last().unwrap(),
        "Statement -> Name '=' Value ';', split at 1, 2, 3"
    );
}

#[test]
fn weights_belong_to_the_rules_over_tokens() {
    cyk::grammar! {
        #![weights(probability)]
        #![skip(Space)]
        S -> Name @ 0.75 | Name S @ 0.25;
        #[token] Name -> ['a'..='z']+ | '_';
        Space -> ' '+;
    }

    assert_eq!(GRAMMAR.parse("ab _").unwrap().weight(), 0.1875);
}

#[test]
fn pumped_words_keep_their_tokens_apart() {
    cyk::grammar! {
        #![skip(Space, Comment)]
        E -> '-' E | "not" E | '(' E ')' | '[' (Name Name)* ']' | Name;
        #[token] Name -> ['a'..='z']+;
        Comment -> "--" [^'\n']*;
        Space -> [' ' | '\n']+;
    }

    for word in ["-x", "not x", "not(x)", "[a b]", " ( x ) -- c", "not-x"] {
        let pump = GRAMMAR.pump(word).unwrap().unwrap();
        assert_eq!(pump.parts().concat(), word);
        assert!((0..5).all(|times| GRAMMAR.recognize(pump.word(times))), "{pump:?}");
    }
}

#[test]
fn a_fold_gives_slices_that_outlive_the_tree() {
    fn names(text: &str) -> Vec<&str> {
        GRAMMAR.parse(text).unwrap().fold_with_input(|node, input, below| {
            if node.nonterminal() == Nonterminal::Name { vec![input] } else { below.concat() }
        })
    }

    assert_eq!(names("int ab; c = de;"), ["ab", "c", "de"]);
}
