//! The macro's syntax.

fn words<N>(grammar: cyk::Grammar<N>, start: N) -> String
where
    N: cyk::NonterminalEnum<Alphabet = cyk::alphabet::Text>,
{
    grammar.starting_at(start).words().take(5).collect::<Vec<_>>().join(",")
}

#[test]
fn rules() {
    cyk::grammar! {
        #![terminals(char)]
        #![allow(unreachable, undefined, unproductive, duplicate, cycle)]
        Empty -> () "" λ;
        λ -> ε;
        Caseless -> "a-"i r"\" '\u{E9}';
        Class -> ['a'..='b' | '_'] | 'x'..='y';
        Negated -> [^'\0'..='x' | '{'..='\u{10FFFF}'];
        Any -> [_];
        Counted -> 'a'{2} | 'b'{1,2} | 'c'{0} 'd';
        Repeated -> "ab"{2,};
        Marks -> 'a'? ('b' | 'c')+ 'd'*;
        Missing -> 'a' | Undefined | Endless | 'a' | Missing;
        Endless -> Endless 'e';
        /// Rules for one name add up, and the last needs no `;`.
        Missing -> 'b'
    }

    use Nonterminal::*;
    assert_eq!(words(GRAMMAR, Empty), "");
    assert_eq!(words(GRAMMAR, Caseless), "A-\\é,a-\\é");
    assert_eq!(words(GRAMMAR, Class), "_,a,b,x,y");
    assert_eq!(words(GRAMMAR, Negated), "y,z");
    assert!(GRAMMAR.starting_at(Any).recognize("🦀"));
    assert_eq!(words(GRAMMAR, Counted), "b,d,aa,bb");
    assert!(words(GRAMMAR, Repeated).starts_with("abab,ababab,"));
    assert_eq!(words(GRAMMAR, Marks), "b,c,ab,ac,bb");
    assert_eq!(words(GRAMMAR, Missing), "a,b");
    assert_eq!(words(GRAMMAR, Endless), "");
}

#[test]
fn any_word_can_name_a_rule() {
    cyk::grammar! {
        S -> Until fn pub r#type self token skip left static i;
        Until -> 'u'; fn -> 'f'; pub -> 'p'; type -> 't'; self -> 's';
        token -> 'k'; skip -> 'i'; left -> 'l'; static -> 'c'; i -> '.';
    }

    assert!(GRAMMAR.recognize("ufptskilc."));
    assert_eq!(format!("{} {}", Nonterminal::r#fn, Nonterminal::self_), "fn self");
}

#[test]
fn options() {
    cyk::grammar! {
        #![start(A, B)]
        #![warn(undefined, unproductive)]
        #![deny(unreachable, duplicate, cycle)]
        #![accepts("a", "bb")]
        #![rejects("ab", "")]
        #![unambiguous(up_to = 4)]
        #![weights(cost)]
        #![steps]
        A -> 'a' @ 2;
        B -> 'b' | 'b' B @ 0.5;
    }
    cyk::grammar! {
        #![weights(probability)]
        static COIN: Grammar<Coin>;
        S -> 'h' @ 0.25 | 't' @ 0.75;
    }

    assert_eq!(GRAMMAR.parse("bbb").unwrap().weight(), 1.0);
    assert_eq!(GRAMMAR.cnf_steps().len(), 5);
    let log = COIN.forest("h").unwrap().log_probability().unwrap();
    assert!((log.exp() - 0.25).abs() < 1e-9);
}

mod declared {
    cyk::grammar! {
        /// Docs.
        #[derive(Debug, Clone)]
        #[allow(missing_docs)]
        #[repr(u8)]
        #[cfg(test)]
        pub(super) static ONE: cyk::Grammar<One>;
        S -> 'a' | T; T -> 't';
    }
    cyk::grammar! {
        #[cfg(any())]
        static ONE: Grammar<One>;
        S -> Undefined;
    }
    cyk::grammar! {
        #[deprecated]
        pub static OLD: Grammar<Old>;
        S -> 'o';
    }
}

#[test]
fn declarations() {
    use declared::{ONE, One};

    static COPY: &cyk::Grammar<One> = &ONE;
    static LIMITED: cyk::Grammar<One> = ONE.with_limits(cyk::Limits::none().max_steps(1 << 20));
    assert!(COPY.recognize("t") && LIMITED.recognize("a"));
    // The enum has the rules and nothing else.
    let number = |variant| match variant {
        One::S => 0,
        One::T => 1,
    };
    assert!(ONE.nonterminals().all(|variant| number(variant) == variant as u8));
    #[expect(deprecated)]
    let old = declared::OLD;
    assert!(old.recognize("o"));
}

#[test]
fn in_a_macro_of_the_users() {
    macro_rules! list {
        ($name:ident, $item:literal, $count:expr) => {
            cyk::grammar! { $name -> $item{$count}; }
        };
    }
    list!(Pair, 'x', 2);
    assert!(GRAMMAR.starting_at(Nonterminal::Pair).recognize("xx"));
}

#[test]
fn bytes() {
    cyk::grammar! {
        #![terminals(u8)]
        #![accepts(b"a\x80bc", "aé")]
        S -> b'a' (0x80..=0xFF b"bc" | "é" | [b'0'..=b'9' | 0] [^b'x'] [_]);
    }

    assert!(GRAMMAR.recognize(b"a\xFFbc") && GRAMMAR.recognize(vec![b'a', 0, 1, 2]));
    assert!(GRAMMAR.recognize("aé") && GRAMMAR.recognize(String::from("aé")));
    assert_eq!(GRAMMAR.parse(&b"a123"[..]).unwrap().root().input(), b"a123");
}

#[test]
fn words_as_terminals() {
    cyk::grammar! {
        #![terminals(&str)]
        #![accepts("SELECT a b c", ["select", "an", "New York", "x"])]
        S -> "select"i ["a" | "an"] [^"the"] [_];
    }

    let owned: Vec<String> = "select a b c".split(' ').map(String::from).collect();
    assert!(GRAMMAR.recognize(&owned) && GRAMMAR.recognize(&owned[..]) && GRAMMAR.recognize(owned));
    assert!(!GRAMMAR.recognize(["select", "a", "the", "c"]));
}

#[test]
fn tokens() {
    // It needs no traits at all.
    enum Token<'s> {
        Name(&'s str),
        Number(i64),
        Stop,
    }
    cyk::grammar! {
        #![terminals(Token<'_>)]
        S -> [Token::Name("go")] [Token::Number(n) if *n > 0] [^Token::Stop]
            [Token::Stop | Token::Name(_)] [_];
    }

    let text = String::from("go");
    let input =
        |n| [Token::Name(&text), Token::Number(n), Token::Number(0), Token::Stop, Token::Stop];
    assert!(GRAMMAR.recognize(input(1)) && !GRAMMAR.recognize(input(0)));
}
