//! Divides the input symbols into *classes*, within which no terminal tells two symbols apart. The
//! engines read classes, so their tables need a column for each class instead of each character.
//! Lexer generators call these equivalence classes.
//!
//! ```text
//! terminal      its classes        class   its characters
//! ['a'..='z']   1, 2               0       all others
//! 'x'           2                  1       'a'..='w' and 'y'..='z'
//!                                  2       'x'
//! ```
//!
//! Class 0 holds the characters or bytes that no terminal matches, or the words that the grammar
//! does not name. Tokens are the exception to the division: only rustc knows what a Rust pattern
//! matches, so a token may be in several classes.

use std::collections::{BTreeSet, HashMap};

use cyk_runtime::__private::{AlphabetKind, Lists, to_u32, to_usize};

use crate::model::{Terminal, Word};
use crate::rust::Pattern;
use crate::support::limits::{self, Limit};

/// The codes below this number have their classes in a table of their own, for speed.
const LOW_CODES: u32 = 256;

/// The classes of one grammar. The lists go into the runtime's `Tables` under the same names. A
/// list that is for another kind of input than the grammar's stays empty.
#[derive(Default)]
pub(crate) struct Classes {
    pub(crate) count: usize,
    /// By terminal: the classes that it matches, in ascending order.
    pub(crate) terminal_classes: Vec<Vec<u32>>,
    /// For characters and bytes: the class of each code below 256.
    pub(crate) low_classes: Vec<u32>,
    /// For characters and bytes: the first code of each range that lies within one class.
    pub(crate) range_starts: Vec<u32>,
    /// For characters and bytes: the class of each of those ranges.
    pub(crate) range_classes: Vec<u32>,
    /// For words and tokens: a word or the text of a pattern for each class.
    pub(crate) class_texts: Vec<String>,
    /// For words: the first class of a caseless word. The exact words come before it.
    pub(crate) first_caseless_class: u32,
    /// For words: a spelling of each caseless word whose lower case is also an exact word.
    pub(crate) other_spellings: Vec<String>,
    /// For tokens: the packed [`PatternTest`]s of each class that is an intersection. These classes
    /// are numbered after those of the single patterns.
    pub(crate) pattern_intersections: Vec<Vec<u32>>,
}

/// One condition on a token. `![A] [B]` makes a class of the tokens that pass two such tests: they
/// must match `B`, and must not match `A`.
#[derive(Clone, Copy)]
pub(crate) struct PatternTest {
    /// An index into `Grammar::patterns`.
    pub(crate) pattern: usize,
    /// Whether the token must match the pattern, with any `^` that it has, or must fail to.
    pub(crate) must_match: bool,
}

impl PatternTest {
    /// Returns the test as one integer, since the tables hold only integers.
    fn pack(self) -> u32 {
        2 * to_u32(self.pattern) + u32::from(self.must_match)
    }

    fn unpack(packed: u32) -> Self {
        Self { pattern: to_usize(packed / 2), must_match: packed % 2 == 1 }
    }

    /// Returns the tests of each class in `Tables::pattern_intersections`.
    pub(crate) fn unpack_lists(intersections: Lists<'_>) -> Vec<Vec<Self>> {
        let mut lists = Vec::new();
        // There is one more offset than there are lists.
        for index in 0..intersections.offsets.len().saturating_sub(1) {
            let mut tests = Vec::new();
            for &packed in intersections.get(to_u32(index)) {
                tests.push(Self::unpack(packed));
            }
            lists.push(tests);
        }
        lists
    }
}

/// Returns the classes that these terminals need, or the limit that their tables would exceed.
pub(crate) fn partition(
    alphabet: AlphabetKind,
    terminals: &[Terminal],
    patterns: &[Pattern],
) -> Result<Classes, Limit> {
    match alphabet {
        AlphabetKind::Text | AlphabetKind::Bytes => {
            partition_codes(terminals, Terminal::last_code(alphabet))
        }
        AlphabetKind::Words => partition_words(terminals),
        AlphabetKind::Tokens => Ok(partition_tokens(terminals, patterns)),
    }
}

