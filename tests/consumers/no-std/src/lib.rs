//! If anything linked `std`, its panic handler would clash with this one and the build would fail.

#![no_std]
#![deny(warnings)]

cyk::grammar! { S -> '(' S ')' S | (); }

/// Never given any memory: this crate is only built.
#[global_allocator]
static HEAP: linked_list_allocator::LockedHeap = linked_list_allocator::LockedHeap::empty();

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

pub fn is_balanced(text: &str) -> bool {
    GRAMMAR.parse(text).is_ok()
}

cyk::grammar! {
    static SUMS: Grammar<Sums>;
    pub fn sum = Sum;
    Sum: u32 -> all:Number+ % '+' => { all.iter().sum() };
    Number: u32 -> digits:['0'..='9']+ => { digits.parse()? };
}
