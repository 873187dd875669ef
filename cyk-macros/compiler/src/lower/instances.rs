//! Makes one instance of a rule with parameters for each list of arguments that it is given.
//!
//! Arguments are the same if they are written the same once parameters are filled in. So a rule can
//! use itself, and two uses of `List<Item>` are one symbol.

use std::collections::{HashMap, VecDeque};

use cyk_runtime::__private::{SymbolId, to_u32};

use super::growth;
use crate::bnf::{Argument, Bnf, Role};
use crate::model::{ExprId, ExprKind, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::interner::Interner;
use crate::support::limits;

/// Numbers expressions by how they are written. One with a parameter left open has none.
type Form = Option<u32>;

/// What a parameter stands for.
#[derive(Clone, Copy)]
struct Bound {
    argument: Argument,
    group: SymbolId,
    form: u32,
}

/// The node whose rules are being lowered.
pub(super) struct Context {
    pub(super) node: SymbolId,
    /// By parameter. A variant has none.
    bound: Vec<Bound>,
    /// The symbols of the parameters that are left open.
    open: Vec<(usize, SymbolId)>,
}

impl Context {
    pub(super) fn of_variant(node: SymbolId) -> Self {
        Self { node, bound: Vec::new(), open: Vec::new() }
    }

    pub(super) fn parameter(&mut self, index: usize, id: ExprId, bnf: &mut Bnf) -> SymbolId {
        let open = || self.open.iter().find(|open| open.0 == index).map(|open| open.1);
        self.bound.get(index).map(|bound| bound.group).or_else(open).unwrap_or_else(|| {
            let symbol = bnf.add_symbol(Role::Unknown(id), Vec::new());
            self.open.push((index, symbol));
            symbol
        })
    }
}

pub(super) struct Instances {
    /// By variant.
    is_template: Vec<bool>,
    /// The template of each application that has no mistake.
    templates: HashMap<ExprId, SymbolId>,
    /// By expression, in the current context.
    forms: Vec<Form>,
    known_forms: Interner,
    /// A template and the forms of its arguments, numbered as `symbols` is.
    keys: Interner,
    symbols: Vec<SymbolId>,
    waiting: VecDeque<Context>,
}

impl Instances {
    pub(super) fn new(grammar: &Grammar, scope: &Scope<'_>, report: &mut Report) -> Self {
        let mut templates = HashMap::new();
        for (id, expr) in grammar.exprs.iter().enumerate() {
            if let ExprKind::Application { name, arguments } = &expr.kind
                && let Some(template) = scope.find(name)
                && scope.nonterminals[template.index()].parameters().len() == arguments.len()
            {
                templates.insert(ExprId(id), template);
            }
        }
        growth::remove_endless(&mut templates, grammar, scope, report);
        Self {
            is_template: scope.nonterminals.iter().map(|n| !n.parameters().is_empty()).collect(),
            forms: vec![None; if templates.is_empty() { 0 } else { grammar.exprs.len() }],
            templates,
            known_forms: Interner::default(),
            keys: Interner::default(),
            symbols: Vec::new(),
            waiting: VecDeque::new(),
        }
    }

    pub(super) fn is_template(&self, variant: SymbolId) -> bool {
        self.is_template[variant.index()]
    }

    /// An instance that has no rules yet.
    pub(super) fn next_waiting(&mut self) -> Option<Context> {
        self.waiting.pop_front()
    }

    /// Finds the form of an expression, whose parts have theirs.
    pub(super) fn describe(
        &mut self,
        id: ExprId,
        grammar: &Grammar,
        scope: &Scope<'_>,
        context: &Context,
    ) {
        if !self.forms.is_empty() {
            self.forms[id.0] = self.form(id, grammar, scope, context);
        }
    }

    fn form(&mut self, id: ExprId, grammar: &Grammar, scope: &Scope<'_>, at: &Context) -> Form {
        if let Some(index) = grammar.lone_parameter(id) {
            return at.bound.get(index).map(|bound| bound.form);
        }
        let expr = &grammar.exprs[id.0];
        let bounds = |kind, min: usize, max: Option<usize>, flag: bool| {
            vec![kind, to_u32(min), max.map_or(u32::MAX, to_u32), flag.into()]
        };
        let name = |name| scope.find(name).map_or(u32::MAX, |symbol| symbol.0);
        let mut key = match expr.kind {
            ExprKind::Parameter(_) | ExprKind::Invalid(_) => vec![0],
            ExprKind::Name(ref own) | ExprKind::Application { name: ref own, .. } => {
                vec![1, name(own)]
            }
            ExprKind::Terminals(_) | ExprKind::Class(_) => {
                [2].into_iter().chain(expr.text.chars().map(u32::from)).collect()
            }
            ExprKind::Group(ref choices) => {
                let lengths = choices.iter().map(|choice| to_u32(choice.items.len()));
                [3, to_u32(choices.len())].into_iter().chain(lengths).collect()
            }
            ExprKind::Repeat { min, max, is_option, .. } => bounds(4, min, max, is_option),
            ExprKind::List { min, max, allows_trailing, .. } => {
                bounds(5, min, max, allows_trailing)
            }
            ExprKind::Not(_) => vec![6],
            ExprKind::Difference { .. } => vec![7],
            ExprKind::Until(_) => vec![8],
        };
        for part in expr.kind.parts() {
            key.push(self.forms[part.0]?);
        }
        Some(self.known_forms.intern(&key).0)
    }

    /// The instance for an application whose arguments became these groups. There is none if it has
    /// a mistake, or a parameter that is left open.
    pub(super) fn apply(
        &mut self,
        id: ExprId,
        groups: &[SymbolId],
        context: &Context,
        grammar: &Grammar,
        bnf: &mut Bnf,
    ) -> Result<Option<SymbolId>, Diagnostic> {
        let Some(&template) = self.templates.get(&id) else { return Ok(None) };
        let (mut bound, mut key) = (Vec::new(), vec![template.0]);
        for (expr, &group) in grammar.exprs[id.0].kind.parts().into_iter().zip(groups) {
            let Some(form) = self.forms[expr.0] else { return Ok(None) };
            key.push(form);
            bound.push(match grammar.lone_parameter(expr) {
                Some(index) => context.bound[index],
                None => Bound { argument: Argument { expr, context: context.node }, group, form },
            });
        }
        let (number, is_new) = self.keys.intern(&key);
        if is_new {
            limits::INSTANCES.check(self.keys.len()).map_err(|limit| {
                let what = "the number of different uses of rules with parameters";
                limit.exceeded(grammar.exprs[id.0].location, what)
            })?;
            let node = bnf.add_symbol(Role::Named, Vec::new());
            let origin = bnf.origin_mut(node);
            origin.template = Some(template);
            origin.arguments = bound.iter().map(|bound| bound.argument).collect();
            self.symbols.push(node);
            self.waiting.push_back(Context { node, bound, open: Vec::new() });
        }
        let instance = self.symbols[SymbolId(number).index()];
        bnf.origin_mut(context.node).applications.push((id, instance));
        Ok(Some(instance))
    }
}
