//! The hash that tells models apart: 64-bit FNV-1a.

use serde_json::Value;

pub(super) struct Hash(pub u64);

impl Hash {
    pub fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    /// Adds all that a JSON value holds, whatever the order of its keys or the spelling of its numbers.
    pub fn add_value(&mut self, value: &Value) {
        match value {
            Value::Null => self.add_head(b'0', 0),
            Value::Bool(flag) => self.add_head(b'?', u64::from(*flag)),
            Value::Number(number) => match number.as_u64() {
                Some(whole) => self.add_head(b'#', whole),
                None => self.add_head(b'.', number.as_f64().map_or(0, f64::to_bits)),
            },
            Value::String(text) => self.add_text(text),
            Value::Array(items) => {
                self.add_head(b'[', items.len() as u64);
                items.iter().for_each(|item| self.add_value(item));
            }
            Value::Object(fields) => {
                self.add_head(b'{', fields.len() as u64);
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_unstable_by_key(|&(key, _)| key);
                for (key, field) in fields {
                    self.add_text(key);
                    self.add_value(field);
                }
            }
        }
    }

    fn add_text(&mut self, text: &str) {
        self.add_head(b'"', text.len() as u64);
        self.add(text.as_bytes());
    }

    /// A kind and a value or length, so that no two values give the same bytes.
    fn add_head(&mut self, kind: u8, number: u64) {
        self.add(&[kind]);
        self.add(&number.to_le_bytes());
    }
}
