//! Finds the lines of an RFC that may be rules, and where each of them ends.
//!
//! Indentation alone does not tell: notes and captions are indented below rules, and rules go on
//! after blank lines and page breaks, or back at the margin. So the wording of a line counts too.

use std::ops::RangeInclusive;

use crate::import::Locator;
use crate::import::abnf::{
    Gap, Kind, Line, Reading, Token, Vocabulary, is_well_formed, needs_more, width,
};
use crate::support::diagnostic::Diagnostic;

/// How many lines after a rule's end are searched for an alternative that was cut off from it.
const LINES_TO_ORPHAN: usize = 8;

/// A name, a sign and what follows. It may yet prove to be an example or a sentence.
pub(super) struct Statement<'a> {
    pub(super) line: usize,
    pub(super) tokens: Vec<Token<'a>>,
    /// Of what follows the sign on its line.
    pub(super) reading: Reading,
    /// The lines that could as well have been read the other way.
    pub(super) doubts: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Continues,
    MayContinue,
    MayEnd,
    Ends,
}

/// A rule as far as it has been read.
struct Layout {
    margin: usize,
    /// The columns of its sign, its first element and its continuations.
    columns: Vec<usize>,
    must_go_on: bool,
}

pub(super) struct Finder<'a, 'b> {
    pub(super) text: &'a str,
    pub(super) lines: &'b [Line<'a>],
    pub(super) wanted: &'b RangeInclusive<usize>,
    pub(super) vocabulary: &'b Vocabulary,
    pub(super) locator: Locator,
}

