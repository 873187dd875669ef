//! NLTK's grammars, imported unchanged, against published counts and probabilities.

use cyk::alphabet::Words;
use cyk::{Count, Error, Grammar, NonterminalEnum};
use cyk_conformance::{cases, tokens};
use serde_json::Value;

cyk::grammar! {
    #![import("../../../shared/corpora/atis/atis.cfg")]
    static ATIS: Grammar<Atis>;
}

fn published_count(case: &Value) -> Count {
    Count::Finite(case["count"].as_u64().unwrap().into())
}

#[test]
fn atis() {
    for case in cases("atis", 98) {
        let count = match ATIS.forest(&tokens(&case)) {
            Ok(forest) => forest.count(),
            Err(Error::Rejected(_)) => Count::Finite(0),
            Err(error) => panic!("{error}"),
        };
        assert_eq!(count, published_count(&case), "{case}");
        assert_eq!(ATIS.recognize(tokens(&case)), count != Count::Finite(0), "{case}");
    }
}

fn assert_probabilities<N: NonterminalEnum<Alphabet = Words>>(grammar: Grammar<N>, case: &Value) {
    let words = tokens(case);
    if published_count(case) == Count::Finite(0) {
        assert!(matches!(grammar.forest(&words), Err(Error::Rejected(_))), "{case}");
        return;
    }
    let forest = grammar.forest(&words).unwrap_or_else(|error| panic!("{case}: {error}"));
    assert_eq!(forest.count(), published_count(case), "{case}");
    for (found, key) in
        [(forest.best().weight(), "viterbi"), (forest.log_probability().unwrap().exp(), "inside")]
    {
        assert!(
            (found / case[key].as_f64().unwrap() - 1.0).abs() < 1e-9,
            "{key} is {found}: {case}"
        );
    }
    let ties = case["best_ties"].as_u64().unwrap().try_into().unwrap();
    assert!(forest.ranked().take(ties).any(|tree| tree.to_string() == case["best_tree"]), "{case}");
}

#[test]
fn pcfg() {
    macro_rules! with {
        ($path:literal, $case:expr) => {{
            cyk::grammar! { #![import($path)] }
            assert_probabilities(GRAMMAR, $case)
        }};
    }

    for case in &cases("pcfg", 33) {
        match case["grammar"].as_str().unwrap() {
            "basque1.pcfg" => with!("../../../shared/corpora/pcfg/basque1.pcfg", case),
            "basque2.pcfg" => with!("../../../shared/corpora/pcfg/basque2.pcfg", case),
            "spanish1.pcfg" => with!("../../../shared/corpora/pcfg/spanish1.pcfg", case),
            "spanish2.pcfg" => with!("../../../shared/corpora/pcfg/spanish2.pcfg", case),
            "toy_pcfg1.pcfg" => with!("../../../shared/corpora/pcfg/toy_pcfg1.pcfg", case),
            "toy_pcfg2.pcfg" => with!("../../../shared/corpora/pcfg/toy_pcfg2.pcfg", case),
            other => panic!("no such grammar: {other}"),
        }
    }
}
