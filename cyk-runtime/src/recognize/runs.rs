//! Skips a *run*: a stretch of bytes that all lead a state back to itself, such as the inside of a
//! string literal. The automaton and the lexer both use this.

/// Returns the offset of the first byte from `offset` on whose entry in `stops` is not 0, or the
/// length of the input if there is none.
///
/// This beats an automaton's main loop because no look-up depends on the one before, so the
/// processor overlaps them. Taking eight bytes at a time saves most of the bounds checks.
#[inline(always)]
pub(crate) fn end_of_run(input: &[u8], mut offset: usize, stops: &[u8; 256]) -> usize {
    while let Some(eight) = input.get(offset..offset + 8) {
        let mut index = 0;
        while index < 8 {
            if stops[usize::from(eight[index])] != 0 {
                return offset + index;
            }
            index += 1;
        }
        offset += 8;
    }
    while offset < input.len() && stops[usize::from(input[offset])] == 0 {
        offset += 1;
    }
    offset
}
