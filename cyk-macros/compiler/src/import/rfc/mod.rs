//! Takes the ABNF out of the plain text of an RFC, by heuristics of our own.
//!
//! `statements.rs` finds the *statements*: whatever begins like a rule, with a name and a sign such
//! as `=`. This file ranks them, and keeps each name's best definition and its additions by `=/`.
//!
//! ```text
//! unit="kg"                       is ranked Example
//! unit = the name of a measure    is ranked NoRule
//! unit = "kg" / "g"               is ranked Sound, and becomes the rule
//! ```
//!
//! Much in an RFC looks like a rule and is none, so nothing is reported here. Each rule carries its
//! faults in its `Origin`, and `resolve` reports them if the grammar uses the rule.

mod statements;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use statements::{Statement, StatementFinder, bare_name};

use super::abnf::{FileContext, ListStyle, Token, TokenKind, Vocabulary, Wording, lines};
use crate::model::{
    Alternative, Citation, Expr, Grammar, Meaning, Name, Origin, Prose, RightSide, Rule,
};
use crate::support::diagnostic::{Diagnostic, Lint};

/// How good a definition a statement is, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The statement is valid ABNF, and none of the ranks below applies.
    Sound,
    /// The right side is a single `<..>`.
    OnlyProse,
    /// The statement seems to be meant as a rule, but has an error.
    Faulty,
    /// The statement is valid ABNF, but looks like an example, as `charset="utf-8"` does.
    Example,
    /// The statement is something else, as `n = the number of items` is.
    NoRule,
}

/// A statement that competes to define a name, or to add to it.
struct Candidate<'a> {
    name: Name,
    statement: Statement<'a>,
    rank: Rank,
}

impl Candidate<'_> {
    /// Returns whether the sign is `=/`.
    fn is_increment(&self) -> bool {
        self.statement.tokens[1].kind == TokenKind::Adds
    }

    /// Returns the sign and the elements.
    fn right_side(&self) -> &[Token<'_>] {
        &self.statement.tokens[1..]
    }
}

/// What is learnt from the whole of an RFC, and needed to judge each of its statements.
struct Conventions<'a> {
    context: &'a FileContext,
    vocabulary: Vocabulary,
    lists: ListStyle,
    /// The sign with which the RFC writes most of its rules.
    usual_sign: &'static str,
}

/// Adds the rules that begin on the `wanted` lines of the text to the grammar.
pub(super) fn read(
    text: &str,
    wanted: &RangeInclusive<usize>,
    context: &FileContext,
    grammar: &mut Grammar,
) {
    let lines = lines(text);
    let vocabulary = Vocabulary::new(&lines);
    let locator = context.locator;
    let mut statements =
        StatementFinder { text, lines: &lines, wanted, vocabulary: &vocabulary, locator }
            .statements();
    let sign = usual_sign(&statements);
    // In an RFC whose rules have another sign, `::=` is ASN.1, as in the LDAP RFCs.
    statements.retain(|statement| sign == "::=" || statement.tokens[1].text != "::=");
    let has_ows = statements.iter().any(|statement| statement.tokens[0].text == "OWS");
    let lists = ListStyle { has_ows, is_for_sender: false };
    let conventions = Conventions { context, vocabulary, lists, usual_sign: sign };

    // Each group holds the candidates for one name.
    let mut groups: Vec<Vec<Candidate<'_>>> = Vec::new();
    let mut group_of: HashMap<String, usize> = HashMap::new();
    for statement in statements {
        let candidate = conventions.candidate(statement);
        let key = candidate.name.text.to_ascii_lowercase();
        let group = *group_of.entry(key).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Vec::new());
        }
        groups[group].push(candidate);
    }
    // A name's first mention may be an example, so the rules must be put back in the text's order.
    let mut rules = Vec::new();
    let mut index_by_line: HashMap<usize, usize> = HashMap::new();
    for group in &groups {
        for rule in conventions.rules_of_one_name(group, &mut grammar.exprs) {
            index_by_line.insert(rule.origin.line, rules.len());
            rules.push(Some(rule));
        }
    }
    for line in &lines {
        if let Some(&index) = index_by_line.get(&line.number)
            && let Some(rule) = rules[index].take()
        {
            grammar.rules.push(rule);
        }
    }
}

