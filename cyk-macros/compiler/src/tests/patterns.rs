//! What the macro concludes from reading two patterns holds for every value.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::rust::{Pattern, Trust};

/// A value of `enum T { Unit, Pair(i8, i8), Named { first: i8, second: i8 } }`, with numbers from
/// -1 to 2.
#[derive(Clone, Copy)]
struct Value {
    variant: usize,
    fields: [i8; 2],
}

/// A pattern's text, and the test that it stands for.
type Written<T> = (String, Box<dyn Fn(T) -> bool>);

fn number(rng: &mut StdRng) -> Written<i8> {
    let (low, high) = (rng.random_range(-1..=1), rng.random_range(1..=2));
    match rng.random_range(0..8) {
        0 => ("_".into(), Box::new(|_| true)),
        1 => ("name".into(), Box::new(|_| true)),
        2 => (format!("{low}..={high}"), Box::new(move |n| (low..=high).contains(&n))),
        3 => (format!("name @ {low}..2"), Box::new(move |n| (low..2).contains(&n))),
        4 => (format!("({high}..)"), Box::new(move |n| n >= high)),
        5 => (format!("{low} | 2"), Box::new(move |n| n == low || n == 2)),
        6 => ("ONE".into(), Box::new(|n| n == 1)),
        _ => (low.to_string(), Box::new(move |n| n == low)),
    }
}

fn variant(rng: &mut StdRng) -> Written<Value> {
    let path = ["T::", "", "T::<u8, u8>::"][rng.random_range(0..3)];
    let ((a, first), (b, second)) = (number(rng), number(rng));
    let (text, variant, tested) = match rng.random_range(0..7) {
        0 => ("Unit".into(), 0, [false, false]),
        1 => (format!("Pair({a}, {b})"), 1, [true, true]),
        2 => (format!("Pair({a}, ..)"), 1, [true, false]),
        3 => (format!("Pair(.., {b})"), 1, [false, true]),
        4 => (format!("Pair {{ 1: {b}, .. }}"), 1, [false, true]),
        5 => (format!("Named {{ second: {b}, first: {a} }}"), 2, [true, true]),
        _ => (format!("Named {{ r#first: {a}, second }}"), 2, [true, false]),
    };
    let matches = move |value: Value| {
        value.variant == variant
            && (!tested[0] || first(value.fields[0]))
            && (!tested[1] || second(value.fields[1]))
    };
    (format!("{path}{text}"), Box::new(matches))
}

fn pattern(rng: &mut StdRng) -> Written<Value> {
    let ((a, first), (b, second)) = (variant(rng), variant(rng));
    match rng.random_range(0..6) {
        0 => (format!("{a} | &{b}"), Box::new(move |value| first(value) || second(value))),
        1 => (format!("{a} if is_odd()"), Box::new(move |v| first(v) && v.fields[0] % 2 != 0)),
        _ => (a, first),
    }
}

#[test]
fn exclusions_and_implications_hold() {
    let all_fields = (-1..=2).flat_map(|first| (-1..=2).map(move |second| [first, second]));
    let values: Vec<Value> = all_fields
        .flat_map(|fields| (0..3).map(move |variant| Value { variant, fields }))
        .collect();
    let read = |text: &str| {
        let tokens: proc_macro2::TokenStream = text.parse().unwrap();
        Pattern::read(&Vec::from_iter(tokens), false)
    };
    let (mut rng, mut by_fields, mut implied) = (StdRng::seed_from_u64(1), 0, 0);
    for _ in 0..5000 {
        let ((a, first), (b, second)) = (pattern(&mut rng), pattern(&mut rng));
        let (one, other) = (read(&a), read(&b));
        for trust in [Trust::Nothing, Trust::SamePath, Trust::AnyPath] {
            if one.excludes(&other, trust) {
                assert!(!values.iter().any(|&value| first(value) && second(value)), "{a} / {b}");
                by_fields += usize::from(trust == Trust::Nothing);
            }
        }
        if one.implies(&other) {
            assert!(values.iter().all(|&value| !first(value) || second(value)), "{a} / {b}");
            implied += usize::from(a != b);
        }
    }
    assert!(by_fields > 50 && implied > 100, "{by_fields} {implied}");
}
