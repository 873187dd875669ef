//! The classic examples.

use super::word;

/// A grammar already in normal form, with its full table.
#[test]
fn eight_nonterminals() {
    cyk::grammar! {
        S -> A D | F G;  A -> 'a';  B -> 'b';  C -> 'c';  D -> S E | B C;  E -> B C;
        F -> A F | 'a';  G -> B G | C G | 'b';
    }
    word(GRAMMAR, "aabcbc").has_trees("1").has_chart(&[
        "A F|A F|B G|C|B G|C",
        "F|S|D E|G|D E",
        "S|S|G|",
        "|S|",
        "S|D",
        "S",
    ]);
    word(GRAMMAR, "abcabc").has_trees("0");
    word(GRAMMAR, "ab").has_trees("1");
    word(GRAMMAR, "abc").has_trees("1");
    word(GRAMMAR, "").has_trees("0");
}

/// A small ambiguous grammar over two letters.
#[test]
fn ab_ambiguous() {
    cyk::grammar! {
        S -> A B | B C;  A -> B C | 'a';  B -> C A | 'b';  C -> A B | 'a';
    }
    word(GRAMMAR, "babb").has_trees("1").has_chart(&["B|A C|B|B", "S A|S C|", "S A C|", "S C"]);
    word(GRAMMAR, "baaba").has_trees("4").has_chart(&[
        "B|A C|A C|B|A C",
        "S A|B|S C|S A",
        "||B",
        "|S C",
        "S A C",
    ]);
    word(GRAMMAR, "bab").has_trees("2");
    word(GRAMMAR, "aaaaab").has_trees("7");
}

/// An unreachable nonterminal still shows in the table.
#[test]
fn dollar_hash() {
    cyk::grammar! {
        #![allow(unreachable)]
        A1 -> A3 A4 | A3 A2;  A2 -> A2 A3 | A4 A4;  A3 -> '$';  A4 -> '#' | A3 A4;
        A5 -> A4 A4 | '#';
    }
    word(GRAMMAR, "$$$##").has_trees("1").has_chart(&[
        "A3|A3|A3|A4 A5|A4 A5",
        "||A1 A4|A2 A5",
        "|A1 A4|A1 A2 A5",
        "A1 A4|A1 A2 A5",
        "A1 A2 A5",
    ]);
    word(GRAMMAR, "$#$##").has_trees("0").has_chart(&[
        "A3|A4 A5|A3|A4 A5|A4 A5",
        "A1 A4||A1 A4|A2 A5",
        "|A2 A5|A1 A2 A5",
        "A1 A2 A5|",
        "",
    ]);
    word(GRAMMAR, "#$").has_trees("0");
}

/// Long right sides: the table holds the user's nonterminals and no helpers.
#[test]
fn markup_element() {
    cyk::grammar! {
        E -> O W S;  O -> K L G;  S -> K D L G;  W -> L L L L L L L L L;  L -> 'a'..='z';
        K -> '<';  G -> '>';  D -> '/';
    }
    word(GRAMMAR, "<b>wikipedia</b>").has_trees("1").has_chart(&[
        "K|L|G|L|L|L|L|L|L|L|L|L|K|D|L|G",
        "||||||||||||||",
        "O|||||||||||||",
        "||||||||||||S",
        "|||||||||||",
        "||||||||||",
        "|||||||||",
        "||||||||",
        "|||W||||",
        "||||||",
        "|||||",
        "||||",
        "|||",
        "||",
        "|",
        "E",
    ]);
    word(GRAMMAR, "<b>wiki</b>").has_trees("0");
}

/// Every conversion step has work to do.
#[test]
fn a_n_b_n() {
    cyk::grammar! {
        S -> () | 'a' S 'b';
    }
    word(GRAMMAR, "").has_trees("1");
    word(GRAMMAR, "ab").has_trees("1");
    word(GRAMMAR, "aabb").has_trees("1").has_chart(&["|||", "|S|", "|", "S"]);
    word(GRAMMAR, "aab").has_trees("0");
    word(GRAMMAR, "ba").has_trees("0");
}

/// The empty word has one tree, of exponential size.
#[test]
fn doubling_empty() {
    cyk::grammar! {
        S -> A1 A1;  A1 -> A2 A2;  A2 -> A3 A3;  A3 -> A4 A4;  A4 -> A5 A5;  A5 -> A6 A6;
        A6 -> A7 A7;  A7 -> A8 A8;  A8 -> A9 A9;  A9 -> A10 A10;  A10 -> A11 A11;
        A11 -> A12 A12;  A12 -> A13 A13;  A13 -> A14 A14;  A14 -> A15 A15;  A15 -> A16 A16;
        A16 -> A17 A17;  A17 -> A18 A18;  A18 -> A19 A19;  A19 -> A20 A20;  A20 -> A21 A21;
        A21 -> A22 A22;  A22 -> A23 A23;  A23 -> A24 A24;  A24 -> A25 A25;  A25 -> A26 A26;
        A26 -> A27 A27;  A27 -> A28 A28;  A28 -> A29 A29;  A29 -> A30 A30;  A30 -> A31 A31;
        A31 -> A32 A32;  A32 -> A33 A33;  A33 -> A34 A34;  A34 -> A35 A35;  A35 -> A36 A36;
        A36 -> A37 A37;  A37 -> A38 A38;  A38 -> A39 A39;  A39 -> A40 A40;  A40 -> ();
    }
    word(GRAMMAR, "").has_trees("1");
    word(GRAMMAR, "a").has_trees("0");
}

