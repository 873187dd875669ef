//! Finds the rules with parameters that would need endless instances, before any instance is made.
//!
//! It builds a graph whose vertices are the parameters of all rules. An argument gives an edge from
//! each parameter in it to the parameter that it is passed as. The edge *grows* if the argument is
//! more than a lone parameter. There are endless instances just if a growing edge is on a cycle.
//! This resembles the test for expansive cycles among generic types.
//!
//! ```text
//! List<x> -> x | x List<x>;        x leads to x, but does not grow: one instance is enough
//! Nest<x> -> x | Nest<(x x)>;      x leads to x, and grows: Nest<a>, Nest<(a a)>, and so on
//! ```

use std::collections::HashMap;
use std::ops::Range;

use cyk_runtime::__private::{Components, SymbolId, to_u32, to_usize};

use crate::model::{ExprId, ExprKind, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};

/// An edge whose argument is more than a lone parameter.
struct GrowingEdge {
    from: usize,
    to: usize,
    /// The whole use, such as `Nest<(x x)>`.
    application: ExprId,
    /// Its argument, such as `(x x)`.
    argument: ExprId,
    /// The parameter within that argument.
    parameter: ExprId,
}

/// The graph of parameters. They are numbered rule by rule.
struct ParameterGraph {
    /// By parameter: those that it is passed into.
    successors: Vec<Vec<u32>>,
    growing_edges: Vec<GrowingEdge>,
}

/// Reports the applications that grow without end, and removes them from `templates`, which gives
/// the rule that each application uses.
pub(super) fn remove_endless(
    templates: &mut HashMap<ExprId, SymbolId>,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) {
    let graph = ParameterGraph::of(templates, grammar, scope);
    let mut component_of = vec![0; graph.successors.len()];
    for (number, component) in Components::of(&graph.successors).iter().enumerate() {
        for &parameter in component.nodes {
            component_of[to_usize(parameter)] = number;
        }
    }
    for edge in &graph.growing_edges {
        let is_on_cycle = component_of[edge.from] == component_of[edge.to];
        // An application with several such edges is reported only for the first.
        if is_on_cycle && templates.remove(&edge.application).is_some() {
            report.error(endless_growth(edge, grammar));
        }
    }
}

impl ParameterGraph {
    fn of(templates: &HashMap<ExprId, SymbolId>, grammar: &Grammar, scope: &Scope<'_>) -> Self {
        let mut first_parameter = Vec::new();
        let mut total = 0;
        for nonterminal in &scope.nonterminals {
            first_parameter.push(total);
            total += nonterminal.parameters().len();
        }
        let mut graph = Self { successors: vec![Vec::new(); total], growing_edges: Vec::new() };
        for (nonterminal, &first) in scope.nonterminals.iter().zip(&first_parameter) {
            let count = nonterminal.parameters().len();
            if count == 0 {
                continue;
            }
            for alternative in &nonterminal.alternatives {
                for id in grammar.exprs_within(alternative) {
                    if let Some(template) = templates.get(&id) {
                        let first_target = first_parameter[template.index()];
                        graph.add_application(grammar, id, first..first + count, first_target);
                    }
                }
            }
        }
        graph
    }

    /// Adds the edges for an application. `sources` are the parameters of the rule that it stands
    /// in, and `first_target` is the first parameter of the rule that it uses.
    fn add_application(
        &mut self,
        grammar: &Grammar,
        application: ExprId,
        sources: Range<usize>,
        first_target: usize,
    ) {
        let arguments = grammar.exprs[application.0].kind.parts();
        for (position, &argument) in arguments.iter().enumerate() {
            let to = first_target + position;
            let grows = grammar.lone_parameter(argument).is_none();
            for parameter in grammar.exprs_from(vec![argument]) {
                if let ExprKind::Parameter(index) = grammar.exprs[parameter.0].kind
                    && index < sources.len()
                {
                    let from = sources.start + index;
                    self.successors[from].push(to_u32(to));
                    if grows {
                        let edge = GrowingEdge { from, to, application, argument, parameter };
                        self.growing_edges.push(edge);
                    }
                }
            }
        }
    }
}

fn endless_growth(edge: &GrowingEdge, grammar: &Grammar) -> Diagnostic {
    let application = &grammar.exprs[edge.application.0].text;
    let parameter = &grammar.exprs[edge.parameter.0].text;
    let message = format!("the argument of `{application}` never stops growing");
    Diagnostic::new(grammar.exprs[edge.argument.0].location, message)
        .note("it leads back to this rule, which would need a new copy each time")
        .help(format!("pass `{parameter}` on as it is, and put what is around it into the rule"))
}
