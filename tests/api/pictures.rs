//! Users' text stays text in every picture.

cyk::grammar! {
    S -> Any Any*;
    Any -> [_];
}

const HOSTILE: &str = "<&\"\\\n\0]]>\u{FFFF}\u{202E}";

#[test]
fn the_triangle_is_aligned_for_wide_characters() {
    use unicode_width::UnicodeWidthStr;

    cyk::grammar! { 名前 -> '猫' 名前? | '🦀' | 'a'; }

    let drawn = GRAMMAR.chart("猫🦀a").unwrap().to_string();
    assert_eq!(
        drawn,
        "3 │ -\n2 │ 名前  -\n1 │ 名前  名前  名前\n  └─────────────────\n    猫    🦀    a"
    );
    let lines: Vec<&str> = drawn.lines().collect();
    assert_eq!(lines[2].width(), lines[3].width());
    assert_eq!(GRAMMAR.chart("").unwrap().to_string(), "0 │ -\n  └──\n    ε");
}

#[test]
fn dot_labels_are_escaped() {
    for dot in [GRAMMAR.parse(HOSTILE).unwrap().dot(), GRAMMAR.forest(HOSTILE).unwrap().dot()] {
        assert!(dot.chars().all(|character| character == '\n'
            || character.is_ascii_graphic()
            || character == ' '));
        assert!(dot.lines().all(|line| matches!(line.matches('"').count(), 0 | 2)), "{dot}");
        for label in ["&lt;", "&amp;", "&quot;", r"'\\\\'", r"'\\n'", r"'\\0'"] {
            assert!(dot.contains(&format!("label=\"{label}\"")), "{label} in {dot}");
        }
    }
}

#[test]
fn a_forest_shows_each_choice() {
    cyk::grammar! { E -> E '+' E | 'x'; }

    let dot = GRAMMAR.forest("x+x+x").unwrap().dot();
    assert_eq!((dot.matches("darkorange").count(), dot.matches("label=\"E ").count()), (2, 6));
}

#[cfg(feature = "svg")]
#[test]
fn svg_is_well_formed_and_shows_the_terminals() {
    let (tree, chart) = (GRAMMAR.parse(HOSTILE).unwrap(), GRAMMAR.chart(HOSTILE).unwrap());
    for svg in [tree.svg(), chart.svg(), chart.svg_with(&tree)] {
        let document = roxmltree::Document::parse(&svg).unwrap();
        let terminals = document.descendants().filter(|node| node.has_attribute("font-weight"));
        let shown: Vec<&str> = terminals.filter_map(|node| node.text()).collect();
        assert_eq!(
            shown,
            [
                "<",
                "&",
                "\"",
                r"'\\'",
                r"'\n'",
                r"'\0'",
                "]",
                "]",
                ">",
                r"'\u{ffff}'",
                r"'\u{202e}'"
            ]
        );
    }
    let marked = |svg: String| svg.matches("#ffe08a").count();
    assert_eq!(
        (marked(chart.svg()), marked(chart.svg_with(&tree))),
        (0, HOSTILE.chars().count() + 1)
    );
    assert!(roxmltree::Document::parse(&GRAMMAR.chart("").unwrap().svg()).is_ok());
}
