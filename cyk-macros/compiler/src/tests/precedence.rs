//! Checks that a rule with precedence levels gives each expression exactly one tree, which is the
//! one that Dijkstra's shunting-yard algorithm builds.

use cyk_runtime::{Count, Node};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::engines::{Tally, compare};
use super::harness::{Index, compile};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Prefix,
    Postfix,
    Infix,
}

/// One row of a table of operators.
#[derive(Clone, Copy)]
struct Operator {
    sign: char,
    kind: Kind,
    /// Level 0 binds most tightly.
    level: usize,
    /// The name of the level's attribute: `left`, `right` or `nonassoc`.
    associativity: &'static str,
    /// The number of its alternative. Alternative 0 is `x`, and 1 is an expression in parentheses.
    alternative: usize,
}

/// Returns a random table of operators, and the text of its grammar. A prefix operator may share
/// its sign with one infix or postfix operator, as `-` does in arithmetic.
fn random_table(rng: &mut StdRng) -> (Vec<Operator>, String) {
    let mut table = Vec::<Operator>::new();
    let mut text = String::new();
    let mut signs = "+-*/^=<!?~&|%@#$".chars();
    for level in 0..rng.random_range(1..=5) {
        let associativity = *["left", "right", "nonassoc"].choose(rng).unwrap();
        let first = table.len();
        let mut alternatives = Vec::new();
        for _ in 0..rng.random_range(1..=3) {
            let kind =
                *[Kind::Prefix, Kind::Postfix, Kind::Infix, Kind::Infix].choose(rng).unwrap();
            let is_free = |sign: &char| {
                table
                    .iter()
                    .all(|o| o.sign != *sign || (o.kind == Kind::Prefix) != (kind == Kind::Prefix))
            };
            let shared = table.choose(rng).map(|other| other.sign).filter(is_free);
            let sign = shared.unwrap_or_else(|| signs.next().unwrap());
            table.push(Operator { sign, kind, level, associativity, alternative: table.len() + 2 });
            alternatives.push(match kind {
                Kind::Prefix => format!("{sign:?} E"),
                Kind::Postfix => format!("E {sign:?}"),
                Kind::Infix => format!("E {sign:?} E"),
            });
        }
        // A level of only prefix or only postfix operators needs no associativity.
        let is_pure = |kind| table[first..].iter().all(|operator| operator.kind == kind);
        let is_bare = (is_pure(Kind::Prefix) || is_pure(Kind::Postfix)) && rng.random_bool(0.5);
        let attribute = if is_bare { String::new() } else { format!("#[{associativity}]") };
        text += &format!(" > {attribute} {}", alternatives.join(" | "));
    }
    (table, format!("#![allow(ambiguous)] E -> 'x' | '(' E ')'{text};"))
}

/// Returns a word that is usually a valid expression. It may chain operators that are `nonassoc`,
/// and now and then it has an operator out of place.
fn random_word(table: &[Operator], rng: &mut StdRng) -> String {
    let mut word = String::new();
    let mut depth = 0;
    let mut wants_operand = true;
    let length = rng.random_range(1..14);
    while word.len() < length || wants_operand {
        let operator = table.choose(rng).unwrap();
        match (wants_operand, operator.kind, rng.random_range(0..10)) {
            (true, _, 0) => {
                word.push('(');
                depth += 1;
            }
            (true, Kind::Prefix, 1..8) | (false, Kind::Postfix, 1..) => word.push(operator.sign),
            (true, ..) => {
                word.push('x');
                wants_operand = false;
            }
            (false, Kind::Infix, 1..) => {
                word.push(operator.sign);
                wants_operand = true;
            }
            (false, ..) if depth > 0 => {
                word.push(')');
                depth -= 1;
            }
            (false, ..) if rng.random_bool(0.02) => word.push(operator.sign),
            (false, ..) if rng.random_bool(0.1) => break,
            (false, ..) => {}
        }
    }
    word + &")".repeat(depth)
}

