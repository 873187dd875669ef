//! Small grammars with answers from a reference that uses no normal form.

mod pitfalls;
mod textbook;

use cyk::alphabet::Text;
use cyk::{Count, Error, Grammar, NonterminalEnum};

struct Case<'w, N> {
    grammar: Grammar<N>,
    word: &'w str,
}

fn word<N>(grammar: Grammar<N>, word: &str) -> Case<'_, N> {
    Case { grammar, word }
}

impl<N: NonterminalEnum<Alphabet = Text>> Case<'_, N> {
    /// `count` is exact, or `infinite`; `0` is a rejection.
    #[track_caller]
    fn has_trees(self, count: &str) -> Self {
        let belongs = count != "0";
        assert_eq!(self.grammar.recognize(self.word), belongs);
        assert_eq!(self.grammar.check(self.word).is_ok(), belongs);
        assert_eq!(self.grammar.chart(self.word).unwrap().accepted(), belongs);
        if !belongs {
            assert!(matches!(self.grammar.forest(self.word), Err(Error::Rejected(_))));
            return self;
        }
        let forest = self.grammar.forest(self.word).unwrap();
        let expected = if count == "infinite" {
            Count::Infinite
        } else {
            count.parse().map_or(Count::Overflow, Count::Finite)
        };
        assert_eq!(forest.count(), expected);
        assert_eq!(forest.is_ambiguous(), count != "1");
        assert_eq!(forest.trees().take(20).count(), count.parse().unwrap_or(20).min(20));
        #[cfg(feature = "bigint")]
        assert_eq!(
            forest.count_exact().map_or("infinite".into(), |exact| exact.to_string()),
            count
        );
        self
    }

    /// By every way of asking for it.
    #[track_caller]
    fn has_first_tree(self, printed: &str) -> Self {
        let (tree, forest) = (self.grammar.parse(self.word), self.grammar.forest(self.word));
        let (tree, forest) = (tree.unwrap(), forest.unwrap());
        assert_eq!(tree.to_string(), printed);
        assert!(forest.best() == tree && forest.trees().next() == Some(tree));
        self
    }

    #[track_caller]
    fn has_least_cost(self, cost: f64) -> Self {
        assert_eq!(self.grammar.parse(self.word).unwrap().weight(), cost);
        assert_eq!(self.grammar.forest(self.word).unwrap().best().weight(), cost);
        self
    }

    /// A row for each length from 1, with `|` between its cells.
    #[track_caller]
    fn has_chart(self, rows: &[&str]) -> Self {
        let (chart, length) = (self.grammar.chart(self.word).unwrap(), self.word.chars().count());
        let cell =
            |range| chart.cell(range).map(|name| name.to_string()).collect::<Vec<_>>().join(" ");
        let row = |width| {
            (0..=length - width)
                .map(|start| cell(start..start + width))
                .collect::<Vec<_>>()
                .join("|")
        };
        assert_eq!((1..=length).map(row).collect::<Vec<_>>(), rows);
        self
    }
}
