//! Works out which other RFCs a text cites for the name of a rule.
//!
//! An RFC often uses a rule that another RFC defines, and says so only in prose. The answer chooses
//! among imported definitions, or tells the user which RFC to import. The method is a heuristic of
//! our own: it finds a sentence that has both the name and a citation, and takes the next citation.
//!
//! ```text
//! The <unit> rule is defined in [UNITS].
//!
//! [UNITS]  Writer, A., "Units", RFC 9002, May 2030.
//! ```
//!
//! The second paragraph gives the label `UNITS` its number, so `unit` is cited from RFC 9002.

use std::collections::HashMap;

use super::rfc_numbers::{Mention, mentions_in};

/// A sentence with one of these words may say where a rule comes from.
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
/// A sentence with one of these phrases says where all the rules come from that the text lacks.
const BLANKET_PHRASES: [&str; 7] = [
    "not defined",
    "not otherwise defined",
    "undefined",
    "referenced but",
    "defined elsewhere",
    "not listed",
    "uses rules",
];

/// Returns the words of a text, each after its offset. A word may contain `-` and `_`.
pub(super) fn words(text: &str) -> Vec<(usize, &str)> {
    let mut words = Vec::new();
    for word in text.split(|c: char| !(c.is_alphanumeric() || c == '-' || c == '_')) {
        if word.contains(char::is_alphanumeric) {
            words.push((word.as_ptr().addr() - text.as_ptr().addr(), word));
        }
    }
    words
}

/// A text's list of references, as a map from labels such as `[URI]` and `[7]` to numbers of RFCs.
pub(super) struct Bibliography(HashMap<String, usize>);

impl Bibliography {
    /// Collects the entries, each of which is a paragraph that begins with its label.
    pub(super) fn new(text: &str) -> Self {
        let mut labels = HashMap::new();
        let mut lines = text.lines();
        while let Some(first_line) = lines.next() {
            let first_line = first_line.trim();
            if first_line.is_empty() {
                continue;
            }
            let mut paragraph = String::from(first_line);
            while let Some(line) = lines.next()
                && !line.trim().is_empty()
            {
                paragraph.push(' ');
                paragraph.push_str(line.trim());
            }
            let Some(rest) = first_line.strip_prefix('[') else { continue };
            let Some((label, _)) = rest.split_once(']') else { continue };
            let entry = &paragraph[label.len() + "[]".len()..];
            // The title may mention another RFC.
            let after_title = entry.rsplit_once('"').map_or(entry, |(_, after)| after);
            // A sentence can begin with a label too, so an entry that quotes a title overrides it.
            if let Some(mention) = mentions_in(after_title).first()
                && (entry.contains('"') || !labels.contains_key(label))
            {
                labels.insert(label.into(), mention.rfc as usize);
            }
        }
        Self(labels)
    }

    /// Returns the RFCs that a passage cites by number or by label, in order.
    pub(super) fn cited_in(&self, passage: &str) -> Vec<Mention> {
        let mut cited = mentions_in(passage);
        for (offset, _) in passage.match_indices('[') {
            let label = passage[offset + 1..].split([']', '[']).next().unwrap_or_default();
            if let Some(&number) = self.0.get(label) {
                let index = cited.partition_point(|mention| mention.offset < offset);
                cited.insert(index, Mention { offset, rfc: number as u32 });
            }
        }
        cited
    }
}

/// The passages of a text that may say which other RFC a rule comes from.
pub(crate) struct Citations(Vec<Passage>);

/// A sentence with one of the `DEFINING_WORDS`, or a rule with its comments.
struct Passage {
    text: String,
    /// The other RFCs that the passage cites, in order. There is at least one.
    cited: Vec<Mention>,
}

impl Passage {
    /// Returns whether the passage speaks of all the rules that the text does not define.
    fn is_blanket(&self) -> bool {
        BLANKET_PHRASES.iter().any(|phrase| self.text.contains(phrase))
    }

