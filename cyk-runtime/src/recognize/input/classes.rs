//! Maps input symbols to the small integers that the recognizer reads.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Range, RangeInclusive};
use core::slice;

use crate::recognize::Halt;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{AlphabetKind, ClassId, SymbolId, Tables, TerminalId};

/// The codes between characters that are none themselves.
pub const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;

/// The classes of the tables, and after them one for each set of overlapping token patterns that
/// the input has shown so far.
#[derive(Clone)]
pub struct Classes<'t> {
    pub(crate) tables: &'t Tables<'t>,
    mixtures: Vec<Vec<ClassId>>,
    mixture_ids: BTreeMap<Vec<ClassId>, ClassId>,
    matched: Vec<ClassId>,
}

impl<'t> Classes<'t> {
    pub(crate) fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, mixtures: Vec::new(), mixture_ids: BTreeMap::new(), matched: Vec::new() }
    }

    /// The class of a character or byte.
    #[inline(always)]
    pub(crate) fn of_code(&self, code: u32) -> ClassId {
        class_of_code(self.tables, code)
    }

    /// `Source::classify` for text. Runs of ASCII go through a loop that does nothing but look up.
    pub(crate) fn of_text(&self, text: &str, offset: &mut usize, out: &mut [ClassId]) -> usize {
        let low: &[u32; 256] = self.tables.low_classes.try_into().expect("text has this table");
        let (mut rest, mut count) = (&text[*offset..], 0);
        loop {
            let (bytes, room) = (rest.as_bytes(), &mut out[count..]);
            let ascii = ascii_prefix(&bytes[..bytes.len().min(room.len())]);
            for (class, &byte) in room.iter_mut().zip(&bytes[..ascii]) {
                *class = ClassId(low[usize::from(byte)]);
            }
            (rest, count) = (&rest[ascii..], count + ascii);
            let (Some(character), Some(class)) = (rest.chars().next(), out.get_mut(count)) else {
                break;
            };
            *class = self.of_code(character.into());
            (rest, count) = (&rest[character.len_utf8()..], count + 1);
        }
        *offset = text.len() - rest.len();
        count
    }

    pub(crate) fn of_word(&self, word: &str) -> ClassId {
        let texts = self.tables.class_texts;
        let caseless = self.tables.first_caseless_class;
        let lower_case = || word.bytes().map(|byte| byte.to_ascii_lowercase());
        let class = search(1..caseless, |class| texts.get(class).cmp(word)).or_else(|| {
            search(caseless..texts.len(), |class| texts.get(class).bytes().cmp(lower_case()))
        });
        ClassId(class.unwrap_or(0))
    }

    /// The class of a token, given whether it matches each pattern.
    pub(crate) fn of_token(&mut self, matches: &[bool]) -> ClassId {
        self.matched.clear();
        let classes = (1..).map(ClassId).zip(matches);
        self.matched.extend(classes.filter_map(|(class, &matched)| matched.then_some(class)));
        match self.matched[..] {
            [] => ClassId(0),
            [only] => only,
            _ => self.mixture_ids.get(&self.matched).copied().unwrap_or_else(|| {
                let id = ClassId(self.tables.heads_by_class.len() + to_u32(self.mixtures.len()));
                self.mixtures.push(self.matched.clone());
                self.mixture_ids.insert(self.matched.clone(), id);
                id
            }),
        }
    }

    /// The classes of the tables that `class` stands for: nearly always just itself.
    #[inline(always)]
    pub(crate) fn parts<'a>(&'a self, class: &'a ClassId) -> &'a [ClassId] {
        match class.index().checked_sub(self.tables.class_lookahead.len()) {
            None => slice::from_ref(class),
            Some(mixture) => &self.mixtures[mixture],
        }
    }

    #[inline(always)]
    pub(crate) fn lookahead(&self, class: ClassId) -> u64 {
        let bits = self.tables.class_lookahead;
        match bits.get(class.index()) {
            Some(&bit) => bit,
            None => self.parts(&class).iter().fold(0, |all, part| all | bits[part.index()]),
        }
    }

    pub(crate) fn matches(&self, terminal: TerminalId, class: ClassId) -> bool {
        self.parts(&class).iter().any(|&part| self.tables.matches(terminal, part))
    }

    /// Whether `symbol` derives one input symbol of this class.
    #[inline]
    pub(crate) fn derives(&self, symbol: SymbolId, class: ClassId) -> bool {
        let heads = |part: &ClassId| self.tables.heads_by_class.get(part.0);
        self.parts(&class).iter().any(|part| heads(part).binary_search(&symbol.0).is_ok())
    }
}

#[inline(always)]
pub(crate) fn class_of_code(tables: &Tables<'_>, code: u32) -> ClassId {
    ClassId(match tables.low_classes.get(to_usize(code)) {
        Some(&class) => class,
        None => tables.range_classes[tables.range_starts.partition_point(|&at| at <= code) - 1],
    })
}

/// How many bytes at the front are ASCII, testing eight at a time.
#[inline]
fn ascii_prefix(bytes: &[u8]) -> usize {
    let is_ascii = |word: &&[u8; 8]| u64::from_ne_bytes(**word) & 0x8080_8080_8080_8080 == 0;
    let whole = 8 * bytes.as_chunks().0.iter().take_while(is_ascii).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

fn search(mut among: Range<u32>, compare: impl Fn(u32) -> Ordering) -> Option<u32> {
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

/// For text and bytes: every code in ascending ranges, each with its class.
pub fn code_ranges(tables: &Tables<'_>) -> Vec<(RangeInclusive<u32>, ClassId)> {
    let last = match tables.alphabet {
        AlphabetKind::Bytes => u32::from(u8::MAX),
        _ => u32::from(char::MAX),
    };
    let ends = tables.range_starts.iter().skip(1).map(|next| next - 1).chain([last]);
    let ranges = tables.range_starts.iter().zip(ends).map(|(&start, end)| start..=end);
    ranges.zip(tables.range_classes.iter().copied().map(ClassId)).collect()
}

/// For a token that matches several patterns, whose classes are `parts`: the one that decides what a
/// state does. `action` gives `u16::MAX` for a class that the state does not take.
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
