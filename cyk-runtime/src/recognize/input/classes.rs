//! Maps input symbols to classes, the small integers that the engines read.
//!
//! Symbols that no terminal tells apart share a class, which keeps the tables narrow. If the only
//! terminals are `'0'..='9'` and `'+'`, there are three classes: the digits, the plus sign, and
//! class 0 for all other characters.
//!
//! Tokens of the user's own type are matched against Rust patterns, each of which has a class. One
//! token may match several patterns, and the macro cannot always foresee that. Such a set of
//! classes is a *mixture*, and its members are its *parts*. A mixture gets a class number of its
//! own, beyond those of the tables, when the input first shows it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Range, RangeInclusive};
use core::slice;

use crate::recognize::Halt;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{AlphabetKind, ClassId, SymbolId, Tables, TerminalId};

/// The UTF-16 surrogates, which are the only codes up to `char::MAX` that are not characters.
pub const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;

/// Finds the classes of input symbols, and remembers the mixtures that one input has shown.
#[derive(Clone)]
pub struct Classes<'t> {
    pub(crate) tables: &'t Tables<'t>,
    /// The parts of each mixture, in the order of the mixtures' class numbers.
    mixtures: Vec<Vec<ClassId>>,
    /// The class of each mixture, by its parts.
    mixture_ids: BTreeMap<Vec<ClassId>, ClassId>,
    /// Scratch space for the classes of the patterns that the current token matches.
    matched: Vec<ClassId>,
}

impl<'t> Classes<'t> {
    pub(crate) fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, mixtures: Vec::new(), mixture_ids: BTreeMap::new(), matched: Vec::new() }
    }

    /// Returns the class of a character or byte.
    #[inline(always)]
    pub(crate) fn of_code(&self, code: u32) -> ClassId {
        class_of_code(self.tables, code)
    }

    /// Implements `Source::classify` for text. Stretches of ASCII go through a loop that does
    /// nothing but look up classes.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn of_text(&self, text: &str, offset: &mut usize, out: &mut [ClassId]) -> usize {
        let low: &[u32; 256] = self.tables.low_classes.try_into().expect("text has this table");
        let mut rest = &text[*offset..];
        let mut count = 0;
        loop {
            let bytes = rest.as_bytes();
            let room = &mut out[count..];
            let ascii = ascii_prefix(&bytes[..bytes.len().min(room.len())]);
            for (class, &byte) in room.iter_mut().zip(&bytes[..ascii]) {
                *class = ClassId(low[usize::from(byte)]);
            }
            rest = &rest[ascii..];
            count += ascii;
            let (Some(character), Some(class)) = (rest.chars().next(), out.get_mut(count)) else {
                break;
            };
            *class = self.of_code(character.into());
            rest = &rest[character.len_utf8()..];
            count += 1;
        }
        *offset = text.len() - rest.len();
        count
    }

    /// Returns the class of a word. An exact match wins over one that ignores ASCII case.
    pub(crate) fn of_word(&self, word: &str) -> ClassId {
        let texts = self.tables.class_texts;
        let caseless = self.tables.first_caseless_class;
        let lower_case = || word.bytes().map(|byte| byte.to_ascii_lowercase());
        let class = binary_search(1..caseless, |class| texts.get(class).cmp(word)).or_else(|| {
            binary_search(caseless..texts.len(), |class| texts.get(class).bytes().cmp(lower_case()))
        });
        ClassId(class.unwrap_or(0))
    }

    /// Returns the class of a token, given whether it matches each pattern.
    pub(crate) fn of_token(&mut self, matches: &[bool]) -> ClassId {
        self.matched.clear();
        for (pattern, &is_match) in matches.iter().enumerate() {
            if is_match {
                self.matched.push(ClassId(to_u32(pattern) + 1));
            }
        }
        match self.matched[..] {
            [] => ClassId(0),
            [only] => only,
            _ => self.mixture_of_matched(),
        }
    }

    /// Returns the class of the mixture in `matched`, and numbers the mixture if it is new.
    fn mixture_of_matched(&mut self) -> ClassId {
        if let Some(&known) = self.mixture_ids.get(&self.matched) {
            return known;
        }
        let id = ClassId(self.tables.heads_by_class.len() + to_u32(self.mixtures.len()));
        self.mixtures.push(self.matched.clone());
        self.mixture_ids.insert(self.matched.clone(), id);
        id
    }

    /// Returns the parts of a mixture, or `class` alone if it is a class of the tables.
    #[inline(always)]
    pub(crate) fn parts<'a>(&'a self, class: &'a ClassId) -> &'a [ClassId] {
        match class.index().checked_sub(self.tables.class_lookahead.len()) {
            None => slice::from_ref(class),
            Some(mixture) => &self.mixtures[mixture],
        }
    }

    /// Returns the bits that stand for `class` in CYK's lookahead sets.
    #[inline(always)]
    pub(crate) fn lookahead(&self, class: ClassId) -> u64 {
        let bits = self.tables.class_lookahead;
        match bits.get(class.index()) {
            Some(&bit) => bit,
            None => self.parts(&class).iter().fold(0, |all, part| all | bits[part.index()]),
        }
    }

    /// Returns whether `terminal` matches an input symbol of this class.
    pub(crate) fn matches(&self, terminal: TerminalId, class: ClassId) -> bool {
        self.parts(&class).iter().any(|&part| self.tables.matches(terminal, part))
    }

    /// Returns whether `symbol` derives one input symbol of this class in the normal form.
    #[inline]
    pub(crate) fn derives(&self, symbol: SymbolId, class: ClassId) -> bool {
        let heads = |part: &ClassId| self.tables.heads_by_class.get(part.0);
        self.parts(&class).iter().any(|part| heads(part).binary_search(&symbol.0).is_ok())
    }
}

