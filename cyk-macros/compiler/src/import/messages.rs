//! Builds the errors that are raised from more than one file.

use super::decode;
use crate::model::Origin;
use crate::support::diagnostic::{Diagnostic, Location};

/// Returns a better error for a fault in an ABNF rule, if the fault lies in a continuation line
/// that reads like a sentence. The error points at the rule's first such line.
pub(crate) fn looks_like_prose(origin: &Origin, fault: Location) -> Option<Diagnostic> {
    let at = fault.in_file?.start;
    let holds_fault =
        |line: &&Location| line.in_file.is_some_and(|l| (l.start..l.end).contains(&at));
    origin.sentences.iter().find(holds_fault)?;
    let error = Diagnostic::new(origin.sentences[0], "this line looks like prose")
        .note("it is indented, so it is read as part of the rule above");
    Some(error.help("put `;` before it, or import the RFC's whole text as a `.txt` file"))
}

/// Returns an error for a character that has no meaning in the file's notation.
pub(super) fn stray_character(character: char, location: Location) -> Diagnostic {
    let error = Diagnostic::new(location, format!("unexpected character {character:?}"));
    match character {
        '“' | '”' | '‘' | '’' | '„' => {
            error.help("write straight quotes; a word processor may have curled them")
        }
        '–' | '—' | '−' | '‐' | '‑' => error.help("write a plain `-`"),
        '→' => error.help("write `->`"),
        decode::UNKNOWN => {
            Diagnostic::new(location, "this text is not UTF-8, and does not look like Latin-1")
                .help("save the file as UTF-8")
        }
        _ => error,
    }
}
