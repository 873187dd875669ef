//! Provides floating-point numbers with a 64-bit exponent.
//!
//! The probability of a long word is far below the least `f64`, and its number of trees far above
//! the greatest. Logarithms would serve too, but `core` has no `exp` or `ln`, and this way sums and
//! products round exactly as those of `f64` do.
//!
//! Each operation works on the `f64` mantissas, and then moves the result's own exponent into the
//! wide one:
//!
//! ```text
//! (1.5 * 2^-3000) * (1.5 * 2^-4000)  =  2.25 * 2^-7000  =  1.125 * 2^-6999
//! ```

use core::cmp::Ordering;
use core::f64::consts::{LN_2, SQRT_2};
use core::ops::{Add, Div, Mul, Sub};

// These three constants describe the layout of an `f64` in IEEE 754.
const FRACTION_BITS: u32 = 52;
const EXPONENT_MASK: u64 = 0x7FF << FRACTION_BITS;
const BIAS: i64 = 1023;
/// Exponents saturate here, far enough from the ends of `i64` that two can be added.
const MAX_EXPONENT: i64 = i64::MAX / 4;

/// The number `mantissa * 2^exponent`. The mantissa is zero, is infinite, or has an absolute value
/// in `1.0..2.0`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BigFloat {
    mantissa: f64,
    exponent: i64,
}

/// Returns `2^exponent`. The exponent must be one that a normal `f64` can have.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << FRACTION_BITS)
}

impl BigFloat {
    pub(crate) const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    pub(crate) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };
    pub(crate) const INFINITY: Self = Self { mantissa: f64::INFINITY, exponent: 2 * MAX_EXPONENT };

    pub(crate) fn new(value: f64) -> Self {
        if value.is_subnormal() {
            // This shift is enough to make any subnormal number a normal one.
            const SHIFT: i64 = 64;
            return Self::scaled(value * power_of_two(SHIFT), -SHIFT);
        }
        Self::scaled(value, 0)
    }

    /// Returns `value * 2^exponent`, with the mantissa brought into its range. `value` must not be
    /// subnormal.
    #[inline]
    fn scaled(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        if !value.is_finite() {
            return Self::INFINITY;
        }
        let bits = value.to_bits();
        let own_exponent = ((bits & EXPONENT_MASK) >> FRACTION_BITS) as i64 - BIAS;
        Self {
            mantissa: f64::from_bits(bits & !EXPONENT_MASK | 1.0_f64.to_bits()),
            exponent: exponent.saturating_add(own_exponent).clamp(-MAX_EXPONENT, MAX_EXPONENT),
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// Returns the number's bits as four integers, which can be stored in atomics.
    #[cfg(feature = "rand")]
    pub(crate) fn to_words(self) -> [u32; 4] {
        let [exponent_low, exponent_high] = super::int::halves(self.exponent as u64);
        let [mantissa_low, mantissa_high] = super::int::halves(self.mantissa.to_bits());
        [exponent_low, exponent_high, mantissa_low, mantissa_high]
    }

    /// Returns the number that `to_words` was called on.
    #[cfg(feature = "rand")]
    #[inline]
    pub(crate) fn from_words(words: [u32; 4]) -> Self {
        let [exponent_low, exponent_high, mantissa_low, mantissa_high] = words;
        let exponent = super::int::from_halves([exponent_low, exponent_high]);
        let mantissa = super::int::from_halves([mantissa_low, mantissa_high]);
        Self { mantissa: f64::from_bits(mantissa), exponent: exponent as i64 }
    }

    /// Returns the nearest `f64`, which may be zero or infinite.
    pub(crate) fn to_f64(self) -> f64 {
        // Any exponent beyond this gives zero or infinity, and each half of it fits an `f64`.
        const OUT_OF_RANGE: i64 = 2000;
        let exponent = self.exponent.clamp(-OUT_OF_RANGE, OUT_OF_RANGE);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// Returns the natural logarithm. It uses `ln(m) = 2 * atanh((m - 1) / (m + 1))` and the power
    /// series of `atanh`.
    pub(crate) fn ln(self) -> f64 {
        if self.is_zero() {
            return f64::NEG_INFINITY;
        }
        if self == Self::INFINITY {
            return f64::INFINITY;
        }
        let (mantissa, exponent) = if self.mantissa > SQRT_2 {
            (self.mantissa / 2.0, self.exponent + 1)
        } else {
            (self.mantissa, self.exponent)
        };
        let ratio = (mantissa - 1.0) / (mantissa + 1.0);
        // The ratio is below 0.18 in size, so further terms are too small to change an `f64`.
        const TERMS: i32 = 14;
        let mut series = 0.0;
        for term in (0..TERMS).rev() {
            series = series * ratio * ratio + 1.0 / f64::from(2 * term + 1);
        }
        2.0 * ratio * series + exponent as f64 * LN_2
    }
}

impl Add for BigFloat {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() {
            return other;
        }
        if other.is_zero() {
            return self;
        }
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // A number that is shifted this far is rounded away, so it need not be shifted further.
        const NEGLIGIBLE_SHIFT: i64 = -100;
        let shift = (small.exponent - large.exponent).max(NEGLIGIBLE_SHIFT);
        Self::scaled(large.mantissa + small.mantissa * power_of_two(shift), large.exponent)
    }
}

impl Sub for BigFloat {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self { mantissa: -other.mantissa, ..other }
    }
}

impl Mul for BigFloat {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::scaled(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for BigFloat {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::scaled(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }
}

// No operation yields NaN: `scaled` turns it into infinity.
impl Eq for BigFloat {}

impl Ord for BigFloat {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_mantissa = self.mantissa.partial_cmp(&other.mantissa).unwrap_or(Ordering::Equal);
        if self.mantissa > 0.0 && other.mantissa > 0.0 {
            self.exponent.cmp(&other.exponent).then(by_mantissa)
        } else if self.mantissa < 0.0 && other.mantissa < 0.0 {
            other.exponent.cmp(&self.exponent).then(by_mantissa)
        } else {
            by_mantissa
        }
    }
}

impl PartialOrd for BigFloat {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::BigFloat;

    const SAMPLES: [f64; 10] = [0.0, 1.0, 0.1, 0.25, 0.999_999, 1.5, 3.0, -2.5, 7e120, 3e-150];

    #[test]
    fn arithmetic_rounds_as_f64_does() {
        for (a, b) in SAMPLES.iter().flat_map(|&a| SAMPLES.map(|b| (a, b))) {
            let (x, y) = (BigFloat::new(a), BigFloat::new(b));
            assert_eq!((x + y).to_f64(), a + b);
            assert_eq!((x - y).to_f64(), a - b);
            assert_eq!((x * y).to_f64(), a * b);
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
            if b != 0.0 {
                assert_eq!((x / y).to_f64(), a / b);
            }
        }
    }

    #[test]
    fn logarithms_are_accurate() {
        for value in SAMPLES.into_iter().chain([5e-324]).filter(|&value| value > 0.0) {
            assert!((BigFloat::new(value).ln() - value.ln()).abs() <= 1e-15 * value.ln().abs());
        }
    }

    #[test]
    fn long_products_do_not_underflow() {
        let product = (0..10_000).fold(BigFloat::ONE, |product, _| product * BigFloat::new(0.001));
        assert_eq!(product.to_f64(), 0.0);
        assert!((product.ln() - 10_000.0 * 0.001_f64.ln()).abs() < 1e-8);
    }
}
