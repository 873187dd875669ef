//! The one place that chooses an engine for a call.

mod stream;

pub(crate) use stream::Stream;

use crate::error::{Error, Rejection};
use crate::input::source::Source;
use crate::setup::Setup;

impl Setup<'_> {
    pub(crate) fn check(&self, source: &dyn Source) -> Result<(), Error> {
        match self.dead_end(source)? {
            None => Ok(()),
            Some(dead_end) => Err(Error::Rejected(Rejection::of(self.tables, source, &dead_end))),
        }
    }
}
