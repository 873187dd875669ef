//! Holds what is the same for all the rules of one ABNF file.

use cyk_runtime::__private::AlphabetKind;

use super::tokens::{Token, TokenKind};
use crate::import::citations::Bibliography;
use crate::import::locator::Locator;
use crate::model::{Name, Notation};
use crate::support::diagnostic::{Diagnostic, Location};

/// What has to be known about a file to read one of its rules.
pub(crate) struct FileContext {
    /// This tells the core rules from the rules of the user's files.
    pub(in crate::import) notation: Notation,
    pub(in crate::import) locator: Locator,
    /// Whether a value such as `%xE9` is a byte or a character.
    pub(in crate::import) alphabet: AlphabetKind,
    pub(in crate::import) bibliography: Bibliography,
    /// Whether the file is the text of an RFC. The user cannot mend that, so `_` is allowed in its
    /// names.
    pub(in crate::import) is_rfc: bool,
}

impl FileContext {
    /// Returns the location of a token of this file.
    pub(crate) fn at(&self, token: &Token<'_>) -> Location {
        self.locator.at(token.range.clone())
    }

    /// Reads a token as the name of a rule.
    pub(crate) fn name(&self, token: &Token<'_>) -> Result<Name, Diagnostic> {
        let location = self.at(token);
        if token.kind != TokenKind::Name {
            return Err(Diagnostic::new(
                location,
                "a rule's name is a letter and then letters, digits and `-`",
            ));
        }
        if token.text.contains('_') && !self.is_rfc {
            let error = Diagnostic::new(location, "a name in ABNF cannot contain `_`");
            return Err(error.help(format!("write `{}`", token.text.replace('_', "-"))));
        }
        Ok(Name { text: token.text.into(), notation: self.notation, location })
    }
}
