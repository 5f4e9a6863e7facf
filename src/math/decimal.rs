//! Numbers in decimal notation.

/// Reads what `str::parse` reads, to the same bit. It goes through serde_json's parser, which the
/// page has to download anyway.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let text = unsigned(text);
    let words = [("inf", f64::INFINITY), ("infinity", f64::INFINITY), ("nan", f64::NAN)];
    if let Some((_, value)) = words.iter().find(|(word, _)| text.eq_ignore_ascii_case(word)) {
        return Some(sign * value);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let are_digits = |parts: &[&str]| {
        parts.iter().any(|part| !part.is_empty())
            && parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
    };
    if !are_digits(&[whole, fraction]) || !are_digits(&[unsigned(exponent)]) {
        return None;
    }
    // JSON wants digits on both sides of the point, and no leading zeros.
    let respelled = |_| match whole.trim_start_matches('0') {
        "" => serde_json::from_str(&format!("0.{fraction}0e{exponent}")),
        whole => serde_json::from_str(&format!("{whole}.{fraction}0e{exponent}")),
    };
    // Only an overflow is still refused.
    Some(sign * serde_json::from_str(text).or_else(respelled).unwrap_or(f64::INFINITY))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// `value` rounded to so many significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    parse_number(&format!("{value:.*e}", digits - 1)).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Random;

    fn assert_read_as_usual(text: &str) {
        let bits = |value: f64| if value.is_nan() { u64::MAX } else { value.to_bits() };
        assert_eq!(parse_number(text).map(bits), text.parse().ok().map(bits), "`{text}`");
    }

    #[test]
    fn reads_what_the_standard_parser_reads() {
        let edges = "NaN -inf +Infinity infinite 1e999 -1e-999 0e99999999999 4.9e-324 9007199254740993 \
                     18446744073709551617 1.7976931348623159e308 0.1000000000000000055511151231257827";
        edges.split(' ').for_each(assert_read_as_usual);
        let (mut random, alphabet) = (Random::new(1, 0), b"000123456789..eE+- ,");
        for _ in 0..50_000 {
            let letters = (0..random.below(8)).map(|_| char::from(alphabet[random.below(alphabet.len())]));
            assert_read_as_usual(&letters.collect::<String>());
            let value = random.normal() * libm::exp10(random.uniform(-30.0, 30.0));
            assert_read_as_usual(&format!("{value:.*e}", random.below(25)));
            assert_read_as_usual(&format!("{value:+.*}", random.below(25)));
        }
    }

    #[test]
    fn rounds_to_significant_digits() {
        assert_eq!(significant(-0.012_345, 3), -0.0123);
        assert_eq!(significant(996.0, 2), 1000.0);
    }
}
