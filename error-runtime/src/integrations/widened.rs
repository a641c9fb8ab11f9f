//! Recognises an `f32` that was stored as an `f64`.

use serde_json::Value;

/// From here on, an `f64` no longer holds every whole number.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;
/// A person seldom writes a number of more digits than these.
const MAX_WRITTEN_DIGITS: usize = 12;

/// The value, with `0.1` for the `0.10000000149011612` that JSON's `Value` makes of `0.1_f32`.
///
/// The type is lost, so the digits decide. An `f64` such as `1073741824.0` or `100000.125` also fits
/// an `f32`, and keeps its digits.
pub(crate) fn as_written(value: &Value) -> Value {
    if value.is_f64()
        && let Some(wide) = value.as_f64()
        && let Some(narrow) = narrowed(wide)
    {
        return Value::from(narrow);
    }
    value.clone()
}

fn narrowed(wide: f64) -> Option<f64> {
    let is_whole = wide.fract() == 0.0;
    if f64::from(wide as f32) != wide || is_whole && wide.abs() <= MAX_EXACT {
        return None;
    }
    let narrow: f64 = (wide as f32).to_string().parse().ok()?;
    let is_short = significant_digits(narrow) <= f32::DIGITS as usize;
    if is_short || !is_whole && significant_digits(wide) > MAX_WRITTEN_DIGITS {
        return Some(narrow);
    }
    None
}

fn significant_digits(number: f64) -> usize {
    let text = format!("{number:e}");
    text.bytes().take_while(|byte| *byte != b'e').filter(u8::is_ascii_digit).count()
}
