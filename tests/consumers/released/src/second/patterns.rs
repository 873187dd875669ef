//! Unusual patterns over the user's tokens, in actions, lookahead and proofs.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'s> {
    If,
    Else,
    Name(&'s str),
    Number(i64),
    Pair(Option<u8>, [u8; 3]),
    Point { x: u8, y: u8 },
}

impl Token<'_> {
    const ZERO: Token<'static> = Token::Number(0);
}

#[test]
fn what_a_pattern_binds_reaches_the_action() {
    const LIMIT: i64 = 100;
    cyk::grammar! {
        #![terminals(Token<'_>)]
        fn value = S;
        S: i64 -> [Token::Number(n @ (-9..=-1 | 1..10))] => { *n }
            | [Token::Number(n) if *n > LIMIT && if *n < 200 { true } else { *n == 300 }] => { -n }
            | [Token::Number(LIMIT)] => { 0 }
            | [whole @ Token::Name("a" | "b")] => { if *whole == Token::Name("a") { 1 } else { 2 } }
            | [Token::Pair(Some(n @ (1 | 2)), _) | Token::Pair(None, [.., n])] => { (*n).into() }
            | [Token::Point { x, y: 0 }] [| Token::Point { y, .. }] => { (x + y).into() }
            | [&Token::Point { x, y: 1.. }] => { x.into() }
            | slice:[Token::If] [Token::Pair(_, [first, rest @ ..])] => {
                (slice.len() + rest.len()) as i64 + i64::from(*first)
            };
    }

    let one = |token| value(&[token]).ok();
    let numbers = [-9, 9, 10, 100, 150, 250, 300].map(|n| one(Token::Number(n)));
    assert_eq!(numbers, [Some(-9), Some(9), None, Some(0), Some(-150), None, Some(-300)]);
    assert_eq!(["a", "b", "c"].map(|name| one(Token::Name(name))), [Some(1), Some(2), None]);
    let pairs = [Some(2), Some(3), None].map(|first| one(Token::Pair(first, [4, 5, 6])));
    assert_eq!(pairs, [Some(2), None, Some(6)]);
    assert_eq!(value(&[Token::Point { x: 1, y: 0 }, Token::Point { x: 9, y: 2 }]), Ok(3));
    assert_eq!(one(Token::Point { x: 7, y: 1 }), Some(7));
    assert_eq!(value(&[Token::If, Token::Pair(None, [4, 5, 6])]), Ok(7));
}

#[test]
fn lookahead_settles_the_dangling_else() {
    cyk::grammar! {
        #![terminals(Token<'_>)]
        #![unambiguous]
        fn show = S;
        S: String -> [Token::If] a:S [Token::Else] b:S => { format!("({a} {b})") }
            | [Token::If] a:S ![Token::Else] => { format!("({a})") }
            | [Token::Name(name)] => { name.to_string() };
    }

    let input = [Token::If, Token::If, Token::Name("a"), Token::Else, Token::Name("b")];
    assert_eq!(show(&input), Ok("((a b))".into()));
}

#[test]
fn imported_variants() {
    use Token::*;
    cyk::grammar! {
        #![terminals(Token<'_>)]
        #![unambiguous]
        fn sum = S;
        S: i64 -> [If] a:S [Else] b:S => { a - b }
            | [If] a:S ![Else] => { a * 10 }
            | [Number(n)] => { *n }
            | [Name("one")] => { 1 }
            | [Name("two" | "deux") | Point { .. }] => { 2 };
    }

    assert_eq!(sum(&[If, If, Number(7), Else, Name("deux")]), Ok(50));
    assert_eq!(sum(&[If, Name("one")]), Ok(10));
    assert!(sum(&[Else]).is_err());
}

#[test]
fn constants_macros_and_negation() {
    const KEYWORD: Token<'static> = Token::If;
    macro_rules! named {
        ($text:pat) => {
            Token::Name($text)
        };
    }
    cyk::grammar! {
        #![terminals(Token<'_>)]
        fn read = S;
        S: (usize, usize) ->
            [&KEYWORD] [&Token::ZERO] [self::Token::Number(i64::MIN..0)] [named!(text)]
            rest:[^Token::Else | Token::If]* [token if matches!(token, Token::Else)]
            => { (text.len(), rest.len() + usize::from(*token == Token::Else)) };
    }

    let mut input =
        [Token::If, Token::ZERO, Token::Number(-1), Token::Name("abc"), Token::ZERO, Token::Else];
    assert_eq!(read(&input), Ok((3, 2)));
    input[4] = Token::If;
    assert_eq!(super::rejection(read(&input)).span(), 4..5);
}

#[test]
fn tuples_and_numbers_are_tokens_too() {
    cyk::grammar! {
        #![terminals((char, u32))]
        #![unambiguous]
        fn total = E;
        E: u32 -> [('n', n)] => { *n }
            > #[left] a:E [('*', _)] b:E => { a * b }
            > #[left] a:E [('+' | '|', ..)] b:E => { a + b };
    }
    cyk::grammar! {
        #![terminals(i32)]
        static NUMBERS: Grammar<Numbers>;
        fn runs = Runs;
        Runs: Vec<&'input [i32]> -> Run*;
        Run -> [-1] [0..=9]* ![0..=9];
    }

    assert_eq!(total(&[('n', 1), ('+', 0), ('n', 2), ('*', 0), ('n', 3)]), Ok(7));
    assert_eq!(runs(&[-1, 2, 3, -1]), Ok(vec![&[-1, 2, 3][..], &[-1]]));
}
