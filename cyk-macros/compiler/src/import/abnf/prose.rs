//! Works out what ABNF's prose, the words in angle brackets, means.
//!
//! Prose is meant for people, but much of it only refers to a rule. The method is a heuristic of
//! our own, which goes by lists of words.
//!
//! ```text
//! uri-host = <host, see [RFC3986]>    means the rule `host`, and cites RFC 3986
//! port     = <see [RFC3986]>          means the rule `port`, and cites RFC 3986
//! SP       = <US-ASCII space>         means the core rule `SP`
//! remark   = <any polite text>        is a description, which cannot be compiled
//! ```

use super::pages::{is_footer, is_header};
use crate::import::citations::{Bibliography, words};
use crate::import::rfc_numbers::defines_core_rules;
use crate::model::{Citation, Meaning};

/// These words only say where to look, as in `<host, as defined in Section 3.2.2 of [RFC3986]>`.
const POINTING_WORDS: &str = "abnf above and another appendix as at below by core defined \
    definition described document elsewhere file from given grammar imported in is of other per \
    production rfc rule rules sec section sections see specified syntax the this";

/// For each core rule, these words describe it and nothing narrower or wider.
const CORE_RULE_WORDS: [(&str, &str); 15] = [
    ("ALPHA", "alphabetic letter letters a z a-z"),
    ("BIT", "binary digit bit 0 1"),
    ("CHAR", "ascii us-ascii 7-bit excluding nul 1 127"),
    ("CR", "cr carriage return carriage-return 13"),
    ("CRLF", "cr lf carriage return line feed linefeed followed by internet standard newline"),
    ("CTL", "control controls 0 31 del 127"),
    ("DIGIT", "decimal digit digits 0 9 0-9"),
    ("DQUOTE", "double quote double-quote quotation mark 34"),
    ("HEXDIG", "hexadecimal hex digit 0 9 a f 0-9 a-f"),
    ("HTAB", "ht horizontal tab horizontal-tab 9"),
    ("LF", "lf line feed linefeed line-feed 10"),
    ("OCTET", "8-bit sequence of data byte octet"),
    ("SP", "sp space 32"),
    ("VCHAR", "visible printing"),
    ("WSP", "white space whitespace tab"),
];
/// These words may occur in the description of any core rule.
const GENERAL_WORDS: &str = "a an and any ascii character characters octets or the us-ascii";

/// Returns whether a list of words with spaces between them has this word, in any case.
fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Returns what a piece of prose means, and which document it cites. `text` includes the angle
/// brackets, and `rule` is the name of the rule in which it stands.
pub(super) fn interpret(
    text: &str,
    rule: &str,
    bibliography: &Bibliography,
) -> (Meaning, Citation) {
    if text == "<\">" {
        return (Meaning::Quote, Citation::Nothing);
    }
    let text = on_one_line(&text[1..text.len() - 1]);
    let citation = match bibliography.cited_in(&text).first() {
        Some(mention) => Citation::Rfc(mention.rfc),
        None if text.contains('[') => Citation::OtherDocument,
        None => Citation::Nothing,
    };
    (meaning(&text, rule, citation), citation)
}

/// Joins the lines of prose, without page breaks or the comments that older RFCs put beside them.
fn on_one_line(text: &str) -> String {
    let mut kept = Vec::new();
    for line in text.lines() {
        if !is_footer(line) && !is_header(line) {
            kept.push(line.split("  ;").next().unwrap_or(line));
        }
    }
    kept.join(" ")
}

/// Replaces each label, such as `[RFC3986]`, with a space.
fn without_labels(text: &str) -> String {
    let mut rest = String::new();
    for part in text.split('[') {
        rest.push_str(part.split_once(']').map_or(part, |(_, after)| after));
        rest.push(' ');
    }
    rest
}

/// Returns whether a word only says where to look. Parts of `3.2.2`, `B.1` and `RFC3986` do too.
fn is_pointing(word: &str) -> bool {
    is_among(POINTING_WORDS, word)
        || word.len() == 1 && word.starts_with(char::is_uppercase)
        || word.trim_start_matches("RFC").bytes().all(|b| b.is_ascii_digit() || b == b'-')
}

/// Classifies prose that is on one line and has lost its angle brackets.
fn meaning(text: &str, rule: &str, citation: Citation) -> Meaning {
    let unlabelled = without_labels(text);
    let words: Vec<&str> = words(&unlabelled).iter().map(|&(_, word)| word).collect();
    let all_point = |words: &[&str]| words.iter().all(|word| is_pointing(word));
    let has_operator = unlabelled.contains(['"', '\'', '%', '*', '/', '|']);
    let is_name = |word: &str| word.starts_with(|first: char| first.is_ascii_alphabetic());
    let cites = citation != Citation::Nothing;
    match words[..] {
        // The prose is only a name, as in `<host>`.
        [only] if only == text.trim() && is_name(only) && !cites => Meaning::Rule(only.into()),
        // The prose is a name and where to find it. A comma shows that a pointing word is the
        // name, as in `<from, see [RFC5322]>`.
        [first, ref rest @ ..]
            if !has_operator
                && is_name(first)
                && all_point(rest)
                && (cites || rest.iter().any(|word| is_among("see section defined", word)))
                && (!is_pointing(first) || text.trim_start().starts_with(&format!("{first},"))) =>
        {
            Meaning::Rule(first.into())
        }
        // The prose says only where to look, so it means the name of the rule that it stands in.
        _ if !has_operator && all_point(&words) && (cites || words.len() > 1) => {
            Meaning::Rule(rule.into())
        }
        _ if describes_core_rule(rule, &words, citation) => Meaning::CoreRule,
        _ => Meaning::Description,
    }
}

/// Returns whether `rule` has the name of a core rule, and the words describe that core rule.
fn describes_core_rule(rule: &str, words: &[&str], citation: Citation) -> bool {
    let Some((_, own_words)) = CORE_RULE_WORDS.iter().find(|(name, _)| *name == rule) else {
        return false;
    };
    let cites_abnf = matches!(citation, Citation::Rfc(number) if defines_core_rules(number));
    let fits = |word: &&str| {
        is_among(own_words, word)
            || is_among(GENERAL_WORDS, word)
            || cites_abnf && (is_among(POINTING_WORDS, word) || word.contains(char::is_numeric))
    };
    words.iter().all(fits) && words.iter().any(|word| is_among(own_words, word))
}
