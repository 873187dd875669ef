//! Reads the files that `#![import(..)]` names into the model.

mod abnf;
mod citations;
mod decode;
mod nltk;
mod rfc;

use std::io::Read;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::Span;

use citations::Bibliography;
pub(crate) use citations::{Citations, defines_core_rules};

use crate::model::{File, Grammar, Import, Notation, Origin};
use crate::support::diagnostic::{Diagnostic, FileRange, Location, Report};
use crate::support::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Abnf,
    Rfc,
    Cfg,
    Pcfg,
}

const ALL_LINES: RangeInclusive<usize> = 1..=usize::MAX;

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
    let imports = grammar.options.imports.clone();
    for (index, import) in imports.iter().enumerate() {
        let outcome = refuse_overlap(import, &imports[..index])
            .and_then(|()| read_import(import, grammar, load, report));
        match report.recover(outcome) {
            Some(Format::Abnf | Format::Rfc) => first_abnf = first_abnf.or(Some(import.span)),
            Some(Format::Cfg | Format::Pcfg) => {}
            None => grammar.is_incomplete = true,
        }
    }
    if let Some(span) = first_abnf {
        let (name, text) = ("the core rules of ABNF".into(), abnf::CORE_RULES);
        let reader =
            abnf::Reader { notation: Notation::AbnfCore, ..abnf_reader(text, span, grammar) };
        abnf::read(text, &ALL_LINES, &reader, grammar, report);
        let (path, text) = (PathBuf::new(), text.into());
        grammar.files.push(File { name, path, span, text, is_rfc_text: false, rfc: None });
    }
}

/// For the file that is added to the grammar next.
fn abnf_reader(text: &str, span: Span, grammar: &Grammar) -> abnf::Reader {
    abnf::Reader {
        notation: Notation::Abnf,
        locator: Locator { file: grammar.files.len(), span },
        alphabet: grammar.options.alphabet,
        bibliography: Bibliography::new(text),
        is_rfc: false,
    }
}

fn full_path(import: &Import) -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&import.path)
}

fn wanted_lines(import: &Import) -> RangeInclusive<usize> {
    import.lines.as_ref().map_or(ALL_LINES, |(lines, _)| lines.clone())
}

/// One file can be imported in several parts.
fn refuse_overlap(import: &Import, earlier: &[Import]) -> Result<(), Diagnostic> {
    let overlaps = |other: &Import| {
        let (own, others) = (wanted_lines(import), wanted_lines(other));
        full_path(other) == full_path(import)
            && own.start() <= others.end()
            && others.start() <= own.end()
    };
    if !earlier.iter().any(overlaps) {
        return Ok(());
    }
    let help = match import.lines {
        Some(_) => "give each import `lines` that the other does not have",
        None => "remove one of them",
    };
    Err(Diagnostic::new(import.span, format!("`{}` is imported twice", import.path)).help(help))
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
    let (path, wanted) = (full_path(import), wanted_lines(import));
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
    let length = text.lines().count();
    if let Some((lines, location)) =
        import.lines.as_ref().filter(|(lines, _)| *lines.start() > length)
    {
        let message = format!("`{name}` has no line {}: its last is {length}", lines.start());
        return Err(Diagnostic::new(*location, message));
    }

    let (locator, rule_count, error_count) =
        (Locator { file: grammar.files.len(), span }, grammar.rules.len(), report.errors.len());
    match format {
        Format::Abnf => {
            abnf::read(&text, &wanted, &abnf_reader(&text, span, grammar), grammar, report)
        }
        Format::Rfc => {
            let reader = abnf::Reader { is_rfc: true, ..abnf_reader(&text, span, grammar) };
            rfc::read(&text, &wanted, &reader, grammar)
        }
        Format::Cfg | Format::Pcfg => {
            nltk::read(&text, &wanted, format == Format::Pcfg, locator, grammar, report)
        }
    }
    let (is_rfc_text, rfc) = (format == Format::Rfc, citations::own_number(name, &text));
    grammar.files.push(File { name: name.clone(), path, span, text, is_rfc_text, rfc });
    if (rule_count, error_count) == (grammar.rules.len(), report.errors.len()) {
        let part = if import.lines.is_some() { " in these lines" } else { "" };
        let error = Diagnostic::new(span, format!("`{name}` has no rules{part}"));
        return Err(match is_rfc_text {
            true => {
                error.note("a `.txt` file is read as an RFC, whose rules look like `name = ..`")
            }
            false => error,
        });
    }
    Ok(format)
}

fn format_of(import: &Import) -> Result<Format, Diagnostic> {
    let extension = Path::new(&import.path).extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("abnf") => Ok(Format::Abnf),
        Some("txt") => Ok(Format::Rfc),
        Some("cfg") => Ok(Format::Cfg),
        Some("pcfg") => Ok(Format::Pcfg),
        _ => Err(Diagnostic::new(
            import.span,
            format!("the name `{}` does not tell the file's notation", import.path),
        )
        .help(
            "end it in `.abnf`, for the text of an RFC in `.txt`, or for NLTK in `.cfg` or `.pcfg`",
        )),
    }
}

/// Sets the options that a format implies.
fn apply_format(format: Format, span: Span, grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let is_open = grammar.options.terminal_type.is_none() && grammar.files.is_empty();
    let options = &mut grammar.options;
    match (format, options.alphabet) {
        (Format::Abnf | Format::Rfc, AlphabetKind::Text | AlphabetKind::Bytes) => {}
        (Format::Abnf | Format::Rfc, _) => {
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

/// The better message for a fault of a rule, if it lies in a line that reads like a sentence.
pub(crate) fn looks_like_prose(origin: &Origin, fault: Location) -> Option<Diagnostic> {
    let at = fault.in_file?.start;
    let holds_fault =
        |line: &&Location| line.in_file.is_some_and(|l| (l.start..l.end).contains(&at));
    origin.sentences.iter().find(holds_fault)?;
    let error = Diagnostic::new(origin.sentences[0], "this line looks like prose")
        .note("it is indented, so it is read as part of the rule above");
    Some(error.help("put `;` before it, or import the RFC's whole text as a `.txt` file"))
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
