//! Holds the core rules, which every ABNF file may use without defining them.

/// The core rules of RFC 5234, appendix B. They are rewritten so that none mentions another, and
/// a file that redefines one leaves the others as they are.
pub(crate) const CORE_RULES: &str = "\
ALPHA = %d65-90 / %d97-122
BIT = %d48 / %d49
CHAR = %d1-127
CR = %d13
CRLF = %d13.10
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = %d48-57 / %d65-70 / %d97-102
HTAB = %d9
LF = %d10
LWSP = *([%d13.10] (%d32 / %d9))
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = %d32 / %d9
";
