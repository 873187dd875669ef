//! For each place that takes Rust: a grammar with the snippets there, and a test that compares it
//! with the same snippets outside.

/// Rust with metavariables in it. Between them, each list has every kind of fragment.
#[derive(Default)]
pub(crate) struct Snippets {
    pub(crate) expressions: Vec<String>,
    pub(crate) types: Vec<String>,
    pub(crate) patterns: Vec<String>,
}

pub(crate) fn all(snippets: &Snippets) -> String {
    let Snippets { expressions, types, patterns } = snippets;
    let places = [
        ("actions", actions(expressions)),
        ("guards", guards(expressions)),
        ("patterns", token_patterns(patterns)),
        ("rule_types", rule_types(types)),
        ("options", types_in_options(types)),
        ("then", then(expressions)),
        ("bindings_and_functions", BINDINGS_AND_FUNCTIONS.into()),
    ];
    let module = |(name, items)| format!("mod {name} {{ use crate::*; type X = u8; {items} }}\n");
    places.map(module).concat()
}

/// Joins what `write` makes of each snippet and its number.
fn each(snippets: &[String], write: impl Fn(usize, &str) -> String) -> String {
    snippets.iter().enumerate().map(|(number, snippet)| write(number, snippet) + "\n").collect()
}

fn actions(expressions: &[String]) -> String {
    // An action is taken apart only to write out an argument's type that has a lifetime, as `Y` has.
    let rules = each(expressions, |number, expression| {
        format!(
            "Plain: i64 -> \"{number}\" => {{ {expression} }};
             Generic<X>: i64 -> \"{number}\" X => {{ {expression} }};
             Closure<Y>: i64 -> \"{number}\" y:Y => {{ let run = |_: Y| {expression}; run(y) }};"
        )
    });
    let checks = each(expressions, |number, expression| {
        format!(
            "for input in [\"{number}\", \"g{number}.\", \"c{number}.\"] {{
                assert_eq!(read(input), Ok({expression}), \"{{input}}\");
            }}"
        )
    });
    format!(
        "cyk::grammar! {{
            fn read = S;
            S: i64 -> Plain | 'g' Generic<Byte> | 'c' Closure<'.'>;
            Byte: u8 -> '.' => {{ 0 }};
            {rules}
        }}
        #[test] fn agree() {{ {checks} }}"
    )
}

/// Its tokens are a number for the rule, and then a pair that the rule tests.
fn guards(expressions: &[String]) -> String {
    let rules = each(expressions, |number, expression| {
        let guard = format!("if *n == {expression}");
        format!(
            "Plain: i64 -> [(0, {number})] [(n, _) {guard}] => {{ *n }};
             Generic<P>: i64 -> [(1, {number})] [(n, _) | (_, n) {guard}] P => {{ *n }};
             Plain: i64 -> [(2, {number})] [^(n, _) {guard}] => {{ -1 }};"
        )
    });
    let checks = each(expressions, |number, expression| {
        format!(
            "let right: i64 = {expression};
            assert_eq!(read(&[(0, {number}), (right, 0)]), Ok(right));
            assert!(read(&[(0, {number}), (right + 1, 0)]).is_err());
            assert_eq!(read(&[(1, {number}), (right + 1, right)]), Ok(right));
            assert!(read(&[(2, {number}), (right, 0)]).is_err());
            assert_eq!(read(&[(2, {number}), (right + 1, 0)]), Ok(-1));"
        )
    });
    format!(
        "cyk::grammar! {{
            #![terminals((i64, i64))]
            fn read = S;
            S: i64 -> Plain | Generic<()>;
            {rules}
        }}
        #[test] fn agree() {{ {checks} }}"
    )
}

/// Its tokens are a number for the rule, and then one that the rule tests.
fn token_patterns(patterns: &[String]) -> String {
    let rules = each(patterns, |number, pattern| {
        format!(
            "Plain: bool -> [{number}] [{pattern}] => {{ true }} | [{number}] [^{pattern}] => {{ false }};
             Generic<P>: bool -> P [{number}] [{pattern} if true] => {{ true }};"
        )
    });
    let checks = each(patterns, |number, pattern| {
        format!(
            "for token in -120..=120 {{
                let matches = match &token {{ {pattern} => true, _ => false }};
                assert_eq!(read(&[{number}, token]), Ok(matches), \"{number}: {{token}}\");
                assert_eq!(read(&[-1, {number}, token]).is_ok(), matches, \"{number}: {{token}}\");
            }}"
        )
    });
    format!(
        "cyk::grammar! {{
            #![terminals(i64)]
            #![allow(ambiguous, duplicate)]
            fn read = S;
            S: bool -> Plain | Generic<[-1]>;
            {rules}
        }}
        #[test] fn agree() {{ {checks} }}"
    )
}

