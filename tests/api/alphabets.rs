//! Bytes, words and tokens.

use crate::{rejection, texts};

#[test]
fn bytes() {
    cyk::grammar! {
        #![terminals(u8)]
        #![accepts(b"\x89PNG\xFF", b"\x89pngab")]
        #![rejects("é")]
        Header -> 0x89 b"PNG"i (0x80..=0xFF | "é" b'!' | [^0x80..=0xFF]{2});
    }

    assert!(
        GRAMMAR.recognize(b"\x89PNG\xC3\xA9!")
            && GRAMMAR.recognize(vec![0x89, b'p', b'n', b'g', 0, 1])
    );
    let error = rejection(GRAMMAR.check(&b"\x89PN\xFE"[..]));
    assert_eq!((error.offset(), error.line_column()), (3, None));
    assert_eq!(error.to_string(), "offset 3: expected b'G' or b'g', found 0xFE");
    assert_eq!(
        GRAMMAR.parse(b"\x89PNG\xFF").unwrap().to_string(),
        "(Header 0x89 b'P' b'N' b'G' 0xFF)"
    );
    assert_eq!(GRAMMAR.words().next().unwrap(), b"\x89PNG\x80");
}

#[test]
fn words() {
    cyk::grammar! {
        #![terminals(&str)]
        #![accepts("SELECT x from New", ["select", "a b", "from", "New", "York"])]
        Query -> "select"i [^"from"] "from" City;
        City -> "New" "York"? | ["Oslo" | "SELECT"];
    }

    let owned: Vec<String> = texts(["Select", "SELECT", "from", "SELECT"]);
    assert!(GRAMMAR.recognize(&owned) && !GRAMMAR.recognize(&owned[1..]));
    assert!(!GRAMMAR.recognize(["select", "x", "from", "Select"]));
    assert_eq!(
        GRAMMAR.parse(&["select", "a b", "from", "Oslo"]).unwrap().to_string(),
        "(Query select \"a b\" from (City Oslo))"
    );
    let error = rejection(GRAMMAR.check(["select", "x", "from", "new"]));
    assert_eq!(
        error.to_string(),
        r#"index 3: expected "New", "Oslo" or "SELECT", found "new"; did you mean "New"?"#
    );
    assert!(GRAMMAR.words().all(|query| GRAMMAR.recognize(&query)));

    let mut reader = GRAMMAR.recognizer();
    assert!(
        reader.push("select").is_ok()
            && reader.push(&owned[2]).is_err()
            && reader.push(String::from("?")).is_ok()
    );
    assert_eq!(texts(reader.expected()), ["\"from\""]);
}

#[test]
fn a_caseless_word_is_more_than_its_lower_case() {
    cyk::grammar! {
        #![terminals(&str)]
        S -> "a"i | [^"a"];
    }

    assert_eq!(GRAMMAR.find_ambiguity(3), cyk::Ambiguity::Found(vec!["A"]));
    assert_eq!(texts(GRAMMAR.recognizer().expected()), ["\"a\"", "anything else"]);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'s> {
    Name(&'s str),
    Number(i32),
    Comma,
}

cyk::grammar! {
    #![terminals(Token<'_>)]
    static ITEMS: Grammar<Item>;

    List -> One ([Token::Comma] One)*;
    One -> Keyword | Name | Small | Odd | [Token::Comma] [^Token::Comma] [_];
    Keyword -> [Token::Name("if" | "else")];
    Name -> [Token::Name(_)];
    Small -> [Token::Number(-9..=9)];
    Odd -> [Token::Number(n) if n % 2 == 1];
}

#[test]
fn tokens_may_borrow_and_patterns_may_overlap() {
    let source = String::from("if x");
    let tokens = vec![
        Token::Name(&source[..2]),
        Token::Comma,
        Token::Number(3),
        Token::Comma,
        Token::Name(&source[3..]),
    ];
    let forest = ITEMS.forest(&tokens).unwrap();
    assert_eq!(forest.count(), cyk::Count::Finite(4));
    assert_eq!(
        forest.best().root().children().nth(1).unwrap().to_string(),
        "(One (Small Number(3)))"
    );
    assert_eq!(forest.best().root().children().last().unwrap().input(), [Token::Name("x")]);
    assert!(ITEMS.chart(&tokens).unwrap().cell(2..3).eq([
        Item::List,
        Item::One,
        Item::Small,
        Item::Odd
    ]));
    assert!(
        ITEMS.recognize([Token::Comma, Token::Number(100), Token::Number(100)])
            && !ITEMS.recognize([])
    );

    let long: Vec<Token<'_>> =
        (0..500).flat_map(|n| [Token::Comma, Token::Number(2 * n + 1)]).skip(1).collect();
    assert!(
        ITEMS.recognize(&long) && ITEMS.parse(&long) == Ok(ITEMS.forest(&long).unwrap().best())
    );

    let error = rejection(ITEMS.starting_at(Item::Odd).check([Token::Number(100)]));
    assert_eq!(error.to_string(), "token 1: expected Number(n) if n % 2 == 1, found Number(100)");
    let mut reader = ITEMS.recognizer();
    assert!(
        reader.push(tokens[0]).is_ok() && reader.push(&tokens[1]).is_ok() && !reader.is_accepting()
    );
}

#[test]
fn example_tokens_decide_what_is_generated() {
    let generator = ITEMS.with_tokens([Token::Number(4), Token::Name("x")]);
    assert!(generator.words().eq([[Token::Number(4)], [Token::Name("x")]]));
    assert_eq!(generator.find_ambiguity(9), cyk::Ambiguity::NoneUpTo(9));
    assert_eq!(
        ITEMS.with_tokens([Token::Number(3)]).find_ambiguity(9),
        cyk::Ambiguity::Found(vec![Token::Number(3)])
    );
}

#[test]
fn tokens_need_no_traits() {
    enum Bare {
        Open,
        Close,
    }
    cyk::grammar! {
        #![terminals(Bare)]
        S -> [Bare::Open] S? [Bare::Close];
    }

    assert_eq!(
        GRAMMAR.parse(&[Bare::Open, Bare::Close]).unwrap().to_string(),
        "(S Bare::Open Bare::Close)"
    );
    assert_eq!(rejection(GRAMMAR.check([Bare::Close])).found(), Some("Bare::Close"));
}
