//! Which definition a name in an ABNF file stands for, and what its prose refers to.
//!
//! A file means its own definition of a name if it has one, as RFCs reuse names such as `host` for
//! different things.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::{folded, place};
use crate::import::{Citations, defines_core_rules};
use crate::model::{
    Alternative, Citation, ExprKind, File, Grammar, Meaning, Name, Notation, Prose, Rule,
};

/// One nonterminal of the ABNF files: a name in lower case, and the file whose definition it is.
pub(super) type Home = (String, Option<usize>);

#[derive(Clone, Copy)]
pub(super) enum Target<'g> {
    /// In a file, or a core rule.
    Rule(&'g Rule),
    InMacro,
}

/// The definitions that could be meant, if it is not exactly one.
pub(super) type Unresolved<'g> = Vec<&'g Rule>;

pub(super) enum Standing<'g> {
    /// It has no prose, or all of it is understood.
    Complete,
    /// This definition of its name takes the place of its alternatives that have prose.
    SuppliedBy(&'g Rule),
    /// Only the macro can mend it.
    Wanting,
}

pub(super) struct Links<'g> {
    files: &'g [File],
    /// By name in lower case: the rules with `=`, in order.
    definitions: HashMap<String, Vec<&'g Rule>>,
    core_rules: HashMap<String, &'g Rule>,
    in_macro: HashSet<String>,
    /// By file.
    citations: Vec<OnceCell<Citations>>,
    /// The definitions that RFCs choose by citing them, where there is a choice.
    cited: HashMap<Home, Option<&'g Rule>>,
}

pub(super) fn lower_case(name: &Name) -> String {
    name.text.to_ascii_lowercase()
}

pub(super) fn is_core(rule: &Rule) -> bool {
    rule.name.notation == Notation::AbnfCore
}

fn is_all_prose(rule: &Rule) -> bool {
    rule.alternatives.iter().all(|alternative| alternative.prose.is_some())
}

