//! Each kind of fragment: what may be passed for it, and the Rust in which it may stand.

/// One metavariable of the generated macros.
pub(crate) struct Kind {
    /// The metavariable is called `$name`.
    pub(crate) name: &'static str,
    pub(crate) specifier: &'static str,
    pub(crate) fragments: &'static [&'static str],
    /// What one macro may make of the fragment before it calls the next.
    pub(crate) relays: &'static [&'static str],
    /// Constant expressions of the type `i64`.
    pub(crate) expressions: &'static [&'static str],
    /// Types, besides the one that any of the expressions gives as a generic argument.
    pub(crate) types: &'static [&'static str],
    /// Patterns for an `&i64`, besides the constant that any of the expressions gives.
    pub(crate) patterns: &'static [&'static str],
}

const PLAIN: Kind = Kind {
    name: "",
    specifier: "",
    fragments: &[],
    relays: &[],
    expressions: &[],
    types: &[],
    patterns: &[],
};

const NUMBERS: &[&str] = &[
    "TWO + 1",
    "TWO + FIVE",
    "TWO - 9",
    "-FIVE",
    "FIVE >> 1",
    "TWO | 4",
    "7_u8 as i64",
    "double(TWO)",
    "(FIVE)",
    "[TWO, FIVE][1]",
    "if TWO > 1 { FIVE } else { 3 }",
];

pub(crate) const KINDS: &[Kind] = &[
    Kind {
        name: "block",
        specifier: "block",
        fragments: &["{ TWO + 1 }", "{ let local = FIVE; local - 1 }"],
        expressions: &["3 * $block", "Constant::<$block>::VALUE"],
        types: &["Constant<$block>"],
        patterns: &["&Constant::<$block>::VALUE"],
        ..PLAIN
    },
    Kind {
        name: "expr",
        specifier: "expr",
        fragments: NUMBERS,
        relays: &["$expr + 1", "2 * $expr"],
        expressions: &[
            "$expr * 10",
            "10 - $expr",
            "-$expr",
            "$expr.pow(2)",
            "[$expr * 2][0]",
            "double($expr * 3)",
        ],
        types: &["[X; $expr.unsigned_abs() as usize]", "(X, Constant<{ 2 * $expr }>)"],
        ..PLAIN
    },
    Kind {
        name: "older_expr",
        specifier: "expr_2021",
        fragments: NUMBERS,
        expressions: &["3 * $older_expr", "$older_expr % 4"],
        ..PLAIN
    },
    Kind {
        name: "constant",
        specifier: "expr",
        fragments: &["-3", "4"],
        expressions: &["Constant::<$constant>::VALUE"],
        types: &["Constant<$constant>"],
        patterns: &["&$constant", "&($constant..=5)"],
        ..PLAIN
    },
    Kind {
        name: "shift",
        specifier: "expr",
        fragments: &["TWO | 1", "TWO + FIVE", "FIVE >> 1"],
        expressions: &["5 << $shift >> 1"],
        ..PLAIN
    },
    Kind {
        name: "ident",
        specifier: "ident",
        fragments: &["double", "triple"],
        expressions: &["$ident(4)", "crate::$ident(5) - 1"],
        ..PLAIN
    },
    Kind {
        name: "item",
        specifier: "item",
        fragments: &[
            "const fn local() -> i64 { 4 }",
            "pub(crate) const fn local() -> i64 { TWO * 3 }",
        ],
        expressions: &["0 + { $item X::BITS as i64 + local() }"],
        ..PLAIN
    },
    Kind {
        name: "lifetime",
        specifier: "lifetime",
        fragments: &["'static"],
        expressions: &["size_of::<&$lifetime str>() as i64"],
        types: &["&$lifetime X", "Box<dyn Debug + $lifetime>"],
        ..PLAIN
    },
    Kind {
        name: "literal",
        specifier: "literal",
        fragments: &["-2_i64", "3_i64", "0x1_i64"],
        expressions: &[
            "$literal.pow(2)",
            "5 - $literal",
            "0 + if let $literal..=4 = 2 { 1 } else { 7 }",
        ],
        types: &["Constant<$literal>"],
        patterns: &["$literal", "$literal..=4", "-3..$literal | 6", "&$literal"],
        ..PLAIN
    },
    Kind {
        name: "meta",
        specifier: "meta",
        fragments: &["cfg(all())", "cfg(any())", "allow(unused)"],
        expressions: &["[#[$meta] 1, 2].len() as i64"],
        types: &["fn(#[$meta] u8, X)"],
        ..PLAIN
    },
    Kind {
        name: "pat",
        specifier: "pat",
        fragments: &["1 | 2", "0..=3", "_", "-1", "-4..-1 | 4", "_other @ 2.."],
        relays: &["_outer @ $pat", "($pat)"],
        expressions: &["matches!(&2, &$pat) as i64", "0 + if let &$pat = &2 { 3 } else { 4 }"],
        patterns: &["$pat", "&$pat", "_whole @ $pat", "&_whole @ $pat"],
        ..PLAIN
    },
    Kind {
        name: "pat_param",
        specifier: "pat_param",
        fragments: &["1..=2", "-3", "(0 | 4)"],
        relays: &["($pat_param | 5)"],
        expressions: &["0 + match &1 { &$pat_param => 5, _ => 6 }"],
        patterns: &["$pat_param | 6", "&$pat_param"],
        ..PLAIN
    },
    Kind {
        name: "path",
        specifier: "path",
        fragments: &["Wrapper<i64>", "crate::Wrapper::<i64>", "crate::Wrapper<i64>"],
        expressions: &["$path(4).0", "size_of::<$path>() as i64"],
        types: &["&'static $path", "fn($path) -> $path"],
        ..PLAIN
    },
    Kind {
        name: "stmt",
        specifier: "stmt",
        fragments: &[
            "total += 2",
            "let total = total * 3",
            "#[allow(unused)] let total = total + 4",
            "if total > 0 { total = 9 }",
        ],
        expressions: &["0 + { let mut $total = X::BITS as i64; $stmt; $total }"],
        ..PLAIN
    },
    Kind {
        name: "tt",
        specifier: "tt",
        fragments: &["(1 + 2)", "4", "FIVE"],
        expressions: &["$tt * 3", "9 - $tt"],
        ..PLAIN
    },
    Kind {
        name: "ty",
        specifier: "ty",
        fragments: &["dyn Debug + Sync", "Vec<u8>", "fn(u8) -> u8", "[u8]", "&'static str"],
        relays: &["&'static $ty", "Box<$ty>"],
        expressions: &["size_of::<&$ty>() as i64", "size_of::<Option<*const $ty>>() as i64"],
        types: &["&'static $ty", "*mut $ty", "fn(X, &$ty) -> Box<$ty>", "(X, &'static $ty)"],
        ..PLAIN
    },
    Kind {
        name: "integer",
        specifier: "ty",
        fragments: &["i64", "core::primitive::i64"],
        expressions: &["0 + if 3 as $integer < 4 { 1 } else { 2 }", "<$integer>::BITS as $integer"],
        patterns: &["<$integer>::MIN..=0"],
        ..PLAIN
    },
    Kind {
        name: "vis",
        specifier: "vis",
        fragments: &["", "pub", "pub(crate)", "pub(in crate::generated)"],
        expressions: &["0 + { $vis const LOCAL: i64 = 4; X::BITS as i64 + LOCAL }"],
        ..PLAIN
    },
];
