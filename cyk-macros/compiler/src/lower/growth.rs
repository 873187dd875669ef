//! Finds the rules with parameters whose instances would never end, before any is made.
//!
//! An argument leads from each parameter in it to the parameter that it is given for. Instances
//! never end just if a cycle of such steps has an argument that is more than a parameter.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, SymbolId, to_u32, to_usize};

use crate::model::{ExprId, ExprKind, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};

/// Reports the applications that grow without end, and takes them out of `templates`.
pub(super) fn remove_endless(
    templates: &mut HashMap<ExprId, SymbolId>,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) {
    let (mut first_parameter, mut graph) = (Vec::new(), Vec::new());
    for nonterminal in &scope.nonterminals {
        first_parameter.push(graph.len());
        graph.resize(graph.len() + nonterminal.parameters().len(), Vec::new());
    }
    let mut growing = Vec::new();
    for (nonterminal, first) in scope.nonterminals.iter().zip(&first_parameter) {
        let count = nonterminal.parameters().len();
        let alternatives = nonterminal.alternatives.iter().filter(|_| count > 0);
        for id in alternatives.flat_map(|alternative| grammar.exprs_within(alternative)) {
            let Some(template) = templates.get(&id) else { continue };
            for (position, argument) in grammar.exprs[id.0].kind.parts().into_iter().enumerate() {
                let to = first_parameter[template.index()] + position;
                let is_larger = grammar.lone_parameter(argument).is_none();
                for part in grammar.exprs_from(vec![argument]) {
                    if let ExprKind::Parameter(index) = grammar.exprs[part.0].kind
                        && index < count
                    {
                        graph[first + index].push(to_u32(to));
                        growing.extend(is_larger.then_some((
                            first + index,
                            to,
                            id,
                            argument,
                            part,
                        )));
                    }
                }
            }
        }
    }
    let mut component_of = vec![0; graph.len()];
    for (number, component) in Components::of(&graph).iter().enumerate() {
        component.nodes.iter().for_each(|&node| component_of[to_usize(node)] = number);
    }
    for (from, to, application, argument, parameter) in growing {
        if component_of[from] == component_of[to] && templates.remove(&application).is_some() {
            let [whole, argument, parameter] =
                [application, argument, parameter].map(|id| &grammar.exprs[id.0]);
            let message = format!("the argument of `{}` never stops growing", whole.text);
            report.error(
                Diagnostic::new(argument.location, message)
                    .note("it leads back to this rule, which would need a new copy each time")
                    .help(format!(
                        "pass `{}` on as it is, and put what is around it into the rule",
                        parameter.text
                    )),
            );
        }
    }
}