/// Cuts the characters or bytes wherever a terminal's range begins or ends. The pieces that the
/// same terminals match form one class.
fn partition_codes(terminals: &[Terminal], last_code: u32) -> Result<Classes, Limit> {
    let mut range_starts = vec![0];
    for terminal in terminals {
        for &(low, high) in ranges_of(terminal) {
            range_starts.push(low);
            range_starts.push(high + 1);
        }
    }
    range_starts.sort_unstable();
    range_starts.dedup();
    range_starts.retain(|&start| start <= last_code);
    let pieces_before = |code: u32| range_starts.partition_point(|&start| start < code);

    let mut size = 0;
    for terminal in terminals {
        for &(low, high) in ranges_of(terminal) {
            size += pieces_before(high + 1) - pieces_before(low);
        }
    }
    limits::TABLE.check(size)?;
    // By piece: the terminals that match it.
    let mut matched_by = vec![Vec::new(); range_starts.len()];
    for (index, terminal) in terminals.iter().enumerate() {
        for &(low, high) in ranges_of(terminal) {
            for matching in &mut matched_by[pieces_before(low)..pieces_before(high + 1)] {
                matching.push(index);
            }
        }
    }

    let mut classes =
        Classes { terminal_classes: vec![Vec::new(); terminals.len()], ..Classes::default() };
    let mut class_of: HashMap<&[usize], u32> = HashMap::new();
    class_of.insert(&[], 0);
    for matching in &matched_by {
        let new_class = to_u32(class_of.len());
        let class = *class_of.entry(matching).or_insert(new_class);
        if class == new_class {
            for &terminal in matching {
                classes.terminal_classes[terminal].push(class);
            }
        }
        classes.range_classes.push(class);
    }
    for code in 0..LOW_CODES {
        classes.low_classes.push(classes.range_classes[pieces_before(code + 1) - 1]);
    }
    Ok(Classes { count: class_of.len(), range_starts, ..classes })
}

/// Returns the inclusive ranges of a terminal of characters or bytes.
fn ranges_of(terminal: &Terminal) -> &[(u32, u32)] {
    match terminal {
        Terminal::Codes(ranges) => ranges,
        _ => &[],
    }
}

/// A list that an input word must be in, or must be outside of, in order to match a terminal.
pub(super) struct WordList<'a> {
    pub(super) words: &'a [Word],
    pub(super) must_contain: bool,
}

impl<'a> WordList<'a> {
    /// Returns the condition that a word matches `terminal` or, without `must_match`, that it does
    /// not. The result is `None` unless the terminal is a plain list of words.
    pub(super) fn of(terminal: &'a Terminal, must_match: bool) -> Option<Self> {
        let Terminal::Words { words, is_negated } = terminal else { return None };
        Some(Self { words, must_contain: *is_negated != must_match })
    }

    /// Returns the conditions for the parts of a `Terminal::Intersection`.
    pub(super) fn of_tests(tests: &'a [(Terminal, bool)]) -> Vec<Self> {
        let mut lists = Vec::new();
        for (terminal, must_match) in tests {
            if let Some(list) = Self::of(terminal, *must_match) {
                lists.push(list);
            }
        }
        lists
    }
}

/// Returns all the conditions that a word must meet to match the terminal.
fn word_lists(terminal: &Terminal) -> Vec<WordList<'_>> {
    if let Terminal::Intersection(tests) = terminal {
        return WordList::of_tests(tests);
    }
    match WordList::of(terminal, true) {
        Some(list) => vec![list],
        None => Vec::new(),
    }
}

/// Makes a class of each word that the grammar names, with the exact words first.
fn partition_words(terminals: &[Terminal]) -> Result<Classes, Limit> {
    let mut named: Vec<&Word> = Vec::new();
    let mut negated_list_count = 0;
    for terminal in terminals {
        for list in word_lists(terminal) {
            named.extend(list.words);
            negated_list_count += usize::from(!list.must_contain);
        }
    }
    named.sort_unstable_by_key(|word| (word.is_caseless, &word.text));
    named.dedup();
    let count = named.len() + 1;
    // A negated list matches nearly every class.
    limits::TABLE.check(negated_list_count * count)?;

    // A caseless word also matches the classes of the exact words that are spelled like it.
    let mut classes_of: HashMap<Word, Vec<u32>> = HashMap::new();
    for (class, &word) in (1..).zip(&named) {
        classes_of.entry(Word::new(&word.text, true)).or_default().push(class);
        classes_of.entry(word.clone()).or_default().push(class);
    }
    let mut classes = Classes { count, ..Classes::default() };
    for terminal in terminals {
        classes.terminal_classes.push(classes_of_terminal(terminal, &classes_of, count));
    }

    // The text of class 0 has to be a word that the grammar does not name.
    let mut unnamed = Word::new("other", true);
    while classes_of.contains_key(&unnamed) {
        unnamed.text.push('_');
    }
    classes.class_texts.push(unnamed.text);
    for word in &named {
        classes.class_texts.push(word.text.clone());
        if let Some(spelling) = other_spelling(word, &classes_of) {
            classes.other_spellings.push(spelling);
        }
    }
    classes.first_caseless_class = to_u32(1 + named.partition_point(|word| !word.is_caseless));
    Ok(classes)
}

