//! Restores a model file that `build.rs` packed. Integers compress a quarter better than decimals.
//!
//! In the packed text, a list of rounded numbers is a control character whose code is their
//! decimals, then their count, then each without its point. Integers are in zigzag LEB128.

/// The JSON of a packed model.
pub(super) fn unpack(packed: &[u8]) -> Vec<u8> {
    let (mut bytes, mut json) = (packed.iter().copied(), Vec::new());
    while let Some(byte) = bytes.next() {
        if byte.is_ascii_control() {
            let count = next_integer(&mut bytes);
            let numbers: Vec<String> =
                (0..count).map(|_| format!("{}e-{byte}", next_integer(&mut bytes))).collect();
            json.extend(format!("[{}]", numbers.join(",")).bytes());
        } else {
            json.push(byte);
        }
    }
    json
}

fn next_integer(bytes: &mut impl Iterator<Item = u8>) -> i64 {
    let mut zigzag = 0;
    for (index, byte) in bytes.enumerate() {
        zigzag |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            break;
        }
    }
    (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64)
}
