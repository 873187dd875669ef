//! Numbers the lexer's modes, and finds the mistakes that can be made with them.
//!
//! A *mode* is a set of kinds of token. The lexer has a stack of modes, and looks only for the
//! kinds of the mode on top. A kind may have a [`Switch`], which changes that stack once it has
//! been read.
//!
//! ```text
//! #[token(push = string)] Quote -> '"';                 mode 0, default:  Quote
//! #[token(mode = string)] Text -> [^'"']+;              mode 1, string:   Text, Unquote
//! #[token(mode = string, pop)] Unquote -> '"';
//! ```

use cyk_runtime::__private::{ClassId, DEFAULT_MODE, Outcome, Switch, to_u32, to_usize};

use super::input::LexerInput;
use super::kinds::{Kind, Kinds, Rank};
use super::layers::Layers;
use super::ranks::Ranking;
use crate::bnf::reachable_vertices;
use crate::model::{ModeOptions, Name};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::limits;
use crate::support::spelling::nearest;

const DEFAULT_NAME: &str = "default";

/// The modes of a lexer. A grammar that names none has just the default one.
pub(super) struct Modes {
    all: Vec<Mode>,
    /// By kind: the modes that have it.
    of_kind: Vec<Vec<u32>>,
    /// By kind: what it does to the stack.
    switches: Vec<Switch>,
}

struct Mode {
    name: String,
    /// Where it is first named after `mode =`.
    first_member: Option<Location>,
    /// Where it is first named after `push =`.
    first_push: Option<Location>,
}

impl Mode {
    fn has_member(&self) -> bool {
        self.first_member.is_some()
    }
}

impl Modes {
    pub(super) fn of(input: LexerInput<'_>, kinds: &Kinds) -> Result<Self, Diagnostic> {
        let default = Mode { name: DEFAULT_NAME.into(), first_member: None, first_push: None };
        let mut modes = Self { all: vec![default], of_kind: Vec::new(), switches: Vec::new() };
        for kind in &kinds.all {
            let none = ModeOptions::default();
            let options = options_of(input, kind).unwrap_or(&none);
            let mut own = Vec::new();
            for name in &options.modes {
                let mode = modes.number(name)?;
                modes.all[to_usize(mode)].first_member.get_or_insert(name.location);
                own.push(mode);
            }
            if own.is_empty() {
                own.push(DEFAULT_MODE);
            }
            let mut switch = Switch { pops: options.pops, pushes: None };
            if let Some(name) = &options.push {
                let mode = modes.number(name)?;
                modes.all[to_usize(mode)].first_push.get_or_insert(name.location);
                switch.pushes = Some(mode);
            }
            modes.of_kind.push(own);
            modes.switches.push(switch);
        }
        Ok(modes)
    }

    /// Returns the number of the mode with this name, and adds the mode if it is new.
    fn number(&mut self, name: &Name) -> Result<u32, Diagnostic> {
        if let Some(known) = self.all.iter().position(|mode| mode.name == name.text) {
            return Ok(to_u32(known));
        }
        self.all.push(Mode { name: name.text.clone(), first_member: None, first_push: None });
        limits::MODES
            .check(self.all.len())
            .map_err(|limit| limit.exceeded(name.location, "the number of the lexer's modes"))?;
        Ok(to_u32(self.all.len() - 1))
    }

    pub(super) fn count(&self) -> u32 {
        to_u32(self.all.len())
    }

    /// Returns the modes that have a kind.
    pub(super) fn of_kind(&self, kind: u32) -> &[u32] {
        &self.of_kind[to_usize(kind)]
    }

    pub(super) fn name(&self, mode: u32) -> &str {
        &self.all[to_usize(mode)].name
    }

    /// Returns what a kind does to the stack.
    pub(super) fn switch(&self, kind: u32) -> Switch {
        self.switches[to_usize(kind)]
    }

    /// Whether a kind has `push` or `pop`.
    pub(super) fn changes_mode(&self, kind: u32) -> bool {
        self.switch(kind) != Switch::default()
    }

    /// Whether some kind pushes a mode. If none does, the lexer never leaves the default mode.
    pub(super) fn has_push(&self) -> bool {
        self.switches.iter().any(|switch| switch.pushes.is_some())
    }

    /// Returns each outcome that changes the mode with its switch, both encoded, in ascending
    /// order.
    pub(super) fn switch_table(&self, kinds: &Kinds, ranking: &Ranking) -> Vec<[u32; 2]> {
        let mut table = Vec::new();
        if !self.has_push() {
            return table;
        }
        let mut add = |outcome: Outcome, kind: u32| {
            if self.changes_mode(kind) {
                table.push([outcome.encode(), self.switch(kind).encode()]);
            }
        };
        // Kinds that tie have the same switch, so the first speaks for all.
        for class in 1..to_u32(ranking.token_classes.len()) {
            add(Outcome::Token(ClassId(class)), ranking.token_classes.get(class)[0]);
        }
        for (number, kind) in (0..).zip(&kinds.all) {
            if let (Rank::Skip, Some(rule)) = (kind.rank, kind.variant) {
                add(Outcome::Skip(rule), number);
            }
        }
        table.sort_unstable();
        table
    }

