//! Programs written against the second release, commit fa5797d. They use all that it added.

mod calls;
mod fragments;
mod imports;
mod notation;
mod parameters;
mod patterns;
mod promises;
mod tokens;
mod traits;
mod types;
mod values;

#[track_caller]
fn rejection<T>(outcome: Result<T, cyk::Error>) -> cyk::Rejection {
    match outcome.err() {
        Some(cyk::Error::Rejected(rejection)) => rejection,
        other => panic!("expected a rejection, got {other:?}"),
    }
}

/// Those of the inputs that the grammar accepts.
fn accepted<'a, N>(grammar: cyk::Grammar<N>, inputs: &[&'a str]) -> Vec<&'a str>
where
    N: cyk::NonterminalEnum<Alphabet = cyk::alphabet::Text>,
{
    inputs.iter().copied().filter(|input| grammar.recognize(*input)).collect()
}