/// Returns the sign that most of the clear rules have. In a tie, `=` wins, and then `:=`.
fn usual_sign(statements: &[Statement<'_>]) -> &'static str {
    let mut usual = "=";
    let mut highest_count = 0;
    for sign in ["=", ":=", "::="] {
        let count =
            statements.iter().filter(|s| is_clear_rule(s) && s.tokens[1].text == sign).count();
        if count > highest_count {
            usual = sign;
            highest_count = count;
        }
    }
    usual
}

/// A clear rule is well formed and has a space before its sign. It also has a literal on its right
/// side, or its own name in angle brackets, as in `<unit> ::= gram`.
fn is_clear_rule(statement: &Statement<'_>) -> bool {
    let [name, sign, elements @ ..] = &statement.tokens[..] else { return false };
    matches!(statement.wording, Wording::Abnf | Wording::UnknownName)
        && name.range.end < sign.range.start
        && (name.kind == TokenKind::Prose || elements.iter().any(Token::is_literal))
}

impl Conventions<'_> {
    /// Ranks a statement.
    fn candidate<'a>(&self, statement: Statement<'a>) -> Candidate<'a> {
        let head = &statement.tokens[0];
        let sign = &statement.tokens[1];
        let elements = &statement.tokens[2..];
        let text = bare_name(head).unwrap_or(head.text).into();
        let name = Name { text, notation: self.context.notation, location: self.context.at(head) };
        // The right side is read only to see whether it can be, and the result is thrown away.
        let is_valid = self
            .context
            .right_side(&name, &statement.tokens[1..], self.lists, &mut Vec::new(), &mut Vec::new())
            .is_ok();
        let is_unspaced = head.range.end == sign.range.start
            && elements.first().is_none_or(|first| first.range.start == sign.range.end);
        let has_only_strings =
            sign.kind == TokenKind::Defines && elements.iter().all(|t| t.kind == TokenKind::Quoted);
        // In an RFC whose rules have `=`, a `:=` is an assignment in pseudocode.
        let is_assignment = sign.text == ":=" && self.usual_sign == "=";
        let has_known_element = elements.iter().any(|t| t.is_literal() || self.vocabulary.knows(t));
        let rank = match (is_valid, statement.wording) {
            (_, Wording::Sentence) => Rank::NoRule,
            (false, _) if is_unspaced || is_assignment || !has_known_element => Rank::NoRule,
            (false, _) => Rank::Faulty,
            (true, _) if is_assignment => Rank::Example,
            (true, wording) if is_unspaced && (wording != Wording::Abnf || has_only_strings) => {
                Rank::Example
            }
            (true, _) if matches!(elements, [only] if only.kind == TokenKind::Prose) => {
                Rank::OnlyProse
            }
            (true, _) => Rank::Sound,
        };
        Candidate { name, statement, rank }
    }

    /// Returns the rules for the candidates of one name: the best definition, and then each
    /// different addition by `=/`.
    fn rules_of_one_name(&self, group: &[Candidate<'_>], exprs: &mut Vec<Expr>) -> Vec<Rule> {
        let mut definitions: Vec<&Candidate<'_>> = Vec::new();
        let mut additions: Vec<&Candidate<'_>> = Vec::new();
        for candidate in group {
            if !candidate.is_increment() {
                definitions.push(candidate);
            } else if candidate.rank < Rank::Example
                && !additions.iter().any(|old| self.has_right_side(old, candidate.right_side()))
            {
                additions.push(candidate);
            }
        }
        let mut rules = Vec::new();
        if let Some(best) = definitions.iter().min_by_key(|candidate| candidate.rank) {
            // An appendix may repeat the rule with its additions merged in, which is no conflict.
            let merged = merged_right_side(best, &additions);
            let rival = definitions.iter().find(|other| {
                other.rank < Rank::Example
                    && !self.has_right_side(other, best.right_side())
                    && !self.has_right_side(other, &merged)
            });
            let mut rule = self.rule(best, exprs);
            if let Some(rival) = rival {
                rule.origin.warnings.push((Lint::Duplicate, two_definitions(best, rival)));
            }
            rules.push(rule);
        }
        for addition in additions {
            rules.push(self.rule(addition, exprs));
        }
        rules
    }

    /// Returns whether the candidate's right side is the same as `tokens`, but for its spelling.
    fn has_right_side(&self, candidate: &Candidate<'_>, tokens: &[Token<'_>]) -> bool {
        self.context.is_same_right_side(&candidate.name, candidate.right_side(), tokens, self.lists)
    }

    /// Turns a candidate into a rule, and keeps its warnings and any error in the rule's `Origin`.
    fn rule(&self, candidate: &Candidate<'_>, exprs: &mut Vec<Expr>) -> Rule {
        let Candidate { name, statement, rank } = candidate;
        let mut origin = Origin {
            line: statement.line,
            is_doubtful: *rank >= Rank::Example,
            warnings: statement.doubts.iter().map(|doubt| (Lint::Unclear, doubt.clone())).collect(),
            ..Origin::default()
        };
        if *rank == Rank::Example {
            let message =
                format!("this is read as the rule `{}`, but may be an example", name.text);
            let warning = Diagnostic::new(name.location, message)
                .help("if it is, import the file that defines the rule, or define it in the macro");
            origin.warnings.push((Lint::Unclear, warning));
        }
        let outcome = match rank {
            Rank::NoRule => {
                let message = format!("no rule defines `{}`", name.text);
                Err(Diagnostic::new(name.location, message)
                    .note("this line begins like one, but the rest of it is not ABNF"))
            }
            _ => self.context.right_side(
                name,
                candidate.right_side(),
                self.lists,
                exprs,
                &mut origin.prose,
            ),
        };
        let alternatives = outcome.unwrap_or_else(|error| unreadable(error, &mut origin, exprs));
        let is_increment = candidate.is_increment();
        Rule { is_increment, origin, ..Rule::new(name.clone(), alternatives) }
    }
}

