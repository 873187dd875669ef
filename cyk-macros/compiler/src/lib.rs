//! The grammar compiler of the `cyk` crate. Depend on `cyk`, whose `grammar!` calls this.

// Each module uses only those above it in this list, and `pipeline` passes the data down it.
//
//   support          messages, limits and other small tools
//   rust             what syn says of the Rust inside a grammar
//   model            the grammar as written
//   syntax, import   the macro's tokens and grammar files, into the model
//   bnf              a grammar of plain rules
//   resolve          names, into nonterminals
//   finite           finite automata
//   lower            groups, repetitions, lists and parameters, into plain rules
//   expand           precedence and `!x`, into plain rules
//   lexer            the tokens, into an automaton of their own
//   validate         lints and weights
//   values           the code that runs actions
//   normalize        the five passes to Chomsky normal form
//   tables           the arrays for CYK
//   engines          the tables of the automaton and the LR parser
//   promises         examples, `linear` and `unambiguous`, checked on all those
//   emit             Rust items and diagnostics

extern crate proc_macro;

mod bnf;
mod emit;
mod engines;
mod expand;
mod finite;
mod import;
mod lexer;
mod lower;
mod model;
mod normalize;
mod pipeline;
mod promises;
mod resolve;
mod rust;
mod support;
mod syntax;
mod tables;
#[cfg(test)]
mod tests;
mod validate;
mod values;

#[doc(hidden)]
pub use pipeline::run;
