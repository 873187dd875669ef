//! Programs written against the first release, commit 3d50106. Between them they use each public
//! item, each piece of the macro's syntax and each feature. `second` does the same for what the
//! second release added.
//!
//! They are frozen: if one fails or warns, mend the library. A later release adds its own files.

#![cfg(test)]
#![deny(warnings)]

mod calls;
mod generation;
mod imports;
mod notation;
mod second;
mod traits;
