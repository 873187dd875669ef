//! Takes the ABNF out of the plain text of an RFC.
//!
//! Much in an RFC looks like a rule and is none, so nothing is reported here. Each rule carries its
//! faults along, and `resolve` reports those of the rules that the grammar uses.

mod statements;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use statements::{Finder, Statement, bare_name};

use super::abnf::{Kind, Lists, Reader, Reading, Token, Vocabulary, lines};
use crate::model::{Citation, Expr, Grammar, Meaning, Name, Origin, Prose, RightSide, Rule};
use crate::support::diagnostic::{Diagnostic, Lint};

/// How good a definition a statement is, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Sound,
    OnlyProse,
    Faulty,
    /// Such as `charset="utf-8"`.
    Example,
    /// Such as `n = the number of items`.
    NoRule,
}

struct Candidate<'a> {
    name: Name,
    statement: Statement<'a>,
    rank: Rank,
}

impl Candidate<'_> {
    fn is_increment(&self) -> bool {
        self.statement.tokens[1].kind == Kind::Adds
    }

    fn right_side(&self) -> &[Token<'_>] {
        &self.statement.tokens[1..]
    }
}

struct Text<'a> {
    reader: &'a Reader,
    vocabulary: Vocabulary,
    lists: Lists,
    sign: &'static str,
}

pub(super) fn read(
    text: &str,
    wanted: &RangeInclusive<usize>,
    reader: &Reader,
    grammar: &mut Grammar,
) {
    let lines = lines(text);
    let vocabulary = Vocabulary::new(&lines);
    let locator = reader.locator;
    let mut statements =
        Finder { text, lines: &lines, wanted, vocabulary: &vocabulary, locator }.statements();
    let sign = usual_sign(&statements);
    // Beside ABNF, `::=` is ASN.1, as in the LDAP RFCs.
    statements.retain(|statement| sign == "::=" || statement.tokens[1].text != "::=");
    let has_ows = statements.iter().any(|statement| statement.tokens[0].text == "OWS");
    let lists = Lists { has_ows, is_for_sender: false };
    let text = Text { reader, vocabulary, lists, sign };

    let mut groups: Vec<Vec<Candidate<'_>>> = Vec::new();
    let mut group_of: HashMap<String, usize> = HashMap::new();
    for candidate in statements.into_iter().map(|statement| text.candidate(statement)) {
        let key = candidate.name.text.to_ascii_lowercase();
        let group = *group_of.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(candidate);
    }
    // A name's first mention may be an example, so the groups are not in the order of the rules.
    let mut by_line: HashMap<usize, usize> = HashMap::new();
    let mut rules = Vec::new();
    for rule in groups.iter().flat_map(|group| text.rules_of_one_name(group, &mut grammar.exprs)) {
        by_line.insert(rule.origin.line, rules.len());
        rules.push(Some(rule));
    }
    grammar.rules.extend(lines.iter().filter_map(|line| rules[*by_line.get(&line.number)?].take()));
}

