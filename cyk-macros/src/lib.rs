//! The procedural macro of the `cyk` crate. Depend on `cyk`, whose `grammar!` calls this.

// The work is done in `cyk-compiler`. As a plain library, that is built while `cyk-runtime` still
// is, where a macro crate would have to wait for it.

/// Takes the path of the `cyk` crate in brackets, then the grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    cyk_compiler::run(input.into()).into()
}
