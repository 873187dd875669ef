//! Lists, parameters, lookahead, differences, Unicode classes and precedence.

use super::accepted;

#[test]
fn lists() {
    cyk::grammar! {
        #![start(Any, Full, Trailing, Counted, Grouped)]
        Any -> 'a'* % ',';
        Full -> 'a'+ % Comma;
        Trailing -> 'a'* %% ',';
        Counted -> 'a'{2,3} %% ',';
        Grouped -> ('a'{2} % (',' | "; ")){1,} % '/';
        Comma -> ',';
    }

    let inputs = ["", ",", "a", "a,", "a,a", "a,a,", "a,a,a,a", "a; a/a,a"];
    let of = |start| accepted(GRAMMAR.starting_at(start), &inputs);
    assert_eq!(of(Nonterminal::Any), ["", "a", "a,a", "a,a,a,a"]);
    assert_eq!(of(Nonterminal::Full), ["a", "a,a", "a,a,a,a"]);
    assert_eq!(of(Nonterminal::Trailing), ["", "a", "a,", "a,a", "a,a,", "a,a,a,a"]);
    assert_eq!(of(Nonterminal::Counted), ["a,a", "a,a,"]);
    assert_eq!(of(Nonterminal::Grouped), ["a,a", "a; a/a,a"]);
}

#[test]
fn parameters() {
    cyk::grammar! {
        Object -> Braced<Pair<Name, Name | Object | Deep<'0' '1'?>>>;
        Braced<X> -> '{' X* % ',' '}';
        Pair<K, V,> -> K ':' V;
        Deep<X> -> X | '(' Deep<X> ')';
        Name -> ['a'..='z']+;
    }

    let tree = GRAMMAR.parse("{a:{b:c}}").unwrap();
    let pairs = tree.leftmost_derivation().filter(|node| node.nonterminal() == Nonterminal::Pair);
    assert!(pairs.map(|pair| pair.span()).eq([1..8, 4..7]));
    assert_eq!(accepted(GRAMMAR, &["{a:((01)),b:0}", "{a:(1)}"]), ["{a:((01)),b:0}"]);
    assert_eq!(GRAMMAR.nonterminals().count(), 5);
    assert!(!GRAMMAR.starting_at(Nonterminal::Pair).recognize("a:b"));
}

#[test]
fn lookahead() {
    cyk::grammar! {
        S -> ('1' !'a' | '2' !['a'..='b'] | '3' !('a' | 'c') | '4' !Vowel | '5' ![_]) [_]?;
        Vowel -> 'a' | 'e';
    }
    cyk::grammar! {
        #![terminals(&str)]
        static WORDS: Grammar<Words>;
        S -> "if" S ("else" S | !"else") | "x";
    }

    let inputs = ["1", "1a", "1b", "2b", "2c", "3b", "3c", "4b", "4e", "5", "5z"];
    assert_eq!(accepted(GRAMMAR, &inputs), ["1", "1b", "2c", "3b", "4b", "5"]);
    let forest = WORDS.forest(&["if", "if", "x", "else", "x"]).unwrap();
    assert!(!forest.is_ambiguous());
    assert_eq!(forest.best().root().children().map(|inner| inner.span()).next(), Some(1..5));
}

#[test]
fn differences_and_ends() {
    cyk::grammar! {
        Line -> '.' ['a'..='z']+ - Keyword Comment?;
        Keyword -> "if" | "else";
        Comment -> "/*" Until<"*/" | '\n'>;
    }
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        S -> [_] - 0xFF Until<0>;
    }

    let inputs = [".iffy", ".if", ".a/* * */", ".a/* */ */", ".a/*\n", ".a/*"];
    assert_eq!(accepted(GRAMMAR, &inputs), [".iffy", ".a/* * */", ".a/*\n"]);
    assert_eq!(GRAMMAR.parse(".a").unwrap().root().children().len(), 0);
    assert!(BYTES.recognize(b"a\xFF\0"));
    assert!(!BYTES.recognize(b"\xFF\0") && !BYTES.recognize(b"a\0\0"));
}

