//! The new syntax, filled with the fragments of a user's `macro_rules!`.

#[test]
fn in_functions_and_typed_rules() {
    macro_rules! reader {
        (
            #[$meta:meta] $vis:vis $function:ident, $empty:vis $rule:ident: $type:ty, $path:path,
            $life:lifetime, $name:ident, $span:ident, $block:block, $expr:expr, $stmt:stmt,
            $pat:pat, $item:item
        ) => {
            cyk::grammar! {
                #[$meta] $vis fn $function = $rule;
                $empty fn text = Text;
                $rule: $type -> 'b' $name:Text => |$span| $block
                    | 'e' $name:Text => { 2 * $expr }
                    | 's' $name:Text => { $item $stmt let $pat = ($name, 1); $expr }
                    | 'p' all:Path => { all.len() };
                Path: $path -> Text+ % ',';
                Text: &$life str -> text:'t'+ => { text };
            }
        };
    }
    reader! {
        #[inline] pub(crate) read, S: usize, Vec<&'input str>, 'input, word, span,
        { span.end * 10 + word.len() }, word.len() + 1, let word = twice(word), (word, _),
        fn twice(text: &str) -> String { text.repeat(2) }
    }

    assert_eq!(["btt", "ett", "stt", "pt,t"].map(read), [Ok(32), Ok(6), Ok(5), Ok(2)]);
    assert_eq!(text("t"), Ok("t"));
}

#[test]
fn a_binding_keeps_its_hygiene() {
    macro_rules! both {
        ($name:ident, $value:expr) => {
            cyk::grammar! {
                fn read = S;
                S: (&'input str, &'input str) -> x:'a' $name:'b' => { let y = x; (y, $value) };
            }
        };
    }
    both!(y, y);

    assert_eq!(read("ab"), Ok(("a", "b")));
}

#[test]
fn as_types_with_arrows_and_parameters() {
    macro_rules! typed {
        ($pointer:ty, $object:ty, $parameter:ident, $list:ty, $value:expr) => {
            cyk::grammar! {
                fn read = S;
                S: Vec<u8> -> f:Pointer g:Object all:Twice<One> => {
                    all.into_iter().map(f).map(g).collect()
                };
                Pointer: $pointer -> 'p' => { |n| n + 1 };
                Object: Box<$object> -> 'o' => { Box::new(|n| n / 2) };
                Twice<$parameter>: $list -> x:$parameter => { vec![x, $value] };
                One: u8 -> '1' => { 1 };
            }
        };
    }
    typed!(fn(u8) -> u8, dyn Fn(u8) -> u8 + Send, X, Vec<X>, X::MAX - 2);

    assert_eq!(read("po1"), Ok(vec![1, 127]));
}

#[test]
fn in_options_and_attributes() {
    fn one(_: &str, _: &str) -> Option<usize> {
        Some(1)
    }
    macro_rules! lexed {
        (
            #![$option:meta] #[$token:meta] $skip:ident, $lint:ident, $label:literal, $path:path,
            $closure:expr, $block:block
        ) => {
            cyk::grammar! {
                #![$option]
                #![skip($skip)]
                #![deny($lint)]
                fn read = S;
                S: Vec<&'input str> -> (A | B | C | D)+;
                #[$token] A -> 'a';
                #[token(then = $path)] #[expected($label)] B -> 'b';
                #[token(then = $closure)] C -> 'c';
                #[token(then = $block)] D -> 'd';
                $skip -> ' ';
            }
        };
    }
    lexed! {
        #![linear] #[token(then = one)] Space, ambiguous, "a bee", one, |_, _| Some(2),
        { const OWN: fn(&str, &str) -> Option<usize> = one; OWN }
    }

    assert_eq!(read("a1 b2 c34 d5"), Ok(vec!["a1", "b2", "c34", "d5"]));
}

#[test]
fn in_imports() {
    macro_rules! part {
        ($file:literal, $lines:expr, $start:path) => {
            cyk::grammar! { #![import($file, lines = $lines)] #![start($start)] }
        };
    }
    part!("grammars/cabin.txt", 15..=20, deck);

    assert_eq!(super::accepted(GRAMMAR, &["A", "C"]), ["C"]);
}

#[test]
fn on_right_sides() {
    macro_rules! operators {
        (
            $separator:literal, $argument:expr, $use:ty, $range:pat, $property:ident, $end:tt,
            $(#[$side:meta] $sign:literal $operator:tt),+
        ) => {
            cyk::grammar! {
                fn read = S;
                S: Vec<i32> -> E+ % $separator;
                E: i32 -> $use | '#' Round<$argument> => { 0 } | '"' Until<$end> => { 1 }
                    | [$property] - 'X' !$separator => { 2 }
                    $(> #[$side] a:E $sign b:E => { a $operator b })+;
                Round<X>: X -> '(' X ')' | X;
                Digit: i32 -> d:[$range] => { d.parse()? };
            }
        };
    }
    operators!(',', 'x', Round<Digit>, '0'..='9', Lu, '"', #[left] '/' /, #[right] '-' -);

    assert_eq!(read("8/2/(2),9-5-1,#(x),\",\",É"), Ok(vec![2, 5, 0, 1, 2]));
    assert!(read("X").is_err() && read("A,1").is_err());
}

#[test]
fn in_patterns() {
    enum Token<'s> {
        Name(&'s str),
        Number(u8),
        Plus,
        Minus,
    }
    macro_rules! tokens {
        (
            $type:ty, $life:lifetime, $either:pat, $one:pat_param, $path:path, $variant:ident,
            $name:ident, $literal:literal, $guard:expr
        ) => {
            cyk::grammar! {
                #![terminals($type)]
                fn read = S;
                S: (&$life str, u8) ->
                    [$either] [$one] [$path($name) if $guard] [Token::$variant] ![$either]
                    [Token::Name($literal)] => { ($literal, *$name) }
                    | [$one] ![$either] [^$either] => { ("", 0) };
            }
        };
    }
    tokens! {
        Token<'src>, 'src, Token::Plus | Token::Minus, Token::Name(_), Token::Number, Plus, n,
        "end", *n >= 2 && *n <= 5
    }

    let input =
        |n| [Token::Minus, Token::Name("a"), Token::Number(n), Token::Plus, Token::Name("end")];
    assert_eq!(read(&input(3)), Ok(("end", 3)));
    assert!(read(&input(1)).is_err() && read(&input(6)).is_err());
    assert_eq!(read(&[Token::Name("a"), Token::Number(0)]), Ok(("", 0)));
    assert!(read(&[Token::Name("a"), Token::Minus]).is_err());
}
