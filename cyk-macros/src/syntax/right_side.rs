//! Reads what follows a rule's arrow.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Delimiter, Group, Span, TokenTree};

use super::class::{read_class, read_pattern};
use super::cursor::{
    angled_name, flatten, is_punct, locate, name, names_within, shown, starts_with,
};
use super::literal::{as_count, as_weight, read_literal, take_literal};
use crate::diagnostic::{Diagnostic, Location, Report};
use crate::model::{Alternative, ExprKind, Grammar, Name, Pattern, RightSide, Terminal, Weight};

/// Spellings from other notations. Each is reported once in a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    Slash,
    Separator,
    AngleBrackets,
}

pub(super) fn angle_brackets(name: &Name, location: Location) -> Diagnostic {
    Diagnostic::new(location, "a nonterminal is written without angle brackets")
        .help(format!("write `{}`", name.text))
}

pub(super) fn read(
    tokens: &[TokenTree],
    arrow: Location,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Vec<Alternative> {
    let Grammar { exprs, patterns, options, .. } = grammar;
    let right_side = RightSide::new(exprs);
    let reader = Reader {
        right_side,
        alphabet: options.alphabet,
        patterns,
        report,
        habits: Vec::new(),
        opener: arrow,
    };
    reader.read(tokens).unwrap_or_else(|error| {
        report.error(error);
        RightSide::broken(exprs, names_within(tokens), locate(tokens, arrow))
    })
}

/// The tokens of the right side or of a group in it, and how many have been read.
struct Level {
    tokens: Vec<TokenTree>,
    position: usize,
    parentheses: Option<Span>,
}

struct Reader<'a> {
    right_side: RightSide<'a>,
    alphabet: AlphabetKind,
    patterns: &'a mut Vec<Pattern>,
    report: &'a mut Report,
    habits: Vec<Habit>,
    /// The arrow, parenthesis or bar that began the current alternative.
    opener: Location,
}

