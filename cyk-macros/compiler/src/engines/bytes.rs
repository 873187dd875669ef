//! Stores tables of 16-bit numbers as bytes, since rustc reads one byte string far faster than a
//! list of integers.

/// Returns two bytes for each number, with the low byte first.
pub(super) fn little_endian(numbers: &[u16]) -> Vec<u8> {
    let mut bytes = vec![0; 2 * numbers.len()];
    let out = &mut bytes[..];
    // The macro runs unoptimised, where `while` is much faster than an iterator.
    let mut index = 0;
    while index < numbers.len() {
        out[2 * index] = numbers[index] as u8;
        out[2 * index + 1] = (numbers[index] >> 8) as u8;
        index += 1;
    }
    bytes
}
