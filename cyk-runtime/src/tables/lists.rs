//! Stores lists of lists and lists of strings flat, so that each is only two static arrays.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::support::int::{to_u32, to_usize};

/// A list of lists of integers.
#[derive(Clone, Copy)]
pub struct Lists<'t> {
    /// List `i` is `items[offsets[i]..offsets[i + 1]]`.
    pub offsets: &'t [u32],
    /// All the lists, end to end.
    pub items: &'t [u32],
}

impl<'t> Lists<'t> {
    /// Returns the list at this index.
    #[inline(always)]
    pub fn get(&self, index: u32) -> &'t [u32] {
        &self.items
            [to_usize(self.offsets[to_usize(index)])..to_usize(self.offsets[to_usize(index) + 1])]
    }

    /// Returns the number of lists.
    pub(crate) fn len(&self) -> u32 {
        to_u32(self.offsets.len() - 1)
    }
}

/// The storage behind [`Lists`].
pub struct OwnedLists {
    offsets: Vec<u32>,
    items: Vec<u32>,
}

impl Default for OwnedLists {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

impl OwnedLists {
    pub(super) fn view(&self) -> Lists<'_> {
        Lists { offsets: &self.offsets, items: &self.items }
    }
}

impl FromIterator<Vec<u32>> for OwnedLists {
    fn from_iter<I: IntoIterator<Item = Vec<u32>>>(lists: I) -> Self {
        let mut owned = Self::default();
        for list in lists {
            owned.items.extend_from_slice(&list);
            owned.offsets.push(to_u32(owned.items.len()));
        }
        owned
    }
}

/// A list of strings.
#[derive(Clone, Copy)]
pub struct Strings<'t> {
    /// String `i` is `text[offsets[i]..offsets[i + 1]]`.
    pub offsets: &'t [u32],
    /// All the strings, end to end.
    pub text: &'t str,
}

impl<'t> Strings<'t> {
    /// Returns the string at this index.
    pub fn get(&self, index: u32) -> &'t str {
        &self.text
            [to_usize(self.offsets[to_usize(index)])..to_usize(self.offsets[to_usize(index) + 1])]
    }

    /// Returns the number of strings.
    pub(crate) const fn len(&self) -> u32 {
        to_u32(self.offsets.len() - 1)
    }
}

/// The storage behind [`Strings`].
#[derive(Clone)]
pub struct OwnedStrings {
    offsets: Vec<u32>,
    text: String,
}

impl Default for OwnedStrings {
    fn default() -> Self {
        Self { offsets: vec![0], text: String::new() }
    }
}

impl OwnedStrings {
    /// Borrows the strings in the form that the runtime reads.
    pub fn view(&self) -> Strings<'_> {
        Strings { offsets: &self.offsets, text: &self.text }
    }
}

impl<S: AsRef<str>> FromIterator<S> for OwnedStrings {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let mut owned = Self { offsets: vec![0], text: String::new() };
        for string in strings {
            owned.text.push_str(string.as_ref());
            owned.offsets.push(to_u32(owned.text.len()));
        }
        owned
    }
}