/// The sign with which most of the statements that are plainly rules are written.
fn usual_sign(statements: &[Statement<'_>]) -> &'static str {
    let is_plain_rule = |statement: &&Statement<'_>| {
        let [name, sign, elements @ ..] = &statement.tokens[..] else { return false };
        matches!(statement.reading, Reading::Abnf | Reading::Unknown)
            && name.range.end < sign.range.start
            && (name.kind == Kind::Prose || elements.iter().any(Token::is_literal))
    };
    let count = |sign: &&str| {
        statements.iter().filter(is_plain_rule).filter(|s| s.tokens[1].text == *sign).count()
    };
    // Of equals, the last is chosen.
    ["::=", ":=", "="].into_iter().max_by_key(count).unwrap_or("=")
}

impl Text<'_> {
    fn candidate<'a>(&self, statement: Statement<'a>) -> Candidate<'a> {
        let (head, sign, elements) =
            (&statement.tokens[0], &statement.tokens[1], &statement.tokens[2..]);
        let text = bare_name(head).unwrap_or(head.text).into();
        let name = Name { text, notation: self.reader.notation, location: self.reader.at(head) };
        let (exprs, prose) = (&mut Vec::new(), &mut Vec::new());
        let is_valid =
            self.reader.right_side(&name, &statement.tokens[1..], self.lists, exprs, prose).is_ok();
        let is_tight = head.range.end == sign.range.start
            && elements.first().is_none_or(|first| first.range.start == sign.range.end);
        let is_setting =
            sign.kind == Kind::Defines && elements.iter().all(|t| t.kind == Kind::Quoted);
        // Beside `=`, `:=` assigns in pseudocode.
        let is_assignment = sign.text == ":=" && self.sign == "=";
        let has_element = elements.iter().any(|t| t.is_literal() || self.vocabulary.knows(t));
        let rank = match (is_valid, statement.reading) {
            (_, Reading::Sentence) => Rank::NoRule,
            (false, _) if is_tight || is_assignment || !has_element => Rank::NoRule,
            (false, _) => Rank::Faulty,
            (true, _) if is_assignment => Rank::Example,
            (true, reading) if is_tight && (reading != Reading::Abnf || is_setting) => {
                Rank::Example
            }
            (true, _) if matches!(elements, [only] if only.kind == Kind::Prose) => Rank::OnlyProse,
            (true, _) => Rank::Sound,
        };
        Candidate { name, statement, rank }
    }

    /// The best definition, and each addition once.
    fn rules_of_one_name(&self, group: &[Candidate<'_>], exprs: &mut Vec<Expr>) -> Vec<Rule> {
        let is_same = |a: &Candidate<'_>, tokens: &[Token<'_>]| {
            self.reader.is_same(&a.name, [a.right_side(), tokens], self.lists)
        };
        let mut additions: Vec<&Candidate<'_>> = Vec::new();
        for addition in group.iter().filter(|c| c.is_increment() && c.rank < Rank::Example) {
            if !additions.iter().any(|earlier| is_same(earlier, addition.right_side())) {
                additions.push(addition);
            }
        }
        let definitions = || group.iter().filter(|candidate| !candidate.is_increment());
        let mut rules = Vec::new();
        if let Some(best) = definitions().min_by_key(|candidate| candidate.rank) {
            // A collected grammar may have the additions merged into the rule.
            let mut whole = best.right_side().to_vec();
            for addition in &additions {
                let [sign, elements @ ..] = addition.right_side() else { continue };
                whole.push(Token { kind: Kind::Other('/'), text: "/", ..sign.clone() });
                whole.extend_from_slice(elements);
            }
            let rival = definitions().find(|other| {
                other.rank < Rank::Example
                    && !is_same(other, best.right_side())
                    && !is_same(other, &whole)
            });
            let mut rule = self.rule(best, exprs);
            rule.origin
                .warnings
                .extend(rival.map(|rival| (Lint::Duplicate, two_definitions(best, rival))));
            rules.push(rule);
        }
        rules.extend(additions.iter().map(|addition| self.rule(addition, exprs)));
        rules
    }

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
            _ => self.reader.right_side(
                name,
                candidate.right_side(),
                self.lists,
                exprs,
                &mut origin.prose,
            ),
        };
        let alternatives = outcome.unwrap_or_else(|error| {
            let location = error.location;
            let (meaning, citation) = (Meaning::Unreadable(error), Citation::Nothing);
            origin.prose = vec![Prose { location, meaning, citation }];
            origin.warnings.clear();
            let mut stand_in = RightSide::new(exprs);
            stand_in.push_invalid(Vec::new(), location);
            stand_in.mark_as_prose(location);
            stand_in.finish(location)
        });
        let is_increment = candidate.is_increment();
        Rule { is_increment, origin, ..Rule::new(name.clone(), alternatives) }
    }
}

fn two_definitions(used: &Candidate<'_>, other: &Candidate<'_>) -> Diagnostic {
    let (used_line, other_line) = (used.statement.line, other.statement.line);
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
