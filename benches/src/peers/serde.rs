//! JSON for serde_json.

use std::borrow::Cow;
use std::fmt;

use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

pub fn recognize(text: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(text).is_ok()
}

/// As near to `Value` as serde_json can come: it always decodes numbers and escapes.
#[expect(dead_code, reason = "it is built only to be timed")]
pub enum Decoded<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Decoded<'a>>),
    Object(Vec<(Decoded<'a>, Decoded<'a>)>),
}

pub fn value(text: &str) -> serde_json::Result<Decoded<'_>> {
    serde_json::from_str(text)
}

impl<'a> Deserialize<'a> for Decoded<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Decoder)
    }
}

struct Decoder;

impl<'a> Visitor<'a> for Decoder {
    type Value = Decoded<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Decoded<'a>, E> {
        Ok(Decoded::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Decoded<'a>, E> {
        Ok(Decoded::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Decoded<'a>, E> {
        Ok(Decoded::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Decoded<'a>, E> {
        Ok(Decoded::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Decoded<'a>, E> {
        Ok(Decoded::Number(value))
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Decoded<'a>, E> {
        Ok(Decoded::String(text.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Decoded<'a>, E> {
        Ok(Decoded::String(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut access: A) -> Result<Decoded<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element()? {
            items.push(item);
        }
        Ok(Decoded::Array(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut access: A) -> Result<Decoded<'a>, A::Error> {
        let mut members = Vec::new();
        while let Some(member) = access.next_entry()? {
            members.push(member);
        }
        Ok(Decoded::Object(members))
    }
}
