//! Precedence, lookahead, lists, parameters, differences and Unicode classes.

use cyk::{Count, Node, NonterminalEnum};

use crate::{rejection, texts};

/// The text, with parentheses around each node that has children.
fn grouped<N: NonterminalEnum<Alphabet = cyk::alphabet::Text>>(node: Node<'_, N>) -> String {
    let parts = node.children_with_terminals().map(|child| match child {
        cyk::Child::Node(node) => grouped(node),
        cyk::Child::Terminal(text, _) => text.into(),
    });
    let text: String = parts.collect();
    if node.children().count() == 0 { text } else { format!("({text})") }
}

#[test]
fn operators_group_as_in_a_shunting_yard() {
    cyk::grammar! {
        E -> ['0'..='9' | 'a'..='d']
           > #[right] E '^' E
           > '-' E
           > #[left] E '*' E
           > #[left] E ['+' | '-'] E
           > #[nonassoc] E "==" E
           > #[right] E '?' E ':' E
           > "let x=" E " in " E;
    }
    for (input, expected) in [
        ("-3^2", "(-(3^2))"),
        ("2^-1*4", "((2^(-1))*4)"),
        ("a+let x=b in c+d", "(a+(let x=b in (c+d)))"),
        ("a-a", "(a-a)"),
        ("a--a", "(a-(-a))"),
        ("a?b?1:2:c?3:4", "(a?(b?1:2):(c?3:4))"),
    ] {
        assert_eq!(grouped(GRAMMAR.parse(input).unwrap().root()), expected);
        assert_eq!(GRAMMAR.forest(input).unwrap().count(), Count::Finite(1));
    }
    assert_eq!(rejection(GRAMMAR.check("a==b==c")).offset(), 4);
    assert_eq!(rejection(GRAMMAR.check("a==b+c==d")).offset(), 6);
    let tree = GRAMMAR.parse("1+2*3").unwrap();
    assert!(tree.leftmost_derivation().map(Node::alternative).eq([4, 0, 3, 0, 0]));
    assert_eq!(
        texts(GRAMMAR.chart("1+2*3").unwrap().reasons(..)),
        ["E -> E ['+' | '-'] E, split at 1, 2"]
    );
}