fn rule_types(types: &[String]) -> String {
    let rules = each(types, |number, written| {
        format!(
            "S: &'static str -> \"{number}\" value:Plain{number} => {{ type_name_of_val(&value) }}
                | \"g{number}\" value:Generic{number}<Byte> => {{ type_name_of_val(&value) }};
             Plain{number}: Option<{written}> -> () => {{ None }};
             Generic{number}<X>: Both<X, {written}> -> X => {{ PhantomData }};"
        )
    });
    let checks = each(types, |number, written| {
        format!(
            "assert_eq!(read(\"{number}\"), Ok(type_name::<Option<{written}>>()));
             assert_eq!(read(\"g{number}.\"), Ok(type_name::<Both<X, {written}>>()));"
        )
    });
    format!(
        "cyk::grammar! {{ fn read = S; {rules} Byte: u8 -> '.' => {{ 0 }}; }}
        #[test] fn agree() {{ {checks} }}"
    )
}

fn types_in_options(types: &[String]) -> String {
    let all = types.iter().fold("()".into(), |rest: String, one| format!("Both<{one}, {rest}>"));
    format!(
        "cyk::grammar! {{
            #![terminals({all})]
            #![context(first: u8, part: {all}, names: &mut Vec<&'static str>)]
            fn read = S;
            S: () -> token:[_] Generic<()> => {{ names.push(type_name_of_val(&token[0])) }};
            Generic<P>: () -> P => {{ names.push(type_name_of_val(&part)) }};
        }}
        #[test] fn agree() {{
            let mut names = Vec::new();
            assert_eq!(read(&[PhantomData], 0, PhantomData, &mut names), Ok(()));
            assert_eq!(names, [type_name::<{all}>(); 2]);
        }}"
    )
}

fn then(expressions: &[String]) -> String {
    let rules = each(expressions, |number, expression| {
        format!(
            "Token -> Token{number};
             #[token(then = |_, _| Length | {expression})] Token{number} -> \"{number};\";"
        )
    });
    let checks = each(expressions, |number, expression| {
        format!(
            "let length = (Length | {expression}).unwrap();
             assert_eq!(read(&format!(\"{number};{{}}\", \".\".repeat(100))), Ok(100 - length));"
        )
    });
    format!(
        "macro_rules! whole {{ ($function:expr, $named:path, $option:meta) => {{ cyk::grammar! {{
            static WHOLE: Grammar<Whole>;
            S -> A | B | C;
            #[token(then = $function)] A -> 'a';
            #[token(then = $named)] B -> 'b';
            #[token($option)] C -> 'c';
        }} }} }}
        whole!(|_, _| Some(1), crate::three_more, then = |_, _| Length | $expr * 2);
        cyk::grammar! {{
            fn read = S;
            S: usize -> Token rest:'.'* => {{ rest.len() }};
            {rules}
        }}
        #[test] fn agree() {{
            {checks}
            let rest = \".\".repeat((Length | $expr * 2).unwrap());
            assert!(WHOLE.recognize(\"a.\") && WHOLE.recognize(\"b...\"));
            assert!(WHOLE.recognize(format!(\"c{{rest}}\")));
        }}"
    )
}

const BINDINGS_AND_FUNCTIONS: &str = r#"
    cyk::grammar! {
        #[doc = stringify!($ty)]
        $vis static DECLARED: Grammar<Declared>;
        $vis fn read = S;
        #[$meta] fn read_if_kept = S;

        S: i64 -> 'a' mut $total:Five => { $stmt; $total }
            | 'b' $pair:Pair => { $stmt; $total }
            | 'c' Generic<Pair>
            | 'd' ($pair, _):(Pair Five) => { $stmt; $total }
            | "eeee" 'e' => |$total| { let mut $total = $total.len() as i64; $stmt; $total };
        Generic<P>: i64 -> $pair:P => { $stmt; $total };
        Pair: (i64, i64) -> () => { (5, 6) };
        Five: i64 -> () => { 5 };
    }
    #[test] fn agree() {
        let right = { let $pair = (5, 6); $stmt; $total };
        for input in ["a", "b", "c", "d", "eeeee"] {
            assert_eq!(read(input), Ok(right), "{input}");
        }
        #[$meta] assert!(read_if_kept("a").is_ok());
        assert!(DECLARED.recognize("a"));
    }
"#;
