//! Checks that the importer finds the ABNF rules among the prose of an RFC's plain text, as a
//! person would. The texts here are made up.

use super::harness::{Compiled, compile_with};
use crate::model::{Notation, sequence_text};
use crate::resolve::Scope;
use crate::support::diagnostic::Report;

/// The footer of one page, a form feed, and the header of the next page.
const PAGE_BREAK: &str = "\n\nWriter      Standards Track      [Page 2]\n\x0C\n\
    RFC 9001      Orders; Receipts      May 2030\n\n";

/// An RFC with prose that looks like rules, rules that cannot be compiled, and a second copy of the
/// grammar in which `amount` differs. It takes `unit` from `UNITS`.
pub(super) const ORDERS: &str = r#"
Example Working Group                                         A. Writer
Request for Comments: 9001                                     May 2030

1.  Orders

   The <unit> rule is defined in [UNITS].  An order may say
   amount=12 or unit="kg", and where
   item = the name of a thing, it is never empty.  In ASN.1:

      Order ::= Amount Item

      order  = amount [ unit ] SP item
               *( "," SP item )    ; further items
      amount = 1*DIGIT
             / "some"

         NOTE: An amount of zero is allowed, but it is
         of no use.

      item   = 1*ALPHA

                        Figure 1: Orders

      remark = <any text that a clerk
                would take for polite>
      broken = "a" ( 'b'
      lost   = nowhere

2.  Collected ABNF

   amount = 1*( digit ) / "so" %x4D.45 / "x"
   item = 1*ALPHA
   order = amount [unit] SP item *(%x2C SP item)

3.  References

   [UNITS]  Writer, A., "Units, Replacing RFC 9000", RFC
            9002, May 2030.
"#;

/// The RFC that `ORDERS` cites. Its `item` must not replace the `item` of `ORDERS`.
const UNITS: &str = "Request for Comments: 9002\n\n   unit = \"kg\" / \"g\"\n   item = \"?\"\n";

/// Compiles a grammar that imports each of `files`, given by name and text, and then says `rest`.
pub(super) fn import(rest: &str, files: &[(&str, &str)]) -> Compiled {
    let imports: String = files.iter().map(|(name, _)| format!("#![import({name:?})]")).collect();
    let files: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
    compile_with(&format!("{imports} {rest}"), &files)
}

/// Writes each nonterminal as `variant -> alternatives`. ABNF's built-in core rules are left out.
pub(super) fn rules(compiled: &Compiled) -> Vec<String> {
    let grammar = &compiled.grammar;
    let scope = Scope::new(grammar, &mut Report::new());
    let mut written = Vec::new();
    for nonterminal in &scope.nonterminals {
        if nonterminal.rules.iter().all(|rule| rule.name.notation == Notation::AbnfCore) {
            continue;
        }
        let mut texts = Vec::new();
        for alternative in &nonterminal.alternatives {
            texts.push(sequence_text(&grammar.exprs, &alternative.items));
        }
        written.push(format!("{} -> {}", nonterminal.identifier, texts.join(" | ")));
    }
    written
}

/// Returns the first line of each error, and then of each warning.
pub(super) fn headlines(compiled: &Compiled) -> Vec<&str> {
    let all = compiled.errors.iter().chain(&compiled.warnings);
    all.filter_map(|message| message.text.lines().next()).collect()
}

#[test]
fn only_what_the_start_reaches_is_taken() {
    let compiled = import(
        "#![start(order)] #![allow(duplicate)]",
        &[("orders.txt", ORDERS), ("units.txt", UNITS)],
    );
    assert_eq!(headlines(&compiled), [""; 0]);
    let expected = [
        "amount -> DIGIT+ | \"some\"i",
        "item -> ALPHA+",
        "order -> amount (unit)? SP item (\",\" SP item)*",
        "unit -> \"kg\"i | \"g\"i",
    ];
    let mut found = rules(&compiled);
    assert!(found[0].starts_with("order"), "variants follow the definitions that are used");
    found.sort();
    assert_eq!(found, expected);
    assert!(compiled.expansion().to_string().contains("| \\\"some\\\"i;\\n// orders.txt, line 15"));
    let grammar = compiled.into_grammar();
    assert!(grammar.recognize("2kg rice, salt") && !grammar.recognize("x rice"));
}

#[test]
fn page_breaks_and_line_ends_change_nothing() {
    let read = |text: &str| {
        let compiled = import("#![start(order)]", &[("a.txt", text), ("b.txt", UNITS)]);
        (rules(&compiled), headlines(&compiled).len())
    };
    let expected = read(ORDERS);
    assert_eq!(read(&format!("\u{FEFF}{}", ORDERS.replace('\n', "\r\n"))), expected);
    for (place, _) in ORDERS.match_indices('\n') {
        let text = format!("{}{PAGE_BREAK}{}", &ORDERS[..place], &ORDERS[place..]);
        assert_eq!(read(&text), expected, "{text}");
    }
}

/// If the text cites an RFC for a name that it does not define, the error says which.
#[test]
fn a_missing_name_is_reported_once_with_its_rfc() {
    let text = ORDERS.replace("[ unit ]", "[ unit ] [ unit ] [ gift ]");
    let compiled = import("#![start(order)] #![allow(duplicate)]", &[("a.txt", &text)]);
    assert_eq!(headlines(&compiled), ["no rule defines `unit`", "no rule defines `gift`"]);
    assert!(compiled.errors[0].text.contains("add `#![import(\"rfc9002.txt\")]`"));
    assert!(!compiled.errors[1].text.contains("RFC"));

    for source in [
        "   a = b\n       ; b is as in RFC 77",
        "   a = c\n   c = b ; see [RFC77], Section 2",
        "   Rules that are not defined here are those of RFC 77.\n\n   a = b",
        "   It takes x from RFC 5.  <b> is defined in [4].\n\n   a = b\n\n   [4] \"B\", RFC 77.",
    ] {
        let errors = import("#![start(a)]", &[("a.txt", source)]).errors;
        assert!(errors[0].text.contains("the text cites RFC 77 for it"), "{}", errors[0].text);
    }
}

#[test]
fn the_mistakes_in_a_rule_are_reported_only_if_it_is_used() {
    for (start, error) in [
        ("remark", "`remark` is described in prose, which cannot be compiled"),
        ("broken", "unexpected `'` in a rule"),
        ("lost", "no rule defines `nowhere`"),
        ("amount", "`amount` has different definitions on lines 15 and 32"),
        ("ordr", "no rule defines the start symbol `ordr`"),
    ] {
        let compiled = import(&format!("#![start({start})]"), &[("a.txt", ORDERS)]);
        assert_eq!(headlines(&compiled), [error]);
    }
    let compiled = import("", &[("a.txt", ORDERS)]);
    assert_eq!(headlines(&compiled), ["`a.txt` is read as an RFC, so it needs a start symbol"]);

    // A rule in the macro can replace a faulty rule, or supply a missing one.
    let mended = "#![start(remark, broken, lost)] remark -> 'r'; broken -> 'b'; nowhere -> 'n';";
    let compiled = import(mended, &[("a.txt", ORDERS)]);
    assert_eq!(
        rules(&compiled),
        ["remark -> 'r'", "broken -> 'b'", "lost -> nowhere", "nowhere -> 'n'"]
    );
    assert_eq!(headlines(&compiled), [""; 0]);
}

/// Each case has the text that follows `a = b`, the right side that `a` should get, and the warning
/// if the importer should be unsure. A `~` stands for a page break.
#[test]
fn where_a_rule_ends() {
    const TAKEN: Option<&str> = Some("this line is read as part of `a`, but may be prose");
    const LEFT: Option<&str> = Some("this line is read as prose, but may continue `a`");
    for (after, rule, warning) in [
        ("\n       b", "b b", None),
        ("\n       ; a comment\n       b", "b b", None),
        ("\n\n       b", "b b", None),
        ("\n\n     / \"x\"", "b | \"x\"i", None),
        (" /\nb", "b | b", None),
        (" [\n\n   b ]", "b (b)?", None),
        ("\n   | b", "b | b", None),
        ("~       \"x\"", "b \"x\"i", None),
        ("~    [ b ]", "b (b)?", None),
        ("\n\n       where b is a letter.", "b", None),
        ("\n       Note: b is a letter.", "b", None),
        ("\n\n          Figure 3", "b", None),
        ("\n\n             Collected Grammar", "b", None),
        ("\n\n   b\n      A letter of the alphabet", "b", None),
        ("\n\n      | b | b |\n      +---+---+", "b", None),
        ("\n\n      |  Note that this is an aside", "b", None),
        ("\n   <CODE ENDS>", "b", None),
        ("\n2.  Letters", "b", None),
        ("~   Each of these is a letter", "b", None),
        ("\n   b", "b b", TAKEN),
        ("\n\n       \"x\"", "b \"x\"i", TAKEN),
        ("\n\n      \"x\"", "b", LEFT),
        ("\n       and then some more", "b", LEFT),
        ("\n       [ to cc ]", "b", LEFT),
        ("~       other", "b", LEFT),
        ("\n\n   or, in old mail:\n\n     / \"x\"", "b", LEFT),
    ] {
        let text = format!("   a = b{}\n\n   b = \"b\"\n", after.replace('~', PAGE_BREAK));
        let compiled = import("#![start(a)] #![allow(duplicate)]", &[("a.txt", &text)]);
        assert_eq!(rules(&compiled)[0], format!("a -> {rule}"), "{text}");
        assert_eq!(headlines(&compiled), warning.as_slice(), "{text}");
    }
}

#[test]
fn page_headers_and_footers_of_any_form_are_passed_over() {
    let page = "\n\n  May 1982    - 7 -    Memo #8\n\x0C\n  A Standard for Letters\n\n";
    let text = format!("  a = \"1\"{page}    / \"2\"{page}    / \"3\"{page}    / \"4\"\n");
    let compiled = import("#![start(a)]", &[("a.txt", &text)]);
    assert_eq!(rules(&compiled), ["a -> \"1\" | \"2\" | \"3\" | \"4\""]);
}

/// `realm="home"` could be a rule or an example of input. Any other definition is preferred to it,
/// and if there is none, it is used with a warning.
#[test]
fn an_example_yields_to_a_rule_and_is_never_used_in_silence() {
    let (text, other) = ("   a = realm\n\n      realm=\"home\"\n", "realm = 1*ALPHA");
    let compiled = import("#![start(a)]", &[("a.txt", text), ("b.abnf", other)]);
    assert_eq!(rules(&compiled), ["a -> realm", "realm -> ALPHA+"]);
    assert_eq!(headlines(&compiled), [""; 0]);
    let compiled = import("#![start(a)]", &[("a.txt", text)]);
    assert_eq!(headlines(&compiled), ["this is read as the rule `realm`, but may be an example"]);
}

#[test]
fn a_rule_that_is_repeated_in_another_spelling_is_one_rule() {
    for (first, second) in [
        ("\"a:\" \"//\" 1*(\"0\")", "\"A://\" 1*%x30"),
        ("( b / \"!\" )", "B / %x21"),
        ("1#b", "*( \",\" OWS ) b *( OWS \",\" [ OWS b ] )"),
        ("#b", "[ b *( OWS \",\" OWS b ) ]"),
        ("b\n   a =/ \"x\"\n   a =/ \"x\"", "b / \"x\""),
    ] {
        let text = format!("   a = {first}\n   b = \"b\"\n   OWS = *SP\n   a = {second}\n");
        assert_eq!(headlines(&import("#![start(a)]", &[("a.txt", &text)])), [""; 0], "{text}");
    }
    for (first, second) in [("\"a\"", "%s\"a\""), ("1*b", "*b"), ("b (b / b b)", "b b / b b")] {
        let text = format!("   a = {first}\n   b = \"b\"\n   a = {second}\n");
        let compiled = import("#![start(a)]", &[("a.txt", &text)]);
        assert_eq!(headlines(&compiled), ["`a` has different definitions on lines 1 and 3"]);
    }
}

/// The option `lines` of an import works for RFCs, ABNF and NLTK alike.
#[test]
fn lines_choose_a_part_of_any_file() {
    let abnf: &[u8] = b"a = \"1\"\na = \"2\" b\n  / \"3\"\nsome prose, here\nb = \"4\"\n";
    let files = [("a.txt", abnf), ("a.abnf", abnf), ("a.cfg", b"?\nS -> 'a' \\\n 'b'\n?")];
    for name in ["a.txt", "a.abnf"] {
        let parts = format!(
            "#![import({name:?}, lines = 2..=3)] #![import({name:?}, lines = 5..=9)] #![start(a)]"
        );
        let grammar = compile_with(&parts, &files).into_grammar();
        assert!(grammar.words().eq(["3", "24"]));
    }
    let nltk = compile_with("#![import(\"a.cfg\", lines = 2..=3)]", &files);
    assert_eq!((rules(&nltk), headlines(&nltk).len()), (vec!["S -> \"a\" \"b\"".into()], 0));
    for (lines, error) in [
        ("6..=7", "`a.txt` has no line 6: its last is 5"),
        ("4..=4", "`a.txt` has no rules in these lines"),
        ("2..=2", "`lines` ends before this line, which continues `a`"),
        ("1..=1)] #![import(\"a.txt\", lines = 1..=2", "`a.txt` is imported twice"),
    ] {
        let source = format!("#![import(\"a.txt\", lines = {lines})] #![start(a)] b -> 'b';");
        assert!(headlines(&compile_with(&source, &files)).contains(&error), "{lines}");
    }
}

#[test]
fn prose_names_a_rule_of_the_rfc_that_it_cites() {
    let (one, two) =
        ("RFC: 11\n\n  host = \"1\"\n", "RFC: 22\n\n  host = \"2\"\n  rfc11-host = host\n");
    // This RFC only passes the name on to RFC 22.
    let relay = "RFC: 33\n\n  host = <host, see [RFC22]>\n";
    for rule in [
        "h = <host, see [RFC22], Section 3.2.2>",
        "h = <host, see\n      [NAMES], Appendix B.1>",
        "h = <host as defined in Section 2 of RFC 22>",
        "h = <host, see [RFC33]>",
        "h = host\n  host = <Defined in RFC 22>",
        "h = host\n  host = <host, see [RFC33]>",
        "h = host ; from [NAMES]",
        "h = <host, see [NAMES/1.1], Section 2>\n\n  [NAMES/1.1] \"Names\", RFC 22.",
        "h = <rfc11-host, defined in [RFC22]>",
    ] {
        let text = format!("  {rule}\n\n  [NAMES] \"Names\", RFC 22.\n");
        let files = [("a.txt", &*text), ("b.txt", one), ("c.txt", two), ("d.txt", relay)];
        let compiled = import("#![start(h)]", &files);
        assert_eq!(headlines(&compiled), [""; 0], "{rule}");
        assert!(compiled.into_grammar().words().eq(["2"]), "{rule}");
    }
    let cites = "  h = <host, see [RFC22]>\n";
    let compiled = import("#![start(h)]", &[("a.txt", cites), ("b.txt", one)]);
    assert_eq!(headlines(&compiled), ["`host` is a rule of RFC 22, which is not imported"]);
    let compiled = import("#![start(h)]", &[("a.txt", "h = host"), ("b.txt", one), ("c.txt", two)]);
    assert_eq!(headlines(&compiled), ["`host` is defined in `b.txt` and `c.txt`"]);
}

/// `SP` is the core rule for one space, unless the text cites another RFC for it.
#[test]
fn an_rfc_can_take_a_core_rules_name_from_another() {
    let other = "RFC: 22\n\n  SP = 1*%x20\n";
    for (note, word) in [("", "a b"), ("  <SP> is defined in [RFC22].\n\n", "a   b")] {
        let text = format!("{note}  a = %x61 SP %x62\n");
        let grammar = import("#![start(a)]", &[("a.txt", &text), ("b.txt", other)]).into_grammar();
        assert!(grammar.recognize(word));
        assert_eq!(grammar.recognize("a  b"), !note.is_empty());
    }
}

#[test]
fn older_notations_are_read() {
    for text in [
        "   pair := key_name \"=\" ( <\"> | \"x\" )\n   key_name := \"k\"\n",
        "   pair\n      = key \"=\" ( <\"> | \"x\" )\n   key = \"k\"\n",
        "<pair> ::= <key> \"=\" <end>\n\n<key> ::= \"k\"\n\n<end> ::= <\"> | \"x\"\n",
    ] {
        let compiled = import("#![start(pair)]", &[("a.txt", text)]);
        assert_eq!(headlines(&compiled), [""; 0], "{text}");
        let grammar = compiled.into_grammar();
        assert!(grammar.recognize("k=\"") && grammar.recognize("k=x") && !grammar.recognize("k="));
    }
}
