//! A parameter is a type, and nothing else that shares its name is touched.

#[derive(Debug, PartialEq)]
struct Wrapped(u8);

#[test]
fn a_local_keeps_its_name() {
    cyk::grammar! {
        fn number = Number;
        fn wrapped = Wrap;
        Number: u8 -> Two<Digit, Digit>;
        Two<a, b>: u8 -> x:a y:b => { let a = x; let b = y; a * 10 + b };
        Wrap: u8 -> Inner<Boxed, Boxed>;
        Inner<a, b>: u8 -> x:a b:b => { let a: a = x; a.0 * 10 + b.0 };
        Boxed: Wrapped -> digit:Digit => { Wrapped(digit) };
        Digit: u8 -> digit:'0'..='9' => { digit.parse()? };
    }
    assert_eq!((number("12"), wrapped("12")), (Ok(12), Ok(12)));
}

#[test]
fn fields_associated_types_and_bindings_keep_their_names() {
    #[derive(Debug, PartialEq)]
    struct Held<T> {
        item: T,
    }
    cyk::grammar! {
        fn many = A;
        fn held = B;
        fn one = C;
        A: Box<dyn Iterator<Item = u8>> -> Many<N>;
        Many<Item>: Box<dyn Iterator<Item = Item>> -> all:Item+ => { Box::new(all.into_iter()) };
        B: Held<u8> -> Hold<N>;
        Hold<item>: Held<item> -> x:item => { Held { item: x } };
        C: Vec<u8> -> One<N>;
        One<item>: Vec<item> -> item:item => { vec![item] };
        N: u8 -> 'x' => { 1 };
    }
    assert_eq!(many("xx").unwrap().count(), 2);
    assert_eq!((held("x"), one("x")), (Ok(Held { item: 1 }), Ok(vec![1])));
}

#[test]
fn a_parameter_may_follow_two_dots() {
    #[derive(Debug, Default, PartialEq)]
    struct Options {
        a: u8,
        b: u8,
    }
    cyk::grammar! {
        fn count = A;
        fn options = B;
        A: usize -> Count<N>;
        Count<X>: usize -> x:X => { (x..X::MAX).len() };
        B: Options -> Reset<O>;
        Reset<X>: Options -> x:X => { Options { a: x.a, ..X::default() } };
        N: u8 -> 'x' => { 250 };
        O: Options -> 'x' => { Options { a: 1, b: 2 } };
    }
    assert_eq!((count("x"), options("x")), (Ok(5), Ok(Options { a: 1, b: 0 })));
}

#[test]
fn a_parameter_names_variants_structs_and_constructors() {
    #[derive(Debug, PartialEq)]
    enum Ast {
        Number(u8),
        Negation { of: Box<Ast> },
    }
    #[derive(Debug, PartialEq)]
    struct Word<'a> {
        text: &'a str,
    }
    #[derive(Debug, PartialEq)]
    struct Name<'a>(&'a str);
    cyk::grammar! {
        fn negation = A;
        fn word = B;
        fn name = C;
        A: Ast -> Negate<N>;
        Negate<X>: X -> '-' x:X => {
            match x { X::Number(0) => X::Number(0), x => X::Negation { of: Box::new(x) } }
        };
        B: Word<'input> -> Copy<W>;
        Copy<X>: X -> x:X => { let X { text } = x; X { text } };
        C: Name<'input> -> Shorten<Whole>;
        Shorten<X>: X -> x:X => { let X(text) = x; X(&text[1..]) };
        N: Ast -> '1' => { Ast::Number(1) };
        W: Word<'input> -> text:'w' => { Word { text } };
        Whole: Name<'input> -> text:"ab" => { Name(text) };
    }
    assert_eq!(negation("-1"), Ok(Ast::Negation { of: Box::new(Ast::Number(1)) }));
    assert_eq!((word("w"), name("ab")), (Ok(Word { text: "w" }), Ok(Name("b"))));
}

