//! Provides the macro `tables!`, which defines a struct of tables twice from one list of fields.
//!
//! The borrowed struct holds slices. It is what the generated code keeps in a static, and what the
//! runtime reads. The owned struct holds vectors, which the compiler fills in. For example:
//!
//! ```text
//! tables! { Lr, OwnedLr: width: Number, leaves: Numbers, }
//!
//! pub struct Lr<'t> { pub width: u32, pub leaves: &'t [u32] }
//! pub struct OwnedLr { pub width: u32, pub leaves: Vec<u32> }
//! ```

use alloc::vec::Vec;

use super::hooks::Hooks;
use super::lists::{Lists, Strings};
use super::symbols::{AlphabetKind, Weighting};
use super::tokens::Extenders;

/// The value of one field of the tables, in a form that lets the compiler write any field out as
/// Rust source.
#[allow(missing_docs, reason = "each variant is named for the type it holds")]
pub enum Field<'t> {
    Number(u32),
    Numbers(&'t [u32]),
    Bytes(&'t [u8]),
    Bits(&'t [u64]),
    Floats(&'t [f64]),
    Text(&'t str),
    Lists(Lists<'t>),
    Strings(Strings<'t>),
    Alphabet(AlphabetKind),
    Weighting(Weighting),
    Extenders(Extenders),
    Hooks(Hooks),
    /// A struct of tables, given as its name and the name and value of each field.
    Struct(&'static str, Vec<(&'static str, Field<'t>)>),
}

/// Maps a kind of field, which is named like a variant of [`Field`], to a piece of code. The first
/// word selects the piece.
///
/// `borrowed` and `owned` give the field's type in the two structs. `empty` gives a borrowed value
/// with nothing in it. `view` borrows an owned value, and `field` wraps a borrowed value in a
/// `Field`.
macro_rules! storage {
    (borrowed Numbers $t:lifetime) => { &$t [u32] };
    (borrowed Bytes $t:lifetime) => { &$t [u8] };
    (borrowed Bits $t:lifetime) => { &$t [u64] };
    (borrowed Floats $t:lifetime) => { &$t [f64] };
    (borrowed Text $t:lifetime) => { &$t str };
    (borrowed Lists $t:lifetime) => { super::Lists<$t> };
    (borrowed Strings $t:lifetime) => { super::Strings<$t> };
    (borrowed Automaton $t:lifetime) => { super::Automaton<$t> };
    (borrowed Lr $t:lifetime) => { super::Lr<$t> };
    (borrowed $kind:ident $t:lifetime) => { super::fields::storage!(owned $kind) };
    (owned Number) => { u32 };
    (owned Numbers) => { alloc::vec::Vec<u32> };
    (owned Bytes) => { alloc::vec::Vec<u8> };
    (owned Bits) => { alloc::vec::Vec<u64> };
    (owned Floats) => { alloc::vec::Vec<f64> };
    (owned Text) => { alloc::string::String };
    (owned Lists) => { super::OwnedLists };
    (owned Strings) => { super::OwnedStrings };
    (owned Automaton) => { super::OwnedAutomaton };
    (owned Lr) => { super::OwnedLr };
    (owned Alphabet) => { super::AlphabetKind };
    (owned $kind:ident) => { super::$kind };
    (empty Number) => { 0 };
    (empty Text) => { "" };
    (empty Lists) => { super::Lists { offsets: &[0], items: &[] } };
    (empty Strings) => { super::Strings { offsets: &[0], text: "" } };
    (empty Automaton) => { super::Automaton::EMPTY };
    (empty Lr) => { super::Lr::EMPTY };
    (empty Alphabet) => { super::AlphabetKind::Text };
    (empty Weighting) => { super::Weighting::Unweighted };
    (empty Extenders) => { super::Extenders::Absent };
    (empty Hooks) => { None };
    (empty $slice:ident) => { &[] };
    (view Number $field:expr) => { $field };
    (view Alphabet $field:expr) => { $field };
    (view Weighting $field:expr) => { $field };
    (view Extenders $field:expr) => { $field };
    (view Hooks $field:expr) => { $field };
    (view Lists $field:expr) => { $field.view() };
    (view Strings $field:expr) => { $field.view() };
    (view Automaton $field:expr) => { $field.view() };
    (view Lr $field:expr) => { $field.view() };
    (view $kind:ident $field:expr) => { &$field };
    (field Automaton $field:expr) => { $field.fields() };
    (field Lr $field:expr) => { $field.fields() };
    (field $kind:ident $field:expr) => { super::Field::$kind($field) };
}

/// Defines the borrowed and the owned struct, given their names and then each field with its kind.
macro_rules! tables {
    (
        $(#[$outer:meta])* $borrowed:ident, $(#[$derive:meta])? $owned:ident:
        $($(#[$doc:meta])* $name:ident: $kind:ident,)*
    ) => {
        $(#[$outer])*
        #[derive(Clone, Copy)]
        pub struct $borrowed<'t> {
            $($(#[$doc])* pub $name: super::fields::storage!(borrowed $kind 't),)*
        }

        /// The storage behind the tables during compilation.
        $(#[$derive])?
        pub struct $owned {
            $($(#[$doc])* pub $name: super::fields::storage!(owned $kind),)*
        }

        impl $owned {
            /// Borrows the tables in the form that the runtime reads.
            pub fn view(&self) -> $borrowed<'_> {
                $borrowed { $($name: super::fields::storage!(view $kind self.$name),)* }
            }
        }

        impl<'t> $borrowed<'t> {
            /// Tables without anything in them.
            pub(crate) const EMPTY: Self = Self { $($name: super::fields::storage!(empty $kind),)* };

            /// Returns every field with its name, for the compiler to write out.
            pub fn fields(&self) -> super::Field<'t> {
                let fields = alloc::vec![
                    $((stringify!($name), super::fields::storage!(field $kind self.$name)),)*
                ];
                super::Field::Struct(stringify!($borrowed), fields)
            }
        }
    };
}

pub(super) use {storage, tables};
