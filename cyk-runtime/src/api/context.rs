//! Hands the parts of `#![context(..)]` to each action.
//!
//! The macro cannot tell whether a type is a `&mut`, as it may be an alias. So it calls `lend`, and
//! rustc picks the method of [`ContextPart`] itself if that applies, and else that of [`LendCopy`].

/// One part of the context.
pub struct ContextPart<T>(pub T);

impl<T: ?Sized> ContextPart<&mut T> {
    /// The reference, reborrowed for one action.
    #[inline(always)]
    pub fn lend(&mut self) -> &mut T {
        self.0
    }
}

/// Lends any other part, by copying it.
pub trait LendCopy<T> {
    /// A copy for one action.
    fn lend(&mut self) -> T
    where
        T: CopiedContext;
}

impl<T> LendCopy<T> for ContextPart<T> {
    #[inline(always)]
    fn lend(&mut self) -> T
    where
        T: CopiedContext,
    {
        self.0
    }
}

/// `Copy`, with a message that says what to do.
#[diagnostic::on_unimplemented(
    message = "a part of the context is a `&mut` or is `Copy`, and `{Self}` is neither",
    label = "every action gets this",
    note = "write `&{Self}` or `&mut {Self}`"
)]
pub trait CopiedContext: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> CopiedContext for T {}
