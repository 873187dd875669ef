//! Reads the files that `#![import(..)]` names into the model.

mod abnf;
mod abnf_tokens;
mod decode;
mod nltk;

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::Span;

use crate::diagnostic::{Diagnostic, FileRange, Location, Report};
use crate::limits;
use crate::model::{File, Grammar, Import, Notation};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Abnf,
    Cfg,
    Pcfg,
}

/// Makes locations in one file.
#[derive(Clone, Copy)]
struct Locator {
    file: usize,
    span: Span,
}

impl Locator {
    fn at(self, range: Range<usize>) -> Location {
        let in_file = Some(FileRange { file: self.file, start: range.start, end: range.end });
        Location { in_file, ..self.span.into() }
    }
}

/// Gives a file's bytes. Tests put their own in place of [`read_from_disk`].
pub(crate) type Load<'a> = &'a dyn Fn(&Path) -> std::io::Result<Vec<u8>>;

pub(crate) fn read_from_disk(path: &Path) -> std::io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(limits::FILE.max as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn read_imports(grammar: &mut Grammar, load: Load<'_>, report: &mut Report) {
    let mut first_abnf = None;
    for import in grammar.options.imports.clone() {
        let outcome = read_import(&import, grammar, load, report);
        match report.recover(outcome) {
            Some(Format::Abnf) => first_abnf = first_abnf.or(Some(import.span)),
            Some(Format::Cfg | Format::Pcfg) => {}
            None => grammar.is_incomplete = true,
        }
    }
    if let Some(span) = first_abnf {
        let name = "the core rules of ABNF".into();
        grammar.files.push(File { name, path: PathBuf::new(), text: abnf::CORE_RULES.into() });
        let locator = Locator { file: grammar.files.len() - 1, span };
        abnf::read(abnf::CORE_RULES, Notation::AbnfCore, locator, grammar, report);
    }
}

fn read_import(
    import: &Import,
    grammar: &mut Grammar,
    load: Load<'_>,
    report: &mut Report,
) -> Result<Format, Diagnostic> {
    let (name, span) = (&import.path, import.span);
    let format = format_of(import)?;
    apply_format(format, span, grammar)?;
    let path = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(name);
    if grammar.files.iter().any(|file| file.path == path) {
        return Err(
            Diagnostic::new(span, format!("`{name}` is imported twice")).help("remove one of them")
        );
    }
    let bytes = load(&path).map_err(|error| {
        Diagnostic::new(span, format!("cannot read `{name}`: {error}"))
            .note("a relative path starts at the folder of your Cargo.toml")
    })?;
    limits::FILE
        .check(bytes.len())
        .map_err(|limit| limit.exceeded(span.into(), "the size of this file"))?;
    let text = decode::decode(&bytes).map_err(|fault| {
        Diagnostic::new(span, format!("cannot read `{name}`: {fault}"))
            .help("save it as plain text in UTF-8")
    })?;

    let (locator, rule_count, error_count) =
        (Locator { file: grammar.files.len(), span }, grammar.rules.len(), report.errors.len());
    match format {
        Format::Abnf => abnf::read(&text, Notation::Abnf, locator, grammar, report),
        Format::Cfg | Format::Pcfg => {
            nltk::read(&text, format == Format::Pcfg, locator, grammar, report)
        }
    }
    grammar.files.push(File { name: name.clone(), path, text });
    if (rule_count, error_count) == (grammar.rules.len(), report.errors.len()) {
        return Err(Diagnostic::new(span, format!("`{name}` has no rules")));
    }
    Ok(format)
}

fn format_of(import: &Import) -> Result<Format, Diagnostic> {
    let extension = Path::new(&import.path).extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("abnf") => Ok(Format::Abnf),
        Some("cfg") => Ok(Format::Cfg),
        Some("pcfg") => Ok(Format::Pcfg),
        _ => Err(Diagnostic::new(
            import.span,
            format!("the name `{}` does not tell the file's notation", import.path),
        )
        .help("end it in `.abnf`, or for NLTK in `.cfg` or `.pcfg`")),
    }
}

/// Sets the options that a format implies.
fn apply_format(format: Format, span: Span, grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let is_open = grammar.options.terminal_type.is_none() && grammar.files.is_empty();
    let options = &mut grammar.options;
    match (format, options.alphabet) {
        (Format::Abnf, AlphabetKind::Text | AlphabetKind::Bytes) => {}
        (Format::Abnf, _) => {
            let error = Diagnostic::new(
                span,
                "ABNF is about characters or bytes, but this grammar reads words or tokens",
            );
            return Err(error.help("import it into a grammar of its own"));
        }
        (_, alphabet) if is_open || alphabet == AlphabetKind::Words => {
            options.alphabet = AlphabetKind::Words
        }
        _ => {
            let error = Diagnostic::new(
                span,
                "an NLTK grammar is about words, but this grammar reads something else",
            );
            return Err(
                error.help("import it into a grammar of its own, without `#![terminals(..)]`")
            );
        }
    }
    if format == Format::Pcfg {
        if options.weighting == Weighting::Cost {
            let error = Diagnostic::new(
                span,
                "a `.pcfg` file has probabilities, but this grammar has costs",
            );
            return Err(error.help("remove `#![weights(cost)]`"));
        }
        options.weighting = Weighting::Probability;
    }
    Ok(())
}

/// An error for a character that neither notation has a use for.
fn stray_character(character: char, location: Location) -> Diagnostic {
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
