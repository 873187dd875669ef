pub mod bytes;
pub mod text;
