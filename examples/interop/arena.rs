//! Builds an AST in a `bumpalo` arena, and numbers its names in a table. The actions get both
//! through the context.
//!
//! ```text
//! cargo run --example arena -- "max(width, 2 * height) + width"
//! ```

use std::collections::HashMap;
use std::process::ExitCode;

use bumpalo::Bump;

/// It borrows only the arena, so it may outlive the text that it was read from.
#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Number(u32),
    Variable(NameId),
    Call(NameId, &'a [&'a Expr<'a>]),
    Product(&'a Expr<'a>, &'a Expr<'a>),
    Sum(&'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct NameId(usize);

/// Gives each different name the next number.
#[derive(Default)]
struct Names(HashMap<String, NameId>);

impl Names {
    fn id(&mut self, name: &str) -> NameId {
        let next = NameId(self.0.len());
        *self.0.entry(name.into()).or_insert(next)
    }
}

cyk::grammar! {
    #![skip(Space)]
    #![unambiguous]
    #![context(arena: &'a Bump, names: &mut Names)]

    fn parse = Expr;

    Expr: &'a Expr<'a> -> digits:Digits => { arena.alloc(Expr::Number(digits.parse()?)) }
        | name:Name => { arena.alloc(Expr::Variable(name)) }
        | name:Name '(' arguments:Expr* % ',' ')' => {
            arena.alloc(Expr::Call(name, arena.alloc_slice_copy(&arguments)))
        }
        | '(' Expr ')'
        > #[left] a:Expr '*' b:Expr => { arena.alloc(Expr::Product(a, b)) }
        > #[left] a:Expr '+' b:Expr => { arena.alloc(Expr::Sum(a, b)) };
    Name: NameId -> word:Word => { names.id(word) };

    #[token] Word -> ['a'..='z']+;
    #[token] Digits -> ['0'..='9']+;
    Space -> ' '+;
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "max(width, 2 * height) + width".into());
    let (arena, mut names) = (Bump::new(), Names::default());
    match parse(&text, &arena, &mut names) {
        Ok(expr) => {
            println!("{expr:?}\nDifferent names: {}", names.0.len());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_ast_outlives_its_text_and_equal_names_share_a_number() {
    let (arena, mut names) = (Bump::new(), Names::default());
    let expr = parse(&String::from("f(x) + 2 * x"), &arena, &mut names).unwrap();
    let x = &Expr::Variable(NameId(1));
    assert_eq!(expr, &Expr::Sum(&Expr::Call(NameId(0), &[x]), &Expr::Product(&Expr::Number(2), x)));
}
