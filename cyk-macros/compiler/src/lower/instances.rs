//! Makes one *instance* of a rule with parameters for each list of arguments that it is given. The
//! rule is called a *template*, and a use of it such as `List<Item>` is an *application*.
//!
//! This is monomorphization. Arguments count as equal if they are written alike once parameters are
//! filled in, which is decided by hash-consing. So a template can use itself:
//!
//! ```text
//! S -> List<A> List<A>;           S  -> L1 L1;
//! List<x> -> x | x List<x>;       L1 -> G | G L1;     G -> A;
//! ```
//!
//! Within `L1`, `List<x>` means `List<A>`, so it is `L1` again.

use std::collections::{HashMap, VecDeque};

use cyk_runtime::__private::{SymbolId, to_u32, to_usize};

use super::growth;
use crate::bnf::{Argument, Bnf, Role};
use crate::model::{Expr, ExprId, ExprKind, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::interner::Interner;
use crate::support::limits;

/// A number that two expressions share just if they are written alike, with parameters filled in.
type Form = u32;

/// The first number in the key of a [`Form`], which keeps the sorts of expression apart.
enum FormTag {
    Invalid,
    Name,
    Terminals,
    Group,
    Repeat,
    List,
    Not,
    Difference,
    Until,
}

/// In the key of a [`Form`], this stands for an undefined name or a missing upper bound.
const ABSENT: u32 = u32::MAX;

/// What a parameter stands for in an instance.
#[derive(Clone, Copy)]
struct BoundParameter {
    /// Where the argument is written.
    argument: Argument,
    /// The symbol that the argument was lowered to.
    symbol: SymbolId,
    form: Form,
}

/// The nonterminal or instance whose rules are being lowered, and the meaning of its parameters.
pub(super) struct Context {
    pub(super) node: SymbolId,
    /// By parameter. It is empty unless the node is an instance.
    bound: Vec<BoundParameter>,
    /// When a template is lowered as it stands, its parameters are *open*. This has the position of
    /// each one that has been used so far, with the unknown symbol that stands for it.
    open: Vec<(usize, SymbolId)>,
}

impl Context {
    /// Returns the context for one of the user's nonterminals, as opposed to an instance.
    pub(super) fn without_arguments(node: SymbolId) -> Self {
        Self { node, bound: Vec::new(), open: Vec::new() }
    }

    /// Returns the symbol for the parameter at position `index`, which the expression `id` uses.
    pub(super) fn parameter(&mut self, index: usize, id: ExprId, bnf: &mut Bnf) -> SymbolId {
        if let Some(bound) = self.bound.get(index) {
            return bound.symbol;
        }
        for &(position, symbol) in &self.open {
            if position == index {
                return symbol;
            }
        }
        let symbol = bnf.add_symbol(Role::Unknown(id), Vec::new());
        self.open.push((index, symbol));
        symbol
    }
}

/// The instances that have been asked for so far.
pub(super) struct Instances {
    /// By nonterminal: whether it has parameters.
    is_template: Vec<bool>,
    /// The template of each application that has no mistake.
    templates: HashMap<ExprId, SymbolId>,
    /// By expression: its form in the current context, or `None` if it holds an open parameter.
    /// This is empty in a grammar without applications, which needs no forms.
    forms: Vec<Option<Form>>,
    /// By form: a [`FormTag`], the expression's own details, and the forms of its parts.
    form_keys: Interner,
    /// By instance: its template, and the forms of its arguments.
    instance_keys: Interner,
    /// By instance: its symbol.
    symbols: Vec<SymbolId>,
    /// The instances that have no rules yet.
    waiting: VecDeque<Context>,
}

impl Instances {
    /// Finds the template of each application, and reports those that would grow without end.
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
        let mut is_template = Vec::new();
        for nonterminal in &scope.nonterminals {
            is_template.push(!nonterminal.parameters().is_empty());
        }
        Self {
            is_template,
            forms: vec![None; if templates.is_empty() { 0 } else { grammar.exprs.len() }],
            templates,
            form_keys: Interner::default(),
            instance_keys: Interner::default(),
            symbols: Vec::new(),
            waiting: VecDeque::new(),
        }
    }

    pub(super) fn is_template(&self, nonterminal: SymbolId) -> bool {
        self.is_template[nonterminal.index()]
    }

    /// Takes an instance that has no rules yet.
    pub(super) fn next_waiting(&mut self) -> Option<Context> {
        self.waiting.pop_front()
    }

    /// Records the form of an expression. Those of its parts must have been recorded already.
    pub(super) fn record_form(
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

    fn form(
        &mut self,
        id: ExprId,
        grammar: &Grammar,
        scope: &Scope<'_>,
        context: &Context,
    ) -> Option<Form> {
        if let Some(index) = grammar.lone_parameter(id) {
            return context.bound.get(index).map(|bound| bound.form);
        }
        let expr = &grammar.exprs[id.0];
        let mut key = start_of_key(expr, scope);
        for part in expr.kind.parts() {
            key.push(self.forms[part.0]?);
        }
        Some(self.form_keys.intern(&key).0)
    }

    /// Returns the instance for the application `id`, whose arguments were lowered to `symbols`.
    /// There is none if the application has a mistake or holds an open parameter.
    pub(super) fn apply(
        &mut self,
        id: ExprId,
        symbols: &[SymbolId],
        context: &Context,
        grammar: &Grammar,
        bnf: &mut Bnf,
    ) -> Result<Option<SymbolId>, Diagnostic> {
        let Some(&template) = self.templates.get(&id) else { return Ok(None) };
        let mut key = vec![template.0];
        let mut bound = Vec::new();
        for (expr, &symbol) in grammar.exprs[id.0].kind.parts().into_iter().zip(symbols) {
            let Some(form) = self.forms[expr.0] else { return Ok(None) };
            key.push(form);
            let argument = Argument { expr, context: context.node };
            bound.push(match grammar.lone_parameter(expr) {
                // A parameter that is only passed on keeps the argument that it was first given.
                Some(index) => context.bound[index],
                None => BoundParameter { argument, symbol, form },
            });
        }
        let (number, is_new) = self.instance_keys.intern(&key);
        if is_new {
            limits::INSTANCES.check(self.instance_keys.len()).map_err(|limit| {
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
        let instance = self.symbols[to_usize(number)];
        bnf.origin_mut(context.node).applications.push((id, instance));
        Ok(Some(instance))
    }
}

/// Returns the key of an expression's form, as far as it does not depend on the expression's parts.
fn start_of_key(expr: &Expr, scope: &Scope<'_>) -> Vec<u32> {
    let counted = |tag: FormTag, min: usize, max: Option<usize>, flag: bool| {
        vec![tag as u32, to_u32(min), max.map_or(ABSENT, to_u32), flag.into()]
    };
    match expr.kind {
        // A parameter never comes here, since it has the form of its argument.
        ExprKind::Parameter(_) | ExprKind::Invalid(_) => vec![FormTag::Invalid as u32],
        ExprKind::Name(ref name) | ExprKind::Application { ref name, .. } => {
            vec![FormTag::Name as u32, scope.find(name).map_or(ABSENT, |symbol| symbol.0)]
        }
        ExprKind::Terminals(_) | ExprKind::Class(_) | ExprKind::Nested(_) => {
            let mut key = vec![FormTag::Terminals as u32];
            for character in expr.text.chars() {
                key.push(character.into());
            }
            key
        }
        ExprKind::Group(ref alternatives) => {
            let mut key = vec![FormTag::Group as u32, to_u32(alternatives.len())];
            for alternative in alternatives {
                key.push(to_u32(alternative.items.len()));
            }
            key
        }
        ExprKind::Repeat { min, max, is_option, .. } => {
            counted(FormTag::Repeat, min, max, is_option)
        }
        ExprKind::List { min, max, allows_trailing, .. } => {
            counted(FormTag::List, min, max, allows_trailing)
        }
        ExprKind::Not(_) => vec![FormTag::Not as u32],
        ExprKind::Difference { .. } => vec![FormTag::Difference as u32],
        ExprKind::Until(_) => vec![FormTag::Until as u32],
    }
}
