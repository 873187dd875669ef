//! Published ABNF, imported unchanged, against published test suites.

use cyk::alphabet::Text;
use cyk::{Grammar, Limits, NonterminalEnum};
use cyk_conformance::{assert_same_tree_as_cyk, assert_verdicts};

cyk::grammar! {
    #![import("../../../shared/corpora/json/rfc8259.abnf")]
    static JSON: Grammar<Json>;
}

cyk::grammar! {
    #![import("../../../shared/corpora/uri/rfc3986.abnf")]
    static URI: Grammar<Uri>;
}

cyk::grammar! {
    #![import("../../../shared/corpora/toml/toml.abnf")]
    static TOML: Grammar<Toml>;
}

cyk::grammar! {
    #![import("../../../shared/corpora/abnf-core/rfc5234-core.abnf")]
    static PUBLISHED_CORE: Grammar<PublishedCore>;
}

cyk::grammar! {
    #![import("every-core-rule.abnf")]
    static BUILT_IN_CORE: Grammar<BuiltInCore>;
}

/// The verdict, which every way of asking must agree on.
fn accepts<N>(grammar: Grammar<N>, rule: &str, text: &str) -> bool
where
    N: NonterminalEnum<Alphabet = Text> + std::str::FromStr<Err = cyk::UnknownNonterminal>,
{
    let grammar = grammar.starting_at(rule.parse().unwrap());
    let verdict = grammar.check(text);
    assert_eq!(grammar.parse(text).err(), verdict.clone().err(), "{text:?}");
    assert_same_tree_as_cyk(grammar, text);
    assert_eq!(grammar.recognize(text), verdict.is_ok(), "{text:?}");
    verdict.is_ok()
}

#[test]
fn json() {
    assert_verdicts("json", 281, |rule, text| accepts(JSON, rule, text));
}

#[test]
fn uri() {
    assert_verdicts("uri", 133, |rule, text| accepts(URI, rule, text));
}

#[test]
fn toml() {
    assert_verdicts("toml", 601, |rule, text| accepts(TOML, rule, text));
}

#[test]
fn a_long_toml_array_takes_linear_work() {
    let text = format!("a = [{}]", "1 , ".repeat(10_000));
    let linear = TOML.with_limits(Limits::default().max_steps(2000 * text.len() as u64));
    assert_eq!(linear.check(&text), Ok(()));
    assert!(linear.parse(&text).is_ok());
}

#[test]
fn deeply_nested_json_takes_linear_work() {
    let text = "[".repeat(100_000) + &"]".repeat(100_000);
    let linear = JSON.with_limits(Limits::default().max_steps(2000 * text.len() as u64));
    let tree = linear.parse(&text).unwrap();
    let arrays = tree.root().descendants().filter(|node| node.nonterminal() == Json::array);
    assert_eq!(arrays.count(), 100_000);
}

#[test]
fn a_uri_comes_apart() {
    let parts = [Uri::scheme, Uri::userinfo, Uri::host, Uri::port, Uri::path_abempty, Uri::query];
    assert_eq!(
        URI.extract("ldap://[2001:db8::7]:389/c=GB?one", parts),
        Ok([Some("ldap"), None, Some("[2001:db8::7]"), Some("389"), Some("/c=GB"), Some("one")])
    );
}

#[test]
fn the_built_in_core_rules_are_the_published_ones() {
    for rule in PUBLISHED_CORE.nonterminals() {
        let built_in = BUILT_IN_CORE.starting_at(rule.to_string().parse().unwrap());
        assert!(
            built_in.words().take(1000).eq(PUBLISHED_CORE.starting_at(rule).words().take(1000)),
            "{rule}"
        );
    }
}