impl Reader<'_> {
    fn read(mut self, tokens: &[TokenTree]) -> Result<Vec<Alternative>, Diagnostic> {
        let mut levels = vec![Level { tokens: tokens.to_vec(), position: 0, parentheses: None }];
        while let Some(level) = levels.last_mut() {
            match &level.tokens[level.position..] {
                [] => {
                    self.require_item(self.opener);
                    if let Some(parentheses) = level.parentheses {
                        self.right_side.close_group(parentheses.into());
                    }
                    levels.pop();
                }
                [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis => {
                    level.position += 1;
                    let (tokens, span) = (flatten(group.stream()), group.span());
                    if tokens.is_empty() {
                        self.right_side.push(
                            ExprKind::Terminals(Vec::new()),
                            span.into(),
                            "()".into(),
                        );
                        continue;
                    }
                    self.opener = group.span_open().into();
                    self.right_side.open_group(self.opener)?;
                    levels.push(Level { tokens, position: 0, parentheses: Some(span) });
                }
                rest => level.position += self.item(rest)?,
            }
        }
        Ok(self.right_side.finish(self.opener))
    }

    /// Reads something that is not a group in parentheses, and returns the number of its tokens.
    fn item(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        match &tokens[0] {
            TokenTree::Ident(ident) if ident == "ε" => {
                self.right_side.push(ExprKind::Terminals(Vec::new()), here, "()".into())
            }
            TokenTree::Ident(ident) if ident == "_" => {
                self.terminals(Err(anything(&tokens[0])), &tokens[..1])
            }
            TokenTree::Ident(ident) => self.right_side.push_name(name(ident)),
            TokenTree::Literal(_) => {
                let written = take_literal(tokens);
                self.terminals(read_literal(written, self.alphabet), written);
                return Ok(written.len());
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                self.bounds(group)?
            }
            TokenTree::Group(group) => {
                let terminal = match self.alphabet {
                    AlphabetKind::Tokens => read_pattern(group, self.patterns),
                    alphabet => read_class(group, alphabet),
                };
                self.terminals(
                    terminal.map(|(terminal, text)| (vec![terminal], text)),
                    &tokens[..1],
                );
            }
            TokenTree::Punct(punct) => return self.punctuation(punct.as_char(), tokens),
        }
        Ok(1)
    }

    fn punctuation(&mut self, character: char, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        match character {
            '?' => self.repeat(0, Some(1), here),
            '*' => self.repeat(0, None, here),
            '+' => self.repeat(1, None, here),
            '@' => return self.weight(tokens),
            '|' | '/' => {
                if character == '/' {
                    let error = Diagnostic::new(here, "alternatives are separated by `|`, not `/`");
                    self.habit(
                        Habit::Slash,
                        error.help(
                            "write `|`; the order of alternatives does not change the language",
                        ),
                    );
                }
                self.require_item(here);
                self.right_side.end_alternative(here);
                self.opener = here;
            }
            ',' | '~' => {
                let error = Diagnostic::new(
                    here,
                    format!("symbols follow each other without a `{character}` between them"),
                );
                self.habit(
                    Habit::Separator,
                    error.help(format!(
                        "remove the `{character}`, or write `'{character}'` to match that \
                         character"
                    )),
                );
            }
            '<' if angled_name(tokens).is_some() => {
                let Some((name, length)) = angled_name(tokens) else { return Ok(1) };
                self.habit(
                    Habit::AngleBrackets,
                    angle_brackets(&name, locate(&tokens[..length], here)),
                );
                self.right_side.push_name(name);
                return Ok(length);
            }
            _ if self.alphabet == AlphabetKind::Tokens => {
                let error = Diagnostic::new(here, format!("unexpected `{character}` in a rule"));
                return Err(
                    error.help("write a token as a pattern in brackets, such as `[Token::Plus]`")
                );
            }
            _ => return Err(unexpected(character, tokens)),
        }
        Ok(1)
    }

    fn habit(&mut self, habit: Habit, error: Diagnostic) {
        if !self.habits.contains(&habit) {
            self.habits.push(habit);
            self.report.error(error);
        }
    }

    fn terminals(
        &mut self,
        read: Result<(Vec<Terminal>, String), Diagnostic>,
        tokens: &[TokenTree],
    ) {
        let location = locate(tokens, self.opener);
        match self.report.recover(read) {
            Some((terminals, text)) => {
                self.right_side.push(ExprKind::Terminals(terminals), location, text)
            }
            None => self.right_side.push_invalid(names_within(tokens), location),
        }
    }

    fn require_item(&mut self, location: Location) {
        if self.right_side.is_at_start() {
            let error = Diagnostic::new(location, "an alternative next to this is empty");
            self.report.error(error.help("write `()` for the empty word, or remove a stray `|`"));
            self.right_side.push_invalid(Vec::new(), location);
        }
    }

    fn repeat(&mut self, min: usize, max: Option<usize>, operator: Location) {
        let location = self.right_side.last_location().map_or(operator, |item| item.to(operator));
        let outcome = self.right_side.repeat(min, max, location);
        if self.report.recover(outcome).is_none() {
            self.right_side.push_invalid(Vec::new(), location);
        }
    }

    fn bounds(&mut self, braces: &Group) -> Result<(), Diagnostic> {
        let tokens = flatten(braces.stream());
        let bounds = match &tokens[..] {
            [count] => as_count(count).map(|count| (count, Some(count))),
            [min, comma] if is_punct(comma, ',') => as_count(min).map(|min| (min, None)),
            [min, comma, max] if is_punct(comma, ',') => as_count(min).zip(as_count(max).map(Some)),
            _ => None,
        };
        let Some((min, max)) = bounds else {
            let error = Diagnostic::new(
                braces.span(),
                "braces hold the bounds of a repetition: `{3}`, `{2,5}` or `{2,}`",
            );
            return Err(match tokens.iter().any(|token| as_count(token).is_some()) {
                true => error.help("for at most 5, write `{0,5}`"),
                false => {
                    error.help("write `( .. )` for a group, and `( .. )*` for any number of it")
                }
            });
        };
        self.repeat(min, max, braces.span().into());
        Ok(())
    }

    fn weight(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let length = tokens.iter().position(|token| is_punct(token, '|')).unwrap_or(tokens.len());
        let location = locate(&tokens[..length], tokens[0].span());
        if self.right_side.is_in_group() {
            let error = Diagnostic::new(
                location,
                "a weight belongs to an alternative of a rule, not of a group",
            );
            return Err(error.help("move the group into a rule of its own"));
        }
        let value = match &tokens[1..length] {
            [number] => as_weight(number),
            [minus, _] if is_punct(minus, '-') => {
                return Err(Diagnostic::new(location, "a weight cannot be negative"));
            }
            _ => None,
        };
        let value = value.ok_or_else(|| {
            Diagnostic::new(location, "a weight is one finite number, and ends its alternative")
                .help("write it as in `A B @ 0.25`")
        })?;
        self.right_side.set_weight(Weight { value, location });
        Ok(length)
    }
}

fn anything(token: &TokenTree) -> Diagnostic {
    Diagnostic::new(token.span(), format!("unexpected `{token}` in a rule"))
        .help("write `[_]` to match any one symbol")
}

fn unexpected(character: char, tokens: &[TokenTree]) -> Diagnostic {
    let error = Diagnostic::new(tokens[0].span(), format!("unexpected `{character}` in a rule"));
    let quoted = format!("write `{character:?}` to match that character");
    match (character, tokens.get(1)) {
        ('\'', Some(word)) => Diagnostic::new(word.span(), "this quote is not closed")
            .help(format!("write one character as `'a'`, and several as `\"{}\"`", shown(word))),
        ('!' | '&', _) => error
            .note("a context-free grammar has no lookahead")
            .help(format!("for any character but some, write `[^'a' | 'b']`; or {quoted}")),
        ('.', _) if !starts_with(tokens, "..") => {
            anything(&tokens[0]).help(format!("or {quoted}, or `;` to end the rule"))
        }
        ('-', Some(TokenTree::Ident(_))) => error.help(format!("write `_` in a name, or {quoted}")),
        _ => error.help(quoted),
    }
}
