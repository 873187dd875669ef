//! What a grammar means does not depend on where its tokens stand.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::files::ABNF;
use super::harness::compile_tokens;
use super::mutation::{GRAMMARS, SPARE_TOKENS, mutate};

/// Forms that look like a habit from BNF if the spaces are right.
const LOOKALIKES: [&str; 4] = [
    "S -> Text - Until<';'> | Text - Word; Text -> [_]+; Word -> 'a'+;",
    "S -> List<'a'> | Pair<S, List<S>>; List<X> -> X+; Pair<K, V> -> K V;",
    "#![allow(undefined)] S -> 'a' | Later<S> | Word - Missing - 'a'; Word -> 'a'+;",
    r#"#![import("a.abnf")] #![start(S)] S -> VCHAR - DIGIT - alpha;"#,
];

fn with_spans(tokens: TokenStream, next_span: &mut dyn FnMut() -> Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), with_spans(group.stream(), next_span)).into();
        }
        token.set_span(next_span());
        token
    };
    tokens.into_iter().map(respan).collect()
}

/// The tables and the actions, or `None` if there is an error.
fn meaning(tokens: TokenStream) -> Option<String> {
    let mut compiled = compile_tokens(tokens, &[("a.abnf", ABNF.as_bytes())]);
    compiled.forget_warnings();
    compiled.errors.is_empty().then(|| compiled.expansion().to_string())
}

#[test]
fn lines_and_columns_change_nothing_but_messages() {
    super::WANTS_CYK_ALONE.set(true);
    let parse = |text: &str| text.parse::<TokenStream>().unwrap();
    let spans_of =
        |text: String| Vec::from_iter(parse(&text).into_iter().map(|token| token.span()));
    let layouts =
        [spans_of("+".repeat(500)), spans_of("+ ".repeat(500)), spans_of("+\n".repeat(500))];
    let grammars: Vec<TokenStream> = LOOKALIKES.into_iter().chain(GRAMMARS).map(parse).collect();
    let spares: Vec<TokenTree> = parse(SPARE_TOKENS).into_iter().collect();
    let (mut rng, mut valid) = (StdRng::seed_from_u64(3), 0);
    for round in 0..1400 {
        let mut tokens = grammars[round % grammars.len()].clone();
        if round >= grammars.len() {
            tokens = mutate(tokens, &spares, &mut rng);
        }
        let right = meaning(tokens.clone());
        assert!(right.is_some() || round >= LOOKALIKES.len(), "{tokens}");
        valid += usize::from(right.is_some());

        assert_eq!(meaning(with_spans(tokens.clone(), &mut Span::call_site)), right, "{tokens}");
        for layout in &layouts {
            let mut in_order = layout.iter().copied().cycle();
            let moved = with_spans(tokens.clone(), &mut || in_order.next().unwrap());
            assert_eq!(meaning(moved), right, "{tokens}");
        }
        let mut anywhere = || layouts[rng.random_range(0..3)][rng.random_range(0..3)];
        assert_eq!(meaning(with_spans(tokens.clone(), &mut anywhere)), right, "{tokens}");
    }
    assert!(valid > 100, "{valid}");
}
