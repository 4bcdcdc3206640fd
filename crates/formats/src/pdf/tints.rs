//! What an ink looks like at full strength, from the function that turns its tint into another colour space.

use hayro_syntax::object::{Array, Dict, Object};

/// Of functions that are stitched together from others.
const DEPTH: u32 = 4;
/// A calculator function may have so many values on its stack.
const STACK: usize = 100;

/// The function's values for a tint of 1. `unpack` gives the bytes of a stream.
pub fn full_strength(function: Object, unpack: &mut impl FnMut(Object) -> Vec<u8>) -> Option<Vec<f64>> {
    let mut function = function;
    for _ in 0..DEPTH {
        let entries = match &function {
            Object::Stream(stream) => stream.dict().clone(),
            other => other.clone().into_dict()?,
        };
        match entries.get::<i32>("FunctionType")? {
            0 => return last_sample(&entries, &unpack(function)),
            2 => return Some(entries.get("C1").unwrap_or(vec![1.0])),
            3 => function = entries.get::<Array>("Functions")?.iter::<Object>().last()?,
            _ => return calculate(&unpack(function)),
        }
    }
    None
}

fn last_sample(entries: &Dict, samples: &[u8]) -> Option<Vec<f64>> {
    let ranges: Vec<f64> = entries.get("Decode").or(entries.get("Range"))?;
    let bytes = Some(entries.get::<usize>("BitsPerSample")? / 8).filter(|bytes| (1..=4).contains(bytes))?;
    let last = entries.get::<Vec<usize>>("Size")?.first()?.checked_sub(1)?;
    let sample = samples.get(last.checked_mul(ranges.len() / 2 * bytes)?..)?;
    // The highest byte is as fine as a colour is.
    let value = |(range, code): (&[f64], &[u8])| range[0] + (range[1] - range[0]) * f64::from(code[0]) / 255.0;
    Some(ranges.chunks_exact(2).zip(sample.chunks_exact(bytes)).map(value).collect())
}

/// Runs a calculator function that only has arithmetic, as those for inks do.
fn calculate(program: &[u8]) -> Option<Vec<f64>> {
    let mut stack = vec![1.0];
    let words = std::str::from_utf8(program).ok()?.split(|c: char| c.is_whitespace() || c == '{' || c == '}');
    for word in words.filter(|word| !word.is_empty()) {
        if let Ok(number) = word.parse() {
            stack.push(number);
            continue;
        }
        let top = stack.pop().filter(|_| stack.len() < STACK)?;
        match word {
            "pop" => {}
            "cvr" => stack.push(top),
            "neg" => stack.push(-top),
            "dup" => stack.extend([top, top]),
            "exch" => stack.insert(stack.len().checked_sub(1)?, top),
            "index" => stack.push(*stack.iter().rev().nth(top as usize)?),
            "add" => *stack.last_mut()? += top,
            "sub" => *stack.last_mut()? -= top,
            "mul" => *stack.last_mut()? *= top,
            "div" => *stack.last_mut()? /= top,
            "roll" => {
                let count = stack.pop()? as usize;
                let first = stack.len().checked_sub(count)?;
                stack[first..].rotate_right((top as i64).checked_rem_euclid(count as i64)? as usize);
            }
            _ => return None,
        }
    }
    Some(stack)
}