#[test]
fn unicode_classes() {
    cyk::grammar! {
        #![start(Name, Visible, Digit, Small, Alpha, Letter)]
        Name -> [XID_Start | '_'] [XID_Continue]*;
        Visible -> [^White_Space];
        Digit -> [Nd];
        Small -> [Lowercase_Letter];
        Alpha -> [Greek];
        Letter -> [L];
    }

    let inputs = ["é", "Ω", "_1", "٣", "\u{A0}", "+"];
    let of = |start| accepted(GRAMMAR.starting_at(start), &inputs);
    assert_eq!(of(Nonterminal::Name), ["é", "Ω", "_1"]);
    assert_eq!(of(Nonterminal::Visible), ["é", "Ω", "٣", "+"]);
    assert_eq!(of(Nonterminal::Digit), ["٣"]);
    assert_eq!(of(Nonterminal::Small), ["é"]);
    assert_eq!(of(Nonterminal::Alpha), ["Ω"]);
    assert_eq!(of(Nonterminal::Letter), ["é", "Ω"]);
}

#[test]
fn precedence() {
    cyk::grammar! {
        E -> ['0'..='9'] | '(' E ')'
            > E '!' | E '[' E ']'
            > #[right] E '^' E
            > '-' E
            > #[left] E '*' E | E '/' E
            > #[nonassoc] E '=' E
            > #[right] E '?' E ':' E
            > '$' E;
    }
    cyk::grammar! {
        static ONE_LEVEL: Grammar<OneLevel>;
        E -> #[right] E '+' E | 'x';
    }

    let shape = |text: &str| {
        GRAMMAR.parse(text).unwrap().fold(|node, below: Vec<String>| match below.is_empty() {
            true => node.input().to_string(),
            false => format!("{}({})", node.alternative(), below.join(" ")),
        })
    };
    assert_eq!(shape("1*2/3"), "7(6(1 2) 3)");
    assert_eq!(shape("1^2^3"), "4(1 4(2 3))");
    assert_eq!(shape("-3^2!"), "5(4(3 2(2)))");
    assert_eq!(shape("2^-1*4"), "6(4(2 5(1)) 4)");
    assert_eq!(shape("1?2=3:4[5*6]"), "9(1 8(2 3) 3(4 6(5 6)))");
    assert_eq!(shape("1*$2=3"), "6(1 10(8(2 3)))");
    assert_eq!(accepted(GRAMMAR, &["1=2=3", "(1=2)=3"]), ["(1=2)=3"]);
    let tree = ONE_LEVEL.parse("x+x+x").unwrap();
    assert!(tree.root().children().map(|operand| operand.span()).eq([0..1, 2..5]));
}

#[test]
fn the_new_words_can_name_rules() {
    cyk::grammar! {
        fn all = S;
        S: String -> a:mut b:Nested c:Until d:context e:Rest => { format!("{a}{b}{c}{d}{e}") };
        mut: u8 -> 'm' => { 1 };
        Nested: u8 -> 'n' => { 2 };
        Until: u8 -> 'u' => { 3 };
        context: u8 -> 'c' => { 4 };
        Rest -> then expected lines linear span input fn dyn;
        then -> 't'; expected -> 'e'; lines -> 'l'; linear -> 'r'; span -> 's'; input -> 'i';
        fn -> 'f'; dyn -> 'd';
    }

    assert_eq!(all("mnuctelrsifd"), Ok("1234telrsifd".into()));
    assert!(GRAMMAR.starting_at(Nonterminal::r#mut).recognize("m"));
}

#[test]
fn the_new_words_can_name_rules_with_parameters() {
    cyk::grammar! {
        fn all = S;
        S: (u8, &'input str, u8) ->
            Nested<One> Until<'u'> mut last:context<One> => { (0, "", last) }
            | '!' Nested<One> Until<'u'> context<One>;
        Nested<X>: X -> '(' X ')';
        Until<X>: X -> X '.';
        context<X>: X -> X;
        mut -> 'm';
        One: u8 -> '1' => { 1 };
    }

    assert_eq!(all("!(1)u.1"), Ok((1, "u", 1)));
    // `mut` is a rule here, and does not belong to the binding after it.
    assert_eq!(all("(1)u.m1"), Ok((0, "", 1)));
    assert!(all("(1)u.1").is_err() && all("!(1)xu1").is_err());
}
