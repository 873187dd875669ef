//! Verdicts, charts, trees and forests.

use std::ops::Range;

use cyk::{
    BigUint, Chart, Child, Cnf, CnfStep, CnfSteps, Count, Derivation, Error, Expected, Forest,
    Grammar, Input, Limit, Limits, Node, NonterminalEnum, Pump, Reason, Recognizer, Rejection,
    Sequence, Tree, UnknownNonterminal,
};

cyk::grammar! {
    #![steps]
    Sum -> Sum '+' Sum | Number;
    Number -> ['0'..='9']+;
}

use Nonterminal::{Number, Sum};

fn rejection(result: Result<(), Error>) -> Rejection {
    match result {
        Err(Error::Rejected(rejection)) => rejection,
        other => panic!("{other:?}"),
    }
}

#[test]
fn rejections() {
    let rejection = rejection(GRAMMAR.check("1++3"));
    assert_eq!(rejection.to_string(), "line 1, column 3: expected '0'..='9', found '+'");
    assert_eq!((rejection.offset(), rejection.line_column()), (2, Some((1, 3))));
    assert_eq!(rejection.found(), Some("'+'"));
    assert!(rejection.snippet().unwrap().contains("1++3"));
    assert_eq!(rejection.expected().clone().len(), 1);
    assert!(rejection.expected().eq([&Expected::Chars('0'..='9')]));

    let others = [
        Expected::Bytes(b'a'..=b'z'),
        Expected::Word("a".into()),
        Expected::Pattern("None".into()),
        Expected::Other,
        Expected::End,
    ];
    assert!(others.iter().all(|expected| !expected.to_string().is_empty()));
    let unknown: UnknownNonterminal = "sum".parse::<Nonterminal>().unwrap_err();
    assert!(unknown.to_string().contains("sum"));
}

#[test]
fn limits() {
    const NO_STEPS: Limits = Limits::none().max_steps(0);
    let long = "1+".repeat(200) + "1";
    assert_eq!(GRAMMAR.with_limits(NO_STEPS).check(&long), Err(Error::Limit(Limit::Steps(0))));
    let small = GRAMMAR.with_limits(Limits::default().max_memory(64));
    assert_eq!(small.forest(&long).unwrap_err(), Error::from(Limit::Memory(64)));
    assert_ne!(Limit::Allocation.to_string(), Limit::Length.to_string());
}

#[test]
fn the_recognizer() -> Result<(), Error> {
    let mut recognizer: Recognizer<Nonterminal> = GRAMMAR.recognizer();
    recognizer.push('1')?;
    let before = recognizer.clone();
    recognizer.push('+')?;
    assert!(before.is_accepting() && !recognizer.is_accepting());
    assert_eq!(rejection(recognizer.push('+')).offset(), 2);
    let expected = before.expected();
    drop(before);
    assert_eq!((expected.len(), expected.clone().last()), (2, Some(Expected::Chars('0'..='9'))));
    Ok(())
}

#[test]
fn the_chart() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let chart: Chart<Nonterminal> = GRAMMAR.chart(String::from("1+2"))?;
    assert!(chart.accepted() && chart.cell(..1).eq([Sum, Number]) && chart.cell(1..=1).eq([]));
    let reasons: Vec<Reason<Nonterminal>> = chart.reasons(..).collect();
    let reason = &reasons[0];
    assert_eq!(
        (reason.nonterminal(), reason.alternative(), reason.splits()),
        (Sum, 0, &[1, 2][..])
    );
    assert!(chart.to_string().contains("Number") && reason.to_string().contains("Sum"));
    assert!(chart.svg().contains("<svg") && chart.svg_with(&GRAMMAR.parse("1+2")?) != chart.svg());
    Ok(())
}

#[test]
fn the_normal_form() {
    let (cnf, steps): (Cnf, CnfSteps) = (GRAMMAR.cnf(), GRAMMAR.cnf_steps());
    let last: CnfStep = steps.clone().last().unwrap();
    assert_eq!((last.title(), last.to_string()), ("Drop unit rules", cnf.to_string()));
    assert!(steps.to_string().contains(last.title()));
}

