//! The values and the kinds of bytes in a content stream.

use smallvec::SmallVec;

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Number(f64),
    Name(Vec<u8>),
    Text(Vec<u8>),
    /// Arrays in it are flattened.
    Array(Vec<Operand>),
    /// A dictionary, a truth value or null.
    Other,
}

pub type Operands = SmallVec<[Operand; 6]>;

pub fn is_space(byte: u8) -> bool {
    byte == 0 || byte.is_ascii_whitespace()
}

pub fn is_regular(byte: u8) -> bool {
    !is_space(byte) && !b"()<>[]{}/%".contains(&byte)
}
