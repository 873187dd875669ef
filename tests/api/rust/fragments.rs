//! What a user's `macro_rules!` passes in stays in one piece.

#[test]
fn an_expression_in_a_guard() {
    macro_rules! make {
        ($e:expr) => {
            cyk::grammar! {
                #![terminals(i32)]
                S -> [n if *n == $e * 10] | [0] [n if *n == 1 + 2 * 10];
            }
        };
    }
    make!(1 + 2);
    assert!(GRAMMAR.recognize([30]) && !GRAMMAR.recognize([21]));
    assert!(GRAMMAR.recognize([0, 21]) && !GRAMMAR.recognize([0, 30]));
}

#[test]
fn an_expression_in_a_rule_with_parameters() {
    macro_rules! make {
        ($e:expr) => {
            cyk::grammar! {
                fn plain = Plain;
                fn generic = Generic;
                fn lengths = Lengths;
                Plain: i32 -> 'x' => { $e * 10 };
                Generic: i32 -> P<'x'>;
                P<X>: i32 -> X => { $e * 10 };
                Lengths: [usize; 2] -> a:Q<'x'> b:Written => { [a.len(), b.len()] };
                Q<X>: [u8; $e * 2] -> X => { Default::default() };
                Written: [u8; 1 + 2 * 2] -> () => { Default::default() };
            }
        };
    }
    make!(1 + 2);
    assert_eq!((plain("x"), generic("x"), lengths("x")), (Ok(30), Ok(30), Ok([6, 5])));
}

#[test]
fn a_type_after_a_reference() {
    macro_rules! make {
        ($t:ty) => {
            cyk::grammar! { fn read = S; S: &'static $t -> 'x' => { &1 }; }
        };
    }
    make!(dyn std::fmt::Debug + Sync);
    assert_eq!(format!("{:?}", read("x").unwrap()), "1");
}

#[test]
fn a_rule_with_parameters_named_from_an_earlier_line() {
    crate::list_grammar!(List);
    assert!(GRAMMAR.recognize("aa"));
}

/// It stands below its call on purpose.
#[macro_export]
macro_rules! list_grammar {
    ($name:ident) => {
        cyk::grammar! {
            S -> $name<'a'>;
            $name<X> -> X+;
        }
    };
}

#[test]
fn names_from_different_macro_calls_are_different() {
    macro_rules! make {
        ($x:ident, $pattern:pat) => {
            cyk::grammar! {
                #![terminals(Option<u8>)]
                fn read = S;
                S: [u8; 3] -> [Some(x)] [$pattern] rest:Rest => { [*x, *$x, rest] };
                Rest: u8 -> x:[None]* $x:[Some(0)]* => { (10 * x.len() + $x.len()).try_into()? };
            }
        };
    }
    make!(x, Some(x));
    assert_eq!(read(&[Some(1), Some(2), None, Some(0), Some(0)]), Ok([1, 2, 12]));
}
