//! Finds the numbers of RFCs in a text, and tells which RFC a file is.

use std::path::Path;

/// An RFC's own number is sought in this many lines at its start.
const TITLE_PAGE_LINES: usize = 40;
/// On a title page, the number follows one of these labels.
const TITLE_PAGE_LABELS: [&str; 3] = ["Request for Comments", "Request For Comments", "RFC:"];

/// A place where a text refers to an RFC.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    /// The offset in the text, in bytes.
    pub(super) offset: usize,
    pub(super) rfc: u32,
}

/// Returns each `RFC 1234`, `RFC-1234` and `RFC1234` in the text, in order.
pub(super) fn mentions_in(text: &str) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for (offset, _) in text.match_indices("RFC") {
        let rest = &text[offset + "RFC".len()..];
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        // `RFC822-date` is the name of a rule.
        let is_name = after.len() < rest.len()
            && after.strip_prefix('-').is_some_and(|more| more.starts_with(char::is_lowercase));
        if !is_name && let Some(rfc) = leading_number(rest) {
            mentions.push(Mention { offset, rfc });
        }
    }
    mentions
}

/// Returns the number of the RFC that a file is, or is taken from.
pub(super) fn own_number(name: &str, text: &str) -> Option<u32> {
    number_on_title_page(text)
        .or_else(|| number_in_file_name(name))
        .or_else(|| number_in_opening_comment(text))
}

fn number_on_title_page(text: &str) -> Option<u32> {
    for line in text.lines().take(TITLE_PAGE_LINES) {
        for label in TITLE_PAGE_LABELS {
            if let Some(rest) = line.trim_start().strip_prefix(label)
                && let Some(number) = leading_number(rest)
            {
                return Some(number);
            }
        }
    }
    None
}

fn number_in_file_name(name: &str) -> Option<u32> {
    let file_name = Path::new(name).file_name()?.to_str()?;
    sole_rfc(&mentions_in(&file_name.to_ascii_uppercase()))
}

fn number_in_opening_comment(text: &str) -> Option<u32> {
    let mut comment = String::new();
    for line in text.lines() {
        let line = line.trim();
        if !line.is_empty() && !line.starts_with(';') {
            break;
        }
        comment.push_str(line);
    }
    // A comment may cite ABNF itself, which says nothing about where the rules come from.
    let mut mentions = mentions_in(&comment);
    mentions.retain(|mention| !defines_core_rules(mention.rfc));
    sole_rfc(&mentions)
}

/// Returns the RFC that all the mentions refer to, if there is exactly one.
fn sole_rfc(mentions: &[Mention]) -> Option<u32> {
    let first = mentions.first()?.rfc;
    mentions.iter().all(|mention| mention.rfc == first).then_some(first)
}

/// Returns whether the RFC is an edition of ABNF itself, which defines `DIGIT` and the like.
pub(crate) fn defines_core_rules(rfc: u32) -> bool {
    matches!(rfc, 2234 | 4234 | 5234)
}

/// Returns the number at the start of the text, after any spaces and separators.
fn leading_number(text: &str) -> Option<u32> {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "-_#:".contains(c));
    text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
