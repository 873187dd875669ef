//! Fills in the runtime's tables. Their layout is defined in the runtime.

mod explanations;
mod facts;
mod lookahead;
mod prediction;

use cyk_runtime::__private::{
    AlphabetKind, Body, Extenders, Item, OwnedTables, SymbolId, Weighting, to_u32, to_usize,
    write_rules,
};

use crate::bnf::Bnf;
use crate::lexer::Lexer;
use crate::model::classes;
use crate::model::{Grammar, sequence_text};
use crate::normalize::Stages;
use crate::resolve::{Nonterminal, Scope};
use crate::support::limits::{self, Limit};

pub(crate) fn build(
    grammar: &Grammar,
    scope: &Scope<'_>,
    stages: &Stages,
    lexer: Option<&Lexer>,
) -> Result<OwnedTables, Limit> {
    let (options, nonterminals, terminals) =
        (&grammar.options, &scope.nonterminals, &stages.normal.terminals);
    let classes = match lexer {
        Some(lexer) => lexer.classes(terminals),
        None => classes::partition(options.alphabet, terminals, &grammar.patterns)?,
    };
    let (heads_by_terminal, rules_by_left) = invert(&stages.normal);
    let heads_by_class = heads_by_class(&heads_by_terminal, &classes)?;
    let lookahead =
        lookahead::lookahead(&stages.without_empty, &classes.terminal_classes, &heads_by_class);
    let prediction = prediction::prediction(stages)?;

    let shortened = &stages.shortened;
    let nodes = || shortened.symbols().take(shortened.new_start.index());
    let written = |symbol: SymbolId| {
        (0..shortened.rules[symbol.index()].len()).map(move |n| shortened.alternative(symbol, n))
    };
    let alternatives = || {
        nodes().flat_map(|node| {
            let nonterminal = &nonterminals[shortened.variant(node).index()];
            written(node).map(|number| nonterminal.alternatives[number])
        })
    };
    // The one rule of a token stands for all its alternatives.
    let alternative_text = |node: SymbolId, number: usize| {
        let variant = shortened.variant(node);
        let all = &nonterminals[variant.index()].alternatives[..];
        let is_token = lexer.is_some_and(|lexer| lexer.has_token(variant));
        let texts = if is_token { all } else { &all[number..=number] }.iter();
        texts.map(|one| sequence_text(&grammar.exprs, &one.items)).collect::<Vec<_>>().join(" | ")
    };
    let drops_alternatives = shortened.origins.iter().flatten().any(|o| !o.alternatives.is_empty());
    let restricts = shortened.symbols().any(|symbol| shortened.unrestricted(symbol) != symbol);
    let originals = shortened.symbols().filter(|_| restricts).map(|s| shortened.unrestricted(s).0);
    let absent_weight = if options.weighting == Weighting::Probability { 1.0 } else { 0.0 };
    let weighted = alternatives().filter(|_| options.weighting != Weighting::Unweighted);
    let is_respelled =
        nonterminals.iter().any(|nonterminal| nonterminal.identifier != nonterminal.name.text);
    let rule_ends = stages.shortened.rules.iter().scan(0, |end, rules| {
        *end += to_u32(rules.len());
        Some(*end)
    });
    let mut tables = OwnedTables {
        alphabet: options.alphabet,
        low_classes: classes.low_classes,
        range_starts: classes.range_starts,
        range_classes: classes.range_classes,
        class_texts: classes.class_texts.iter().collect(),
        first_caseless_class: classes.first_caseless_class,
        other_spellings: classes.other_spellings.iter().collect(),
        pattern_intersections: classes.pattern_intersections.iter().cloned().collect(),
        terminal_classes: classes.terminal_classes.iter().cloned().collect(),
        lexer_rows: Vec::new(),
        lexer_width: 0,
        lexer_first_run: 0,
        lexer_run_stops: Vec::new(),
        lexer_columns: Vec::new(),
        outcomes_ahead: [].into_iter().collect(),
        token_rules: Vec::new(),
        kind_codes: [].into_iter().collect(),
        extenders: Extenders::Absent,
        extended_outcomes: Vec::new(),
        labelled: Vec::new(),
        labels: Default::default(),
        label_classes: Default::default(),
        label_corners: Default::default(),
        importance: Vec::new(),
        operators: Vec::new(),
        openings: Vec::new(),
        keywords: Default::default(),
        start: stages.normal.new_start.0,
        heads_by_class: heads_by_class.into_iter().collect(),
        rules_by_left: rules_by_left.into_iter().map(Vec::into_flattened).collect(),
        facts: facts::facts(grammar, stages),
        automaton: Default::default(),
        lr: Default::default(),
        actions: Vec::new(),
        class_lookahead: lookahead.class_lookahead,
        first: lookahead.first,
        follow: lookahead.follow,
        prediction_bits: prediction.bits,
        prediction_width: prediction.width,
        predictions: prediction.predictions,
        prediction_sets: prediction.sets.into_iter().collect(),
        first_rules: [0].into_iter().chain(rule_ends).collect(),
        rules: encode_rules(&stages.shortened),
        variants: nodes().map(|node| shortened.variant(node).0).collect(),
        instances: instances(shortened, nonterminals.len()).into_iter().collect(),
        originals: originals.collect(),
        alternatives: shortened
            .symbols()
            .filter(|_| drops_alternatives)
            .flat_map(written)
            .map(to_u32)
            .collect(),
        weighting: options.weighting,
        weights: weighted
            .map(|alternative| alternative.weight.map_or(absent_weight, |weight| weight.value))
            .collect(),
        names: nonterminals.iter().map(|nonterminal| &nonterminal.name.text).collect(),
        identifiers: nonterminals
            .iter()
            .filter(|_| is_respelled)
            .map(|nonterminal| &nonterminal.identifier)
            .collect(),
        caseless_names: (0..)
            .zip(nonterminals)
            .filter(|(_, n)| n.ignores_case())
            .map(|(symbol, _)| symbol)
            .collect(),
        helper_prefix: helper_prefix(nonterminals, shortened),
        alternative_texts: nodes()
            .flat_map(|node| written(node).map(move |number| alternative_text(node, number)))
            .collect(),
        terminal_texts: terminals
            .iter()
            .map(|terminal| terminal.notation(options.alphabet, &grammar.patterns))
            .collect(),
        heads_by_terminal: heads_by_terminal.into_iter().collect(),
        terminal_type: terminal_type(grammar),
        token_notation: [""; 0].into_iter().collect(),
        steps: [""; 0].into_iter().collect(),
    };
    if let Some(lexer) = lexer {
        lexer.fill(&mut tables, terminals);
    }
    let terminal_classes = (&classes.terminal_classes[..], classes.count);
    explanations::fill(&mut tables, (grammar, scope), stages, terminal_classes);
    tables.steps = stages.steps.iter().cloned().map(|step| print_step(&tables, step)).collect();
    Ok(tables)
}

