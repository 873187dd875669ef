//! Decides which definition a name in an ABNF file stands for, and what its prose refers to.
//!
//! RFCs reuse names such as `host` for different things, so a file means its own definition of a
//! name if it has one. Otherwise the text of an RFC means the definition in the RFC that it cites
//! for the name. Failing that, a name means the core rule, or else the first definition in another
//! file, with those that have no prose preferred. Prose is ABNF's text in angle brackets.
//!
//! ```text
//! rfc3986.txt    host = IP-literal / IPv4address / reg-name
//! rfc7230.txt    uri-host = <host, see [RFC3986]>     The prose means RFC 3986's `host`.
//!                Host = uri-host [ ":" port ]         This is a nonterminal of its own.
//! ```

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::keys::{file_offset, folded, lower_case};
use crate::import::{Citations, defines_core_rules};
use crate::model::{
    Alternative, Citation, ExprKind, File, Grammar, Meaning, Name, Notation, Prose, Rule,
};

/// Identifies one nonterminal of the ABNF files, by its name in lower case and the index of the
/// file that defines it. The index is `None` for a nonterminal that files share because none of
/// them defines it, other than in prose.
pub(super) type AbnfKey = (String, Option<usize>);

/// The definition that a name in prose refers to.
#[derive(Clone, Copy)]
pub(super) enum Target<'g> {
    /// The name means this rule of a file, or this core rule.
    Rule(&'g Rule),
    /// Only the macro defines the name.
    InMacro,
}

/// What becomes of the prose in a rule.
pub(super) enum ProseStatus<'g> {
    /// The rule has no prose, or all its prose stands for something that can be compiled.
    Understood,
    /// Another definition of the rule's name takes the place of the alternatives that have prose.
    SuppliedBy(&'g Rule),
    /// Nothing imported defines the prose, so the rule can be used only if the macro replaces it.
    Undefined,
}

/// An index of the definitions in the ABNF files.
pub(super) struct Links<'g> {
    files: &'g [File],
    /// For each name in lower case, the rules that define it with `=`, in order.
    definitions: HashMap<String, Vec<&'g Rule>>,
    /// The core rules, by their names in lower case.
    core_rules: HashMap<String, &'g Rule>,
    /// The [`folded`] names of the macro's rules.
    in_macro: HashSet<String>,
    /// For each file, the passages that cite other RFCs. They are found when first needed.
    citations: Vec<OnceCell<Citations>>,
    /// For each name in lower case and each RFC that uses it, the result of `cited_definition`.
    cited: HashMap<(String, Option<usize>), Option<&'g Rule>>,
}

/// Returns whether a rule is one of ABNF's core rules, such as `DIGIT`.
pub(super) fn is_core(rule: &Rule) -> bool {
    rule.name.notation == Notation::AbnfCore
}

