//! The public API, through the real macro.

mod alphabets;
mod cases;
mod compiled;
mod context;
mod declaration;
mod deep;
mod generation;
mod imports;
mod limits;
mod messages;
mod modes;
mod nesting;
mod notation;
mod parts;
mod pictures;
mod rejections;
mod rust;
mod tokens;
mod trees;
mod values;

/// The rejection that a call must have ended with.
#[track_caller]
fn rejection<T: std::fmt::Debug>(result: Result<T, cyk::Error>) -> cyk::Rejection {
    match result {
        Err(cyk::Error::Rejected(rejection)) => rejection,
        other => panic!("not a rejection: {other:?}"),
    }
}

fn texts(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