    /// Returns an error for each mode that has no token, or that the lexer can never be in.
    pub(super) fn unusable(&self) -> Vec<Diagnostic> {
        let mut has_token = vec![false; self.all.len()];
        let mut pushed_from = vec![Vec::new(); self.all.len()];
        for (modes, switch) in self.of_kind.iter().zip(&self.switches) {
            for &mode in modes {
                has_token[to_usize(mode)] = true;
                pushed_from[to_usize(mode)].extend(switch.pushes);
            }
        }
        let first_member = self.all.iter().find_map(|mode| mode.first_member);
        if let (false, Some(location)) = (has_token[to_usize(DEFAULT_MODE)], first_member) {
            return vec![
                Diagnostic::new(
                    location,
                    "the mode `default`, where the lexer begins, has no token",
                )
                .help("leave out `mode = ..` on the tokens that the input can begin with"),
            ];
        }
        let mut errors = Vec::new();
        for mode in &self.all[1..] {
            match (mode.first_member, mode.first_push) {
                (None, Some(location)) => errors.push(self.without_token(mode, location)),
                // If a `push` has misspelt its name, the error there is enough.
                (Some(_), None) if self.is_misspelt_in_push(mode) => {}
                (Some(location), None) => errors.push(self.never_pushed(mode, location)),
                _ => {}
            }
        }
        if !errors.is_empty() {
            return errors;
        }
        let is_reached = reachable_vertices(&pushed_from, vec![DEFAULT_MODE]);
        let unreached = self.all.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached);
        unreached.filter_map(|(mode, _)| Some(out_of_reach(mode, mode.first_member?))).collect()
    }

    fn is_misspelt_in_push(&self, mode: &Mode) -> bool {
        let mut tokenless = self.all[1..].iter().filter(|other| other.first_member.is_none());
        tokenless.any(|other| self.similar(other, Mode::has_member) == Some(&mode.name))
    }

    fn without_token(&self, mode: &Mode, location: Location) -> Diagnostic {
        let name = &mode.name;
        let error = Diagnostic::new(location, format!("the mode `{name}` has no token"));
        error.help(match self.similar(mode, Mode::has_member) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("put `#[token(mode = {name})]` on each token that is read in it"),
        })
    }

    fn never_pushed(&self, mode: &Mode, location: Location) -> Diagnostic {
        let name = &mode.name;
        let error = Diagnostic::new(location, format!("no token pushes the mode `{name}`"));
        error.help(match self.similar(mode, |other| other.first_push.is_some()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("put `#[token(push = {name})]` on the token that begins it"),
        })
    }

    /// Returns the name that is most like this mode's, among `default` and the modes that fit.
    fn similar(&self, mode: &Mode, fits: fn(&Mode) -> bool) -> Option<&str> {
        let others = self.all.iter().filter(|other| fits(other) || other.name == DEFAULT_NAME);
        let names: Vec<&str> = others.map(|other| other.name.as_str()).collect();
        nearest(&mode.name, names.iter().copied()).map(|index| names[index])
    }

    /// Returns an error for each two kinds that tie, but do not change the mode alike.
    pub(super) fn unequal_ties(
        &self,
        input: LexerInput<'_>,
        kinds: &Kinds,
        ranking: &Ranking,
    ) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for set in 0..to_u32(ranking.matching_sets.len()) {
            let winners = kinds.winners(ranking.matching_sets.get(set));
            if let Some(&first) = winners.iter().find(|&&kind| self.changes_mode(kind))
                && let Some(&other) =
                    winners.iter().find(|&&kind| self.switch(kind) != self.switch(first))
            {
                errors.push(unequal_tie(input, kinds.get(first), kinds.get(other)));
            }
        }
        errors
    }
}

fn options_of<'a>(input: LexerInput<'a>, kind: &Kind) -> Option<&'a ModeOptions> {
    kind.variant.and_then(|variant| input.nonterminal(variant).mode_options())
}

fn out_of_reach(mode: &Mode, location: Location) -> Diagnostic {
    let name = &mode.name;
    Diagnostic::new(location, format!("the lexer never gets from `default` to the mode `{name}`"))
        .note("each token that pushes it is itself in a mode that is never entered")
        .help(format!("put `#[token(push = {name})]` on the token that begins it"))
}

fn unequal_tie(input: LexerInput<'_>, kind: &Kind, other: &Kind) -> Diagnostic {
    let (name, other) = (&kind.text, &other.text);
    let message =
        format!("`{name}` and `{other}` can match the same text, but change the mode differently");
    Diagnostic::new(input.token_attribute(kind.symbol).unwrap_or(kind.location), message)
        .note("the lexer does not ask the parser, so it could not know which mode comes next")
        .help(format!(
            "put them in different modes, give both the same `push` and `pop`, \
             or exclude the shared text from `{other}` with the `-` operator"
        ))
}

/// Returns the errors for options that can have no effect, or that contradict one another.
pub(super) fn misplaced_options(input: LexerInput<'_>, layers: &Layers) -> Vec<Diagnostic> {
    let count = input.scope.nonterminals.len();
    let (mut is_token, mut is_part) = (vec![false; count], vec![false; count]);
    for node in input.nodes() {
        let variant = input.bnf.variant(node).index();
        is_token[variant] |= layers.is_token[node.index()];
        is_part[variant] |= layers.is_part[node.index()];
    }
    let mut errors = Vec::new();
    for (variant, nonterminal) in input.scope.nonterminals.iter().enumerate() {
        let Some(options) = nonterminal.mode_options() else { continue };
        let name = &nonterminal.name.text;
        for rule in &nonterminal.rules {
            let Some(location) = rule.attributes.token else { continue };
            if rule.attributes.mode_options.notation() != options.notation() {
                let message = format!("the rules for `{name}` differ in `mode`, `push` or `pop`");
                errors.push(
                    Diagnostic::new(location, message)
                        .note("all the rules of one name make one token")
                        .help("give them the same options, or give each a name of its own"),
                );
            } else if is_part[variant] && !is_token[variant] {
                let message =
                    format!("`{name}` is read only within other tokens, so it has no mode");
                errors.push(
                    Diagnostic::new(location, message)
                        .help("put `mode`, `push` and `pop` on the tokens that use it"),
                );
            }
        }
    }
    errors
}