    fn all_rfcs(&self) -> Vec<u32> {
        self.cited.iter().map(|mention| mention.rfc).collect()
    }

    /// Returns what the passage cites for a name, if it has the name as a word.
    fn evidence_for(&self, name: &str) -> Option<Evidence> {
        if !self.text.contains(name) {
            return None;
        }
        let &(at, _) = words(&self.text).iter().rfind(|&&(_, word)| word == name)?;
        let cited = self.cited.iter().find(|cited| cited.offset > at).or(self.cited.last())?;
        let is_set_off =
            self.text[..at].ends_with(['<', '"', '\'']) || self.text.contains(['=', ';']);
        Some(Evidence {
            may_be_english: !is_set_off,
            distance: cited.offset.abs_diff(at),
            rfcs: if self.is_blanket() { self.all_rfcs() } else { vec![cited.rfc] },
        })
    }
}

/// The RFCs that one passage cites for a name, and how far that passage can be trusted.
struct Evidence {
    /// Whether the name may be an ordinary word here, as it is in no brackets, quotes or rule.
    may_be_english: bool,
    /// The number of bytes from the name to the citation.
    distance: usize,
    rfcs: Vec<u32>,
}

impl Evidence {
    fn is_stronger_than(&self, other: &Self) -> bool {
        (self.may_be_english, self.distance) < (other.may_be_english, other.distance)
    }
}

impl Citations {
    /// `own_rfc` is the number of the text itself, whose mentions are ignored.
    pub(crate) fn new(text: &str, own_rfc: Option<u32>) -> Self {
        let bibliography = Bibliography::new(text);
        let mut passages = Vec::new();
        for Paragraph { text, is_abnf } in paragraphs(text) {
            let sentences = if is_abnf { vec![&*text] } else { text.split(". ").collect() };
            for sentence in sentences {
                let mut cited = bibliography.cited_in(sentence);
                cited.retain(|mention| Some(mention.rfc) != own_rfc);
                if cited.is_empty() {
                    continue;
                }
                if is_abnf || words(sentence).iter().any(|(_, word)| DEFINING_WORDS.contains(word))
                {
                    passages.push(Passage { text: sentence.into(), cited });
                }
            }
        }
        Self(passages)
    }

    /// Returns the RFCs that the text cites for this name, or else for all its undefined names.
    pub(crate) fn for_name(&self, name: &str) -> Vec<u32> {
        let mut best: Option<Evidence> = None;
        for passage in &self.0 {
            if let Some(evidence) = passage.evidence_for(name)
                && best.as_ref().is_none_or(|best| evidence.is_stronger_than(best))
            {
                best = Some(evidence);
            }
        }
        let mut rfcs = match best {
            Some(evidence) => evidence.rfcs,
            None => {
                let blanket = self.0.iter().find(|passage| passage.is_blanket());
                blanket.map(Passage::all_rfcs).unwrap_or_default()
            }
        };
        rfcs.dedup();
        rfcs
    }
}

/// Consecutive lines of a text, joined with spaces.
struct Paragraph {
    text: String,
    /// Whether it begins as a rule or a comment of ABNF does.
    is_abnf: bool,
}

/// Splits a text at its blank lines, and before each line that begins a rule.
fn paragraphs(text: &str) -> Vec<Paragraph> {
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    let mut follows_blank = true;
    for line in text.lines() {
        let line = line.trim();
        let begins_rule = matches!(line.split_whitespace().nth(1), Some("=" | "=/" | ":="));
        match paragraphs.last_mut() {
            _ if line.is_empty() => {}
            Some(last) if !follows_blank && !begins_rule => last.text.extend([" ", line]),
            _ => {
                let is_abnf = begins_rule || line.starts_with(';');
                paragraphs.push(Paragraph { text: line.into(), is_abnf });
            }
        }
        follows_blank = line.is_empty();
    }
    paragraphs
}
