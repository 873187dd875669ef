//! Checks the edge cases of reading ABNF and NLTK files, and how files supply each other's rules.
//!
//! In ABNF, *prose* is a description in angle brackets that stands in for a definition, as in
//! `host = <see RFC 3986>`. The *core rules* are the built-in ones, such as `DIGIT`.

use super::harness::Index;
use super::rfcs::{headlines, import, rules};

#[test]
fn prose_that_two_files_could_supply_needs_a_citation() {
    let (one, two) = ("host = \"1\"", "host = \"2\"");
    for rule in ["h = <host, see [RFC2222]>", "h = host\nhost = <host, see [RFC2222]>"] {
        // A file gets its RFC number from its name, or else from its opening comment.
        let opening = format!("; From RFC 2222\n{two}");
        for cited in [("rfc2222.abnf", two), ("c.abnf", &opening)] {
            let compiled = import("", &[("a.abnf", rule), ("b.abnf", one), cited]);
            assert!(compiled.into_grammar().words().eq(["2"]), "{rule}");
        }
        let compiled = import("", &[("a.abnf", rule), ("b.abnf", one), ("c.abnf", two)]);
        assert_eq!(
            headlines(&compiled),
            ["this could mean the `host` of any of `b.abnf` and `c.abnf`"]
        );
        assert!(import("", &[("a.abnf", rule), ("b.abnf", one)]).into_grammar().words().eq(["1"]));
    }
}

#[test]
fn prose_is_a_core_rule_only_if_it_says_so() {
    for rule in ["char = <any letter>", "CHAR = <any letter>", "DIGIT = <any odd digit>"] {
        let compiled = import("", &[("a.abnf", rule)]);
        assert!(headlines(&compiled)[0].contains("is described in prose"), "{rule}");
    }
    for prose in [
        "<DIGIT, see [RFC5234]>",
        "<Defined in RFC 5234>",
        "<see the other file>",
        "<any digit \"0\"..\"9\">",
    ] {
        let grammar = import("", &[("a.abnf", &format!("DIGIT = {prose}"))]).into_grammar();
        assert_eq!(grammar.words().count(), 10, "{prose}");
    }
}

/// The `x` of `b.abnf` takes the place of the prose in the `x` of `a.abnf`. It also stays a rule of
/// its own, with the variant `x_`.
#[test]
fn supplying_a_rule_does_not_change_it() {
    let files = [("a.abnf", "x = %x61 / <other>"), ("b.abnf", "y = x\nx = %x62")];
    let compiled = import("", &files);
    assert_eq!(rules(&compiled), ["x -> 'a' | 'b'", "y -> x", "x_ -> 'b'"]);
    assert!(compiled.into_grammar().starting_at(Index(1)).words().eq(["b"]));

    let files = [files[0], ("b.abnf", "x = %x62\nx =/ %x63")];
    assert_eq!(rules(&import("", &files)), ["x -> 'a' | 'b' | 'c'", "x_ -> 'b' | 'c'"]);
    let files = [files[0], files[1], ("c.abnf", "x = %x64")];
    let error = "this could mean the `x` of any of `b.abnf` and `c.abnf`";
    assert_eq!(headlines(&import("", &files)), [error]);
}

/// Both `self` and `self-` would become the identifier `self_`.
#[test]
fn names_that_differ_stay_apart() {
    let compiled = import("", &[("a.abnf", "s = self self-\nself = %x31\nself- = %x32")]);
    assert!(compiled.into_grammar().words().eq(["12"]));
}

#[test]
fn a_rule_is_not_mistaken_for_a_page_header() {
    let text =
        "Internet-Draft = \"1\" ; since 2020\ns = \"2\"\n  Internet-Draft \"3\" ; since 2020";
    let grammar = import("", &[("a.abnf", text)]).into_grammar();
    assert!(grammar.words().eq(["1"]) && grammar.starting_at(Index(1)).words().eq(["213"]));
}

/// `<b>` means the rule `b`. It is still prose, so a rule in the macro replaces its alternative.
#[test]
fn a_name_can_stand_in_angle_brackets() {
    let file = [("a.abnf", "s = <b> \"1\"\nb = \"2\"")];
    assert!(import("", &file).into_grammar().words().eq(["21"]));
    assert!(import("s -> '3';", &file).into_grammar().words().eq(["3"]));
}

