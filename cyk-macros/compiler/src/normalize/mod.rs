//! Converts a grammar to Chomsky normal form, which the CYK algorithm needs.
//!
//! In that form every rule is `A -> B C` or `A -> 'a'`, and only the start symbol may have an empty
//! rule. The five passes are the textbook's, and each has a file with an example: `new_start`,
//! `isolate_terminals`, `shorten`, `drop_empty` and `drop_units`.
//!
//! Symbols keep their numbers throughout. Each of the user's nonterminals keeps its language, apart
//! from the empty word. Rules are shortened before the empty ones are dropped: the other way round,
//! a rule with `n` optional symbols would become `2^n` rules.

mod drop_empty;
mod drop_units;
mod isolate_terminals;
mod new_start;
mod optional_rounds;
mod overflow;
mod shorten;

pub(crate) use overflow::Overflow;

use crate::bnf::Bnf;

/// The grammar at the stages that the tables are made from.
pub(crate) struct Stages {
    /// The grammar after pass 3. It still has every derivation of the grammar as written, so trees
    /// are read from it.
    pub(crate) shortened: Bnf,
    /// The grammar after pass 4. Its unit rules still show which symbols can begin and end others.
    pub(crate) without_empty: Bnf,
    /// The grammar after pass 5, in Chomsky normal form.
    pub(crate) normal: Bnf,
    /// The grammar after each pass if `#![steps]` asks for that, and otherwise nothing.
    pub(crate) steps: Vec<Bnf>,
}

/// Runs the five passes. Fails if the result of any has too many rules.
pub(crate) fn normalize(mut bnf: Bnf, keeps_steps: bool) -> Result<Stages, Overflow> {
    let mut steps = Vec::new();
    let mut finish_pass = |bnf: &Bnf| {
        if keeps_steps {
            steps.push(bnf.clone());
        }
        overflow::check_rules(bnf, bnf.rule_count(), &|symbol| bnf.rules[symbol.index()].len())
    };
    new_start::run(&mut bnf);
    finish_pass(&bnf)?;
    isolate_terminals::run(&mut bnf);
    finish_pass(&bnf)?;
    shorten::run(&mut bnf);
    finish_pass(&bnf)?;
    let without_empty = drop_empty::run(&bnf);
    finish_pass(&without_empty)?;
    let normal = drop_units::run(&without_empty)?;
    finish_pass(&normal)?;
    Ok(Stages { shortened: bnf, without_empty, normal, steps })
}
