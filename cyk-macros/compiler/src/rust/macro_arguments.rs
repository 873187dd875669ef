//! Finds the names that stand as types, or are declared as types, in the arguments of a macro.
//!
//! Only the macro knows what its arguments mean, but most take a list of expressions, statements or
//! types. So each entry of the list is read as one of those, if it can be. In
//! `vec![x as a; size_of::<Vec<b>>()]`, that finds `a` and `b`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Token;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::visit::{self, Visit};

use super::Syntax;
use super::parse::{is_too_deep, parse};

/// Arguments in which more `<` are open at once are not read. A list of comparisons such as
/// `a < 1, b < 2` is first tried as one nested type, for which syn needs much stack.
const MOST_OPEN_ANGLES: usize = 64;

/// The names of types in a macro's arguments.
#[derive(Default)]
pub(super) struct TypeNames {
    /// Those that are whole types, as in `y as x`.
    pub(super) used: Vec<Ident>,
    /// Those that are generic parameters or imports, as in `fn f<x>()`.
    pub(super) declared: Vec<Ident>,
}

/// Returns the names of types in `arguments`, and in the macros within them.
pub(super) fn type_names(arguments: TokenStream) -> TypeNames {
    let mut finder =
        Finder { names: TypeNames::default(), unread: vec![arguments], is_surely_type: false };
    while let Some(arguments) = finder.unread.pop() {
        if is_too_deep(arguments.clone(), Syntax::Expression, MOST_OPEN_ANGLES) {
            continue;
        }
        for entry in parse(arguments, Syntax::Expression, read_entries).unwrap_or_default() {
            finder.is_surely_type = !matches!(entry, Entry::Type(_));
            match &entry {
                Entry::Type(tree) => finder.visit_type(tree),
                Entry::Expression(tree) => finder.visit_expr(tree),
                Entry::Statement(tree) => finder.visit_stmt(tree),
            }
        }
    }
    finder.names
}

/// One entry of the list of a macro's arguments.
enum Entry {
    /// Tokens that can be a type. They may well be an expression instead, as `(x, &y)` can.
    Type(Box<syn::Type>),
    Expression(Box<syn::Expr>),
    Statement(Box<syn::Stmt>),
}

/// Reads the entries that are Rust, and passes over the others.
fn read_entries(input: ParseStream<'_>) -> syn::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    while !input.is_empty() {
        if let Some(tree) = attempt(input, is_at_separator) {
            entries.push(Entry::Type(tree));
        } else if let Some(tree) = attempt(input, is_at_separator) {
            entries.push(Entry::Expression(tree));
        } else if let Some(tree) = attempt(input, |_| true) {
            // A statement takes its own `;`.
            entries.push(Entry::Statement(tree));
            continue;
        }
        // What follows an `if` may be the guard of a pattern, as in `matches!`.
        while !is_at_separator(input) && !input.peek(Token![if]) {
            input.parse::<TokenTree>()?;
        }
        if input.parse::<Option<Token![=>]>>()?.is_none() {
            input.parse::<Option<TokenTree>>()?;
        }
    }
    Ok(entries)
}

fn is_at_separator(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]) || input.peek(Token![=>])
}

/// Reads a `T` if one comes next and `may_follow` accepts the rest. Otherwise it reads nothing.
fn attempt<T: Parse>(input: ParseStream<'_>, may_follow: fn(ParseStream<'_>) -> bool) -> Option<T> {
    let end = input.fork();
    end.parse::<T>().ok().filter(|_| may_follow(&end))?;
    // syn reports the tokens that are left over within a group, as in the type `(n + 1)`, only at
    // the end of a whole parse. So the entry is parsed once more by itself.
    let rest = input.fork();
    let mut tokens = TokenStream::new();
    while rest.cursor() != end.cursor() {
        tokens.extend([rest.parse::<TokenTree>().ok()?]);
    }
    let tree = syn::parse2(tokens).ok()?;
    input.advance_to(&rest);
    Some(tree)
}

/// Walks the entries, and collects the names.
struct Finder {
    names: TypeNames,
    /// The arguments of the macros that have been met and not yet read.
    unread: Vec<TokenStream>,
    /// Whether what syn takes for a type here cannot be an expression instead.
    is_surely_type: bool,
}

impl Visit<'_> for Finder {
    fn visit_type_path(&mut self, node: &syn::TypePath) {
        if self.is_surely_type && node.qself.is_none() {
            self.names.used.extend(node.path.get_ident().cloned());
        }
        visit::visit_type_path(self, node);
    }

    fn visit_generic_argument(&mut self, node: &syn::GenericArgument) {
        let outer = std::mem::replace(&mut self.is_surely_type, true);
        visit::visit_generic_argument(self, node);
        self.is_surely_type = outer;
    }

    fn visit_type_param(&mut self, node: &syn::TypeParam) {
        self.names.declared.push(node.ident.clone());
        visit::visit_type_param(self, node);
    }

    fn visit_use_name(&mut self, node: &syn::UseName) {
        self.names.declared.push(node.ident.clone());
    }

    fn visit_use_rename(&mut self, node: &syn::UseRename) {
        self.names.declared.push(node.rename.clone());
    }

    fn visit_macro(&mut self, node: &syn::Macro) {
        self.unread.push(node.tokens.clone());
    }
}
