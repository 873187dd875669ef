//! A token's pattern matches and binds as it does in a `match`.

struct Pair(i32, i32);

#[test]
fn the_guard_chooses_among_alternatives() {
    cyk::grammar! {
        #![terminals(Pair)]
        fn positive = S;
        S: i32 -> [Pair(n, _) | Pair(_, n) if *n > 0] => { *n };
    }
    let values = [Pair(-1, 5), Pair(4, 5), Pair(4, -1)].map(|pair| positive(&[pair]));
    assert_eq!(values, [Ok(5), Ok(4), Ok(4)]);
}

#[test]
fn a_guard_sees_nothing_but_its_own_pattern() {
    fn wanted(number: &i32) -> bool {
        *number > 0
    }
    macro_rules! either {
        ($name:ident) => {
            Pair($name, _) | Pair(_, $name)
        };
    }
    cyk::grammar! {
        #![terminals(Option<Pair>)]
        fn read = S;
        S: [i32; 3] -> [Some(either!(a)) if wanted(a)] wanted:[None]+
            [Some(Pair(b, _) | Pair(_, b)) if !wanted(b)] => { [*a, *b, wanted.len().try_into()?] };
    }
    assert_eq!(read(&[Some(Pair(-1, 5)), None, Some(Pair(2, -3))]), Ok([5, -3, 1]));
}

#[test]
fn a_comma_in_generic_arguments_separates_no_fields() {
    enum Either<A, B> {
        Left(A),
        Right(B),
    }
    type Token = (Either<u8, u8>, Either<u8, u8>);
    cyk::grammar! {
        #![terminals(Token)]
        fn read = S;
        S: u8 -> [(Either::<u8, u8>::Left(_), _)] => { 1 } | [(_, Either::Right(_))] [_] => { 2 };
    }
    assert_eq!(read(&[(Either::Left(1), Either::Right(1))]), Ok(1));
}

#[test]
fn a_variant_is_forbidden_under_another_name() {
    enum Token {
        Plus,
        Minus,
    }
    use Token::Plus as Add;
    cyk::grammar! { #![terminals(Token)] S -> ![Add] [Token::Plus | Token::Minus]; }
    assert!(!GRAMMAR.recognize([Token::Plus]) && GRAMMAR.recognize([Token::Minus]));
}

#[test]
fn a_variant_with_and_without_its_path_keeps_a_promise() {
    enum Token {
        If,
        Else,
        Go,
    }
    use Token::Else;
    cyk::grammar! {
        #![terminals(Token)]
        #![unambiguous]
        Block -> S+;
        S -> [Token::If] S ([Token::Else] S | ![Else]) | [Token::Go];
    }
    assert!(GRAMMAR.recognize([Token::If, Token::If, Token::Go, Else, Token::Go, Token::Go]));
}

#[test]
fn a_rejection_expects_nothing_that_is_forbidden() {
    #[derive(Debug)]
    enum Token {
        A,
        Be,
        Other,
    }
    use Token::{A, Be, Other};
    cyk::grammar! { #![terminals(Token)] S -> ![Token::A] ![Token::Be] ([A] | [Be] | [Other]); }
    let rejection = crate::rejection(GRAMMAR.check([A]));
    assert_eq!(crate::texts(rejection.expected()), ["Other"]);
    assert!(!GRAMMAR.recognize([Be]) && GRAMMAR.recognize([Other]));
}

#[test]
#[deny(warnings)]
fn a_guard_gets_no_lint_from_being_run_again() {
    cyk::grammar! {
        #![terminals(Option<(i8, i8)>)]
        fn read = S;
        S: u8 -> [None] ![Some((n, _) | (_, n)) if *n > 0] [Some((n, _) | (_, n)) if *n < 0] => { 1 };
    }
    assert_eq!(read(&[None, Some((0, -1))]), Ok(1));
    assert!(read(&[None, Some((1, -1))]).is_err());
}

#[test]
fn constants_of_one_name_in_a_field_may_differ() {
    struct Token(u8);
    mod low {
        pub(super) const N: u8 = 1;
    }
    mod high {
        pub(super) const N: u8 = 2;
    }
    cyk::grammar! {
        #![terminals(Token)]
        S -> ![Token(low::N)] ([Token(high::N)] | [Token(7)]);
    }
    assert!(GRAMMAR.recognize([Token(high::N)]));
    assert!(!GRAMMAR.recognize([Token(low::N)]));
}
