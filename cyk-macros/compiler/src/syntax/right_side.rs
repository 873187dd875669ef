//! Reads what follows a rule's arrow.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};

use super::attributes::associativity;
use super::class::{read_class, read_pattern};
use super::cursor::{
    angled_name, dash_in_name, flatten, idents, is_lone_colon, joined_words, locate, name,
    names_within, shown, touches,
};
use super::literal::{as_count, as_weight, read_literal, take_literal};
use super::names::Names;
use super::operators::{Operator, Operators};
use crate::model::{
    Action, Alternative, ExprKind, Grammar, Name, PrecedenceLevel, RightSide, Terminal, Weight,
};
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::rust::{Binding, Pattern};
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location, Report};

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
    names: Names<'_>,
    grammar: &mut Grammar,
    report: &mut Report,
) -> (Vec<Alternative>, Vec<PrecedenceLevel>) {
    let tokens = &flatten(tokens.iter().cloned().collect());
    let Grammar { exprs, patterns, options, .. } = grammar;
    let reader = Reader {
        right_side: RightSide::new(exprs),
        alphabet: options.alphabet,
        patterns,
        names,
        report,
        habits: Vec::new(),
        opener: arrow,
        operators: Operators::default(),
        open: Vec::new(),
        levels: vec![PrecedenceLevel { first: 0, associativity: None, location: arrow }],
    };
    reader.read(tokens).unwrap_or_else(|error| {
        report.error(error);
        (RightSide::broken(exprs, names_within(tokens), locate(tokens, arrow)), Vec::new())
    })
}

/// The tokens of the right side or of a group in it, and how many have been read.
struct Run {
    tokens: Vec<TokenTree>,
    position: usize,
    parentheses: Option<Span>,
}

/// A group or a list of arguments that has begun.
struct Open {
    /// Those that wait outside it.
    operators: Operators,
    /// For arguments: whose they are, and how many are complete.
    application: Option<(Name, usize)>,
}

struct Reader<'a> {
    right_side: RightSide<'a>,
    alphabet: AlphabetKind,
    patterns: &'a mut Vec<Pattern>,
    names: Names<'a>,
    report: &'a mut Report,
    habits: Vec<Habit>,
    /// The arrow, bracket or bar that began the current alternative.
    opener: Location,
    operators: Operators,
    open: Vec<Open>,
    levels: Vec<PrecedenceLevel>,
}

