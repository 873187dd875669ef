//! Our side of each row.

#[path = "../../../examples/grammars/json.rs"]
mod json;
#[cfg(feature = "corpora")]
#[path = "../../../examples/grammars/lua.rs"]
pub mod lua;
#[cfg(feature = "corpora")]
pub mod published;
pub mod typed_json;

pub use json::JSON;

cyk::grammar! { pub static PAIRS: Grammar<Pairs>; S -> S S | 'a'; }
cyk::grammar! { pub static AB: Grammar<Ab>; S -> A B | B C; A -> B C | 'a'; B -> C A | 'b'; C -> A B | 'a'; }
cyk::grammar! { pub static SUMS: Grammar<Sums>; E -> E '+' E | E '*' E | '(' E ')' | 'x'; }
cyk::grammar! { pub static MIRROR: Grammar<Mirror>; S -> 'a' S 'a' | 'b' S 'b' | "aa" | "bb" | 'a' | 'b'; }
