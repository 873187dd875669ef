//! Reads the files that `#![import(..)]` names, and adds their rules to the grammar.
//!
//! A file's extension tells its format. `abnf/` reads ABNF, `rfc/` finds the ABNF in the text of an
//! RFC, and `nltk.rs` reads the grammars of NLTK, Python's Natural Language Toolkit.

mod abnf;
mod citations;
mod decode;
mod locator;
mod messages;
mod nltk;
mod rfc;
mod rfc_numbers;

use std::io::Read;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::Span;

use citations::Bibliography;
pub(crate) use citations::Citations;
use locator::Locator;
pub(crate) use messages::looks_like_prose;
pub(crate) use rfc_numbers::defines_core_rules;

use crate::model::{File, Grammar, Import, Notation};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;

/// The notation of an imported file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    /// ABNF, and nothing else.
    Abnf,
    /// The text of an RFC, with ABNF among its prose.
    Rfc,
    /// An NLTK grammar.
    Cfg,
    /// An NLTK grammar with probabilities.
    Pcfg,
}

const ALL_LINES: RangeInclusive<usize> = 1..=usize::MAX;

/// A function that returns a file's bytes. Tests use their own in place of [`read_from_disk`].
pub(crate) type Load<'a> = &'a dyn Fn(&Path) -> std::io::Result<Vec<u8>>;

/// Reads a file up to one byte past the limit on size, so that the caller can tell an excess.
pub(crate) fn read_from_disk(path: &Path) -> std::io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(limits::FILE.max as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Adds the rules of every imported file to the grammar, and then ABNF's core rules if any file was
/// ABNF or an RFC.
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
        add_core_rules(span, grammar, report);
    }
}

/// Reads the core rules as if they were one more file. Messages about them point at `span`.
fn add_core_rules(span: Span, grammar: &mut Grammar, report: &mut Report) {
    let text = abnf::CORE_RULES;
    let context =
        abnf::FileContext { notation: Notation::AbnfCore, ..abnf_context(text, span, grammar) };
    abnf::read(text, &ALL_LINES, &context, grammar, report);
    grammar.files.push(File {
        name: "the core rules of ABNF".into(),
        path: PathBuf::new(),
        span,
        text: text.into(),
        is_rfc_text: false,
        rfc: None,
    });
}

/// Returns the context for the ABNF file that will be added to `grammar.files` next.
fn abnf_context(text: &str, span: Span, grammar: &Grammar) -> abnf::FileContext {
    abnf::FileContext {
        notation: Notation::Abnf,
        locator: Locator { file: grammar.files.len(), span },
        alphabet: grammar.options.alphabet,
        bibliography: Bibliography::new(text),
        is_rfc: false,
    }
}

/// A relative path starts at the folder of the user's Cargo.toml.
fn full_path(import: &Import) -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&import.path)
}

fn wanted_lines(import: &Import) -> RangeInclusive<usize> {
    import.lines.as_ref().map_or(ALL_LINES, |(lines, _)| lines.clone())
}

/// Fails if an earlier import has read any of the same lines. A file may be imported in parts.
fn refuse_overlap(import: &Import, earlier: &[Import]) -> Result<(), Diagnostic> {
    let overlaps = |other: &Import| {
        let own = wanted_lines(import);
        let others = wanted_lines(other);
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

/// Adds one file and its rules to the grammar. Mistakes in single rules go to `report`, and an
/// error is returned only if the whole file is of no use.
fn read_import(
    import: &Import,
    grammar: &mut Grammar,
    load: Load<'_>,
    report: &mut Report,
) -> Result<Format, Diagnostic> {
    let Import { path: name, span, .. } = import;
    let format = format_of(import)?;
    apply_format(format, *span, grammar)?;
    let path = full_path(import);
    let text = load_text(import, &path, load)?;

    let wanted = wanted_lines(import);
    let rules_before = grammar.rules.len();
    let errors_before = report.errors.len();
    match format {
        Format::Abnf => {
            abnf::read(&text, &wanted, &abnf_context(&text, *span, grammar), grammar, report)
        }
        Format::Rfc => {
            let context = abnf::FileContext { is_rfc: true, ..abnf_context(&text, *span, grammar) };
            rfc::read(&text, &wanted, &context, grammar)
        }
        Format::Cfg | Format::Pcfg => {
            let locator = Locator { file: grammar.files.len(), span: *span };
            nltk::read(&text, &wanted, format == Format::Pcfg, locator, grammar, report)
        }
    }
    let is_rfc_text = format == Format::Rfc;
    let rfc = rfc_numbers::own_number(name, &text);
    grammar.files.push(File { name: name.clone(), path, span: *span, text, is_rfc_text, rfc });
    if grammar.rules.len() == rules_before && report.errors.len() == errors_before {
        let part = if import.lines.is_some() { " in these lines" } else { "" };
        let mut error = Diagnostic::new(*span, format!("`{name}` has no rules{part}"));
        if is_rfc_text {
            error =
                error.note("a `.txt` file is read as an RFC, whose rules look like `name = ..`");
        }
        return Err(error);
    }
    Ok(format)
}

/// Returns the whole text of a file, having checked its size and that it has the first wanted line.
fn load_text(import: &Import, path: &Path, load: Load<'_>) -> Result<String, Diagnostic> {
    let name = &import.path;
    let bytes = load(path).map_err(|error| {
        Diagnostic::new(import.span, format!("cannot read `{name}`: {error}"))
            .note("a relative path starts at the folder of your Cargo.toml")
    })?;
    limits::FILE
        .check(bytes.len())
        .map_err(|limit| limit.exceeded(import.span.into(), "the size of this file"))?;
    let text = decode::decode(&bytes).map_err(|fault| {
        Diagnostic::new(import.span, format!("cannot read `{name}`: {fault}"))
            .help("save it as plain text in UTF-8")
    })?;
    let length = text.lines().count();
    if let Some((lines, location)) = &import.lines
        && *lines.start() > length
    {
        let message = format!("`{name}` has no line {}: its last is {length}", lines.start());
        return Err(Diagnostic::new(*location, message));
    }
    Ok(text)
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

/// Sets the alphabet and the weighting that a format implies, or fails if the grammar has others.
fn apply_format(format: Format, span: Span, grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let is_alphabet_undecided = grammar.options.terminal_type.is_none() && grammar.files.is_empty();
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
        (_, alphabet) if is_alphabet_undecided || alphabet == AlphabetKind::Words => {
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
