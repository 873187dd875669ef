//! Reads the bounds of a repetition or a list: `2`, `*`, `1*4` or `1#`.

use crate::support::diagnostic::{Diagnostic, Location};

/// How often an element may occur.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) min: usize,
    /// This is `None` if there is no upper bound.
    pub(super) max: Option<usize>,
    pub(super) location: Location,
}

impl Bounds {
    /// `text` holds only digits, `*` and `#`.
    pub(super) fn parse(text: &str, location: Location) -> Result<Self, Diagnostic> {
        let (min, max) = text.split_once(['*', '#']).unwrap_or((text, text));
        if max.contains(['*', '#']) {
            return Err(Diagnostic::new(location, "a repetition has at most one `*` or `#`")
                .help("write it as in `1*4DIGIT`"));
        }
        Ok(Self { min: count(min).unwrap_or(0), max: count(max), location })
    }
}

/// Returns `None` if there are no digits. A number that overflows becomes the largest there is.
fn count(digits: &str) -> Option<usize> {
    if digits.is_empty() { None } else { Some(digits.parse().unwrap_or(usize::MAX)) }
}
