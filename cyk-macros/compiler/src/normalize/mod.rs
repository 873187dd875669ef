//! The conversion to Chomsky normal form, in five passes.
//!
//! Symbols keep their numbers throughout, and each of the user's keeps its language, less the empty
//! word. Rules are shortened before the empty ones are dropped: the other way round, a rule with
//! `n` optional symbols would become `2^n` rules.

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
    /// After pass 3. It has every derivation of the grammar as written, so trees are read from it.
    pub(crate) shortened: Bnf,
    /// After pass 4. Its unit rules still show which symbols begin and end which.
    pub(crate) without_empty: Bnf,
    pub(crate) normal: Bnf,
    /// After each pass, if they were asked for.
    pub(crate) steps: Vec<Bnf>,
}

pub(crate) fn normalize(mut bnf: Bnf, keeps_steps: bool) -> Result<Stages, Overflow> {
    let mut steps = Vec::new();
    let mut finish_pass = |bnf: &Bnf| {
        steps.extend(keeps_steps.then(|| bnf.clone()));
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
