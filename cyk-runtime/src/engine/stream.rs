//! An engine that is fed one symbol at a time.

use crate::cyk;
use crate::error::Continuations;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::tables::ClassId;

#[derive(Clone)]
pub(crate) enum Stream<'t> {
    Cyk(cyk::Stream<'t>),
}

impl<'t> Stream<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        Self::Cyk(cyk::Stream::new(setup))
    }

    /// Reads a symbol that has these classes. Unless the result is `Ok(true)`, nothing changes.
    pub(crate) fn push(&mut self, classes: &[ClassId]) -> Result<bool, Limit> {
        match self {
            Self::Cyk(stream) => stream.read(&mut [classes].into_iter(), true),
        }
    }

    /// Whether symbols of these classes can follow, one after another. They are read only if all can
    /// and `keep` says so.
    pub(crate) fn read(&mut self, symbols: &[ClassId], keep: bool) -> Result<bool, Limit> {
        match self {
            Self::Cyk(stream) => stream.read(&mut symbols.chunks(1), keep),
        }
    }

    /// A copy, for a question whose answer cannot be a limit.
    pub(crate) fn without_limits(&self) -> Self {
        match self {
            Self::Cyk(stream) => Self::Cyk(stream.without_limits()),
        }
    }

    pub(crate) fn is_accepting(&self) -> bool {
        match self {
            Self::Cyk(stream) => stream.is_accepting(),
        }
    }

    pub(crate) fn continuations(&self) -> Continuations {
        match self {
            Self::Cyk(stream) => stream.continuations(),
        }
    }
}
