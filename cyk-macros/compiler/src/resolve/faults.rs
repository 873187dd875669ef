//! Reports the faults of the ABNF rules that are kept: undefined names, prose (the text in `<..>`)
//! that cannot be compiled, and the warnings that `import` stored with each rule.
//!
//! They are reported here, and not on import, because a grammar uses few of an RFC's rules.

use std::collections::HashSet;

use super::identifier::preferred;
use super::keys::{file_offset, lower_case};
use super::links::{ProseStatus, is_core};
use super::nonterminal::Nonterminal;
use super::scope::Scope;
use super::selection::names_in;
use crate::import::{defines_core_rules, looks_like_prose};
use crate::model::{Alternative, Citation, Grammar, Meaning, Name, Notation, Prose, Rule};
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

impl<'g> Scope<'g> {
    /// Reports the faults, and records which uses of names the lint `undefined` must skip.
    pub(super) fn report_faults(&mut self, grammar: &'g Grammar, report: &mut Report) {
        let mut reported = HashSet::new();
        let mut seen = HashSet::new();
        for nonterminal in &self.nonterminals {
            for &rule in nonterminal.rules.iter().filter(|r| r.name.notation == Notation::Abnf) {
                for name in names_in(grammar, &kept_alternatives(rule, nonterminal)) {
                    let is_dealt_with = self.is_in_prose(name)
                        || self.check_name(name, rule, grammar, &mut seen, report);
                    if is_dealt_with && let Some(offset) = file_offset(name.location) {
                        reported.insert(offset);
                    }
                }
                for (lint, warning) in &rule.origin.warnings {
                    report.lint(*lint, || warning.clone());
                }
                if !grammar.is_incomplete && !nonterminal.is_in_macro() {
                    self.check_prose(rule, nonterminal, report);
                }
            }
            if nonterminal.has_only_increments() && !grammar.is_incomplete {
                report.lint(Lint::Undefined, || self.nothing_to_add_to(nonterminal));
            }
        }
        self.reported = reported;
    }

    /// Returns the error for a nonterminal all of whose rules have `=/`.
    fn nothing_to_add_to(&self, nonterminal: &Nonterminal<'_>) -> Diagnostic {
        let name = nonterminal.name;
        let message = format!("`=/` adds to `{}`, but no rule defines it", name.text);
        let error = Diagnostic::new(name.location, message);
        if self.links.is_in_rfc(name) {
            self.with_where_to_get(error, name, &nonterminal.identifier)
        } else {
            error.help("import the file that defines it, or write `=` here")
        }
    }

    /// Checks one use of a name in a rule, and returns whether the lint `undefined` must skip it.
    /// An undefined name in an RFC is reported here. For one in an `.abnf` file, the lint itself
    /// reports the first use.
    ///
    /// `seen` keeps a message from being repeated. It holds the names that have had one, in lower
    /// case, and the printed positions of the lines that have been reported as prose.
    fn check_name(
        &self,
        name: &Name,
        rule: &Rule,
        grammar: &Grammar,
        seen: &mut HashSet<String>,
        report: &mut Report,
    ) -> bool {
        let is_in_rfc = self.links.is_in_rfc(name);
        if self.find(name).is_some() {
            let candidates = self.links.candidates(name);
            if is_in_rfc && candidates.len() > 1 && seen.insert(lower_case(name)) {
                report.lint(Lint::Unclear, || {
                    let message =
                        format!("`{}` is defined in {}", name.text, self.file_names(&candidates));
                    Diagnostic::new(name.location, message)
                        .note("the text cites none of them for it, so the first is used")
                        .help("import the one that is meant first")
                });
            }
            return false;
        }
        if grammar.is_incomplete {
            return true;
        }
        if let Some(error) = looks_like_prose(&rule.origin, name.location) {
            if seen.insert(format!("{:?}", file_offset(error.location))) {
                report.lint(Lint::Undefined, || error);
            }
            return true;
        }
        let is_first = seen.insert(lower_case(name));
        if is_first && is_in_rfc {
            report.lint(Lint::Undefined, || {
                let error =
                    Diagnostic::new(name.location, format!("no rule defines `{}`", name.text));
                self.with_where_to_get(error, name, &preferred(&name.text))
            });
        }
        is_in_rfc || !is_first
    }

    /// Adds help on where to get a rule that an RFC uses but does not define. `identifier` is what
    /// the rule would be called in the macro.
    fn with_where_to_get(&self, error: Diagnostic, name: &Name, identifier: &str) -> Diagnostic {
        let mut cited = self.links.cited_for(name);
        cited.retain(|&number| !defines_core_rules(number));
        let define = format!("add a rule `{identifier} -> ..;` to the macro");
        let Some(first) = cited.first() else {
            return error.help(format!("import the file that defines it, or {define}"));
        };
        let rfcs: Vec<String> = cited.iter().map(|number| format!("RFC {number}")).collect();
        let error = error.note(format!("the text cites {} for it", rfcs.join(" or ")));
        match self.links.imported_rfc(*first) {
            Some(file) => {
                error.help(format!("what is read of `{}` has no such rule; {define}", file.name))
            }
            None => error.help(format!("add `#![import(\"rfc{first}.txt\")]`, or {define}")),
        }
    }

