//! Reports what the ABNF rules that have variants lack, and what their readers were unsure of.

use std::collections::HashSet;

use super::identifier::natural;
use super::links::{Standing, is_core, lower_case};
use super::selection::names_in;
use super::{Nonterminal, Scope, place};
use crate::import::{defines_core_rules, looks_like_prose};
use crate::model::{Citation, Grammar, Meaning, Name, Notation, Prose, Rule};
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

impl<'g> Scope<'g> {
    pub(super) fn report_faults(&mut self, grammar: &'g Grammar, report: &mut Report) {
        let (mut reported, mut seen) = (HashSet::new(), HashSet::new());
        for nonterminal in &self.nonterminals {
            for &rule in nonterminal.rules.iter().filter(|r| r.name.notation == Notation::Abnf) {
                let is_kept =
                    |a: &&_| nonterminal.alternatives.iter().any(|b| std::ptr::eq(*a, *b));
                let names = match rule.origin.prose.is_empty() {
                    true => names_in(grammar, &rule.alternatives),
                    false => names_in(grammar, rule.alternatives.iter().filter(is_kept)),
                };
                for name in names {
                    if self.is_in_prose(name)
                        || self.check_name(name, rule, grammar, &mut seen, report)
                    {
                        reported.extend(place(name.location));
                    }
                }
                for (lint, warning) in &rule.origin.warnings {
                    report.lint(*lint, || warning.clone());
                }
                if !grammar.is_incomplete && !nonterminal.is_in_macro() {
                    self.check_prose(rule, nonterminal, report);
                }
            }
            if nonterminal.rules.iter().all(|rule| rule.is_increment) && !grammar.is_incomplete {
                let name = nonterminal.name;
                let message = format!("`=/` adds to `{}`, but no rule defines it", name.text);
                report.lint(Lint::Undefined, || {
                    let error = Diagnostic::new(name.location, message);
                    match self.links.is_in_rfc(name) {
                        true => self.with_source(error, name, &nonterminal.identifier),
                        false => error.help("import the file that defines it, or write `=` here"),
                    }
                });
            }
        }
        self.reported = reported;
    }

    /// Returns whether the lint `undefined` has nothing to add. `seen` holds the names so far that
    /// called for a message, and the lines that did.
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
                        format!("`{}` is defined in {}", name.text, self.files(&candidates));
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
            if seen.insert(format!("{:?}", place(error.location))) {
                report.lint(Lint::Undefined, || error);
            }
            return true;
        }
        let is_first = seen.insert(lower_case(name));
        if is_first && is_in_rfc {
            report.lint(Lint::Undefined, || {
                let error =
                    Diagnostic::new(name.location, format!("no rule defines `{}`", name.text));
                self.with_source(error, name, &natural(&name.text))
            });
        }
        is_in_rfc || !is_first
    }

    /// Says where to get a rule that an RFC uses and does not define.
    fn with_source(&self, error: Diagnostic, name: &Name, identifier: &str) -> Diagnostic {
        let mut cited = self.links.cited_for(name);
        cited.retain(|&number| !defines_core_rules(number));
        let define = format!("add a rule `{identifier} -> ..;` to the macro");
        let Some(first) = cited.first() else {
            return error.help(format!("import the file that defines it, or {define}"));
        };
        let rfcs: Vec<String> = cited.iter().map(|number| format!("RFC {number}")).collect();
        let error = error.note(format!("the text cites {} for it", rfcs.join(" or ")));
        match self.links.imported(*first) {
            Some(file) => {
                error.help(format!("what is read of `{}` has no such rule; {define}", file.name))
            }
            None => error.help(format!("add `#![import(\"rfc{first}.txt\")]`, or {define}")),
        }
    }

    fn files(&self, rules: &[&Rule]) -> String {
        let files = rules.iter().filter_map(|rule| self.links.file_of(&rule.name));
        listed(files.map(|file| &file.name), "and")
    }

    fn check_prose(&self, rule: &'g Rule, nonterminal: &Nonterminal<'_>, report: &mut Report) {
        match self.links.standing(rule) {
            Standing::Complete => {}
            Standing::SuppliedBy(other) => {
                // Two RFCs may use one name for different things.
                let is_guess = |prose: &&Prose| {
                    matches!(prose.meaning, Meaning::Description)
                        && prose.citation == Citation::Nothing
                };
                if let Some(prose) = rule.origin.prose.iter().find(is_guess)
                    && !is_core(other)
                    && [rule, other].iter().all(|rule| self.links.is_in_rfc(&rule.name))
                {
                    let (name, file) = (&rule.name.text, self.files(&[other]));
                    let message = format!("this prose is taken to mean the `{name}` of {file}");
                    report.lint(Lint::Unclear, || {
                        Diagnostic::new(prose.location, message)
                            .help("if it does not, leave one of the two rules out with `lines`")
                    });
                }
            }
            Standing::Wanting => {
                let faults =
                    rule.origin.prose.iter().filter_map(|p| self.fault(p, rule, nonterminal));
                // A list has its element twice, and one rule in the macro mends all.
                faults.take(1).for_each(|error| report.error(error));
            }
        }
    }

    fn fault(&self, prose: &Prose, rule: &Rule, owner: &Nonterminal<'_>) -> Option<Diagnostic> {
        let (own, identifier) = (&rule.name.text, &owner.identifier);
        let define = format!("add `{identifier} -> ..;` to the macro");
        let name = match &prose.meaning {
            Meaning::Quote => return None,
            Meaning::Unreadable(error) if rule.origin.is_doubtful => {
                return Some(self.with_source(error.clone(), &rule.name, identifier));
            }
            Meaning::Unreadable(error) => {
                return Some(error.clone().help(format!("to replace this rule, {define}")));
            }
            Meaning::Rule(name) => name,
            Meaning::CoreRule | Meaning::Description => own,
        };
        let mut candidates = match self.links.target(rule, name, prose) {
            Ok(_) if name != own => return None,
            Ok(_) => Vec::new(),
            Err(candidates) => candidates,
        };
        if candidates.is_empty() {
            candidates = self.links.target(rule, own, prose).err().unwrap_or_default();
        }
        let error = |message: String| Diagnostic::new(prose.location, message);
        Some(match (&prose.meaning, prose.citation) {
            _ if !candidates.is_empty() => {
                let (name, files) = (&candidates[0].name.text, self.files(&candidates));
                let error = error(format!("this could mean the `{name}` of any of {files}"));
                match prose.citation {
                    Citation::Rfc(number) => error.help(format!(
                        "import RFC {number} under a name that tells, such as `rfc{number}.abnf`, or {define}"
                    )),
                    _ => error.help(format!("import only one of them, or {define}")),
                }
            }
            (Meaning::Rule(_), Citation::Rfc(number)) => match self.links.imported(number) {
                Some(file) => {
                    error(format!("what is read of `{}` has no rule `{name}`", file.name))
                        .help(define)
                }
                None => error(format!("`{name}` is a rule of RFC {number}, which is not imported"))
                    .help(format!("add `#![import(\"rfc{number}.txt\")]`, or {define}")),
            },
            (Meaning::Rule(_), Citation::Nothing)
                if name != own && self.links.is_in_rfc(&rule.name) =>
            {
                let missing = Name { text: name.clone(), ..rule.name.clone() };
                self.with_source(
                    error(format!("no rule defines `{name}`")),
                    &missing,
                    &natural(name),
                )
            }
            _ => error(format!("`{own}` is described in prose, which cannot be compiled"))
                .help(format!("{define}, or import a file that defines `{own}`"))
                .note("that rule then takes the place of each alternative that has prose"),
        })
    }
}
