//! Example plant files.

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../gallery/", $name, ".plant")))),*] };
}

/// The name and the text of each plant file in the gallery. A scenario's `plant` may be any of these names.
pub fn gallery() -> impl Iterator<Item = (&'static str, &'static str)> + Clone {
    files!(
        "van_der_pol",
        "slow_manifold",
        "simple_pendulum",
        "duffing",
        "cart_pole",
        "dc_motor",
        "two_tanks",
        "maglev"
    )
    .into_iter()
}
