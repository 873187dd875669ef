//! gearley, with no forest, and with lookahead over disjoint classes of characters.

use std::collections::HashMap;

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

pub struct Earley {
    grammar: InternalGrammar,
    /// By ASCII code. The last is for every other character.
    classes: Vec<Option<Symbol>>,
}

impl Earley {
    /// `rules` are a head and then its right side, separated by spaces. A name that is no head is a
    /// class, and `class_of` names each character's.
    fn new(rules: &[String], class_of: fn(char) -> String) -> Self {
        let (mut grammar, mut symbols) = (Grammar::new(), HashMap::new());
        for (index, rule) in rules.iter().enumerate() {
            let parts =
                rule.split(' ').map(|name| *symbols.entry(name).or_insert_with(|| grammar.sym()));
            let parts: Vec<Symbol> = parts.collect();
            grammar.rule(parts[0]).rhs(&parts[1..]);
            if index == 0 {
                grammar.set_start(parts[0]);
            }
        }
        let classes = ('\0'..='\u{80}')
            .map(|character| symbols.get(&*class_of(character)).copied())
            .collect();
        Self { grammar: InternalGrammar::from_grammar(&grammar), classes }
    }

    pub fn palindromes() -> Self {
        Self::new(
            &["S a S a", "S b S b", "S a a", "S b b", "S a", "S b"].map(String::from),
            String::from,
        )
    }

    pub fn json() -> Self {
        let plain = "Text Ws Value Ws;Ws;Ws Ws space;Ws Ws blank;Value Object;Value Array;Value \
                     String;Value Number;Value t r u e;Value f a l s e;Value n u l l;Object { Ws \
                     };Object { Members };Members Member;Members Members , Member;Member Ws \
                     String Ws : Ws Value Ws;Array [ Ws ];Array [ Items ];Items Ws Value Ws;Items \
                     Items , Ws Value Ws;String \" Chars \";Chars;Chars Chars \\ u Hex Hex Hex \
                     Hex;Number Int Fraction Exponent;Number - Int Fraction Exponent;Int 0;Int \
                     Lead;Lead digit;Lead Lead digit;Lead Lead 0;Digits 0;Digits digit;Digits \
                     Digits 0;Digits Digits digit;Fraction;Fraction . Digits;Exponent;Exponent \
                     Mark Sign Digits;Mark e;Mark E;Sign;Sign +;Sign -";
        let each = |head: &'static str, classes: &'static str| {
            classes.split(' ').map(move |class| format!("{head} {class}"))
        };
        let rules = (plain.split(';').map(String::from))
            .chain(each(
                "Chars Chars",
                "other space digit hex 0 a b e f l n r s t u E { } [ ] , : . + - /",
            ))
            .chain(each("Chars Chars \\", "\" \\ / b f n r t"))
            .chain(each("Hex", "0 digit hex a b e f E"));
        Self::new(&rules.collect::<Vec<_>>(), |character| match character {
            ' ' => "space".into(),
            '\t' | '\n' | '\r' => "blank".into(),
            '\0'..='\x1F' => "control".into(),
            '1'..='9' => "digit".into(),
            'c' | 'd' | 'A'..='D' | 'F' => "hex".into(),
            _ if "0abeflnrstuE{}[],:.+-/\"\\".contains(character) => character.into(),
            _ => "other".into(),
        })
    }

    pub fn recognize(&self, text: &str) -> bool {
        let mut recognizer = Recognizer::new(&self.grammar, NullForest);
        let mut classes =
            text.chars().map(|character| self.classes[(character as usize).min(0x80)]).peekable();
        while let Some(class) = classes.next() {
            let Some(class) = class else { return false };
            recognizer.begin_earleme();
            recognizer.lookahead_hint(classes.peek().copied().flatten());
            recognizer.scan(class, ());
            if !recognizer.end_earleme() {
                return false;
            }
        }
        recognizer.is_finished()
    }
}