    /// Lists the files that the rules come from, for a message.
    fn file_names(&self, rules: &[&Rule]) -> String {
        let files = rules.iter().filter_map(|rule| self.links.file_of(&rule.name));
        listed(files.map(|file| &file.name), "and")
    }

    /// Reports a rule's prose if nothing defines it, and warns if its definition is only a guess.
    fn check_prose(&self, rule: &'g Rule, nonterminal: &Nonterminal<'_>, report: &mut Report) {
        match self.links.prose_status(rule) {
            ProseStatus::Understood => {}
            ProseStatus::SuppliedBy(other) => {
                // Two RFCs may use one name for different things.
                let is_uncited_description = |prose: &&Prose| {
                    matches!(prose.meaning, Meaning::Description)
                        && prose.citation == Citation::Nothing
                };
                if let Some(prose) = rule.origin.prose.iter().find(is_uncited_description)
                    && !is_core(other)
                    && [rule, other].iter().all(|rule| self.links.is_in_rfc(&rule.name))
                {
                    let name = &rule.name.text;
                    let file = self.file_names(&[other]);
                    let message = format!("this prose is taken to mean the `{name}` of {file}");
                    report.lint(Lint::Unclear, || {
                        Diagnostic::new(prose.location, message)
                            .help("if it does not, leave one of the two rules out with `lines`")
                    });
                }
            }
            ProseStatus::Undefined => {
                // One error is enough, because one rule in the macro replaces all the prose.
                for prose in &rule.origin.prose {
                    if let Some(error) = self.prose_error(prose, rule, nonterminal) {
                        report.error(error);
                        break;
                    }
                }
            }
        }
    }

    /// Returns the error for one piece of a rule's prose, or `None` if that piece is understood.
    fn prose_error(
        &self,
        prose: &Prose,
        rule: &Rule,
        owner: &Nonterminal<'_>,
    ) -> Option<Diagnostic> {
        let own_name = &rule.name.text;
        let identifier = &owner.identifier;
        let define = format!("add `{identifier} -> ..;` to the macro");
        let name = match &prose.meaning {
            Meaning::Quote => return None,
            Meaning::Unreadable(error) if rule.origin.is_doubtful => {
                return Some(self.with_where_to_get(error.clone(), &rule.name, identifier));
            }
            Meaning::Unreadable(error) => {
                return Some(error.clone().help(format!("to replace this rule, {define}")));
            }
            Meaning::Rule(name) => name,
            Meaning::CoreRule | Meaning::Description => own_name,
        };
        let mut candidates = match self.links.target(rule, name, prose) {
            Ok(_) if name != own_name => return None,
            Ok(_) => Vec::new(),
            Err(candidates) => candidates,
        };
        if candidates.is_empty() {
            candidates = self.links.target(rule, own_name, prose).err().unwrap_or_default();
        }
        if !candidates.is_empty() {
            return Some(self.several_candidates(prose, &candidates, &define));
        }
        let error = |message: String| Diagnostic::new(prose.location, message);
        Some(match (&prose.meaning, prose.citation) {
            (Meaning::Rule(_), Citation::Rfc(number)) => match self.links.imported_rfc(number) {
                Some(file) => {
                    error(format!("what is read of `{}` has no rule `{name}`", file.name))
                        .help(define)
                }
                None => error(format!("`{name}` is a rule of RFC {number}, which is not imported"))
                    .help(format!("add `#![import(\"rfc{number}.txt\")]`, or {define}")),
            },
            (Meaning::Rule(_), Citation::Nothing)
                if name != own_name && self.links.is_in_rfc(&rule.name) =>
            {
                let missing = Name { text: name.clone(), ..rule.name.clone() };
                self.with_where_to_get(
                    error(format!("no rule defines `{name}`")),
                    &missing,
                    &preferred(name),
                )
            }
            _ => error(format!("`{own_name}` is described in prose, which cannot be compiled"))
                .help(format!("{define}, or import a file that defines `{own_name}`"))
                .note("that rule then takes the place of each alternative that has prose"),
        })
    }

    /// Returns the error for prose that could mean a rule of several files. `define` is the advice
    /// to write the rule in the macro.
    fn several_candidates(&self, prose: &Prose, candidates: &[&Rule], define: &str) -> Diagnostic {
        let name = &candidates[0].name.text;
        let files = self.file_names(candidates);
        let message = format!("this could mean the `{name}` of any of {files}");
        Diagnostic::new(prose.location, message).help(match prose.citation {
            Citation::Rfc(number) => format!(
                "import RFC {number} under a name that tells, such as `rfc{number}.abnf`, or \
                 {define}"
            ),
            _ => format!("import only one of them, or {define}"),
        })
    }
}

/// Returns the rule's alternatives, without those that have prose and were replaced.
fn kept_alternatives<'g>(rule: &'g Rule, nonterminal: &Nonterminal<'g>) -> Vec<&'g Alternative> {
    let mut kept = Vec::new();
    for alternative in &rule.alternatives {
        if rule.origin.prose.is_empty()
            || nonterminal.alternatives.iter().any(|other| std::ptr::eq(*other, alternative))
        {
            kept.push(alternative);
        }
    }
    kept
}