#[test]
fn trees() -> Result<(), Error> {
    let tree: Tree<'_, Nonterminal> = GRAMMAR.parse("1+20+3")?;
    let root: Node<'_, Nonterminal> = tree.root();
    assert_eq!((root.nonterminal(), root.alternative(), root.span()), (Sum, 0, 0..6));
    assert!(root.children().clone().rev().map(Node::input).eq(["3", "1+20"]));
    assert_eq!(root.children().len(), 2);
    let describe = |child: Child<'_, Nonterminal>| -> (Range<usize>, String) {
        let span = child.span();
        match child {
            Child::Node(node) => (span, node.nonterminal().to_string()),
            Child::Terminal(text, span) => (span, text.into()),
        }
    };
    let children: Vec<_> = root.children_with_terminals().clone().map(describe).collect();
    assert_eq!(children, [(0..4, "Sum".into()), (4..5, "+".into()), (5..6, "Sum".into())]);

    let sum = tree.fold(|node, parts: Vec<u32>| match node.nonterminal() {
        Sum => parts.iter().sum(),
        Number => node.input().parse().unwrap(),
    });
    assert_eq!((sum, tree.weight(), tree.log_probability()), (24, 0.0, None));
    assert_eq!(tree.to_string(), root.to_string());
    let derivation: Derivation<'_, Nonterminal> = tree.leftmost_derivation();
    assert!(derivation.to_string().contains("Sum") && derivation.count() == 8);
    assert!(tree.indented().lines().count() > 5);
    assert!(tree.dot().starts_with("digraph") && tree.svg().contains("<svg"));
    Ok(())
}

#[test]
fn forests() -> Result<(), Error> {
    let forest: Forest<'_, Nonterminal> = GRAMMAR.forest("1+2+3")?;
    let count = match forest.count() {
        Count::Finite(count) => count,
        Count::Overflow | Count::Infinite => 0,
    };
    assert_eq!((count, forest.count_exact()), (2, Some(BigUint::from(2_u8))));
    assert!(forest.is_ambiguous() && forest.best() == GRAMMAR.parse("1+2+3")?);
    assert_eq!((forest.trees().clone().count(), forest.ranked().clone().count()), (2, 2));
    assert!(forest.log_probability().is_none() && forest.dot().starts_with("digraph"));
    Ok(())
}

#[test]
fn pumping() -> Result<(), Error> {
    let pump: Pump<'_> = GRAMMAR.pump("1+2")?.unwrap();
    assert_eq!(pump.parts().concat(), "1+2");
    assert!(pump.word(3).len() > 3 && GRAMMAR.recognize(pump.word(3)));

    cyk::grammar! { #![terminals(u8)] static BYTES: Grammar<Bytes>; S -> b'a' S | b'b'; }
    let pump: Pump<'_, [u8]> = BYTES.pump(b"ab")?.unwrap();
    assert_eq!(pump.word(2), b"aab");
    Ok(())
}

#[test]
fn generic_code() {
    fn verdict<N: NonterminalEnum>(grammar: &Grammar<N>, input: impl Input<N::Alphabet>) -> bool {
        grammar.recognize(input)
    }
    fn last<N: NonterminalEnum>(grammar: Grammar<N>) -> (usize, Option<N>) {
        (grammar.nonterminals().len(), grammar.nonterminals().clone().next_back())
    }
    fn size<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized>(tree: &Tree<'_, N, S>) -> usize {
        tree.fold(|_, sizes| 1 + sizes.iter().sum::<usize>())
    }
    assert!(verdict(&GRAMMAR.starting_at(Number), "12") && !verdict(&GRAMMAR, "+"));
    assert_eq!(last(GRAMMAR), (2, Some(Number)));
    assert_eq!(size(&GRAMMAR.parse("1").unwrap()), 2);
}
