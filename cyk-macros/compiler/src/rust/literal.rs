//! The value of a Rust literal.

use syn::Lit;

pub(crate) enum Literal {
    Str(String),
    ByteStr(Vec<u8>),
    Char(char),
    Byte(u8),
    /// A number that is too large to hold becomes the largest, and likewise the smallest.
    Int(i128),
    Float(f64),
}

impl Literal {
    /// The value and the suffix of a token, unless it is a C string or is malformed.
    pub(crate) fn read(token: &proc_macro2::Literal) -> Option<(Self, String)> {
        let literal = Lit::new(token.clone());
        Some((Self::of(&literal)?, literal.suffix().into()))
    }

    pub(super) fn of(literal: &Lit) -> Option<Self> {
        Some(match literal {
            Lit::Str(text) => Self::Str(text.value()),
            Lit::ByteStr(bytes) => Self::ByteStr(bytes.value()),
            Lit::Char(character) => Self::Char(character.value()),
            Lit::Byte(byte) => Self::Byte(byte.value()),
            Lit::Int(number) => {
                let digits = number.base10_digits();
                let extreme = if digits.starts_with('-') { i128::MIN } else { i128::MAX };
                Self::Int(digits.parse().unwrap_or(extreme))
            }
            Lit::Float(number) => Self::Float(number.base10_digits().parse().ok()?),
            _ => return None,
        })
    }
}
