//! Tables of 16-bit numbers, stored as bytes.

/// Little-endian 16-bit numbers in a byte string, which rustc reads far faster than as many integers.
#[derive(Clone, Copy)]
pub(crate) struct U16Table<'t>(&'t [[u8; 2]]);

impl<'t> U16Table<'t> {
    #[inline(always)]
    pub(crate) const fn of(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    /// Gives `None` past the end, and for the greatest number, which stands for nothing.
    #[inline(always)]
    pub(crate) const fn get(self, index: usize) -> Option<u16> {
        if index < self.0.len() && self.at(index) != u16::MAX { Some(self.at(index)) } else { None }
    }
}
