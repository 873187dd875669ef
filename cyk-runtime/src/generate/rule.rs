//! A rule as the generators hold it.

use crate::tables::{Body, RuleId};

/// One rule of a symbol. Rules are stored by their head, so the head is not repeated here.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) body: Body,
    /// The rule of the shortened grammar that this rule is, or was copied from. A rule of the
    /// normal form has no origin.
    pub(super) origin: Option<RuleId>,
}
