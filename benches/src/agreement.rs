//! The peers would be quicker if they checked less than we do, so their results must be ours.

use crate::grammars::{AB, JSON, PAIRS, SUMS, typed_json};
use crate::peers::textbook::{AB_RULES, PAIRS_RULES, SUMS_RULES, Textbook};
use crate::peers::{peg_json, pest_json, serde};
use crate::synthetic::{expression, random_letters};

/// The text with each of `insertions` at each place, and with each character left out.
fn edits(text: &str, insertions: &[&str]) -> Vec<String> {
    let mut edits = vec![text.to_string()];
    for (place, character) in text.char_indices() {
        let (before, after) = text.split_at(place);
        edits.extend(insertions.iter().map(|inserted| format!("{before}{inserted}{after}")));
        edits.push(format!("{before}{}", &after[character.len_utf8()..]));
    }
    edits
}

fn assert_json_verdicts(text: &str, is_valid: bool) {
    let verdicts = [
        ("cyk", JSON.recognize(text)),
        #[cfg(feature = "corpora")]
        ("RFC 8259", crate::grammars::published::JSON.recognize(text)),
        ("peg", peg_json::text::recognize(text)),
        ("peg over bytes", peg_json::bytes::recognize(text)),
        ("pest", pest_json::recognize(text)),
        ("pest's pairs", pest_json::parse(text).is_ok()),
        ("serde_json", serde::recognize(text)),
    ];
    for (tool, verdict) in verdicts {
        assert_eq!(verdict, is_valid, "{tool} on {text:?}");
    }
    let ours = typed_json::value(text).ok();
    assert_eq!(ours.is_some(), is_valid, "{text:?}");
    let values = [
        ("peg", peg_json::text::value(text).ok()),
        ("peg over bytes", peg_json::bytes::value(text).ok()),
        #[cfg(feature = "heavy")]
        ("lalrpop", crate::peers::lalrpop_json::value(text).ok()),
    ];
    for (tool, value) in values {
        assert_eq!(value, ours, "{tool} on {text:?}");
    }
}

#[test]
fn on_edited_json() {
    let text = r#" {"a\u00e9\n": [1.5e-3, -0, true, false, {}], "é": null} "#;
    for text in edits(text, &["0", ",", "\t", "\"", "\\", "]", "e"]) {
        assert_json_verdicts(&text, JSON.recognize(&text));
    }
}

#[test]
fn with_the_textbook_loop() {
    let [pairs, ab, sums] = [PAIRS_RULES, AB_RULES, SUMS_RULES].map(Textbook::new);
    for word in (0..200).map(|seed| random_letters(6, seed)) {
        assert_eq!(pairs.recognize(&word), PAIRS.recognize(&word), "{word}");
        assert_eq!(ab.recognize(&word), AB.recognize(&word), "{word}");
    }
    for word in edits(&expression(15, 0.3), &["x", "+", "(", "x*"]) {
        assert_eq!(sums.recognize(&word), SUMS.recognize(&word), "{word}");
    }
}

#[cfg(feature = "corpora")]
mod on_the_corpora {
    use super::{assert_json_verdicts, edits};
    use crate::grammars::published::{Link, URI, Uri, link, link_parts};
    use crate::peers::uri_regex;
    use crate::{Fate, Filter, files, tables};

    #[test]
    fn on_the_json_suite() {
        for (text, is_valid) in files::suite("json") {
            assert_json_verdicts(&text, is_valid);
        }
    }

    #[test]
    fn on_uris() {
        let (uri, reference) = (uri_regex::uri(), uri_regex::reference());
        let suite = files::suite("uri").into_iter().map(|(text, _)| text);
        let edited = ["a://u@[1::2.3.4.5]:6/p%20?q#f", "a/b:c"]
            .map(|text| edits(text, &[":", "/", "%", "0", "@", "#", " ", "é"]));
        for text in suite.chain(edited.concat()) {
            assert_eq!(uri.is_match(text.as_bytes()), URI.recognize(&text), "{text:?}");
            let ours = URI.starting_at(Uri::URI_reference).recognize(&text);
            assert_eq!(reference.is_match(text.as_bytes()), ours, "{text:?}");
        }
    }

    #[test]
    fn on_the_parts_of_links() {
        for text in files::links() {
            let (typed, theirs) = (link(&text).unwrap(), url::Url::parse(&text).unwrap());
            let Link { scheme, host, port, path, query } = typed;
            assert_eq!(link_parts(&text), Ok([Some(scheme), Some(host), port, Some(path), query]));
            assert_eq!((scheme, query), (theirs.scheme(), theirs.query()), "{text}");
            // The peer puts the host in lower case, and gives an empty path as "/".
            assert_eq!(Some(&*host.to_lowercase()), theirs.host_str(), "{text}");
            assert_eq!(if path.is_empty() { "/" } else { path }, theirs.path(), "{text}");
        }
    }

    #[test]
    fn on_the_first_inputs_of_rows_with_many() {
        let tables = tables(&Filter(["small", "links", "suite", "lua"].map(String::from).into()));
        let rows: Vec<_> = tables.iter().flat_map(|table| &table.rows).collect();
        assert!(rows.len() >= 7);
        for row in rows {
            let inputs = &(row.inputs)()[..20];
            for contender in &row.contenders {
                assert!((contender.run)(inputs, Fate::Dropped), "{}: {}", row.name, contender.tool);
            }
        }
    }
}
