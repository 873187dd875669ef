//! Bindings, and the names around a grammar.

#[test]
fn a_binding_may_have_mut_or_be_a_tuple() {
    cyk::grammar! {
        fn list = List;
        fn sum = Sum;
        List: Vec<u8> -> mut all:List 'x' => { all.push(1); all } | () => { Vec::new() };
        Sum: usize -> (a, b):Pair ((mut c, _), ..):(Pair Pair) => |mut span| {
            c *= 10;
            a + b + c + span.next_back().unwrap_or(0)
        };
        Pair: (usize, usize) -> 'x' => { (1, 2) };
    }
    assert_eq!((list("xx"), sum("xxx")), (Ok(vec![1, 1]), Ok(15)));
}

#[test]
fn a_rule_or_parameter_called_mut_wins() {
    cyk::grammar! {
        fn read = S;
        S: &'input str -> mut x:'b' => { x };
        mut -> 'a';
    }
    cyk::grammar! {
        static OTHER: Grammar<Other>;
        fn other = S;
        S: &'input str -> P<'a'>;
        P<mut>: &'input str -> mut x:'b' => { let mut y = ""; y = if y.is_empty() { x } else { y }; y };
    }
    assert_eq!((read("ab"), other("ab")), (Ok("b"), Ok("b")));
}

#[test]
#[allow(non_camel_case_types, non_upper_case_globals)]
fn an_item_may_be_called_input() {
    #[derive(Debug, PartialEq)]
    enum Tag {
        input,
        div,
    }
    {
        use Tag::*;
        cyk::grammar! { fn tag = S; S: Tag -> "input" => { input } | "div" => { div }; }
        assert_eq!(tag("input"), Ok(Tag::input));
    }
    const input: u8 = 1;
    cyk::grammar! { #[inline] fn word = S; S -> 'a'; }
    assert_eq!((word("a"), input), (Ok("a"), 1));
}

#[test]
fn a_token_type_may_bind_lifetimes_of_its_own() {
    enum Token<F, G> {
        Function(F, G),
    }
    cyk::grammar! {
        #![terminals(Token<for<'a> fn(&'a str) -> &'a str, fn(&'_ str) -> usize>)]
        fn read = S;
        S: usize -> [Token::Function(first, second)] => { second(first(&String::from("ab"))) };
    }
    assert_eq!(read(&[Token::Function(|text| text, str::len)]), Ok(2));
}

#[test]
fn an_action_may_begin_with_an_inner_attribute() {
    cyk::grammar! {
        fn read = S;
        S: u8 -> 'a' => { #![allow(unused_variables)] let unused = 0; 1 };
    }
    assert_eq!(read("a"), Ok(1));
}

#[test]
fn what_a_binding_leaves_out_is_dropped_before_the_action() {
    use std::rc::Rc;

    cyk::grammar! {
        #![context(shared: &Rc<()>)]
        fn count = S;
        S: usize -> _:Copy (_, _kept):(Copy Copy) => { Rc::strong_count(shared) };
        Copy: Rc<()> -> 'a' => { Rc::clone(shared) };
    }
    assert_eq!(count("aaa", &Rc::new(())), Ok(2));
}
