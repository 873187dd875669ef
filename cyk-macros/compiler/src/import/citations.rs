//! Which RFC a text is, and which RFCs it cites for a name.

use std::collections::HashMap;
use std::path::Path;

/// Words with which a sentence says where a rule comes from.
const DEFINING_WORDS: [&str; 11] = [
    "defined",
    "defines",
    "definition",
    "definitions",
    "specified",
    "imported",
    "adopted",
    "borrowed",
    "included",
    "rules",
    "productions",
];
/// Phrases with which it says so of all the rules that are missing.
const BLANKET_PHRASES: [&str; 7] = [
    "not defined",
    "not otherwise defined",
    "undefined",
    "referenced but",
    "defined elsewhere",
    "not listed",
    "uses rules",
];

/// Whether this is one of the editions of ABNF itself.
pub(crate) fn defines_core_rules(rfc: u32) -> bool {
    matches!(rfc, 2234 | 4234 | 5234)
}

/// The runs of letters, digits, `-` and `_`, with their offsets.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = text.split(|c: char| !(c.is_alphanumeric() || c == '-' || c == '_'));
    let placed = pieces.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word));
    placed.filter(|(_, word)| word.contains(char::is_alphanumeric))
}

/// Each `RFC 1234`, `RFC-1234` and `RFC1234`, with its offset. `RFC822-date` is a name.
fn numbers_in(text: &str) -> Vec<(usize, u32)> {
    let number_at = |(at, _): (usize, &str)| {
        let rest = &text[at + "RFC".len()..];
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_name = after.len() < rest.len()
            && after.strip_prefix('-').is_some_and(|more| more.starts_with(char::is_lowercase));
        Some((at, leading_number(rest).filter(|_| !is_name)?))
    };
    text.match_indices("RFC").filter_map(number_at).collect()
}

fn leading_number(text: &str) -> Option<u32> {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "-_#:".contains(c));
    text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// The RFC that a file is, or is taken from: by its title page, its name, or its opening comment.
pub(super) fn own_number(name: &str, text: &str) -> Option<u32> {
    const TITLE_PAGE: usize = 40;
    let only = |numbers: Vec<(usize, u32)>| {
        let first = numbers.first()?.1;
        numbers.iter().all(|&(_, number)| number == first).then_some(first)
    };
    let on_title_page = text.lines().take(TITLE_PAGE).find_map(|line| {
        let labels = ["Request for Comments", "Request For Comments", "RFC:"];
        leading_number(labels.iter().find_map(|label| line.trim_start().strip_prefix(label))?)
    });
    on_title_page
        .or_else(|| only(numbers_in(&Path::new(name).file_name()?.to_str()?.to_ascii_uppercase())))
        .or_else(|| {
            let opening =
                text.lines().map(str::trim).take_while(|l| l.is_empty() || l.starts_with(';'));
            let mut numbers = numbers_in(&opening.collect::<String>());
            numbers.retain(|&(_, number)| !defines_core_rules(number));
            only(numbers)
        })
}

/// The RFCs behind labels such as `[URI]` and `[7]`.
pub(super) struct Bibliography(HashMap<String, usize>);

impl Bibliography {
    /// An entry is a paragraph that begins with its label. A sentence can begin so too, but the
    /// references come later, and quote a title.
    pub(super) fn new(text: &str) -> Self {
        let mut labels = HashMap::new();
        let (mut lines, mut follows_blank) = (text.lines().map(str::trim), true);
        while let Some(line) = lines.next() {
            let begins_paragraph = std::mem::replace(&mut follows_blank, line.is_empty());
            let parts = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            let Some((label, first)) = parts.filter(|_| begins_paragraph) else { continue };
            let mut entry = String::from(first);
            lines.by_ref().take_while(|l| !l.is_empty()).for_each(|l| entry.extend([" ", l]));
            follows_blank = true;
            // The title may mention another RFC.
            let after_title = entry.rsplit_once('"').map_or(&*entry, |(_, after)| after);
            if let Some(&(_, number)) = numbers_in(after_title).first()
                && (entry.contains('"') || !labels.contains_key(label))
            {
                labels.insert(label.into(), number as usize);
            }
        }
        Self(labels)
    }

