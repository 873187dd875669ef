//! Checks that an imported file gives the same grammar however it was saved, and that files and the
//! macro can use each other's rules.

use super::harness::{Index, compile_with};

/// A small ABNF file with comments, a continued line, `=/`, and a letter that is not ASCII.
pub(super) const ABNF: &str = "\
; Zoë's list
list  = item *( \",\" [ SP ] item )
item  = 1*3DIGIT
        / %s\"x;\" / \"(\" list \")\" ; a comment

item  =/ %x41-43 / %d45.45 / 0<nothing>
";

/// A small file in NLTK's notation for probabilistic grammars.
pub(super) const PCFG: &str = "\
# Zoë's grammar
%start S
N -> 'café' [.25] | \"it's\" [0.75]
S -> N V-P [0.5] | \\
     S 'and' S [0.5]
V-P -> 'is' [0.9] | [0.1]
";

/// Imports one file, and returns the tables as generated code, or else the first error.
fn outcome(name: &str, bytes: &[u8]) -> Result<String, String> {
    let compiled = compile_with(&format!("#![import({name:?})]"), &[(name, bytes)]);
    let expansion = compiled.expansion().to_string();
    // Only the tables are kept, as the code around them has the file's name and line numbers.
    let expansion = &expansion[expansion.find("TABLES").unwrap()..];
    match compiled.errors.first() {
        None => Ok(expansion[..expansion.find("include_bytes").unwrap()].into()),
        Some(error) => Err(error.text.clone()),
    }
}

/// How many of the `saved_forms`, from the first, change only the encoding or the ends of lines.
const FORMS_WITH_THE_SAME_LAYOUT: usize = 9;

/// Returns the ways in which an editor might have saved `text`, each as a label and the bytes.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    let indented =
        |margin| text.lines().map(|line| format!("{margin}{line}  \n")).collect::<String>();
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("unmarked UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("Latin-1", text.chars().map(|character| u8::try_from(character).unwrap()).collect()),
        ("tabs", text.replace("  ", "\t").into()),
        ("no-break spaces", text.replace("  ", "\u{A0} ").into()),
        ("a margin", indented("   ").into()),
        ("a margin that the first line lost", indented("   ").trim_start().into()),
        ("^Z", format!("{text}\x1A").into()),
    ]
}

#[test]
fn the_way_of_saving_does_not_matter() {
    for (name, text) in [("a.abnf", ABNF), ("a.pcfg", PCFG)] {
        let expected = Ok(outcome(name, text.as_bytes()).unwrap());
        assert_eq!(outcome(&name.to_uppercase(), text.as_bytes()), expected);
        for (form, bytes) in saved_forms(text) {
            assert_eq!(outcome(name, &bytes), expected, "{name} with {form}");
        }
    }
}

/// The rules are indented as in an RFC, and a page break is put after each line in turn.
#[test]
fn the_page_breaks_of_an_rfc_are_passed_over() {
    let page_break = "\n\nWriter, et al.      Standards Track      [Page 12]\n\x0C\nRFC 99999      Lists, or a \
         = b      January 2030\n\n\n";
    for (place, _) in ABNF.match_indices('\n') {
        let pasted = format!(
            "{}{page_break}{}",
            ABNF[..place].replace('\n', "\n   "),
            ABNF[place..].replace('\n', "\n   ")
        );
        assert_eq!(
            outcome("a.abnf", pasted.as_bytes()),
            outcome("a.abnf", ABNF.as_bytes()),
            "{pasted}"
        );
    }
}

#[test]
fn an_unknown_encoding_is_refused_with_its_cause() {
    for (bytes, cause) in [
        (&b"S -> 'it\x92s'"[..], "not look like Latin-1"),
        (b"S -> 'caf\xA8\xA6'", "not look like Latin-1"),
        (b"S -> '\xEA\xEE\xF2'", "not look like Latin-1"),
        (b"\xFF\xFES\0 ", "UTF-16"),
        (b"\xFF\xFE\0\0S\0\0\0", "UTF-32"),
        (b"PK\x03\x04\0\0", "not text"),
    ] {
        assert!(outcome("a.cfg", bytes).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn errors_count_lines_and_columns_as_an_editor_does() {
    let forms = saved_forms("; é\na = \"x\"\nb = \"x\" ; é\n  / %q1\n");
    for (form, bytes) in &forms[..FORMS_WITH_THE_SAME_LAYOUT] {
        let error = outcome("a.abnf", bytes).unwrap_err();
        assert!(error.contains("at a.abnf:4:5\n4 |   / %q1\n  |     ^^^\n"), "{form}: {error}");
    }
}

#[test]
fn files_and_the_macro_supply_each_others_rules() {
    let files: [(&str, &[u8]); 2] = [
        ("outer.abnf", b"top = Inner \"-\" by-hand\ninner = <see the other file>\nALPHA =/ \"_\"\nspare = ALPHA\nidle = SP"),
        ("inner.abnf", b"INNER = ALPHA spare\ntop =/ \"!\""),
    ];
    let compiled =
        compile_with("#![import(\"outer.abnf\", \"inner.abnf\")] By_Hand -> DIGIT;", &files);
    assert!(compiled.warnings.is_empty());
    let grammar = compiled.into_grammar();
    assert!(grammar.recognize("a_-7"));
    assert!(!grammar.recognize("_a-7"));
    assert!(grammar.recognize("!"));
    assert!(!grammar.recognize("a-7"));
    assert!(grammar.starting_at(Index(1)).recognize("zz"));

    // Once a start symbol is named, the one rule that it does not reach gets a warning.
    let with_start = compile_with(
        "#![import(\"outer.abnf\", \"inner.abnf\")] #![start(TOP)] by_hand -> 'h';",
        &files,
    );
    assert!(with_start.warnings.iter().map(|warning| &warning.text[..6]).eq(["`idle`"]));
}

/// Each file has its own `host`. Only `b.abnf` redefines `char`, so `CHAR` in `a.abnf` is the core
/// rule. The macro's `digit` is not in capitals, so it does not replace the core rule `DIGIT`.
#[test]
fn each_abnf_file_keeps_its_own_meaning_of_a_name() {
    let files: [(&str, &[u8]); 2] = [
        ("a.abnf", b"Host = other \":\" CHAR digit DIGIT SUPER\nSuper = \"s\""),
        ("b.abnf", b"other = host\nhost = char\nchar = \"c\""),
    ];
    let source = "#![import(\"a.abnf\", \"b.abnf\")] #![allow(unreachable)] digit -> 'x';";
    let grammar = compile_with(source, &files).into_grammar();
    assert!(grammar.recognize("c:?12s"));
    assert!(["?:?12s", "c:?12s:?12s", "c:?x2s"].iter().all(|word| !grammar.recognize(word)));
}

#[test]
fn abnf_can_be_about_bytes() {
    let import = |text: &str| {
        compile_with(
            "#![terminals(u8)] #![accepts(b\"\\xFFa\")] #![import(\"a.abnf\")]",
            &[("a.abnf", text.as_bytes())],
        )
    };
    assert!(import("a = %x80-FF OCTET").errors.is_empty());
    assert!(import("a = %x80-100 OCTET").errors[0].text.contains("too large for a byte"));
}