/// Returns the class of a character or byte. A code below 256 takes one look-up, and any other a
/// binary search.
#[inline(always)]
pub(crate) fn class_of_code(tables: &Tables<'_>, code: u32) -> ClassId {
    ClassId(match tables.low_classes.get(to_usize(code)) {
        Some(&class) => class,
        None => tables.range_classes[tables.range_starts.partition_point(|&at| at <= code) - 1],
    })
}

/// Returns how many bytes at the front are ASCII. It tests eight at a time.
#[inline]
fn ascii_prefix(bytes: &[u8]) -> usize {
    const HIGH_BITS: u64 = 0x8080_8080_8080_8080;
    let is_ascii = |word: &&[u8; 8]| u64::from_ne_bytes(**word) & HIGH_BITS == 0;
    let whole = 8 * bytes.as_chunks().0.iter().take_while(is_ascii).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

/// Returns the number in `among` for which `compare` gives `Equal`. `compare` says how the item
/// with a given number is ordered against the one that is sought.
fn binary_search(mut among: Range<u32>, compare: impl Fn(u32) -> Ordering) -> Option<u32> {
    while !among.is_empty() {
        let middle = among.start.midpoint(among.end);
        match compare(middle) {
            Ordering::Less => among.start = middle + 1,
            Ordering::Greater => among.end = middle,
            Ordering::Equal => return Some(middle),
        }
    }
    None
}

/// Returns ascending ranges that cover every character or byte, each with its class. The grammar
/// must read text or bytes.
pub fn code_ranges(tables: &Tables<'_>) -> Vec<(RangeInclusive<u32>, ClassId)> {
    let last = match tables.alphabet {
        AlphabetKind::Bytes => u32::from(u8::MAX),
        _ => u32::from(char::MAX),
    };
    let mut ranges = Vec::with_capacity(tables.range_starts.len());
    for (index, &start) in tables.range_starts.iter().enumerate() {
        let end = match tables.range_starts.get(index + 1) {
            Some(next) => next - 1,
            None => last,
        };
        ranges.push((start..=end, ClassId(tables.range_classes[index])));
    }
    ranges
}

/// Picks the class that a compiled engine should follow for a token that matches several patterns,
/// whose classes are `parts`.
///
/// `action` returns what the engine's current state does on a class, or `u16::MAX` if it rejects
/// the class. All the parts that are not rejected must have the same action, as a deterministic
/// engine cannot follow two. If they differ, the result is [`Halt::Overlap`].
#[inline(never)]
pub(crate) fn deciding_class(
    parts: &[ClassId],
    action: &dyn Fn(ClassId) -> u16,
) -> Result<ClassId, Halt> {
    let mut taken = parts.iter().copied().filter(|&part| action(part) != u16::MAX);
    let first = taken.next().unwrap_or(parts[0]);
    match taken.find(|&other| action(other) != action(first)) {
        Some(other) => Err(Halt::Overlap([first, other])),
        None => Ok(first),
    }
}
