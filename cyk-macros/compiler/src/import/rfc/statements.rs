//! Finds the lines of an RFC that may begin rules, and where each such statement ends.
//!
//! Indentation alone does not tell: notes and captions are indented below rules, and rules go on
//! after blank lines and page breaks, or back at the margin. So each following line gets a verdict
//! from its wording, its column and the gap before it. The heuristic is our own.
//!
//! ```text
//! amount = 1*DIGIT                      a name and a sign begin a statement
//!
//!        / "some"                       Continues: it is ABNF, and begins with `/`
//!
//!    NOTE: An amount may be zero.       Ends: it is a sentence, and no valid ABNF
//! ```

use std::ops::RangeInclusive;

use crate::import::abnf::{
    Gap, Line, Token, TokenKind, Vocabulary, Wording, is_well_formed, needs_more, width,
};
use crate::import::locator::Locator;
use crate::support::diagnostic::Diagnostic;

/// This many lines after a rule's end are searched for an alternative that was cut off from it.
const MAX_LINES_TO_DETACHED_ALTERNATIVE: usize = 8;

/// A name, a sign such as `=`, and what follows. It may yet prove to be an example or a sentence.
pub(super) struct Statement<'a> {
    /// The number of its first line.
    pub(super) line: usize,
    /// The name comes first, and the sign second.
    pub(super) tokens: Vec<Token<'a>>,
    /// What the rest of the sign's line looks like.
    pub(super) wording: Wording,
    /// Warnings about lines that may have been taken in, or left out, by mistake.
    pub(super) doubts: Vec<Diagnostic>,
}

/// Whether a line belongs to the statement above it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Continues,
    /// The line is taken in, with a warning.
    MayContinue,
    /// The line is left out, with a warning.
    MayEnd,
    Ends,
}

/// The shape of a statement, as far as it has been read.
struct Layout {
    /// The column of the name.
    margin: usize,
    /// The columns of the sign, the first element and the continuation lines.
    columns: Vec<usize>,
    /// Whether the statement cannot end yet, as it has an open bracket, or ends in its sign or `/`.
    is_unfinished: bool,
}

/// The text in which statements are sought, and what is known about it.
pub(super) struct StatementFinder<'a, 'b> {
    pub(super) text: &'a str,
    pub(super) lines: &'b [Line<'a>],
    /// The numbers of the lines that the user imports.
    pub(super) wanted: &'b RangeInclusive<usize>,
    pub(super) vocabulary: &'b Vocabulary,
    pub(super) locator: Locator,
}