/// Returns the classes that a terminal of words matches, in ascending order.
fn classes_of_terminal(
    terminal: &Terminal,
    classes_of: &HashMap<Word, Vec<u32>>,
    class_count: usize,
) -> Vec<u32> {
    let mut matching: Vec<u32> = Vec::new();
    for (index, list) in word_lists(terminal).iter().enumerate() {
        let mut listed = BTreeSet::new();
        for word in list.words {
            for &class in &classes_of[word] {
                listed.insert(class);
            }
        }
        // The first list gives the candidates, and each list then narrows them.
        if index == 0 && list.must_contain {
            matching = listed.into_iter().collect();
            continue;
        }
        if index == 0 {
            matching = (0..to_u32(class_count)).collect();
        }
        matching.retain(|class| listed.contains(class) == list.must_contain);
    }
    matching
}

/// Handles a caseless word whose lower case is also named as an exact word, as with `"if"i` and
/// `"if"`. Returns a spelling that is in the caseless word's own class, here `If`, if there is one.
fn other_spelling(word: &Word, classes_of: &HashMap<Word, Vec<u32>>) -> Option<String> {
    let is_exact_word = |text: &str| classes_of.contains_key(&Word::new(text, false));
    if !word.is_caseless || !is_exact_word(&word.text) {
        return None;
    }
    // The bits of `capitals` say which letters are in upper case. `classes_of[word]` is longer than
    // the number of exact spellings, so this many tries find a free spelling if there is one.
    for mut capitals in 1..=classes_of[word].len() {
        let mut spelling = String::new();
        for mut character in word.text.chars() {
            if character.is_ascii_lowercase() {
                if capitals % 2 == 1 {
                    character.make_ascii_uppercase();
                }
                capitals /= 2;
            }
            spelling.push(character);
        }
        if !is_exact_word(&spelling) {
            return Some(spelling);
        }
    }
    None
}

/// Makes a class of each pattern, and then one of each intersection of patterns that `!x` has made.
fn partition_tokens(terminals: &[Terminal], patterns: &[Pattern]) -> Classes {
    let mut class_texts = vec!["_".into()];
    // By pattern: its own class, and those of the intersections that must match it.
    let mut by_pattern = Vec::new();
    for pattern in patterns {
        by_pattern.push(vec![to_u32(class_texts.len())]);
        class_texts.push(pattern.text.clone());
    }
    let mut terminal_classes = vec![Vec::new(); terminals.len()];
    let mut pattern_intersections = Vec::new();
    for (index, terminal) in terminals.iter().enumerate() {
        let Terminal::Intersection(parts) = terminal else { continue };
        let class = to_u32(class_texts.len());
        let mut tests = Vec::new();
        let mut packed = Vec::new();
        for (part, must_match) in parts {
            let &Terminal::Pattern(pattern) = part else { continue };
            let test = PatternTest { pattern, must_match: *must_match };
            if test.must_match {
                by_pattern[pattern].push(class);
            }
            tests.push(test);
            packed.push(test.pack());
        }
        terminal_classes[index].push(class);
        pattern_intersections.push(packed);
        class_texts.push(intersection_text(&tests, patterns));
    }
    let count = class_texts.len();
    for (terminal, classes) in terminals.iter().zip(&mut terminal_classes) {
        match terminal {
            Terminal::Pattern(index) => classes.clone_from(&by_pattern[*index]),
            Terminal::AnyToken => classes.extend(0..to_u32(count)),
            _ => {}
        }
    }
    Classes { count, terminal_classes, class_texts, pattern_intersections, ..Classes::default() }
}

/// Returns the text by which messages show an intersection. It is the first Rust pattern that a
/// token has to match or, if there is none, a `^` before all those that the token must not match.
fn intersection_text(tests: &[PatternTest], patterns: &[Pattern]) -> String {
    let mut excluded = Vec::new();
    for test in tests {
        let pattern = &patterns[test.pattern];
        if pattern.is_negated != test.must_match {
            return pattern.positive_text().into();
        }
        excluded.push(pattern.positive_text());
    }
    format!("^{}", excluded.join(" | "))
}
