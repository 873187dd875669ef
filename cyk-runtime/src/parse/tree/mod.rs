//! Trees, whichever engine built them.

pub(crate) mod arena;
pub(crate) mod visits;