#[test]
fn an_argument_may_be_a_list() {
    cyk::grammar! {
        fn list = List;
        List: Vec<u8> -> Parens<Byte* % ','>;
        Parens<X>: X -> '(' X ')';
        Byte: u8 -> digits:['0'..='9']+ => { digits.parse()? };
    }
    assert_eq!(list("(1,2)"), Ok(vec![1, 2]));
}

#[test]
fn each_rule_for_a_name_has_its_own_parameters() {
    cyk::grammar! {
        fn size = S;
        S: usize -> Size<Narrow, Wide>;
        Size<A, B>: usize -> 'a' A B => { size_of::<A>() };
        Size<B, A> -> 'b' B A => { size_of::<A>() };
        Narrow: u8 -> () => { 0 };
        Wide: u32 -> () => { 0 };
    }
    assert_eq!((size("a"), size("b")), (Ok(1), Ok(4)));
}

#[test]
fn a_pattern_does_not_see_the_parameters() {
    enum Token {
        Comma,
        Number(u8),
    }
    cyk::grammar! {
        #![terminals(Token)]
        fn read = S;
        S: u8 -> After<Number>;
        After<Token>: Token -> [Token::Comma] x:Token => { Token::max(x, 3) };
        Number: u8 -> [Token::Number(n)] => { *n };
    }
    assert_eq!(read(&[Token::Comma, Token::Number(1)]), Ok(3));
}

#[test]
fn a_parameter_stands_in_signatures_items_and_constants() {
    macro_rules! holder {
        ($held:ty) => {
            struct Holder($held);
        };
    }
    cyk::grammar! {
        fn number = Number;
        fn text = Text;
        Number: usize -> Owned<Digit> | 'w' Owned<Wide>;
        Owned<X>: usize -> x:X => {
            holder!(X);
            let length = |bytes: [u8; size_of::<X>()]| bytes.len();
            let same: Vec<fn(X) -> X> = vec![(|x| x) as fn(X) -> X];
            let _kept = Holder(same[0](x)).0;
            length(Default::default())
        };
        Text: &'input str -> Borrowed<'a'+>;
        Borrowed<X>: X -> a:X ',' b:X => {
            fn longer<'input>(a: X, b: X) -> X { if a.len() > b.len() { a } else { b } }
            let pick = |a: X| longer(a, b);
            vec![Some::<X>(pick(a))].pop().flatten().unwrap_or(b)
        };
        Digit: u16 -> '1' => { 1 };
        Wide: Wrapped -> '1' => { Wrapped(1) };
    }
    assert_eq!((number("1"), number("w1"), text("a,aa")), (Ok(2), Ok(1), Ok("aa")));
}

