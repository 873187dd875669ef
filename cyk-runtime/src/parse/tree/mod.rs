//! Stores and traverses trees, whichever engine built them.

pub(crate) mod arena;
pub(crate) mod build;
pub(crate) mod literals;
pub(crate) mod visits;