impl<'a> StatementFinder<'a, '_> {
    /// Returns the statements that begin on wanted lines, in order.
    pub(super) fn statements(&self) -> Vec<Statement<'a>> {
        let mut statements = Vec::new();
        for (index, line) in self.lines.iter().enumerate() {
            if self.begins_rule(index) && self.wanted.contains(&line.number) {
                statements.push(self.statement(index));
            }
        }
        statements
    }

    /// Returns whether a line begins with a name and a sign. The sign may be on the next line.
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

    /// Reads the statement that begins at `self.lines[first]`.
    fn statement(&self, first: usize) -> Statement<'a> {
        let head = &self.lines[first];
        let mut next = first + 1;
        let mut tokens = head.tokens.clone();
        if tokens.len() == 1 {
            tokens.extend(self.lines[next].tokens.iter().cloned());
            next += 1;
        }
        let wording = self.vocabulary.wording(&tokens[2..]);
        let columns = tokens[1..].iter().take(2).map(|token| self.column(token)).collect();
        let mut layout = Layout { margin: head.indent, columns, is_unfinished: true };
        let mut doubts = Vec::new();
        // `depth` is the number of brackets that are open after the first `counted` tokens.
        let mut depth = 0;
        let mut counted = 0;
        let name = tokens[0].text;
        while next < self.lines.len() && !self.begins_rule(next) {
            for token in &tokens[counted..] {
                layout.is_unfinished = needs_more(token, &mut depth);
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
                    let doubtful = if verdict == Verdict::MayEnd {
                        Some(line)
                    } else {
                        self.detached_alternative(next)
                    };
                    if let Some(line) = doubtful {
                        doubts.push(self.may_be_lost(line, name));
                    }
                    break;
                }
            }
            tokens.extend(line.tokens.iter().cloned());
            if !layout.columns.contains(&line.indent) {
                layout.columns.push(line.indent);
            }
            next += 1;
        }
        Statement { line: head.number, tokens, wording, doubts }
    }

    /// Returns the warning for a line that is left out of the rule `name`, perhaps wrongly.
    fn may_be_lost(&self, line: &Line<'_>, name: &str) -> Diagnostic {
        let message = format!("this line is read as prose, but may continue `{name}`");
        Diagnostic::new(self.locator.at(line.range()), message)
            .help("if it does, leave the rule out with `lines`, and write it in the macro")
    }

    /// Decides whether a line continues the statement above it. The first arm that fits wins.
    ///
    /// Taking in a line with an unknown name or a stray character needs no warning, because using
    /// the rule is then an error. Warnings are for the mistakes that would go unnoticed: leaving a
    /// line out, and taking in a line that happens to be valid.
    fn verdict(&self, line: &Line<'_>, rule: &Layout) -> Verdict {
        use Verdict::{Continues, Ends, MayContinue, MayEnd};
        use Wording::{Abnf, Garbled, Sentence, UnknownName};

        let tokens = &line.tokens;
        let wording = self.vocabulary.wording(tokens);
        let is_indented = line.indent > rule.margin;
        let is_aligned = is_indented && rule.columns.contains(&line.indent);
        let has_known_name = tokens.iter().any(|token| self.vocabulary.knows(token));
        let has_literal = tokens.iter().any(Token::is_literal);
        let is_only_words = tokens.iter().all(|token| token.kind == TokenKind::Name);
        // A row of a table or a diagram has a bar at both ends.
        let is_alternative = tokens[0].is_bar()
            && (line.gap == Gap::Nothing || has_literal || !tokens[tokens.len() - 1].is_bar());
        match (wording, line.gap) {
            // A sentence is taken in only where the rule cannot end.
            (Sentence, Gap::Nothing) if is_indented && rule.is_unfinished => Continues,
            (Sentence, _) if !is_well_formed(tokens) => Ends,
            (Sentence, Gap::Nothing) if is_indented => MayEnd,
            (Sentence, _) if tokens[0].text == "/" || is_aligned && !is_only_words => MayEnd,
            (Sentence, _) => Ends,
            // In these cases the layout or a leading `/` settles the matter.
            (_, Gap::Nothing) if is_indented || is_alternative || rule.is_unfinished => Continues,
            (Abnf, _) if is_alternative || rule.is_unfinished => Continues,
            (_, _) if tokens[0].is_bar() && !is_alternative && !is_aligned => Ends,
            (UnknownName, _) if is_indented && (is_alternative || rule.is_unfinished) => Continues,
            (UnknownName, _) if is_alternative && tokens[0].text == "/" => Continues,
            (Garbled, _) if is_indented && is_alternative && has_literal => Continues,
            // These lines follow a complete rule directly, but are not indented.
            (Abnf, Gap::Nothing) => MayContinue,
            (UnknownName, Gap::Nothing) => MayEnd,
            // These lines follow a gap. A blank line suggests an end more than a page break does.
            (Abnf, Gap::PageBreak) if is_aligned || is_indented && has_known_name => Continues,
            (Abnf, _) if is_aligned && has_known_name => Continues,
            (Abnf, _) if is_aligned || is_indented && has_known_name => MayContinue,
            (Abnf, Gap::PageBreak) => MayEnd,
            (Abnf, _) if is_indented => MayEnd,
            (UnknownName, Gap::PageBreak) if is_aligned && !is_only_words => Continues,
            (UnknownName, Gap::PageBreak) if is_indented => MayEnd,
            (UnknownName, _) if is_aligned || is_indented && has_literal && has_known_name => {
                MayEnd
            }
            (Garbled, Gap::PageBreak) if is_aligned && has_literal => MayEnd,
            _ => Ends,
        }
    }

    /// Looks below the end of a rule, from `self.lines[from]` on, for a line such as `/ "x"` that
    /// prose has parted from the rule.
    fn detached_alternative(&self, from: usize) -> Option<&Line<'a>> {
        let end = self.lines.len().min(from + MAX_LINES_TO_DETACHED_ALTERNATIVE);
        for index in from..end {
            let line = &self.lines[index];
            if self.begins_rule(index) || !self.wanted.contains(&line.number) {
                break;
            }
            let tokens = &line.tokens;
            if tokens[0].is_bar()
                && !tokens[tokens.len() - 1].is_bar()
                && self.vocabulary.wording(tokens) == Wording::Abnf
            {
                return Some(line);
            }
        }
        None
    }
}

/// Returns the token as the name of a rule, without any angle brackets, if it can be one.
pub(super) fn bare_name<'a>(token: &Token<'a>) -> Option<&'a str> {
    let name = token.text.strip_prefix('<').map_or(Some(token.text), |r| r.strip_suffix('>'))?;
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
    (name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().all(is_part))
        .then_some(name)
}