impl<'g> Links<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let mut links = Self {
            files: &grammar.files,
            definitions: HashMap::new(),
            core_rules: HashMap::new(),
            in_macro: HashSet::new(),
            citations: grammar.files.iter().map(|_| OnceCell::new()).collect(),
            cited: HashMap::new(),
        };
        for rule in grammar.rules.iter().filter(|rule| !rule.origin.is_doubtful) {
            match rule.name.notation {
                Notation::Abnf if !rule.is_increment => links.add_definition(rule),
                Notation::AbnfCore => drop(links.core_rules.insert(lower_case(&rule.name), rule)),
                Notation::Macro => drop(links.in_macro.insert(folded(&rule.name.text))),
                Notation::Abnf | Notation::Nltk => {}
            }
        }
        let doubtful = grammar.rules.iter().filter(|rule| rule.origin.is_doubtful);
        let needed: Vec<&Rule> = doubtful.filter(|rule| !links.is_outdone(rule)).collect();
        needed.into_iter().for_each(|rule| links.add_definition(rule));
        for expr in &grammar.exprs {
            if let ExprKind::Name(name) = &expr.kind
                && links.is_in_rfc(name)
                && !links.cited.contains_key(&(lower_case(name), name.file()))
            {
                links.cited.insert((lower_case(name), name.file()), links.cited_definition(name));
            }
        }
        links
    }

    fn add_definition(&mut self, rule: &'g Rule) {
        self.definitions.entry(lower_case(&rule.name)).or_default().push(rule);
    }

    /// Whether it may be no rule at all, and its name has a better definition.
    pub(super) fn is_outdone(&self, rule: &Rule) -> bool {
        rule.origin.is_doubtful
            && (self.definitions_of(&rule.name.text).next().is_some()
                || self.core_rule(&rule.name.text).is_some()
                || self.in_macro.contains(&folded(&rule.name.text)))
    }

    pub(super) fn core_rule(&self, name: &str) -> Option<&'g Rule> {
        self.core_rules.get(&name.to_ascii_lowercase()).copied()
    }

    pub(super) fn file_of(&self, name: &Name) -> Option<&'g File> {
        name.file().map(|file| &self.files[file])
    }

    pub(super) fn is_in_rfc(&self, name: &Name) -> bool {
        self.file_of(name).is_some_and(|file| file.is_rfc_text)
    }

    pub(super) fn imported(&self, rfc: u32) -> Option<&'g File> {
        self.files.iter().find(|file| file.rfc == Some(rfc))
    }

    fn number(&self, rule: &Rule) -> Option<u32> {
        self.file_of(&rule.name)?.rfc
    }

    /// The RFCs that the text around a name cites for it.
    pub(super) fn cited_for(&self, name: &Name) -> Vec<u32> {
        let Some(index) = name.file() else { return Vec::new() };
        let File { text, rfc, .. } = &self.files[index];
        self.citations[index].get_or_init(|| Citations::new(text, *rfc)).for_name(&name.text)
    }

    /// Those that other files can use.
    fn definitions_of(&self, name: &str) -> impl Iterator<Item = &'g Rule> + use<'g, '_> {
        let all = self.definitions.get(&name.to_ascii_lowercase()).into_iter().flatten();
        all.copied().filter(|rule| !rule.origin.is_doubtful)
    }

    fn own_definition(&self, name: &str, file: Option<usize>) -> Option<&'g Rule> {
        let all = self.definitions.get(&name.to_ascii_lowercase())?;
        all.iter().copied().find(|rule| rule.name.file() == file)
    }

    fn cited_definition(&self, name: &Name) -> Option<&'g Rule> {
        let (core, count) = (self.core_rule(&name.text), self.definitions_of(&name.text).count());
        if count + usize::from(core.is_some()) < 2
            || self.own_definition(&name.text, name.file()).is_some()
        {
            return None;
        }
        // `char` is another file's `char` rather than the core rule `CHAR`.
        if core.is_some_and(|core| core.name.text != name.text)
            && let Some(rule) = self.definitions_of(&name.text).find(|r| r.name.text == name.text)
        {
            return Some(rule);
        }
        let cited = self.cited_for(name);
        if core.is_some() && cited.iter().copied().any(defines_core_rules) {
            return None;
        }
        let mut definitions = self.definitions_of(&name.text);
        definitions.find(|rule| self.number(rule).is_some_and(|number| cited.contains(&number)))
    }

    /// The definitions in other files among which nothing chooses, for a name that its own file
    /// does not define. Those without prose are preferred.
    pub(super) fn candidates(&self, name: &Name) -> Vec<&'g Rule> {
        let cited = self.cited.get(&(lower_case(name), name.file())).copied().flatten();
        match self.own_definition(&name.text, name.file()).or(cited) {
            Some(rule) => vec![rule],
            // No file changes the core rules for another.
            None if self.core_rule(&name.text).is_some() => Vec::new(),
            None => best(self.definitions_of(&name.text).collect()),
        }
    }

    pub(super) fn home(&self, name: &Name) -> Home {
        match self.candidates(name).first() {
            Some(rule) => self.home_of(rule),
            None => {
                (lower_case(name), name.file().filter(|_| self.core_rule(&name.text).is_some()))
            }
        }
    }

    /// A rule that is nothing but prose is one nonterminal with the definition that supplies it.
    pub(super) fn home_of(&self, mut rule: &'g Rule) -> Home {
        let key = lower_case(&rule.name);
        let is_shared = self.core_rule(&key).is_none() && !self.is_in_rfc(&rule.name);
        // Files can refer to each other in a circle.
        for _ in self.files {
            match self.standing(rule) {
                Standing::SuppliedBy(other) if is_all_prose(rule) && !is_core(other) => {
                    rule = other
                }
                Standing::Wanting if is_all_prose(rule) && is_shared => break,
                _ => return (key, rule.name.file()),
            }
        }
        (key, None)
    }

    pub(super) fn standing(&self, rule: &'g Rule) -> Standing<'g> {
        for prose in &rule.origin.prose {
            let namesake = || self.target(rule, &rule.name.text, prose);
            let is_understood = match &prose.meaning {
                Meaning::Quote => true,
                Meaning::Unreadable(_) => return Standing::Wanting,
                Meaning::CoreRule | Meaning::Description => false,
                Meaning::Rule(name) if name.eq_ignore_ascii_case(&rule.name.text) => {
                    let is_just_that = |alternative: &Alternative| {
                        alternative.items.len() == 1
                            && place(alternative.location) == place(prose.location)
                    };
                    let is_whole =
                        rule.origin.prose.len() == 1 && rule.alternatives.iter().any(is_just_that);
                    !is_whole && matches!(namesake(), Ok(Target::Rule(_)))
                }
                Meaning::Rule(name) => {
                    self.certain_target(rule, name, prose).is_some()
                        || self.target(rule, name, prose).is_ok()
                            && (self.is_in_rfc(&rule.name)
                                || !matches!(namesake(), Ok(Target::Rule(_))))
                }
            };
            if !is_understood {
                return match namesake() {
                    Ok(Target::Rule(other)) => Standing::SuppliedBy(other),
                    _ => Standing::Wanting,
                };
            }
        }
        Standing::Complete
    }

    /// The definition of `name` in the RFC that the prose cites, or in its own file if it cites none.
    fn certain_target(&self, rule: &Rule, name: &str, prose: &Prose) -> Option<&'g Rule> {
        let is_own_name = name.eq_ignore_ascii_case(&rule.name.text);
        match prose.citation {
            Citation::Rfc(number) => self.definitions_of(name).find(|other| {
                self.number(other) == Some(number)
                    && !(is_own_name && other.name.file() == rule.name.file())
            }),
            Citation::Nothing if !is_own_name => self.own_definition(name, rule.name.file()),
            _ => None,
        }
    }

    /// What `name` means in the prose of a rule.
    pub(super) fn target(
        &self,
        rule: &Rule,
        name: &str,
        prose: &Prose,
    ) -> Result<Target<'g>, Unresolved<'g>> {
        if let Some(rule) = self.certain_target(rule, name, prose) {
            return Ok(Target::Rule(rule));
        }
        let is_rfc = self.is_in_rfc(&rule.name);
        let means_core = |core: &&Rule| match (&prose.meaning, prose.citation) {
            (Meaning::CoreRule, _) => true,
            (Meaning::Rule(named), _) if !named.eq_ignore_ascii_case(name) => false,
            (Meaning::Rule(_), Citation::Rfc(number)) if defines_core_rules(number) => true,
            (Meaning::Rule(_), Citation::Rfc(_)) => !is_rfc && core.name.text == name,
            (Meaning::Rule(_), _) => {
                core.name.text == name || !name.eq_ignore_ascii_case(&rule.name.text)
            }
            _ => false,
        };
        if let Some(core) = self.core_rule(name).filter(means_core) {
            return Ok(Target::Rule(core));
        }
        // An RFC that cites another never means a third.
        let may_be_meant = |other: &&Rule| match (prose.citation, self.number(other)) {
            (Citation::Rfc(cited), Some(number)) if is_rfc => cited == number,
            _ => true,
        };
        let others =
            self.definitions_of(name).filter(|other| other.name.file() != rule.name.file());
        let is_own_name = name.eq_ignore_ascii_case(&rule.name.text);
        let is_usable = |other: &&Rule| !is_own_name || other.origin.prose.is_empty();
        match &best(others.filter(may_be_meant).filter(is_usable).collect())[..] {
            [only] => Ok(Target::Rule(only)),
            [] if self.in_macro.contains(&folded(name)) => Ok(Target::InMacro),
            several => Err(several.to_vec()),
        }
    }
}

/// Those without prose, if there are any.
fn best(mut rules: Vec<&Rule>) -> Vec<&Rule> {
    if rules.iter().any(|rule| rule.origin.prose.is_empty()) {
        rules.retain(|rule| rule.origin.prose.is_empty());
    }
    rules
}