#[test]
fn an_indented_sentence_is_reported_as_prose() {
    for prose in ["This rule, as we said, is short.", "where the letter is in either case"] {
        let compiled = import("", &[("a.abnf", &format!("a = \"a\"\n   {prose}\n"))]);
        assert_eq!(headlines(&compiled), ["this line looks like prose"]);
    }
}

#[test]
fn an_abnf_file_may_be_incomplete_where_no_start_reaches() {
    let file = [("a.abnf", "a = \"1\"\nspare = SP\nb = c DIGIT\nc = <a poem>\nd = e e")];
    let compiled = import("#![start(a)] #![allow(unreachable)]", &file);
    assert_eq!(rules(&compiled), ["a -> \"1\"", "spare -> SP"]);
    assert_eq!(compiled.into_grammar().nonterminals().count(), 3);

    let compiled = import("#![start(a)] #![allow(unreachable, undefined)]", &file);
    assert_eq!(compiled.into_grammar().nonterminals().count(), 4, "`d` gets a variant too");
    let errors = ["`c` is described in prose, which cannot be compiled", "no rule defines `e`"];
    assert_eq!(headlines(&import("", &file)), errors);
}

#[test]
fn nested_bounded_repetitions_of_the_empty_word_compile() {
    let grammar = import("", &[("a.abnf", "s = *998t *998t\nt = *\"a\"")]).into_grammar();
    assert!(grammar.recognize("") && grammar.recognize("aaA") && !grammar.recognize("ab"));
}

/// In HTTP's notation, `2#3x` is a list of two or three `x`s with commas between them. A maximum of
/// 9 stands for none here, as the words are shorter than that.
#[test]
fn lists_take_empty_elements_without_counting_them() {
    for (list, min, max) in [("1#", 1, 9), ("2#", 2, 9), ("1#2", 1, 2), ("2#3", 2, 3), ("#2", 0, 2)]
    {
        let grammar = import("", &[("a.abnf", &format!("s = {list}%x78"))]).into_grammar();
        // The bits of each number spell one word of `x`s and commas.
        for length in 0..=7 {
            for bits in 0..1 << length {
                let word: String = (0..length).map(|at| ['x', ','][bits >> at & 1]).collect();
                let is_valid =
                    !word.contains("xx") && (min..=max).contains(&word.matches('x').count());
                assert_eq!(grammar.recognize(&word), is_valid, "{list} on {word:?}");
            }
        }
        assert!(grammar.recognize("x ,\t, x") && !grammar.recognize(" x,x"), "{list}");
    }
    let grammar = import("", &[("a.abnf", "s = #( \"<\" 1#DIGIT \">\" | \"x\" )")]).into_grammar();
    assert!(["", ",", "x, <1 ,2>,,", "<,1>"].iter().all(|word| grammar.recognize(word)));
    assert!(!grammar.recognize("<>") && !grammar.recognize("x x"));
}

#[test]
fn nltk_is_read_as_nltk_reads_it() {
    for (name, text, expected) in [
        ("a.cfg", "S -> 'a' '' 'b'", &["S -> \"a\" \"\" \"b\""][..]),
        ("a.cfg", "S -> A->B\nA->B -> 'a'", &["S -> A->B", "A__B -> \"a\""]),
        ("a.cfg", "S->A\nA-> 'a'", &["S -> A", "A -> \"a\""]),
        (
            "a.cfg",
            "S -> 'New  \\\n   York \\ \n City' | 'a\\'",
            &["S -> \"New York City\" | \"a\\\\\""],
        ),
    ] {
        let compiled = import("", &[(name, text)]);
        assert_eq!(headlines(&compiled), [""; 0], "{text}");
        assert_eq!(rules(&compiled), expected);
    }
    // A probability may stand anywhere, the last one counts, and an alternative without one has 0.
    let text = "S -> [0.5] 'a' | 'b' [0.1] [0.5] | 'c'\nS -> 'd'";
    let compiled = import("", &[("a.pcfg", text)]);
    assert_eq!(headlines(&compiled), [""; 0]);
    let alternatives = compiled.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    assert!(
        alternatives.map(|alternative| alternative.weight.unwrap().value).eq([0.5, 0.5, 0.0, 0.0])
    );
}
