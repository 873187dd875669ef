//! Trees, whichever engine built them.

pub(crate) mod arena;
