//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared: the work grows with the square of the length.
const MAX_LENGTH: usize = 100;

/// The index of the candidate that is closest to `wrong`, if any is close enough to suggest.
pub(crate) fn nearest<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<usize> {
    let folded = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let target = folded(wrong);
    if target.len() > MAX_LENGTH {
        return None;
    }
    // One letter is as near to any other as can be, so a short name may differ only in case.
    let allowed = if target.len() < 3 { 0 } else { (target.len() + 1) / 3 };
    let similar =
        |(_, text): &(usize, &str)| text.chars().count().abs_diff(target.len()) <= allowed;
    let distances = candidates
        .into_iter()
        .enumerate()
        .filter(similar)
        .map(|(i, text)| (distance(&target, &folded(text)), i));
    distances.min().filter(|&(distance, _)| distance <= allowed).map(|(_, index)| index)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    let (mut older, mut row) = (previous.clone(), previous.clone());
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            let replaced = previous[j] + usize::from(a[i] != b[j]);
            row[j + 1] = replaced.min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(older[j - 1] + 1);
            }
        }
        (older, previous, row) = (previous, row, older);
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
