//! The grammar compiler of the `cyk` crate. Depend on `cyk`, whose `grammar!` calls this.

// Data flows down this list, and `pipeline` is the driver that passes it on:
//
//   syntax, import   the macro's tokens and grammar files, into one `model`
//   rust             what syn says of the Rust among those tokens
//   resolve          names, into nonterminals
//   lower            groups, repetitions, lists and parameters, into plain rules (`bnf`)
//   validate         lints and weights
//   lexer            the tokens, into an automaton of their own
//   values           the code that runs actions
//   expand           precedence and `!x`, into plain rules
//   normalize        the five passes to Chomsky normal form
//   tables           the arrays for CYK
//   engines          the tables of the `automaton` and the `lr` parser
//   promises         examples, `linear` and `unambiguous`, checked on all those
//   emit             Rust items and diagnostics

extern crate proc_macro;

mod automaton;
mod bnf;
mod diagnostic;
mod emit;
mod engines;
mod expand;
mod import;
mod interner;
mod lexer;
mod limits;
mod lower;
mod lr;
mod model;
mod normalize;
mod overlap;
mod pipeline;
mod promises;
mod resolve;
mod rust;
mod spelling;
mod steps;
mod syntax;
mod tables;
#[cfg(test)]
mod tests;
mod validate;
mod values;

#[doc(hidden)]
pub use pipeline::run;
