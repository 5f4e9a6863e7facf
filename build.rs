//! Packs the files of `pretrained/` for `src/sim/unpack.rs`, which describes the format.

use std::path::Path;
use std::{env, fs, io};

/// The decimals that `Model::compact` keeps of a network and of a matrix.
const DECIMALS: [u8; 2] = [4, 7];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=pretrained");
    let out = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    for entry in fs::read_dir("pretrained")? {
        let path = entry?.path();
        let Some(name) = path.file_stem().filter(|_| path.extension() == Some("json".as_ref())) else {
            continue;
        };
        let text = fs::read_to_string(&path)?;
        let lines = text.lines().map(str::trim).map(|line| pack_list(line).unwrap_or_else(|| line.into()));
        fs::write(Path::new(&out).join(name), lines.flatten().collect::<Vec<u8>>())?;
    }
    Ok(())
}

/// Packs a line that holds a list of rounded numbers.
fn pack_list(line: &str) -> Option<Vec<u8>> {
    let (before, rest) = line.split_once('[')?;
    let (list, after) = rest.split_once(']').filter(|(list, _)| list.contains('.'))?;
    let values: Vec<f64> = list.split(',').map(|value| value.parse().ok()).collect::<Option<_>>()?;
    let (decimals, integers) = DECIMALS.into_iter().find_map(|decimals| {
        let grid = f64::from(10_u32.pow(decimals.into()));
        let exact = |value: &f64| {
            let integer = (value * grid).round() as i64;
            ((integer as f64 / grid).to_bits() == value.to_bits()).then_some(integer)
        };
        Some((decimals, values.iter().map(exact).collect::<Option<Vec<i64>>>()?))
    })?;
    let mut packed = [before.as_bytes(), &[decimals]].concat();
    for integer in [integers.len() as i64].into_iter().chain(integers) {
        push_integer(&mut packed, integer);
    }
    packed.extend(after.bytes());
    Some(packed)
}

fn push_integer(bytes: &mut Vec<u8>, integer: i64) {
    let mut zigzag = ((integer << 1) ^ (integer >> 63)) as u64;
    while zigzag >= 0x80 {
        bytes.push(zigzag as u8 | 0x80);
        zigzag >>= 7;
    }
    bytes.push(zigzag as u8);
}
