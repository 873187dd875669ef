//! Defines a struct of tables twice: borrowed for the runtime, and owned for the macro.

use alloc::vec::Vec;

use super::lists::{Lists, Strings};
use super::symbols::{AlphabetKind, Weighting};
use super::tokens::Extenders;

/// One field of the tables, for writing it out as source.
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
    /// Its name and its fields.
    Struct(&'static str, Vec<(&'static str, Field<'t>)>),
}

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
    (empty $slice:ident) => { &[] };
    (view Number $field:expr) => { $field };
    (view Alphabet $field:expr) => { $field };
    (view Weighting $field:expr) => { $field };
    (view Extenders $field:expr) => { $field };
    (view Lists $field:expr) => { $field.view() };
    (view Strings $field:expr) => { $field.view() };
    (view Automaton $field:expr) => { $field.view() };
    (view Lr $field:expr) => { $field.view() };
    (view $kind:ident $field:expr) => { &$field };
    (field Automaton $field:expr) => { $field.fields() };
    (field Lr $field:expr) => { $field.fields() };
    (field $kind:ident $field:expr) => { super::Field::$kind($field) };
}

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
            /// The tables as the runtime reads them.
            pub fn view(&self) -> $borrowed<'_> {
                $borrowed { $($name: super::fields::storage!(view $kind self.$name),)* }
            }
        }

        impl<'t> $borrowed<'t> {
            /// Tables without anything in them.
            pub(crate) const EMPTY: Self = Self { $($name: super::fields::storage!(empty $kind),)* };

            /// Every field with its name.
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
