//! What the words in angle brackets mean.

use super::pages::{is_footer, is_header};
use crate::import::citations::{Bibliography, defines_core_rules, words};
use crate::model::{Citation, Meaning};

/// The words of `<host, as defined in Section 3.2.2 of [RFC3986]>` that only point somewhere.
const POINTERS: &str = "abnf above and another appendix as at below by core defined definition \
    described document elsewhere file from given grammar imported in is of other per production \
    rfc rule rules sec section sections see specified syntax the this";

/// The words that describe each core rule and nothing narrower or wider, besides `GENERAL`.
const CORE_RULES: [(&str, &str); 15] = [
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
const GENERAL: &str = "a an and any ascii character characters octets or the us-ascii";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// `text` has its brackets, and stands in the rule named `rule`.
pub(super) fn interpret(text: &str, rule: &str, sources: &Bibliography) -> (Meaning, Citation) {
    if text == "<\">" {
        return (Meaning::Quote, Citation::Nothing);
    }
    let lines = text[1..text.len() - 1].lines().filter(|l| !is_footer(l) && !is_header(l));
    // Older RFCs have comments beside prose of several lines.
    let uncommented = lines.map(|line| line.split("  ;").next().unwrap_or(line));
    let text = uncommented.collect::<Vec<_>>().join(" ");
    let citation = match sources.cited_in(&text).first() {
        Some(&(_, number)) => Citation::Rfc(number),
        None if text.contains('[') => Citation::OtherDocument,
        None => Citation::Nothing,
    };
    let outside_labels: String = text
        .split('[')
        .map(|part| format!("{} ", part.split_once(']').map_or(part, |(_, after)| after)))
        .collect();
    let words: Vec<&str> = words(&outside_labels).map(|(_, word)| word).collect();
    // A section is `3.2.2` or `B.1`.
    let points = |word: &&str| {
        is_among(POINTERS, word)
            || word.len() == 1 && word.starts_with(char::is_uppercase)
            || word.trim_start_matches("RFC").bytes().all(|b| b.is_ascii_digit() || b == b'-')
    };
    let is_plain = !outside_labels.contains(['"', '\'', '%', '*', '/', '|']);
    let is_name = |word: &str| word.starts_with(|first: char| first.is_ascii_alphabetic());
    let cites = citation != Citation::Nothing;
    let meaning = match words[..] {
        [only] if only == text.trim() && is_name(only) && !cites => Meaning::Rule(only.into()),
        // The name may be one of the pointing words, as in `<from, see [RFC5322]>`.
        [first, ref rest @ ..]
            if is_plain
                && is_name(first)
                && rest.iter().all(points)
                && (cites || rest.iter().any(|word| is_among("see section defined", word)))
                && (!points(&first) || text.trim_start().starts_with(&format!("{first},"))) =>
        {
            Meaning::Rule(first.into())
        }
        _ if is_plain && words.iter().all(points) && (cites || words.len() > 1) => {
            Meaning::Rule(rule.into())
        }
        _ if describes_core_rule(rule, &words, citation) => Meaning::CoreRule,
        _ => Meaning::Description,
    };
    (meaning, citation)
}

fn describes_core_rule(rule: &str, words: &[&str], citation: Citation) -> bool {
    CORE_RULES.iter().filter(|(name, _)| *name == rule).any(|(_, own)| {
        let is_cited = matches!(citation, Citation::Rfc(number) if defines_core_rules(number));
        let fits = |word: &&str| {
            is_among(own, word)
                || is_among(GENERAL, word)
                || is_cited && (is_among(POINTERS, word) || word.contains(char::is_numeric))
        };
        words.iter().all(fits) && words.iter().any(|word| is_among(own, word))
    })
}