/// Returns whether every alternative of a rule has prose in it.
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
                Notation::AbnfCore => {
                    links.core_rules.insert(lower_case(&rule.name), rule);
                }
                Notation::Macro => {
                    links.in_macro.insert(folded(&rule.name.text));
                }
                Notation::Abnf | Notation::Nltk => {}
            }
        }
        // A doubtful rule may be just an example, so it counts only if nothing better defines its
        // name.
        for rule in &grammar.rules {
            if rule.origin.is_doubtful && !links.is_superseded(rule) {
                links.add_definition(rule);
            }
        }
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

    /// Returns whether a rule may be only an example or a sentence, and its name has a better
    /// definition.
    pub(super) fn is_superseded(&self, rule: &Rule) -> bool {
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

    /// Returns whether a name is written in the text of an RFC, as opposed to an `.abnf` file.
    pub(super) fn is_in_rfc(&self, name: &Name) -> bool {
        self.file_of(name).is_some_and(|file| file.is_rfc_text)
    }

    /// Returns the first imported file that is this RFC, or is taken from it.
    pub(super) fn imported_rfc(&self, rfc: u32) -> Option<&'g File> {
        self.files.iter().find(|file| file.rfc == Some(rfc))
    }

    /// Returns the number of the RFC that a rule comes from.
    fn rfc_of(&self, rule: &Rule) -> Option<u32> {
        self.file_of(&rule.name)?.rfc
    }

    /// Returns the RFCs that the name's file cites for the name.
    pub(super) fn cited_for(&self, name: &Name) -> Vec<u32> {
        let Some(index) = name.file() else { return Vec::new() };
        let File { text, rfc, .. } = &self.files[index];
        self.citations[index].get_or_init(|| Citations::new(text, *rfc)).for_name(&name.text)
    }

    /// Returns the definitions of a name that other files can use, which excludes doubtful ones.
    fn definitions_of(&self, name: &str) -> impl Iterator<Item = &'g Rule> + use<'g, '_> {
        let all = self.definitions.get(&name.to_ascii_lowercase()).into_iter().flatten();
        all.copied().filter(|rule| !rule.origin.is_doubtful)
    }

    /// Returns the first definition of a name in the given file.
    fn own_definition(&self, name: &str, file: Option<usize>) -> Option<&'g Rule> {
        let all = self.definitions.get(&name.to_ascii_lowercase())?;
        all.iter().copied().find(|rule| rule.name.file() == file)
    }

    /// Chooses among several definitions of a name that an RFC uses but does not define. Returns
    /// `None` if there is nothing to choose, if nothing decides, or if the core rule is meant.
    fn cited_definition(&self, name: &Name) -> Option<&'g Rule> {
        let core = self.core_rule(&name.text);
        let count = self.definitions_of(&name.text).count();
        if count + usize::from(core.is_some()) < 2
            || self.own_definition(&name.text, name.file()).is_some()
        {
            return None;
        }
        // Spelling counts first: `char` means another file's `char`, and not the core rule `CHAR`.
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
        definitions.find(|rule| self.rfc_of(rule).is_some_and(|number| cited.contains(&number)))
    }

    /// Returns the definitions in files that a name may mean. The first is used. There are several
    /// only if neither the name's own file nor a citation decides.
    pub(super) fn candidates(&self, name: &Name) -> Vec<&'g Rule> {
        let cited = self.cited.get(&(lower_case(name), name.file())).copied().flatten();
        match self.own_definition(&name.text, name.file()).or(cited) {
            Some(rule) => vec![rule],
            // One file's definition of `DIGIT` does not replace the core rule in other files.
            None if self.core_rule(&name.text).is_some() => Vec::new(),
            None => prefer_without_prose(self.definitions_of(&name.text).collect()),
        }
    }

    /// Returns the key of the nonterminal that a name means.
    pub(super) fn key_of_name(&self, name: &Name) -> AbnfKey {
        match self.candidates(name).first() {
            Some(rule) => self.key_of_rule(rule),
            None => {
                // A file that adds to a core rule with `=/` gets a nonterminal of its own.
                let is_core_name = self.core_rule(&name.text).is_some();
                (lower_case(name), if is_core_name { name.file() } else { None })
            }
        }
    }

    /// Returns the key of the nonterminal that a definition belongs to. A rule that is all prose
    /// belongs to the nonterminal of the definition that supplies it.
    pub(super) fn key_of_rule(&self, mut rule: &'g Rule) -> AbnfKey {
        let key = lower_case(&rule.name);
        // The `.abnf` files that leave a name undefined share one nonterminal for it.
        let is_shared = self.core_rule(&key).is_none() && !self.is_in_rfc(&rule.name);
        // Files can refer to each other in a circle, so the number of steps is bounded.
        for _ in self.files {
            match self.prose_status(rule) {
                ProseStatus::SuppliedBy(other) if is_all_prose(rule) && !is_core(other) => {
                    rule = other
                }
                ProseStatus::Undefined if is_all_prose(rule) && is_shared => break,
                _ => return (key, rule.name.file()),
            }
        }
        (key, None)
    }

    /// Returns what becomes of a rule's prose. The first piece that is not understood decides.
    pub(super) fn prose_status(&self, rule: &'g Rule) -> ProseStatus<'g> {
        for prose in &rule.origin.prose {
            let is_understood = match &prose.meaning {
                Meaning::Quote => true,
                Meaning::Unreadable(_) => return ProseStatus::Undefined,
                Meaning::CoreRule | Meaning::Description => false,
                // In `host = <host, see [RFC3986]>`, the other `host` is to supply the rule. As a
                // part of something larger, the same prose is an ordinary use of the other `host`.
                Meaning::Rule(name) if name.eq_ignore_ascii_case(&rule.name.text) => {
                    !is_whole_alternative(prose, rule) && self.namesake(rule, prose).is_some()
                }
                // The prose names another rule, as in `uri-host = <host, see [RFC3986]>`. If the
                // cited RFC does not supply `host`, any `host` that `target` finds will do. But an
                // `.abnf` file then prefers another file's `uri-host`, if there is one.
                Meaning::Rule(name) => {
                    self.explicit_target(rule, name, prose).is_some()
                        || self.target(rule, name, prose).is_ok()
                            && (self.is_in_rfc(&rule.name) || self.namesake(rule, prose).is_none())
                }
            };
            if !is_understood {
                return match self.namesake(rule, prose) {
                    Some(other) => ProseStatus::SuppliedBy(other),
                    None => ProseStatus::Undefined,
                };
            }
        }
        ProseStatus::Understood
    }

    /// Returns the other definition of the rule's own name that its prose can refer to.
    fn namesake(&self, rule: &Rule, prose: &Prose) -> Option<&'g Rule> {
        match self.target(rule, &rule.name.text, prose) {
            Ok(Target::Rule(other)) => Some(other),
            _ => None,
        }
    }

    /// Returns the definition of `name` in the RFC that the prose cites, or in the rule's own file
    /// if the prose cites nothing. A rule never refers to itself in this way.
    fn explicit_target(&self, rule: &Rule, name: &str, prose: &Prose) -> Option<&'g Rule> {
        let is_own_name = name.eq_ignore_ascii_case(&rule.name.text);
        match prose.citation {
            Citation::Rfc(number) => self.definitions_of(name).find(|other| {
                self.rfc_of(other) == Some(number)
                    && !(is_own_name && other.name.file() == rule.name.file())
            }),
            Citation::Nothing if !is_own_name => self.own_definition(name, rule.name.file()),
            _ => None,
        }
    }

    /// Returns what `name` means in the prose of a rule. If there is not exactly one answer, the
    /// error has the definitions that could be meant, which may be none.
    pub(super) fn target(
        &self,
        rule: &Rule,
        name: &str,
        prose: &Prose,
    ) -> Result<Target<'g>, Vec<&'g Rule>> {
        if let Some(rule) = self.explicit_target(rule, name, prose) {
            return Ok(Target::Rule(rule));
        }
        if let Some(core) = self.core_target(rule, name, prose) {
            return Ok(Target::Rule(core));
        }
        let is_own_name = name.eq_ignore_ascii_case(&rule.name.text);
        let mut others = Vec::new();
        for other in self.definitions_of(name) {
            // An RFC that cites another never means a third.
            let is_third_rfc = match (prose.citation, self.rfc_of(other)) {
                (Citation::Rfc(cited), Some(rfc)) => self.is_in_rfc(&rule.name) && cited != rfc,
                _ => false,
            };
            // A rule that needs a definition gains nothing from another that has prose.
            let is_usable = !is_own_name || other.origin.prose.is_empty();
            if other.name.file() != rule.name.file() && !is_third_rfc && is_usable {
                others.push(other);
            }
        }
        match &prefer_without_prose(others)[..] {
            [only] => Ok(Target::Rule(only)),
            [] if self.in_macro.contains(&folded(name)) => Ok(Target::InMacro),
            several => Err(several.to_vec()),
        }
    }

    /// Returns the core rule called `name`, if the prose of a rule means that core rule.
    fn core_target(&self, rule: &Rule, name: &str, prose: &Prose) -> Option<&'g Rule> {
        let core = self.core_rule(name)?;
        let has_same_case = core.name.text == name;
        let is_meant = match (&prose.meaning, prose.citation) {
            (Meaning::CoreRule, _) => true,
            (Meaning::Rule(named), _) if !named.eq_ignore_ascii_case(name) => false,
            (Meaning::Rule(_), Citation::Rfc(number)) if defines_core_rules(number) => true,
            (Meaning::Rule(_), Citation::Rfc(_)) => !self.is_in_rfc(&rule.name) && has_same_case,
            (Meaning::Rule(_), _) => has_same_case || !name.eq_ignore_ascii_case(&rule.name.text),
            _ => false,
        };
        is_meant.then_some(core)
    }
}

/// Returns the rules that have no prose, or all the rules if each has some.
fn prefer_without_prose(mut rules: Vec<&Rule>) -> Vec<&Rule> {
    if rules.iter().any(|rule| rule.origin.prose.is_empty()) {
        rules.retain(|rule| rule.origin.prose.is_empty());
    }
    rules
}

/// Returns whether this is the rule's only prose, and makes up one of its alternatives alone.
fn is_whole_alternative(prose: &Prose, rule: &Rule) -> bool {
    let is_only_the_prose = |alternative: &Alternative| {
        alternative.items.len() == 1
            && file_offset(alternative.location) == file_offset(prose.location)
    };
    rule.origin.prose.len() == 1 && rule.alternatives.iter().any(is_only_the_prose)
}
