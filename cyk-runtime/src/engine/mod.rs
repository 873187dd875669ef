//! The one place that chooses an engine for a call.

mod pending;
mod stream;

pub(crate) use pending::Pending;
pub(crate) use stream::Stream;

use crate::cyk;
use crate::derive;
use crate::error::{Error, Rejection};
use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::support::wide::Wide;
use crate::tree::arena::Arena;

impl Setup<'_> {
    pub(crate) fn accepts(&self, source: &dyn Source) -> Result<bool, Limit> {
        cyk::accepts(self, source)
    }

    /// The best tree and its score.
    pub(crate) fn parse(&self, source: &dyn Source) -> Result<(Arena, Wide), Error> {
        derive::parse(self, source)
    }

    pub(crate) fn check(&self, source: &dyn Source) -> Result<(), Error> {
        match cyk::dead_end(self, source)? {
            None => Ok(()),
            Some(dead_end) => Err(Error::Rejected(Rejection::of(self.tables, source, &dead_end))),
        }
    }
}
