//! The home of integer casts and bit tricks.

/// Widens a stored index. No supported target has a `usize` below 32 bits.
#[inline(always)]
pub const fn to_usize(index: u32) -> usize {
    index as usize
}

/// Narrows a length or index for storage.
///
/// It fits because `Budget` keeps every vector below `u32::MAX` items, and the macro's size
/// limits do the same for tables.
#[inline(always)]
pub const fn to_u32(index: usize) -> u32 {
    debug_assert!(index <= u32::MAX as usize);
    index as u32
}

/// The number of the 64-bit block that holds `member`, and its bit there.
#[inline(always)]
pub const fn block_and_bit(member: u32) -> (u32, u64) {
    (member / 64, 1 << (member % 64))
}

/// The members that `bits` stands for in the given block, in ascending order.
#[inline(always)]
pub(crate) fn members(block: u32, bits: u64) -> Members {
    Members { base: block * 64, bits }
}

pub(crate) struct Members {
    base: u32,
    bits: u64,
}

impl Iterator for Members {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.bits == 0 {
            return None;
        }
        let member = self.base + self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some(member)
    }
}

/// Whether at most four bits are set. Baseline x86-64 has no instruction that counts them.
#[inline(always)]
pub(crate) const fn is_sparse(mut bits: u64) -> bool {
    bits &= bits.wrapping_sub(1);
    bits &= bits.wrapping_sub(1);
    bits &= bits.wrapping_sub(1);
    bits & bits.wrapping_sub(1) == 0
}

/// The low and high halves.
#[inline(always)]
pub(crate) const fn halves(bits: u64) -> [u32; 2] {
    [bits as u32, (bits >> 32) as u32]
}
