//! Writes what is meant for people: errors and their wording, and rules, trees and charts as text
//! and pictures.

pub(crate) mod error;
pub(crate) mod hotspot;
mod open_construct;
pub(crate) mod quotable;
pub(crate) mod render;
