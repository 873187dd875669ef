//! Counts the work of a builder, so that it gives up at the same point on every machine.

/// The builder has used up its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfSteps;

/// The work that a builder may still do. A step is about 100 ns of an unoptimised macro.
pub(crate) struct Steps {
    left: usize,
}

impl Steps {
    pub(crate) fn new(limit: usize) -> Self {
        Self { left: limit }
    }

    pub(crate) fn left(&self) -> usize {
        self.left
    }

    /// Deducts `steps`. If too few are left, it uses up the rest and fails.
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        if steps > self.left {
            self.left = 0;
            return Err(OutOfSteps);
        }
        self.left -= steps;
        Ok(())
    }
}
