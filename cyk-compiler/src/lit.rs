//! The value of a Rust literal.

use litrs::Literal as Parsed;

pub(crate) enum Lit {
    Str(String),
    ByteStr(Vec<u8>),
    Char(char),
    Byte(u8),
    /// One too large to hold is the largest.
    Int(i128),
    Float(f64),
}

impl Lit {
    /// The value and the suffix, unless it is a C string or rustc has complained of it.
    pub(crate) fn read(literal: &proc_macro2::Literal) -> Option<(Self, String)> {
        let text = literal.to_string();
        let (sign, digits) = text.strip_prefix('-').map_or((1, &*text), |rest| (-1, rest));
        let parsed = Parsed::parse(digits).ok()?;
        let value = match &parsed {
            Parsed::String(text) => Self::Str(text.value().into()),
            Parsed::ByteString(bytes) => Self::ByteStr(bytes.value().into()),
            Parsed::Char(character) => Self::Char(character.value()),
            Parsed::Byte(byte) => Self::Byte(byte.value()),
            Parsed::Integer(number) => Self::Int(sign * number.value().unwrap_or(i128::MAX)),
            Parsed::Float(number) => Self::Float(
                sign as f64 * number.number_part().replace('_', "").parse::<f64>().ok()?,
            ),
            _ => return None,
        };
        Some((value, parsed.suffix().into()))
    }
}
