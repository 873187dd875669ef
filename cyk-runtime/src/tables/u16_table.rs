//! Reads tables of 16-bit numbers that are stored as bytes.

/// A view of a byte string as little-endian 16-bit numbers. The macro writes large tables this way
/// because rustc compiles one byte string far faster than an array of as many integers.
#[derive(Clone, Copy)]
pub(crate) struct U16Table<'t>(&'t [[u8; 2]]);

impl<'t> U16Table<'t> {
    #[inline(always)]
    pub(crate) const fn of(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    /// Returns the number at `index`, which must be in bounds.
    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    /// Returns the number at `index`, or `None` if the index is out of bounds or the number is
    /// `u16::MAX`, which marks an empty cell.
    #[inline(always)]
    pub(crate) const fn get(self, index: usize) -> Option<u16> {
        if index < self.0.len() && self.at(index) != u16::MAX { Some(self.at(index)) } else { None }
    }
}