#[test]
#[forbid(elided_lifetimes_in_paths, unused_lifetimes)]
fn an_alias_gets_no_lint() {
    cyk::grammar! {
        fn read = S;
        S: (u8, &'input str) -> Greater<Byte> Greater<'a'>;
        Greater<x>: x -> a:x b:x => { let greater: x = Ord::max(a, b); greater };
        Byte: u8 -> digit:['0'..='9'] => { digit.parse()? };
    }
    assert_eq!(read("12aa"), Ok((2, "a")));
}

mod ast {
    #[derive(Debug, Default, PartialEq)]
    pub(crate) struct Fn {
        pub(crate) arity: u8,
    }
}

mod with_glob {
    use super::ast::*;
    cyk::grammar! {
        pub(crate) fn read = S;
        S: Vec<Fn> -> Padded<F>;
        Padded<X>: Vec<X> -> x:X => { vec![{ let first: X = x; first }, X::default()] };
        F: Fn -> 'f' => { Fn { arity: 1 } };
    }
}

#[test]
fn an_argument_may_share_its_name_with_the_prelude() {
    assert_eq!(with_glob::read("f"), Ok(vec![ast::Fn { arity: 1 }, ast::Fn { arity: 0 }]));
}

#[test]
#[forbid(elided_lifetimes_in_paths)]
fn a_type_annotation_in_a_macro_is_written_out() {
    cyk::grammar! {
        fn read = S;
        S: (Vec<&'input str>, Vec<Option<Wrapped>>) -> One<'a'> Lower<W>;
        Lower<item>: Vec<item> -> x:item => { vec![{ let y: item = x; std::convert::identity::<item>(y) }] };
        One<X>: Vec<X> -> x:X => {
            vec![{ let y: X = x; let f: Box<dyn FnOnce() -> X> = Box::new(|| y); f() }]
        };
        W: Option<Wrapped> -> 'w' => { Some(Wrapped(1)) };
    }
    assert_eq!(read("aw"), Ok((vec!["a"], vec![Some(Wrapped(1))])));
}

#[test]
fn a_type_that_the_action_declares_hides_the_parameter() {
    cyk::grammar! {
        fn read = S;
        S: (usize, usize, &'input str) -> Generic<W> Local<W> Same<'a'>;
        Generic<X>: usize -> X => { fn size<X>() -> usize { size_of::<X>() } size::<u16>() };
        Local<X>: usize -> X => { size_of::<X>() + { type X = u16; 100 * size_of::<X>() } };
        Same<T>: T -> x:T => { fn same<T>(value: T) -> T { value } same(x) };
        W: [Wrapped; 3] -> 'w' => { [Wrapped(1), Wrapped(2), Wrapped(3)] };
    }
    assert_eq!(read("wwa"), Ok((2, 203, "a")));
}

#[test]
fn a_declaration_in_a_macro_hides_the_parameter() {
    macro_rules! same {
        ($value:expr) => {
            $value
        };
    }
    cyk::grammar! {
        fn read = S;
        S: [usize; 3] -> a:Local<W> b:Generic<W> c:Constant<W> => { [a, b, c] };
        Local<X>: usize -> X => { same!({ type X = u64; size_of::<X>() }) };
        Generic<X>: usize -> X => {
            same!({ fn size<A, X>(_: A) -> usize { size_of::<X>() } size::<u8, u32>(0) })
        };
        Constant<X>: usize -> X => { const X: usize = 7; same!(X) };
        W: Wrapped -> 'w' => { Wrapped(1) };
    }
    assert_eq!(read("www"), Ok([8, 4, 7]));
}

#[test]
fn the_action_cannot_change_what_the_argument_names() {
    cyk::grammar! {
        fn read = S;
        S: ((usize, u64), Vec<Option<Wrapped>>) -> Size<W> Again<W>;
        Size<X>: (usize, u64) -> X => { struct Wrapped(u64); (size_of::<X>(), Wrapped(5).0) };
        Again<Wrapped>: Vec<Option<Wrapped>> -> w:Wrapped => { vec![Some(w.0).map(Wrapped)] };
        W: Wrapped -> 'w' => { Wrapped(1) };
    }
    assert_eq!(read("ww"), Ok(((1, 5), vec![Some(Wrapped(1))])));
}

#[test]
fn only_a_type_hides_a_type() {
    macro_rules! edge {
        ($from:ident -> $to:ident) => {
            ($from, $to)
        };
    }
    cyk::grammar! {
        fn read = S;
        S: (&'input str, (&'input str, &'input str), Vec<usize>) -> Same<'a'> Edge<'b', 'c'> Seven<'d'>;
        Same<item>: item -> x:item => { fn item() {} item(); let same = |v: item| v; same(x) };
        Edge<from, to>: (from, to) -> from:from to:to => { edge!(from -> to) };
        Seven<X>: Vec<usize> -> X => { vec![{ const X: usize = 7; X }] };
    }
    assert_eq!(read("abcd"), Ok(("a", ("b", "c"), vec![7])));
}

#[test]
fn an_item_in_a_macro_may_use_the_parameter() {
    cyk::grammar! {
        fn read = S;
        S: (Vec<Wrapped>, Vec<Wrapped>) -> Make<W> Bound<W>;
        Make<item>: Vec<item> -> item => { vec![{ fn make() -> item { Wrapped(2) } make() }] };
        Bound<X>: Vec<X> -> x:X => { vec![{ struct Held<T: Into<X>>(T); Held(x).0 }] };
        W: Wrapped -> 'w' => { Wrapped(1) };
    }
    assert_eq!(read("ww"), Ok((vec![Wrapped(2)], vec![Wrapped(1)])));
}

#[test]
#[forbid(elided_lifetimes_in_paths)]
#[allow(clippy::useless_vec)]
fn a_lower_case_parameter_is_a_type_wherever_a_macro_has_one() {
    macro_rules! size {
        ($first:ty, $second:ty) => {
            size_of::<$first>() + size_of::<$second>()
        };
    }
    type Small = u8;
    cyk::grammar! {
        fn read = S;
        S: (Vec<Small>, Vec<&'input str>, usize, bool) -> Cast<N> Closure<'a'> Nested<N> Compare<N>;
        Cast<item>: Vec<item> -> item => { vec![300_u16 as item; 1] };
        Closure<item>: Vec<item> -> x:item => {
            let same = vec![|y: item| y];
            vec![vec![Vec::<Vec<item>>::from([vec![same[0](x)]])[0][0]][0]]
        };
        Nested<item>: usize -> item => { size!(Option<Option<item>>, Result<item, ()>) };
        Compare<item>: bool -> item:item => { vec![Small::MIN < item, item > 1] == [true, true] };
        N: Small -> 'n' => { 2 };
    }
    assert_eq!(read("nann"), Ok((vec![44], vec!["a"], 4, true)));
}

#[test]
#[forbid(elided_lifetimes_in_paths)]
fn one_entry_of_a_macro_does_not_hide_the_others() {
    cyk::grammar! {
        fn read = S;
        S: (String, bool) -> Sum<'a'> Guard<N>;
        Sum<item>: String -> x:item => { let n = 1; format!("{} {}", [n + 1][0], Some(x).map(|y: item| y).unwrap()) };
        Guard<item>: bool -> x:item => { matches!(258_u16, n if n as item == x) };
        N: Byte -> 'n' => { 2 };
    }
    type Byte = u8;
    assert_eq!(read("an"), Ok(("2 a".into(), true)));
}

#[test]
#[allow(non_camel_case_types)]
fn a_macro_may_declare_a_type_or_a_local_of_the_parameter_s_name() {
    macro_rules! bind {
        ($value:literal as $name:ident) => {
            let $name = $value;
        };
    }
    macro_rules! tagged {
        (@tag $($tokens:tt)*) => { $($tokens)* };
    }
    macro_rules! sum {
        (($first:expr) -> $second:expr) => {
            $first + $second
        };
    }
    type Byte = u8;
    cyk::grammar! {
        fn read = S;
        S: (Vec<u16>, Vec<u8>, u8, u8, usize) -> Import<N> Generic<N> Bind<N> Arrow<N> Tagged<'t'>;
        Import<item>: Vec<u16> -> item => { vec![{ use std::primitive::u16 as item; 300_u32 as item }] };
        Generic<item>: Vec<u8> -> item => {
            vec![{ fn call<G: Fn() -> u8, item>(g: G, _: item) -> u8 { g() } call(|| 1, "s") }]
        };
        Tagged<T>: usize -> T => { tagged!(@tag fn same<T>(x: T) -> T { x }); same(5) };
        Bind<item>: u8 -> item => { bind!(7 as item); item + 1 };
        Arrow<item>: u8 -> x:item => { let item = x; sum!((1) -> item) };
        N: Byte -> 'n' => { 2 };
    }
    assert_eq!(read("nnnnt"), Ok((vec![300], vec![1], 8, 3, 5)));
}
