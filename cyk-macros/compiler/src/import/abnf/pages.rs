//! Finds the footers and headers of an RFC's pages, which may fall in the middle of a rule.
//!
//! Most RFCs follow the pattern below. In early ones that do not, a line counts as a footer or a
//! header if it stands next to a form feed, and its letters recur next to other form feeds.
//!
//! ```text
//! Writer          Standards Track          [Page 2]
//! (a form feed)
//! RFC 9001            Orders               May 2030
//! ```

use std::collections::HashMap;

/// This character ends a page.
pub(super) const FORM_FEED: char = '\x0C';
/// A footer or header of no known pattern must have this many words, and occur this often.
const MIN_WORDS: usize = 3;
const MIN_OCCURRENCES: usize = 3;

/// Returns for each line whether it is a footer or a header.
pub(super) fn footers_and_headers(lines: &[&str]) -> Vec<bool> {
    let mut found: Vec<bool> =
        lines.iter().map(|line| is_footer(line) || is_header(line)).collect();
    let mut candidates = beside_form_feeds(lines);
    candidates.retain(|&index| {
        let line = lines[index];
        let may_be_abnf = line.contains(['=', '"', '%', '*', ';'])
            || line.trim_start().starts_with(['/', '|', '(', '[']);
        !may_be_abnf && line.split_whitespace().count() >= MIN_WORDS
    });
    // Only letters are compared, because the page number changes.
    let letters = |index: usize| -> String {
        lines[index].chars().filter(|character| character.is_alphabetic()).collect()
    };
    let mut counts: HashMap<String, usize> = HashMap::new();
    for &index in &candidates {
        *counts.entry(letters(index)).or_default() += 1;
    }
    for index in candidates {
        found[index] |= counts[&letters(index)] >= MIN_OCCURRENCES;
    }
    found
}

/// Returns the indices of the last line with text before each form feed, and the first after it.
fn beside_form_feeds(lines: &[&str]) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut last_with_text = None;
    let mut is_new_page = false;
    for (index, line) in lines.iter().enumerate() {
        if line.contains(FORM_FEED) {
            if let Some(last) = last_with_text.take() {
                indices.push(last);
            }
            is_new_page = true;
        }
        if line.trim().is_empty() {
            continue;
        }
        if is_new_page {
            indices.push(index);
            is_new_page = false;
        } else {
            last_with_text = Some(index);
        }
    }
    indices
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A footer ends in `[Page 7]`, which is not valid ABNF outside a comment.
pub(super) fn is_footer(line: &str) -> bool {
    let Some((_, last)) = line.trim_end().strip_suffix(']').and_then(|l| l.rsplit_once('[')) else {
        return false;
    };
    let number = last.strip_prefix("Page").or(last.strip_prefix("page"));
    number.is_some_and(|number| number.starts_with(' ') && is_number(number.trim()))
        && !line.contains([';', '='])
}

/// A header begins with `RFC 1234` or `Internet-Draft`, and ends in a year. The exception is a
/// line whose year stands in a comment, because that line may be ABNF.
pub(super) fn is_header(line: &str) -> bool {
    let line = line.trim();
    let Some(rest) =
        ["RFC", "Internet-Draft", "INTERNET-DRAFT"].iter().find_map(|word| line.strip_prefix(word))
    else {
        return false;
    };
    let words: Vec<&str> = rest.split_whitespace().collect();
    let [first, .., year] = words[..] else { return false };
    // A `;` in a title follows a word directly, and a wide space comes between it and the date.
    let has_comment = rest.split_once(';').is_some_and(|(before, after)| {
        before.ends_with(char::is_whitespace) || !after.contains("  ")
    });
    let has_label = if line.starts_with("RFC") {
        is_number(first)
    } else {
        rest.starts_with(char::is_whitespace) && !first.starts_with(['=', ':'])
    };
    has_label && is_number(year) && !has_comment
}
