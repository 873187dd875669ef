//! Gives integer casts and bit tricks one home.
//!
//! A bit set is stored in *blocks*, each of which is a `u64`. Bit `i` of block `b` stands for the
//! member `64 * b + i`.

/// The number of members that one block of a bit set covers.
pub(crate) const BLOCK_SIZE: u32 = u64::BITS;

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

/// Returns the number of the block that holds `member`, and the mask of its bit in that block.
#[inline(always)]
pub const fn block_and_bit(member: u32) -> (u32, u64) {
    (member / BLOCK_SIZE, 1 << (member % BLOCK_SIZE))
}

/// Returns the members that `bits` stands for in the given block, in ascending order.
#[inline(always)]
pub(crate) fn members(block: u32, bits: u64) -> Members {
    Members { base: block * BLOCK_SIZE, bits }
}

/// An iterator over the members in one block of a bit set.
pub(crate) struct Members {
    /// The member that bit 0 stands for.
    base: u32,
    /// The bits that are still to be visited.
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

/// Returns whether at most four bits are set. It clears the lowest set bit four times, because
/// baseline x86-64 has no instruction that counts bits.
#[inline(always)]
pub(crate) const fn is_sparse(mut bits: u64) -> bool {
    bits &= bits.wrapping_sub(1);
    bits &= bits.wrapping_sub(1);
    bits &= bits.wrapping_sub(1);
    bits & bits.wrapping_sub(1) == 0
}

/// Returns the low half and the high half, in that order.
#[inline(always)]
pub(crate) const fn halves(bits: u64) -> [u32; 2] {
    [bits as u32, (bits >> 32) as u32]
}

/// Joins a low and a high half, as the inverse of [`halves`].
#[inline(always)]
pub(crate) const fn from_halves([low, high]: [u32; 2]) -> u64 {
    (high as u64) << 32 | low as u64
}