    /// The RFCs that a passage cites, with their offsets, in order.
    pub(super) fn cited_in(&self, passage: &str) -> Vec<(usize, u32)> {
        let mut cited = numbers_in(passage);
        for (at, _) in passage.match_indices('[') {
            let label = passage[at + 1..].split([']', '[']).next().unwrap_or_default();
            if let Some(&number) = self.0.get(label) {
                let place = cited.partition_point(|&(offset, _)| offset < at);
                cited.insert(place, (at, number as u32));
            }
        }
        cited
    }
}

/// The sentences and comments of a text that cite other RFCs.
pub(crate) struct Citations(Vec<Passage>);

struct Passage {
    text: String,
    cited: Vec<(usize, u32)>,
    /// Whether it is a rule with a comment, or says that something is defined.
    is_about_rules: bool,
}

impl Citations {
    pub(crate) fn new(text: &str, own: Option<u32>) -> Self {
        let bibliography = Bibliography::new(text);
        let mut passages = Vec::new();
        for (paragraph, is_rule) in paragraphs(text) {
            let sentences =
                if is_rule { vec![&*paragraph] } else { paragraph.split(". ").collect() };
            for sentence in sentences {
                let mut cited = bibliography.cited_in(sentence);
                cited.retain(|&(_, number)| Some(number) != own);
                if !cited.is_empty() {
                    let is_defining = |(_, word)| DEFINING_WORDS.contains(&word);
                    let is_about_rules = is_rule || words(sentence).any(is_defining);
                    passages.push(Passage { text: sentence.into(), cited, is_about_rules });
                }
            }
        }
        Self(passages)
    }

    /// The RFCs that the text cites for this name, or else for all that it leaves undefined.
    pub(crate) fn for_name(&self, name: &str) -> Vec<u32> {
        let passages = || self.0.iter().filter(|passage| passage.is_about_rules);
        let is_blanket =
            |p: &&Passage| BLANKET_PHRASES.iter().any(|phrase| p.text.contains(phrase));
        let all_of = |passage: &Passage| passage.cited.iter().map(|cited| cited.1).collect();
        let mentions = passages().filter(|passage| passage.text.contains(name)).filter_map(|p| {
            let (at, _) = words(&p.text).filter(|&(_, word)| word == name).last()?;
            let cited = p.cited.iter().find(|cited| cited.0 > at).or(p.cited.last())?;
            // A name that is also an English word counts for more where it is set off as a name.
            let is_marked = p.text[..at].ends_with(['<', '"', '\'']) || p.text.contains(['=', ';']);
            let distance = cited.0.abs_diff(at);
            let numbers = if is_blanket(&p) { all_of(p) } else { vec![cited.1] };
            Some(((!is_marked, distance), numbers))
        });
        let mut numbers: Vec<u32> = match mentions.min_by_key(|mention| mention.0) {
            Some((_, numbers)) => numbers,
            None => passages().find(is_blanket).map(all_of).unwrap_or_default(),
        };
        numbers.dedup();
        numbers
    }
}

/// Each paragraph on one line. A rule is a paragraph of its own, and is marked as one.
fn paragraphs(text: &str) -> Vec<(String, bool)> {
    let (mut paragraphs, mut is_open) = (Vec::<(String, bool)>::new(), false);
    for line in text.lines().map(str::trim) {
        let is_rule =
            line.split_whitespace().nth(1).is_some_and(|s| matches!(s, "=" | "=/" | ":="));
        match paragraphs.last_mut() {
            _ if line.is_empty() => {}
            Some((paragraph, _)) if is_open && !is_rule => paragraph.extend([" ", line]),
            _ => paragraphs.push((line.into(), is_rule || line.starts_with(';'))),
        }
        is_open = !line.is_empty();
    }
    paragraphs
}
