//! Typed rules, actions and functions.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use cyk::Error;

use crate::rejection;

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn log(entry: impl ToString) {
    LOG.with_borrow_mut(|log| log.push(entry.to_string()));
}

/// Defines the grammar in the module `lr`, which is proved to be LR(1), and in the module `general`,
/// where one more start symbol keeps it from that. `both!` then runs a test on each.
macro_rules! twice {
    ([$($options:tt)*] $($rules:tt)*) => {
        mod lr {
            #[allow(unused_imports)]
            use crate::values::*;
            cyk::grammar! { #![unambiguous] $($options)* $($rules)* }
        }
        mod general {
            #[allow(unused_imports)]
            use crate::values::*;
            cyk::grammar! {
                #![allow(ambiguous, duplicate)] $($options)*
                #[allow(dead_code)]
                fn twins = Twins;
                $($rules)*
                Twins -> () | ();
            }
        }
    };
}

macro_rules! both {
    ($($test:tt)*) => {{
        { use lr::*; $($test)* }
        { use general::*; $($test)* }
    }};
}

#[test]
fn the_calculator_of_the_manual_computes() {
    twice! {
        [#![skip(Space)]]
        pub fn calculate = Expr;

        Expr: f64 -> n:Number => { n.parse()? }
            | '(' Expr ')'
            | "sum" '(' terms:Expr* % ',' ')' => { terms.iter().sum() }
            > #[right] a:Expr '^' b:Expr => { a.powf(b) }
            > '-' a:Expr => { -a }
            > #[left] a:Expr '*' b:Expr => { a * b } | a:Expr '/' b:Expr => { a / b }
            > #[left] a:Expr '+' b:Expr => { a + b } | a:Expr '-' b:Expr => { a - b };
        #[token] Number -> ['0'..='9']+ ('.' ['0'..='9']+)?;
        Space -> [' ' | '\t']+;
    }
    both! {
        assert_eq!(calculate("2^-1 * sum(1, 3)"), Ok(2.0));
        assert_eq!(calculate(" 10 - 3 - -2^2 + sum() "), Ok(11.0));
        assert_eq!(calculate("1 +"), Err(GRAMMAR.check("1 +").unwrap_err()));
    }
}

#[test]
fn each_form_has_its_value() {
    twice! {
        []
        pub fn slices = Slices;
        pub fn options = Options;
        pub fn lists = Lists;
        pub fn groups = Groups;
        pub fn letter = Letter;
        pub fn others = Others;

        Slices: [&'input str; 5] ->
            a:Letter b:"é!" c:['0'..='9']* d:('x' | "yz"+)  e:('-'? '.') => { [a, b, c, d, e] };
        Options: (Option<&'input str>, Option<u32>, Vec<u32>) ->
            a:'-'? b:Digit? ';' c:Digit{0,1} => { (a, b, c) };
        Lists: (Vec<u32>, Vec<&'input str>, Vec<Vec<u32>>, Vec<(u32, &'input str)>) ->
            Digit+ %% ',' ';' Letter* % Digit ';' (Digit{1,2})* % ", " ';' (Digit '=' Letter){2,};
        Groups: Vec<(u32, Option<u32>)> -> (Digit ('.' Digit)? ';' | '(' Digit Digit? ')')*;
        Others: (&'input str, &'input str, u32) ->
            a:((Letter+) - "no") ':' b:Until<"*/"> !'0' c:Digit => { (a, b, c) };
        Digit: u32 -> d:['0'..='9'] => { d.parse()? };
        Letter -> ['a'..='z'];
    }
    both! {
        assert_eq!(slices("qé!12yzyz-."), Ok(["q", "é!", "12", "yzyz", "-."]));
        assert_eq!(slices("qé!x."), Ok(["q", "é!", "", "x", "."]));
        assert_eq!(options("-1;2"), Ok((Some("-"), Some(1), vec![2])));
        assert_eq!(options(";"), Ok((None, None, vec![])));
        assert_eq!(
            lists("1,2,;a7b8c;12, 3;4=x5=y"),
            Ok((vec![1, 2], vec!["a", "b", "c"], vec![vec![1, 2], vec![3]], vec![(4, "x"), (5, "y")]))
        );
        assert_eq!(lists("1;;;4=x5=y").map(|all| (all.0, all.1, all.2)), Ok((vec![1], vec![], vec![])));
        assert_eq!(groups("1;(23)4.5;"), Ok(vec![(1, None), (2, Some(3)), (4, Some(5))]));
        assert_eq!(letter("k"), Ok("k"));
        assert_eq!(others("not:a*b*/7"), Ok(("not", "a*b*/", 7)));
    }
}

#[test]
fn a_parameter_stands_for_its_arguments_type() {
    twice! {
        [#![skip(Space)]]
        pub fn table = Table;

        Table: Vec<(&'input str, Vec<u8>)> -> List<Pair<Name, List<Byte>>>;
        List<X>: Vec<X> -> '[' all:X* %% ',' ']' => { let all: Vec<X> = all; all };
        Pair<K, V>: (K, V) -> K ':' V | key:K => { (key, V::default()) };
        Byte: u8 -> digits:Digits => { digits.parse()? };
        #[token] Name -> ['a'..='z']+;
        #[token] Digits -> ['0'..='9']+;
        Space -> ' '+;
    }
    both! {
        assert_eq!(table(" [ab: [1, 2,], c] "), Ok(vec![("ab", vec![1, 2]), ("c", vec![])]));
    }
}

#[test]
fn spans_leave_out_skipped_text() {
    twice! {
        [#![skip(Space)]]
        pub fn spans = Pair;
        pub fn list = List;

        Pair: (Range<usize>, Range<usize>, &'input str) ->
            Nothing '(' inner:Nothing list:List ')' => |span| { (span, inner, list) };
        Nothing: Range<usize> -> () => |span| { span };
        List -> 'x'* % ',';
        Space -> ' '+;
    }
    both! {
        assert_eq!(spans("  ( x , x )  "), Ok((2..11, 3..3, "x , x")));
        assert_eq!(spans("( )"), Ok((0..3, 1..1, "")));
        assert_eq!((list(" x, x "), list("  ")), (Ok("x, x"), Ok("")));
    }
}

#[test]
fn an_empty_node_has_the_span_that_parse_gives_it() {
    twice! {
        [#![skip(Space)]]
        pub fn items = Items;

        Items: Vec<(Range<usize>, Range<usize>)> -> Item*;
        // Only the last token tells whether `Visibility` is the first thing in its parent.
        Item: (Range<usize>, Range<usize>) -> Function | '#' Hidden '!'
            | '#' inner:Visibility "fn" '?' => |span| { (span, inner) };
        Function: (Range<usize>, Range<usize>) -> inner:Visibility "fn" ';' => |span| { (span, inner) };
        Hidden: (Range<usize>, Range<usize>) -> inner:Visibility "fn" => |span| { (span, inner) };
        Visibility: Range<usize> -> "pub"? => |span| { span };
        Space -> [' ' | '\n']+;
    }
    both! {
        assert_eq!(items("fn;\n\n\nfn;"), Ok(vec![(0..3, 0..0), (6..9, 6..6)]));
        assert_eq!(items("#  fn! #  fn?"), Ok(vec![(3..5, 3..3), (7..13, 8..8)]));
    }
}

#[test]
fn a_failure_in_an_empty_node_is_reported_where_that_lies() {
    twice! {
        [#![skip(Space)]]
        pub fn items = Items;

        Items -> ("go" | Visibility "fn" | Function)*;
        Function -> Visibility "def";
        Visibility: () -> "pub" => {} | () => { Err("not public")? };
        Space -> [' ' | '\n']+;
    }
    both! {
        let message = |input| format!("{:#}", items(input).unwrap_err());
        assert_eq!(message("go\n\n  def"), "line 3, column 3: not public\n  def\n  ^");
        assert_eq!(message("go\n\n  fn"), "line 1, column 3: not public\ngo\n  ^");
    }
}

#[test]
fn actions_run_once_each_from_the_left_used_or_not() {
    twice! {
        []
        pub fn run = Top;

        Top: () -> Item Untyped Item* % Comma => { log("top") };
        Untyped -> '(' Item Item? ')';
        Item: () -> name:['a'..='z'] => { log(name) };
        Comma: () -> ',' => { log(',') };
    }
    both! {
        run("a(bc)d,e").unwrap();
        assert_eq!(LOG.take(), ["a", "b", "c", "d", ",", "e", "top"]);
    }
}

#[test]
fn no_action_runs_for_a_branch_that_died() {
    cyk::grammar! {
        fn run = S;
        S -> A* 'x' | B* 'y';
        A: () -> 'a' => { log('A') };
        B: () -> 'a' => { log('B') };
    }
    assert_eq!(run("aaax"), Ok("aaax"));
    assert_eq!(LOG.take(), ["A", "A", "A"]);
}

#[test]
fn an_ambiguous_grammar_has_the_value_of_its_chosen_tree() {
    cyk::grammar! {
        #![allow(ambiguous, cycle)]
        fn difference = E;
        fn rounds = Rounds;
        E: i32 -> a:E '-' b:E => { a - b } | d:['0'..='9'] => { d.parse()? };
        Rounds: Vec<Vec<&'input str>> -> (X{0,2})*;
        X -> 'x';
    }
    cyk::grammar! {
        #![weights(cost)]
        #![allow(ambiguous)]
        static CHEAPEST: Grammar<Cheapest>;
        fn pieces = Pieces;
        Pieces: Vec<usize> -> Piece*;
        Piece: usize -> "aaa" @ 5 => { 3 } | "aa" @ 1 => { 2 } | 'a' @ 1 => { 1 };
    }
    assert_eq!(difference("9-3-2"), Ok(4));
    assert_eq!(rounds("xxx"), Ok(vec![vec!["x", "x"], vec!["x"]]));
    assert_eq!(pieces("aaaaa"), Ok(vec![2, 2, 1]));
}

#[test]
fn a_failed_action_stops_the_later_ones_unless_the_input_is_rejected() {
    twice! {
        []
        pub fn bytes = Bytes;

        Bytes: Vec<u8> -> Byte+ % '\n';
        Byte: u8 -> digits:['0'..='9']+ => {
            log(digits);
            if digits.len() > 3 { Err("too long")? } else { digits.parse()? }
        };
    }
    both! {
        let Err(Error::Action(error)) = bytes("1\n1000\n300") else { panic!() };
        assert_eq!((error.span(), error.line_column(), error.message()), (2..6, Some((2, 1)), "too long"));
        assert_eq!(Error::Action(error).to_string(), "line 2, column 1: too long");
        assert_eq!(LOG.take(), ["1", "1000"]);
        assert_eq!(rejection(bytes("300\n1\nx")).offset(), 6);
        LOG.take();
    }
}

#[derive(Debug)]
pub(crate) enum Token<'s> {
    Name(&'s str),
    Number(i64),
    Equals,
}

#[test]
fn a_value_outlives_the_slice_of_tokens() {
    twice! {
        [#![terminals(Token<'src>)]]
        pub(crate) fn setting = Setting;

        Setting: (&'src str, i64, usize) ->
            [Token::Name(name)] signs:[Token::Equals]+ [Token::Number(n) if *n > 0]
            => { (*name, *n, signs.len()) };
    }
    both! {
        let source = String::from("width");
        let value = setting(&Vec::from([Token::Name(&source), Token::Equals, Token::Equals, Token::Number(3)]));
        assert_eq!(value, Ok(("width", 3, 2)));
    }
}

#[test]
fn bytes_and_words_have_values_too() {
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        fn length = Length;
        Length: u16 -> 0xFF both:[_]{2} => { u16::from_be_bytes(both.try_into()?) };
    }
    cyk::grammar! {
        #![terminals(&str)]
        static WORDS: Grammar<Words>;
        fn goal = Goal;
        Goal: String -> "go" "to" place:[_]+ => { place.join(" ") };
    }
    assert_eq!(length(&[0xFF, 1, 2]), Ok(258));
    assert_eq!(goal(&["go", "to", "New", "York"]), Ok("New York".into()));
}

#[test]
fn a_failure_in_a_slice_shows_the_items_around_it() {
    cyk::grammar! {
        #![terminals(&str)]
        fn goal = Goal;
        Goal -> "go" Steps;
        Steps: u8 -> word:[_] => { word[0].parse()? };
    }
    let shown = format!("{:#}", goal(&["go", "far"]).unwrap_err());
    assert_eq!(shown, "index 1: invalid digit found in string\n\"go\" \"far\"\n     ^");
}

#[test]
fn a_million_levels_are_safe() {
    twice! {
        []
        pub fn depth = Depth;
        Depth: usize -> '(' inner:Depth ')' => { inner + 1 } | () => { 0 };
    }
    let text = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    both! { assert_eq!(depth(&text), Ok(1_000_000)); }
}

thread_local! {
    static SHARED: Cell<Option<Rc<()>>> = Cell::new(Some(Rc::new(())));
}

fn shared() -> Rc<()> {
    let one = SHARED.take().unwrap();
    SHARED.set(Some(Rc::clone(&one)));
    one
}

#[test]
fn a_panicking_action_leaks_nothing() {
    twice! {
        []
        pub fn run = Items;
        Items: Vec<Rc<()>> -> Item*;
        Item: Rc<()> -> 'a' => { shared() } | '(' _all:Items ')' => { panic!("in an action") };
    }
    both! {
        assert!(std::panic::catch_unwind(|| run("aa(aaa)a").is_ok()).is_err());
        assert_eq!(Rc::strong_count(&shared()), 2);
    }
}

#[test]
#[cfg(feature = "rand")]
fn random_words_have_one_value_on_both_engines() {
    use rand::{SeedableRng, rngs::StdRng};

    twice! {
        [#![skip(Space)]]
        pub fn show = Block;

        Block: String -> all:Statement* %% ';' => |span| { format!("{span:?}{all:?}") };
        Statement: String ->
            "if" a:Expr b:Statement c:("else" Statement | !"else" Nothing) => { format!("if {a} {b} {c}") }
            | '{' Block '}'
            | names:Name{1,3} % ',' rest:(',' "..")? '=' value:Expr => { format!("{names:?}{rest:?}={value}") };
        Nothing: String -> () => |span| { format!("{span:?}") };
        Expr: String -> name:Name => { name.into() }
            | '[' rows:((Expr Mark?)+ % ',')* % '|' ']' => { format!("{rows:?}") }
            > a:Expr '!' => { format!("({a}!)") }
            > #[right] a:Expr sign:('^' | "**") b:Expr => |span| { format!("({a}{sign}{b}){span:?}") }
            > '-' a:Expr => { format!("(-{a})") };
        Mark -> '?'+;
        #[token] Name -> ['a'..='c']+;
        Space -> ' '+;
    }
    let (sampler, mut rng) = (lr::GRAMMAR.sampler(..40).unwrap(), StdRng::seed_from_u64(1));
    for _ in 0..300 {
        let word = sampler.sample(&mut rng);
        assert_eq!(lr::show(&word).unwrap(), general::show(&word).unwrap(), "{word}");
    }
}