/// Parses `word` and returns its tree, with each node written as `alternative(children)`. Returns
/// `None` if the word is not a valid expression.
fn shunting_yard(table: &[Operator], word: &str) -> Option<String> {
    /// Replaces the operator's operands with its node.
    fn apply(operator: Operator, operands: &mut Vec<String>) {
        let count = if operator.kind == Kind::Infix { 2 } else { 1 };
        let children = operands.split_off(operands.len() - count).concat();
        operands.push(format!("{}({children})", operator.alternative));
    }
    let mut operands = Vec::new();
    // The stack holds the waiting operators, and `None` for each open parenthesis. The whole word
    // is treated as if it stood in parentheses.
    let mut stack = vec![None];
    let mut wants_operand = true;
    for sign in word.chars().chain([')']) {
        let fits = |o: &&Operator| o.sign == sign && (o.kind == Kind::Prefix) == wants_operand;
        match (sign, wants_operand) {
            ('x', true) => {
                operands.push("0()".to_owned());
                wants_operand = false;
            }
            ('(', true) => stack.push(None),
            (')', false) => {
                while let Some(operator) = stack.pop()? {
                    apply(operator, &mut operands);
                }
                let inner = operands.pop()?;
                operands.push(if stack.is_empty() { inner } else { format!("1({inner})") });
            }
            (_, true) => stack.push(Some(*table.iter().find(fits)?)),
            (_, false) => {
                let next = *table.iter().find(fits)?;
                while let Some(&Some(top)) = stack.last() {
                    match (top.level.cmp(&next.level), next.associativity) {
                        (std::cmp::Ordering::Equal, "nonassoc") => return None,
                        (std::cmp::Ordering::Greater, _) | (std::cmp::Ordering::Equal, "right") => {
                            break;
                        }
                        _ => apply(stack.pop()??, &mut operands),
                    }
                }
                wants_operand = next.kind == Kind::Infix;
                if wants_operand { stack.push(Some(next)) } else { apply(next, &mut operands) }
            }
        }
    }
    operands.pop()
}

/// Writes a tree as `shunting_yard` does.
fn draw(node: Node<'_, Index>) -> String {
    format!("{}({})", node.alternative(), node.children().map(draw).collect::<String>())
}

#[test]
fn random_tables_agree_with_a_shunting_yard() {
    // This counts the rejected words, and then the accepted ones.
    let mut verdicts = [0; 2];
    let mut tally = Tally::default();
    for seed in 0..400 {
        let rng = &mut StdRng::seed_from_u64(seed);
        let (table, text) = random_table(rng);
        let grammar = compile(&text);
        if seed < 60 {
            compare(&text, &mut tally, rng);
        }
        for word in (0..50).map(|_| random_word(&table, rng)) {
            let expected = shunting_yard(&table, &word);
            let tree = grammar.parse(&word).ok().map(|tree| draw(tree.root()));
            assert_eq!(tree, expected, "{text} on {word}");
            let count = grammar.forest(&word).ok().map(|forest| forest.count());
            assert_eq!(count, expected.is_some().then_some(Count::Finite(1)), "{text} on {word}");
            verdicts[usize::from(expected.is_some())] += 1;
        }
    }
    assert_eq!(tally.lr, 60, "each table is LR(1)");
    assert!(verdicts[0] > 1000 && verdicts[1] > 10_000, "{verdicts:?}");
}

#[test]
fn a_level_adds_about_one_instance() {
    let text = "#![allow(ambiguous)] E -> 'x' > #[right] E '^' E > '-' E | '#' E > #[left] E '*' E
        > #[left] E '+' E > #[right] E '.' E > #[left] E '<' E > #[left] E '&' E > #[left] E '|' E;";
    assert_eq!(super::harness::compile_with(text, &[]).output.tables.variants.len(), 8);
}
