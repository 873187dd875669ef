//! Feeds the actions the derivation that CYK has chosen, as LR would have.

use super::{Actions, Values};
use crate::error::Error;
use crate::input::source::Source;
use crate::setup::Setup;

impl<A: Actions> Values<'_, A> {
    pub(crate) fn replay(&mut self, _: &Setup<'_>, _: &dyn Source) -> Result<(), Error> {
        todo!()
    }
}