/// By variant: its instances for different arguments.
fn instances(bnf: &Bnf, variant_count: usize) -> Vec<Vec<u32>> {
    let mut instances = vec![Vec::new(); variant_count];
    for symbol in bnf.symbols().take(bnf.new_start.index()) {
        if let Some(template) = bnf.origin(symbol).and_then(|origin| origin.template) {
            instances[template.index()].push(symbol.0);
        }
    }
    instances
}

/// The normal form's heads by terminal, and its `[right, head]` pairs by left child.
fn invert(normal: &Bnf) -> (Vec<Vec<u32>>, Vec<Vec<[u32; 2]>>) {
    let mut by_terminal = vec![Vec::new(); normal.terminals.len()];
    let mut by_left = vec![Vec::new(); normal.rules.len()];
    for (head, items) in normal.all_rules() {
        match body(items) {
            Body::Terminal(terminal) => by_terminal[terminal.index()].push(head.0),
            Body::Binary(left, right) => by_left[left.index()].push([right.0, head.0]),
            Body::Empty | Body::Unit(_) => {}
        }
    }
    by_left.iter_mut().for_each(|pairs| pairs.sort_unstable());
    (by_terminal, by_left)
}

fn heads_by_class(
    heads_by_terminal: &[Vec<u32>],
    classes: &classes::Classes,
) -> Result<Vec<Vec<u32>>, Limit> {
    let pairs = || heads_by_terminal.iter().zip(&classes.terminal_classes);
    limits::TABLE.check(pairs().map(|(heads, classes)| heads.len() * classes.len()).sum())?;
    let mut by_class = vec![Vec::new(); classes.count];
    for (heads, classes) in pairs() {
        classes.iter().for_each(|&class| by_class[to_usize(class)].extend_from_slice(heads));
    }
    for heads in &mut by_class {
        heads.sort_unstable();
        heads.dedup();
    }
    Ok(by_class)
}

/// For a right side from pass 3 on.
fn body(items: &[Item]) -> Body {
    match *items {
        [Item::Terminal(terminal)] => Body::Terminal(terminal),
        [Item::Symbol(only)] => Body::Unit(only),
        [Item::Symbol(left), Item::Symbol(right)] => Body::Binary(left, right),
        _ => Body::Empty,
    }
}

fn encode_rules(shortened: &Bnf) -> Vec<u32> {
    shortened
        .all_rules()
        .flat_map(|(head, items)| [head.0].into_iter().chain(body(items).encode()))
        .collect()
}

/// A helper is printed as `X7`, and an instance of `List` as `List_X7`.
fn helper_prefix(nonterminals: &[Nonterminal<'_>], bnf: &Bnf) -> String {
    let (mut prefix, has_instances) = ("X".to_owned(), bnf.new_start.index() > nonterminals.len());
    let takes = |identifier: &str, prefix: &str| {
        let last = identifier.rsplit_once('_').filter(|_| has_instances).map(|parts| parts.1);
        let number = last.unwrap_or(identifier).strip_prefix(prefix);
        number.is_some_and(|n| !n.is_empty() && n.bytes().all(|byte| byte.is_ascii_digit()))
    };
    while nonterminals.iter().any(|nonterminal| takes(&nonterminal.identifier, &prefix)) {
        prefix.push('X');
    }
    prefix
}

fn terminal_type(grammar: &Grammar) -> String {
    match grammar.options.alphabet {
        AlphabetKind::Text => String::new(),
        AlphabetKind::Bytes => "u8".into(),
        AlphabetKind::Words => "&str".into(),
        AlphabetKind::Tokens => {
            grammar.options.terminal_type.iter().map(|(_, text)| text.as_str()).collect()
        }
    }
}

fn print_step(tables: &OwnedTables, mut step: Bnf) -> String {
    // A symbol without rules could not be read back.
    step.drop_unproductive();
    let mut text = String::new();
    // Writing to a `String` cannot fail.
    write_rules(&tables.view(), step.new_start, &step.rules, &mut text).ok();
    text
}
