//! Finds the name that a misspelt one was meant to be.
//!
//! Names are compared in lower case by their edit distance. An edit inserts, deletes or replaces a
//! character, or swaps two neighbours. This is the optimal string alignment distance, a restricted
//! form of the Damerau-Levenshtein distance.
//!
//! ```text
//! Trem -> Term    1 edit, and 4 characters allow 1: suggested
//! B    -> A       1 edit, and 1 character allows none: not suggested
//! ```

/// Longer names are not compared, as the work grows with the square of the length.
const MAX_LENGTH: usize = 100;

/// Returns the index of the first candidate that is closest to `wrong`, if any is close enough to
/// suggest.
pub(crate) fn nearest<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<usize> {
    let target = lower_case(wrong);
    if target.len() > MAX_LENGTH {
        return None;
    }
    // About one character in three may be wrong. A very short name is within one edit of too many
    // others, so it may differ only in case.
    let allowed_edits = if target.len() < 3 { 0 } else { (target.len() + 1) / 3 };
    let mut best = None;
    let mut edits_to_beat = allowed_edits + 1;
    for (index, candidate) in candidates.into_iter().enumerate() {
        if candidate.chars().count().abs_diff(target.len()) > allowed_edits {
            continue;
        }
        let edits = distance(&target, &lower_case(candidate));
        if edits < edits_to_beat {
            best = Some(index);
            edits_to_beat = edits;
        }
    }
    best
}

fn lower_case(text: &str) -> Vec<char> {
    text.to_lowercase().chars().collect()
}

/// Returns the least number of edits that turn `a` into `b`, by dynamic programming.
fn distance(a: &[char], b: &[char]) -> usize {
    // `row[j]` is the distance from `a[..=i]` to `b[..j]`. The other two rows are the same for one
    // and two characters fewer of `a`.
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    let mut before_previous = previous.clone();
    let mut row = previous.clone();
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            let by_replacing = previous[j] + usize::from(a[i] != b[j]);
            let by_deleting = previous[j + 1] + 1;
            let by_inserting = row[j] + 1;
            row[j + 1] = by_replacing.min(by_deleting).min(by_inserting);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                let by_swapping = before_previous[j - 1] + 1;
                row[j + 1] = row[j + 1].min(by_swapping);
            }
        }
        // The rows move up by one, and the oldest is reused.
        (before_previous, previous, row) = (previous, row, before_previous);
    }
    previous[b.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_what_is_close() {
        let names = ["Expr", "Term", "A", "Statement"];
        assert_eq!(nearest("Trem", names), Some(1));
        assert_eq!(nearest("expr", names), Some(0));
        assert_eq!(nearest("Statment", names), Some(3));
        assert_eq!(nearest("B", names), None);
        assert_eq!(nearest("Factor", names), None);
    }
}
