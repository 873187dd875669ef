//! Finds the footers and headers of an RFC's pages.

use std::collections::HashMap;

/// For each line, whether it is one.
pub(super) fn furniture(lines: &[&str]) -> Vec<bool> {
    let mut is_furniture: Vec<bool> =
        lines.iter().map(|line| is_footer(line) || is_header(line)).collect();
    // Early RFCs follow no pattern, but repeat themselves on either side of each form feed.
    let (mut edges, mut previous, mut is_new_page) = (Vec::new(), None, false);
    for (index, line) in lines.iter().enumerate() {
        if line.contains('\x0C') {
            edges.extend(previous.take());
            is_new_page = true;
        }
        if !line.trim().is_empty() {
            if std::mem::take(&mut is_new_page) {
                edges.push(index);
            } else {
                previous = Some(index);
            }
        }
    }
    let letters = |index: usize| -> String {
        lines[index].chars().filter(|character| character.is_alphabetic()).collect()
    };
    edges.retain(|&index| {
        !lines[index].contains(['=', '"', '%', '*', ';'])
            && lines[index].split_whitespace().count() > 2
            && !lines[index].trim_start().starts_with(['/', '|', '(', '['])
    });
    let mut counts: HashMap<String, usize> = HashMap::new();
    edges.iter().for_each(|&index| *counts.entry(letters(index)).or_default() += 1);
    for index in edges {
        is_furniture[index] |= counts[&letters(index)] > 2;
    }
    is_furniture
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

/// A header begins with `RFC 1234` or `Internet-Draft`, and ends in a year. Nor is that valid ABNF
/// outside a comment, and a title that has a `;` is told from one by the wide spaces around it.
pub(super) fn is_header(line: &str) -> bool {
    let line = line.trim();
    let Some(rest) =
        ["RFC", "Internet-Draft", "INTERNET-DRAFT"].iter().find_map(|word| line.strip_prefix(word))
    else {
        return false;
    };
    let words: Vec<&str> = rest.split_whitespace().collect();
    let [first, .., year] = words[..] else { return false };
    let has_comment = rest.split_once(';').is_some_and(|(before, after)| {
        before.ends_with(char::is_whitespace) || !after.contains("  ")
    });
    let has_label = match line.starts_with("RFC") {
        true => is_number(first),
        false => rest.starts_with(char::is_whitespace) && !first.starts_with(['=', ':']),
    };
    has_label && is_number(year) && !has_comment
}