/// Returns the definition's right side with the alternatives of the additions after it.
fn merged_right_side<'a>(
    definition: &'a Candidate<'_>,
    additions: &[&'a Candidate<'_>],
) -> Vec<Token<'a>> {
    let mut merged = definition.right_side().to_vec();
    for addition in additions {
        let [sign, elements @ ..] = addition.right_side() else { continue };
        merged.push(Token { kind: TokenKind::Other('/'), text: "/", ..sign.clone() });
        merged.extend_from_slice(elements);
    }
    merged
}

/// Records an error in `origin`, and returns a stand-in for the right side that has the error. The
/// stand-in counts as prose, so that a rule in the macro can replace it.
fn unreadable(error: Diagnostic, origin: &mut Origin, exprs: &mut Vec<Expr>) -> Vec<Alternative> {
    let location = error.location;
    let meaning = Meaning::Unreadable(error);
    origin.prose = vec![Prose { location, meaning, citation: Citation::Nothing }];
    origin.warnings.clear();
    let mut stand_in = RightSide::new(exprs);
    stand_in.push_invalid(Vec::new(), location);
    stand_in.mark_as_prose(location);
    stand_in.finish(location)
}

fn two_definitions(used: &Candidate<'_>, other: &Candidate<'_>) -> Diagnostic {
    let used_line = used.statement.line;
    let other_line = other.statement.line;
    let message = format!(
        "`{}` has different definitions on lines {} and {}",
        used.name.text,
        used_line.min(other_line),
        used_line.max(other_line)
    );
    Diagnostic::new(other.name.location, message)
        .note(format!("the one on line {used_line} is used"))
        .help("to choose, read only a part of the file: `#![import(\"..\", lines = first..=last)]`")
}