#[test]
fn an_operator_may_also_follow_the_expression() {
    cyk::grammar! { S -> E '^' 'y'; E -> 'x' > #[right] E '^' E; }

    assert_eq!(grouped(GRAMMAR.parse("x^x^y").unwrap().root()), "((x^x)^y)");
}

#[test]
fn instances_keep_the_weights_of_their_alternatives() {
    cyk::grammar! {
        #![weights(cost)]
        E -> Two<'x'> @ 1 > #[left] E '*' E @ 10 > #[left] E '+' E @ 100;
        Two<X> -> X X @ 1000 | X !X @ 2000;
    }

    assert_eq!(GRAMMAR.parse("xx+x*xx").unwrap().weight(), 4113.0);
}

#[test]
fn lookahead_settles_the_dangling_else() {
    cyk::grammar! {
        #![terminals(&str)]
        #![accepts("if x else x")]
        #![unambiguous(up_to = 8)]
        S -> "if" S ("else" S | !"else") | "x";
    }
    let words = ["if", "if", "x", "else", "x"];

    assert_eq!(GRAMMAR.forest(&words).unwrap().count(), Count::Finite(1));
    let tree = GRAMMAR.parse(&words).unwrap();
    assert!(tree.root().children().map(Node::span).eq(std::iter::once(1..5)));
}

#[derive(Clone, Copy, Debug)]
enum Token {
    If,
    Else,
    Number(u8),
}

#[test]
fn lookahead_keeps_distinct_variants_whole() {
    use Token::{Else, If, Number};
    cyk::grammar! {
        #![terminals(Token)]
        S -> [If] S ([Else] S | ![Else]) | [Number(_)];
    }

    let count = GRAMMAR.forest(&[If, If, Number(1), Else, Number(2)]).unwrap().count();
    assert_eq!(count, Count::Finite(1));
    assert_eq!(texts(rejection(GRAMMAR.check([If])).expected()), ["If", "Number(_)"]);
    assert!(!GRAMMAR.cnf().to_string().contains("matches!"));
}

#[test]
fn lookahead_divides_patterns_that_may_overlap() {
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Byte>;
        S -> (A | B)* ![0] [_];
        A -> [0..=3] !([0 | 2 | 4] | [^0..=4]);
        B -> [2..=5] ![3..=5];
    }
    cyk::grammar! {
        #![terminals(Token)]
        static TOKENS: Grammar<Pattern>;
        S -> (A | B)* ![Token::Number(0)] [_];
        A -> [Token::Number(0..=3)] !([Token::Number(n) if n % 2 == 0] | [^Token::Number(0..=4)]);
        B -> [Token::Number(2..=5)] ![Token::Number(3..=5)];
    }

    let mut accepted = 0;
    for (length, code) in (0..=4).flat_map(|n| (0..6_u32.pow(n)).map(move |code| (n, code))) {
        let bytes: Vec<u8> = (0..length).map(|at| (code / 6_u32.pow(at) % 6) as u8).collect();
        let tokens: Vec<Token> = bytes.iter().copied().map(Token::Number).collect();
        let count = BYTES.forest(&bytes).ok().map(|forest| forest.count());
        assert_eq!(TOKENS.forest(&tokens).ok().map(|forest| forest.count()), count, "{bytes:?}");
        assert_eq!(TOKENS.recognize(&tokens), count.is_some(), "{bytes:?}");
        accepted += usize::from(count.is_some());
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn all_uses_of_a_rule_with_parameters_share_its_variant() {
    use Nonterminal::{List, Pair};
    cyk::grammar! {
        #![steps]
        Table -> List<Pair<'a' | 'b', List<'0'>>>;
        List<X> -> '[' X* %% ',' ']';
        Pair<K, V> -> K | K ':' V;
    }
    let tree = GRAMMAR.parse("[a:[0,0],b,]").unwrap();

    assert_eq!(GRAMMAR.nonterminals().count(), 3);
    let nodes = tree.leftmost_derivation().skip(1).map(|n| (n.nonterminal(), n.alternative()));
    assert!(nodes.eq([(List, 0), (Pair, 1), (List, 0), (Pair, 0)]));
    assert!(!GRAMMAR.starting_at(List).recognize("[]"));
    assert!(GRAMMAR.chart("[0]").unwrap().cell(..).eq([List]));
    assert!(GRAMMAR.words().take(3).eq(["[]", "[a]", "[b]"]));
    assert!(GRAMMAR.cnf_steps().next().unwrap().to_string().contains("Table -> List_X"));
    assert!(tree.dot().contains("Pair"));
}

#[test]
fn imported_rules_are_operands() {
    cyk::grammar! {
        #![import("tests/fixtures/greeting.abnf")]
        #![allow(unreachable)]
        #![start(Line)]
        Line -> Word+ % SP Twice<DIGIT> Until<CRLF>;
        Word -> (ALPHA+ !ALPHA) - ("no" !ALPHA);
        Twice<X> -> X X !HEXDIG;
    }

    assert!(GRAMMAR.recognize("not now10 \r \r\n"));
    assert_eq!(rejection(GRAMMAR.check("not no10\r\n")).offset(), 6);
    assert_eq!(rejection(GRAMMAR.check("x10f\r\n")).offset(), 3);
    assert_eq!(rejection(GRAMMAR.check("x10\r\n\r\n")).offset(), 5);
}

#[cfg(feature = "unicode")]
#[test]
fn classes_name_unicode_properties() {
    cyk::grammar! {
        S -> [XID_Start | '_'] [XID_Continue]* ' ' [Greek] [Nd] [Zl] [^White_Space | Lu];
    }

    assert!(GRAMMAR.recognize("größe_2 λ٣\u{2028}x"));
    for (input, offset) in
        [("2", 0), ("a l", 2), ("a λx", 4), ("a λ3\u{2028}\u{3000}", 8), ("a λ3\u{2028}É", 8)]
    {
        assert_eq!(rejection(GRAMMAR.check(input)).offset(), offset, "{input}");
    }
}