impl<'a> Finder<'a, '_> {
    pub(super) fn statements(&self) -> Vec<Statement<'a>> {
        let is_wanted = |&index: &usize| self.wanted.contains(&self.lines[index].number);
        let heads = (0..self.lines.len()).filter(|&index| self.begins_rule(index));
        heads.filter(is_wanted).map(|index| self.statement(index)).collect()
    }

    /// A long name may have its sign on the next line.
    fn begins_rule(&self, index: usize) -> bool {
        let line = &self.lines[index];
        let below = self.lines.get(index + 1).filter(|next| {
            next.gap != Gap::BlankLine
                && next.indent >= line.indent
                && next.tokens.get(1).is_none_or(|token| !token.is_sign())
        });
        let sign = line.tokens.get(1).or(below.map(|next| &next.tokens[0]));
        bare_name(&line.tokens[0]).is_some() && sign.is_some_and(Token::is_sign)
    }

    fn column(&self, token: &Token<'_>) -> usize {
        let before = &self.text[..token.range.start];
        width(&before[before.rfind('\n').map_or(0, |at| at + 1)..])
    }

    fn statement(&self, first: usize) -> Statement<'a> {
        let (head, mut next) = (&self.lines[first], first + 1);
        let mut tokens = head.tokens.clone();
        if tokens.len() == 1 {
            tokens.extend(self.lines[next].tokens.iter().cloned());
            next += 1;
        }
        let reading = self.vocabulary.reading(&tokens[2..]);
        let columns = tokens[1..].iter().take(2).map(|token| self.column(token)).collect();
        let mut layout = Layout { margin: head.indent, columns, must_go_on: true };
        let (mut doubts, mut depth, mut counted) = (Vec::new(), 0, 0);
        let name = tokens[0].text;
        while next < self.lines.len() && !self.begins_rule(next) {
            for token in &tokens[counted..] {
                layout.must_go_on = needs_more(token, &mut depth);
            }
            counted = tokens.len();
            let line = &self.lines[next];
            let doubt = |message: String| Diagnostic::new(self.locator.at(line.range()), message);
            let verdict = self.verdict(line, &layout);
            if !self.wanted.contains(&line.number) {
                if verdict == Verdict::Continues {
                    let message =
                        format!("`lines` ends before this line, which continues `{name}`");
                    doubts.push(doubt(message).help("widen `lines` to read the whole rule"));
                }
                break;
            }
            match verdict {
                Verdict::Continues => {}
                Verdict::MayContinue => doubts.push(
                    doubt(format!("this line is read as part of `{name}`, but may be prose"))
                        .help("if it is, leave it out with `lines`"),
                ),
                Verdict::MayEnd | Verdict::Ends => {
                    let lost = (verdict == Verdict::MayEnd).then_some(line);
                    doubts.extend(lost.or_else(|| self.orphan(next)).map(|line| {
                        let message = format!("this line is read as prose, but may continue `{name}`");
                        Diagnostic::new(self.locator.at(line.range()), message).help(
                            "if it does, leave the rule out with `lines`, and write it in the macro",
                        )
                    }));
                    break;
                }
            }
            tokens.extend(line.tokens.iter().cloned());
            if !layout.columns.contains(&line.indent) {
                layout.columns.push(line.indent);
            }
            next += 1;
        }
        Statement { line: head.number, tokens, reading, doubts }
    }

    /// Taking a line that has an unknown name or a stray character is never silent, since it is an
    /// error to use that rule. The care goes into the lines that are left out, and the valid ones.
    fn verdict(&self, line: &Line<'_>, rule: &Layout) -> Verdict {
        use Reading::{Abnf, Garbled, Sentence, Unknown};
        use Verdict::{Continues, Ends, MayContinue, MayEnd};

        let tokens = &line.tokens;
        let reading = self.vocabulary.reading(tokens);
        let is_indented = line.indent > rule.margin;
        let is_aligned = is_indented && rule.columns.contains(&line.indent);
        let has_name = tokens.iter().any(|token| self.vocabulary.knows(token));
        let has_literal = tokens.iter().any(Token::is_literal);
        let is_only_words = tokens.iter().all(|token| token.kind == Kind::Name);
        // A row of a table or a diagram has a bar at both ends.
        let is_alternative = tokens[0].is_bar()
            && (line.gap == Gap::Nothing || has_literal || !tokens[tokens.len() - 1].is_bar());
        match (reading, line.gap) {
            (Sentence, Gap::Nothing) if is_indented && rule.must_go_on => Continues,
            (Sentence, _) if !is_well_formed(tokens) => Ends,
            (Sentence, Gap::Nothing) if is_indented => MayEnd,
            (Sentence, _) if tokens[0].text == "/" || is_aligned && !is_only_words => MayEnd,
            (Sentence, _) => Ends,
            (_, Gap::Nothing) if is_indented || is_alternative || rule.must_go_on => Continues,
            (Abnf, _) if is_alternative || rule.must_go_on => Continues,
            (_, _) if tokens[0].is_bar() && !is_alternative && !is_aligned => Ends,
            (Unknown, _) if is_indented && (is_alternative || rule.must_go_on) => Continues,
            (Unknown, _) if is_alternative && tokens[0].text == "/" => Continues,
            (Garbled, _) if is_indented && is_alternative && has_literal => Continues,
            (Abnf, Gap::Nothing) => MayContinue,
            (Unknown, Gap::Nothing) => MayEnd,
            (Abnf, Gap::PageBreak) if is_aligned || is_indented && has_name => Continues,
            (Abnf, _) if is_aligned && has_name => Continues,
            (Abnf, _) if is_aligned || is_indented && has_name => MayContinue,
            (Abnf, Gap::PageBreak) => MayEnd,
            (Abnf, _) if is_indented => MayEnd,
            (Unknown, Gap::PageBreak) if is_aligned && !is_only_words => Continues,
            (Unknown, Gap::PageBreak) if is_indented => MayEnd,
            (Unknown, _) if is_aligned || is_indented && has_literal && has_name => MayEnd,
            (Garbled, Gap::PageBreak) if is_aligned && has_literal => MayEnd,
            _ => Ends,
        }
    }

    /// An alternative that prose has parted from its rule.
    fn orphan(&self, from: usize) -> Option<&Line<'a>> {
        let nearby = (from..self.lines.len()).take(LINES_TO_ORPHAN);
        let lines = nearby.take_while(|&index| !self.begins_rule(index)).map(|i| &self.lines[i]);
        lines.take_while(|line| self.wanted.contains(&line.number)).find(|line| {
            let tokens = &line.tokens;
            tokens[0].is_bar()
                && !tokens[tokens.len() - 1].is_bar()
                && self.vocabulary.reading(tokens) == Reading::Abnf
        })
    }
}

/// A rule's name may stand in angle brackets.
pub(super) fn bare_name<'a>(token: &Token<'a>) -> Option<&'a str> {
    let name = token.text.strip_prefix('<').map_or(Some(token.text), |r| r.strip_suffix('>'))?;
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
    (name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().all(is_part))
        .then_some(name)
}
