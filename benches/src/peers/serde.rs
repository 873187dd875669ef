//! JSON for serde_json.

use serde_core::de::IgnoredAny;

pub fn recognize(text: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(text).is_ok()
}