/// Unit rules alone give 2^40 trees.
#[test]
fn doubling_units() {
    cyk::grammar! {
        S -> A1 | B1;  A1 -> A2 | B2;  B1 -> A2 | B2;  A2 -> A3 | B3;  B2 -> A3 | B3;
        A3 -> A4 | B4;  B3 -> A4 | B4;  A4 -> A5 | B5;  B4 -> A5 | B5;  A5 -> A6 | B6;
        B5 -> A6 | B6;  A6 -> A7 | B7;  B6 -> A7 | B7;  A7 -> A8 | B8;  B7 -> A8 | B8;
        A8 -> A9 | B9;  B8 -> A9 | B9;  A9 -> A10 | B10;  B9 -> A10 | B10;  A10 -> A11 | B11;
        B10 -> A11 | B11;  A11 -> A12 | B12;  B11 -> A12 | B12;  A12 -> A13 | B13;
        B12 -> A13 | B13;  A13 -> A14 | B14;  B13 -> A14 | B14;  A14 -> A15 | B15;
        B14 -> A15 | B15;  A15 -> A16 | B16;  B15 -> A16 | B16;  A16 -> A17 | B17;
        B16 -> A17 | B17;  A17 -> A18 | B18;  B17 -> A18 | B18;  A18 -> A19 | B19;
        B18 -> A19 | B19;  A19 -> A20 | B20;  B19 -> A20 | B20;  A20 -> A21 | B21;
        B20 -> A21 | B21;  A21 -> A22 | B22;  B21 -> A22 | B22;  A22 -> A23 | B23;
        B22 -> A23 | B23;  A23 -> A24 | B24;  B23 -> A24 | B24;  A24 -> A25 | B25;
        B24 -> A25 | B25;  A25 -> A26 | B26;  B25 -> A26 | B26;  A26 -> A27 | B27;
        B26 -> A27 | B27;  A27 -> A28 | B28;  B27 -> A28 | B28;  A28 -> A29 | B29;
        B28 -> A29 | B29;  A29 -> A30 | B30;  B29 -> A30 | B30;  A30 -> A31 | B31;
        B30 -> A31 | B31;  A31 -> A32 | B32;  B31 -> A32 | B32;  A32 -> A33 | B33;
        B32 -> A33 | B33;  A33 -> A34 | B34;  B33 -> A34 | B34;  A34 -> A35 | B35;
        B34 -> A35 | B35;  A35 -> A36 | B36;  B35 -> A36 | B36;  A36 -> A37 | B37;
        B36 -> A37 | B37;  A37 -> A38 | B38;  B37 -> A38 | B38;  A38 -> A39 | B39;
        B38 -> A39 | B39;  A39 -> A40 | B40;  B39 -> A40 | B40;  A40 -> 'a';  B40 -> 'a';
    }
    word(GRAMMAR, "a").has_trees("1099511627776");
    word(GRAMMAR, "aa").has_trees("0");
    word(GRAMMAR, "").has_trees("0");
}

/// a^i b^j c^k with i = j or j = k.
#[test]
fn inherently_ambiguous_1() {
    cyk::grammar! {
        S -> X 'c'* | 'a'* Y;  X -> () | 'a' X 'b';  Y -> () | 'b' Y 'c';
    }
    word(GRAMMAR, "aabbcc").has_trees("2");
    word(GRAMMAR, "aabbc").has_trees("1");
    word(GRAMMAR, "abbcc").has_trees("1");
    word(GRAMMAR, "abbc").has_trees("0");
    word(GRAMMAR, "").has_trees("2");
}

/// a^m b^m a^n b^n, or a^m b^n a^n b^m.
#[test]
fn inherently_ambiguous_2() {
    cyk::grammar! {
        S -> P P | Q;  P -> 'a' P 'b' | "ab";  Q -> 'a' Q 'b' | 'a' R 'b';
        R -> 'b' R 'a' | "ba";
    }
    word(GRAMMAR, "aabbaabb").has_trees("2");
    word(GRAMMAR, "abaabb").has_trees("1");
    word(GRAMMAR, "aababb").has_trees("1");
    word(GRAMMAR, "abba").has_trees("0");
}

/// A word belongs if any start symbol derives it.
#[test]
fn several_starts() {
    cyk::grammar! {
        #![start(P, Q)]
        P -> 'a'+;  Q -> 'a' 'b'*;
    }
    word(GRAMMAR, "a").has_trees("2");
    word(GRAMMAR, "aa").has_trees("1");
    word(GRAMMAR, "abb").has_trees("1");
    word(GRAMMAR, "b").has_trees("0");
}

/// Union, concatenation and star of two languages.
#[test]
fn closure() {
    cyk::grammar! {
        S -> (L | M) '-' L M '-' L*;  L -> 'a' L 'b' | "ab";  M -> 'c' M 'd' | "cd";
    }
    word(GRAMMAR, "cd-abcd-").has_trees("1");
    word(GRAMMAR, "aabb-abccdd-abaabb").has_trees("1");
    word(GRAMMAR, "ab-cdab-").has_trees("0");
}