impl Reader<'_> {
    fn read(
        mut self,
        tokens: &[TokenTree],
    ) -> Result<(Vec<Alternative>, Vec<PrecedenceLevel>), Diagnostic> {
        let mut runs = vec![Run { tokens: tokens.to_vec(), position: 0, parentheses: None }];
        while let Some(run) = runs.last_mut() {
            match &run.tokens[run.position..] {
                [] => {
                    if let Some((name, _)) = self.application() {
                        let message = format!("the arguments of `{}` do not end", name.text);
                        return Err(Diagnostic::new(name.location, message).help("add `>`"));
                    }
                    self.require_item(self.opener)?;
                    if let Some(parentheses) = run.parentheses {
                        self.close(parentheses.into());
                        self.operators.end_operand(&mut self.right_side)?;
                    }
                    runs.pop();
                }
                rest if self.binding_length(rest) > 0 => run.position += self.binding(rest)?,
                [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis => {
                    run.position += 1;
                    let (tokens, span) = (flatten(group.stream()), group.span());
                    if tokens.is_empty() {
                        self.operand(ExprKind::Terminals(Vec::new()), span.into(), "()".into())?;
                        continue;
                    }
                    self.operators.begin_operand(&mut self.right_side)?;
                    self.open(group.span_open().into(), None)?;
                    runs.push(Run { tokens, position: 0, parentheses: Some(span) });
                }
                rest => run.position += self.item(rest)?,
            }
        }
        if matches!(self.levels[..], [PrecedenceLevel { associativity: None, .. }]) {
            self.levels.clear();
        }
        Ok((self.right_side.finish(self.opener), self.levels))
    }

    fn open(&mut self, at: Location, application: Option<(Name, usize)>) -> Result<(), Diagnostic> {
        self.open.push(Open { operators: std::mem::take(&mut self.operators), application });
        self.opener = at;
        self.right_side.open_group(at)
    }

    fn close(&mut self, location: Location) -> Option<(Name, usize)> {
        let Open { operators, application } = self.open.pop()?;
        self.operators = operators;
        self.right_side.close_group(location);
        application
    }

    /// The application whose argument is being read, unless that is within parentheses.
    fn application(&self) -> Option<&(Name, usize)> {
        self.open.last()?.application.as_ref()
    }

    fn operand(&mut self, kind: ExprKind, at: Location, text: String) -> Result<(), Diagnostic> {
        self.operators.begin_operand(&mut self.right_side)?;
        self.right_side.push(kind, at, text);
        self.operators.end_operand(&mut self.right_side)
    }

    /// The number of tokens in the `name:`, `mut name:` or `(a, b):` at the front, or else 0.
    fn binding_length(&self, tokens: &[TokenTree]) -> usize {
        let start = match &tokens[0] {
            // A rule of that name wins.
            TokenTree::Ident(word) if word == "mut" && !is_lone_colon(tokens, 1) => {
                usize::from(!self.names.is_rule(&name(word)))
            }
            _ => 0,
        };
        let is_name_or_tuple = tokens.get(start).is_some_and(|token| {
            matches!(token, TokenTree::Ident(_))
                || as_group(token, Delimiter::Parenthesis).is_some()
        });
        if is_name_or_tuple && is_lone_colon(tokens, start + 1) { start + 2 } else { 0 }
    }

    /// Reads the binding at the front, and returns the number of its tokens.
    fn binding(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let length = self.binding_length(tokens);
        let written = &tokens[..length - 1];
        let binding = Binding::read(written, locate(written, self.opener))?;
        if self.right_side.is_in_group() {
            let message = "only a whole item of a rule's alternative can have a name";
            return Err(Diagnostic::new(binding.location, message).help(format!(
                "put `{}:` before the item that holds this, or move this part into a rule of its \
                 own",
                binding.text()
            )));
        }
        self.operator(Operator::Binding(binding), &tokens[..length])?;
        Ok(length)
    }

    fn pattern(&mut self, brackets: &Group, tokens: &[TokenTree]) -> Result<(), Diagnostic> {
        let pattern = match read_pattern(brackets) {
            Ok(Some(pattern)) => pattern,
            other => {
                let any_token = (ExprKind::Class(Terminal::AnyToken), "[_]".into());
                return self.terminals(other.map(|_| any_token), tokens);
            }
        };
        let known = self.patterns.iter().position(|known| known.text == pattern.text);
        let index = known.unwrap_or_else(|| {
            self.patterns.push(pattern.clone());
            self.patterns.len() - 1
        });
        self.operators.begin_operand(&mut self.right_side)?;
        self.right_side.push_pattern(pattern, index, brackets.span().into());
        self.operators.end_operand(&mut self.right_side)
    }

    /// Reads something that is not a group in parentheses, and returns the number of its tokens.
    fn item(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        match &tokens[0] {
            TokenTree::Ident(ident) if ident == "ε" => {
                self.operand(ExprKind::Terminals(Vec::new()), here, "()".into())?
            }
            TokenTree::Ident(ident) if ident == "_" => {
                self.terminals(Err(anything(&tokens[0])), &tokens[..1])?
            }
            TokenTree::Ident(ident) => return self.name(ident, tokens),
            TokenTree::Literal(_) => {
                // Outside a class, a dash is a difference.
                let is_alone = starts_with(&tokens[1..], "-");
                let written = if is_alone { &tokens[..1] } else { take_literal(tokens) };
                let read = read_literal(written, self.alphabet);
                self.terminals(read.map(|(run, text)| (ExprKind::Terminals(run), text)), written)?;
                return Ok(written.len());
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                self.bounds(group)?
            }
            TokenTree::Group(group) if self.alphabet == AlphabetKind::Tokens => {
                self.pattern(group, &tokens[..1])?
            }
            TokenTree::Group(group) => {
                let is_rule = |word: &Ident| self.names.is_rule(&name(word));
                let read = read_class(group, self.alphabet, &is_rule);
                self.terminals(read.map(|(set, text)| (ExprKind::Class(set), text)), &tokens[..1])?;
            }
            TokenTree::Punct(punct) => return self.punctuation(punct.as_char(), tokens),
        }
        Ok(1)
    }

    fn name(&mut self, ident: &Ident, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let name = name(ident);
        let (location, text) = (name.location, name.text.clone());
        let dashed = dashed_words(tokens);
        // As a difference, `full-year` would be an error too, but one that is harder to understand.
        if dashed.len() > 1
            && self.report.level(Lint::Undefined) == Level::Deny
            && idents(dashed).any(|word| self.names.is_undefined(&self::name(word)))
        {
            self.report.error(dash_in_name(dashed, location));
            let meant = vec![Name { text: joined_words(dashed), ..name }];
            self.operand(ExprKind::Invalid(meant), location, "..".into())?;
            return Ok(dashed.len());
        }
        let has_arguments =
            starts_with(&tokens[1..], "<") && !self.precedes_bnf_name(&name, tokens);
        match (self.names.parameter(&name), has_arguments) {
            (Some(_), true) => {
                let message = format!("the parameter `{text}` cannot take arguments");
                let help = "give the arguments where this rule is used, as in `List<Pair<K, V>>`";
                return Err(Diagnostic::new(location, message).help(help));
            }
            (Some(index), false) => self.operand(ExprKind::Parameter(index), location, text)?,
            (None, false) => self.operand(ExprKind::Name(name), location, text)?,
            (None, true) => {
                self.operators.begin_operand(&mut self.right_side)?;
                self.open(tokens[1].span().into(), Some((name, 0)))?;
                return Ok(2);
            }
        }
        Ok(1)
    }

    /// Whether `name <other>` is two names, as in BNF. It is an error either way if `name` is a rule
    /// without parameters, and only then does the space decide.
    fn precedes_bnf_name(&self, name: &Name, tokens: &[TokenTree]) -> bool {
        self.names.is_rule(name)
            && !self.names.is_template(name)
            && name.text != "Until"
            && angled_name(&tokens[1..]).is_some()
            && !touches(&tokens[0], &tokens[1])
    }

    /// At a `,` or a `>`, or both. Returns the number of those tokens.
    fn end_argument(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let length = if starts_with(tokens, ",>") { 2 } else { 1 };
        let here = Location::from(tokens[length - 1].span());
        self.require_item(here)?;
        let Some((name, complete)) = self.close(here) else { return Ok(length) };
        if is_punct(&tokens[length - 1], ',') {
            self.open(here, Some((name, complete + 1)))?;
        } else {
            let location = name.location.to(here);
            let name =
                Some(name).filter(|name| name.text != "Until" || self.names.is_template(name));
            self.right_side.apply(name, complete + 1, location)?;
            self.operators.end_operand(&mut self.right_side)?;
        }
        Ok(length)
    }

    fn operator(&mut self, operator: Operator, tokens: &[TokenTree]) -> Result<(), Diagnostic> {
        self.operators.push(operator, locate(tokens, self.opener), &mut self.right_side)
    }

    fn punctuation(&mut self, character: char, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        let attribute = tokens.get(1).and_then(|next| as_group(next, Delimiter::Bracket));
        match (character, attribute) {
            ('?', _) => self.repeat(None, here)?,
            ('*', _) => self.repeat(Some((0, None)), here)?,
            ('+', _) => self.repeat(Some((1, None)), here)?,
            ('@', _) => return self.weight(tokens),
            ('=', _) if starts_with(tokens, "=>") => return self.action(tokens),
            ('!', _) => self.operator(Operator::Not, &tokens[..1])?,
            ('-', _) if !self.right_side.is_at_start() && !starts_with(tokens, "->") => {
                self.operator(Operator::Difference, &tokens[..1])?
            }
            ('%', _) if !self.right_side.is_at_start() => {
                let allows_trailing = starts_with(tokens, "%%");
                let sign = &tokens[..1 + usize::from(allows_trailing)];
                self.operator(Operator::Separator { allows_trailing }, sign)?;
                return Ok(sign.len());
            }
            ('#', Some(brackets)) => {
                self.associate(brackets)?;
                return Ok(2);
            }
            (',' | '>', _) if self.application().is_some() => return self.end_argument(tokens),
            ('>', _) if self.right_side.is_in_group() => {
                let message = "levels of precedence belong to a rule, not to a group";
                return Err(Diagnostic::new(here, message).help(
                    "move the group into a rule of its own, or write `'>'` to match that character",
                ));
            }
            ('|' | '/' | '>', _) => {
                if character == '/' {
                    let error = Diagnostic::new(here, "alternatives are separated by `|`, not `/`");
                    self.habit(
                        Habit::Slash,
                        error.help(
                            "write `|`; the order of alternatives does not change the language",
                        ),
                    );
                }
                self.require_item(here)?;
                self.right_side.end_alternative(here);
                self.opener = here;
                if character == '>' {
                    let first = self.right_side.alternative_count();
                    self.levels.push(PrecedenceLevel {
                        first,
                        associativity: None,
                        location: here,
                    });
                }
            }
            (',' | '~', _) => {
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
            ('<', _) if angled_name(tokens).is_some() => {
                let Some((name, length)) = angled_name(tokens) else { return Ok(1) };
                self.habit(
                    Habit::AngleBrackets,
                    angle_brackets(&name, locate(&tokens[..length], here)),
                );
                let (location, text) = (name.location, name.text.clone());
                self.operand(ExprKind::Name(name), location, text)?;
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

    fn associate(&mut self, brackets: &Group) -> Result<(), Diagnostic> {
        let associativity = Some(associativity(brackets)?);
        let (out, location) = (&self.right_side, brackets.span().into());
        let begins = |level: &&mut PrecedenceLevel| {
            !out.is_in_group()
                && out.is_at_start()
                && level.first == out.alternative_count()
                && level.associativity.is_none()
        };
        let Some(level) = self.levels.last_mut().filter(begins) else {
            let message = "a level has one associativity, which stands at its start";
            return Err(Diagnostic::new(location, message)
                .help("put it straight after the arrow, or after a `>` that begins a new level"));
        };
        *level = PrecedenceLevel { first: level.first, associativity, location };
        Ok(())
    }

    fn action(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let arrow = locate(&tokens[..2], self.opener);
        if self.right_side.is_in_group() {
            let message = "an action belongs to an alternative of a rule, not of a group";
            let error = Diagnostic::new(arrow, message);
            return Err(error.help("move the group into a rule of its own, with a type"));
        }
        self.require_item(arrow)?;
        let (span, length) = match &tokens[2..] {
            [open, TokenTree::Ident(_), close, ..]
                if is_punct(open, '|') && is_punct(close, '|') =>
            {
                (Some(&tokens[3..4]), 6)
            }
            [open, first, TokenTree::Ident(_), close, ..]
                if is_punct(open, '|') && is_word(first, "mut") && is_punct(close, '|') =>
            {
                (Some(&tokens[3..5]), 7)
            }
            _ => (None, 3),
        };
        let Some(body) = tokens.get(length - 1).and_then(|body| as_group(body, Delimiter::Brace))
        else {
            return Err(Diagnostic::new(arrow, "an action is a block in braces")
                .help("write `=> { .. }`, or `=> |span| { .. }` for the range that was matched"));
        };
        let span = span.map(|span| Binding::read(span, locate(span, arrow))).transpose()?;
        let location = arrow.to(body.span().into());
        self.right_side.set_action(Action { span, body: body.clone(), location });
        match tokens.get(length) {
            Some(next) if !is_punct(next, '|') && !is_punct(next, '>') => {
                let error = Diagnostic::new(next.span(), "an action ends its alternative");
                Err(error.help(match is_punct(next, '@') {
                    true => "put the weight before the `=>`",
                    false => "write `|` before another alternative, or `;` to end the rule",
                }))
            }
            _ => Ok(length),
        }
    }

    fn habit(&mut self, habit: Habit, error: Diagnostic) {
        if !self.habits.contains(&habit) {
            self.habits.push(habit);
            self.report.error(error);
        }
    }

    fn terminals(
        &mut self,
        read: Result<(ExprKind, String), Diagnostic>,
        tokens: &[TokenTree],
    ) -> Result<(), Diagnostic> {
        let invalid = || (ExprKind::Invalid(names_within(tokens)), "..".into());
        let (kind, text) = self.report.recover(read).unwrap_or_else(invalid);
        self.operand(kind, locate(tokens, self.opener), text)
    }

    /// At the end of an alternative.
    fn require_item(&mut self, location: Location) -> Result<(), Diagnostic> {
        self.operators.end_item(&mut self.right_side)?;
        if self.right_side.is_at_start() {
            let error = Diagnostic::new(location, "an alternative next to this is empty");
            self.report.error(error.help("write `()` for the empty word, or remove a stray `|`"));
            self.right_side.push_invalid(Vec::new(), location);
        }
        Ok(())
    }

    /// No bounds stand for `?`.
    fn repeat(
        &mut self,
        bounds: Option<(usize, Option<usize>)>,
        operator: Location,
    ) -> Result<(), Diagnostic> {
        self.operators.require_operand()?;
        let location = self.right_side.last_location().map_or(operator, |item| item.to(operator));
        let outcome = match bounds {
            Some((min, max)) => self.right_side.repeat(min, max, location),
            None => self.right_side.make_optional(location),
        };
        if self.report.recover(outcome).is_none() {
            self.right_side.push_invalid(Vec::new(), location);
        }
        Ok(())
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
                false if self.right_side.is_at_start() => {
                    error.help("write `( .. )` for a group, and `( .. )*` for any number of it")
                }
                false => error
                    .help("write `( .. )` for a group, and `( .. )*` for any number of it")
                    .help("write `=> { .. }` for an action"),
            });
        };
        self.repeat(Some((min, max)), braces.span().into())
    }

    fn weight(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let is_end = |&at: &usize| ["|", ">", "=>"].iter().any(|s| starts_with(&tokens[at..], s));
        let length = (0..tokens.len()).find(is_end).unwrap_or(tokens.len());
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

/// The word at the front, with those that dashes join to it without a space.
fn dashed_words(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut length = 1;
    while let [before, dash, after @ TokenTree::Ident(_), ..] = &tokens[length - 1..]
        && is_punct(dash, '-')
        && touches(before, dash)
        && touches(dash, after)
    {
        length += 2;
    }
    &tokens[..length]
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
        ('&', _) => error
            .note("the only lookahead is `!x`: the next symbol is not `x`")
            .help(format!("to require that `'a'` follows, write `![^'a']`; or {quoted}")),
        ('.', _) if !starts_with(tokens, "..") => {
            anything(&tokens[0]).help(format!("or {quoted}, or `;` to end the rule"))
        }
        _ => error.help(quoted),
    }
}
