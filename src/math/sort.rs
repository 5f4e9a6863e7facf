//! One sort for the whole crate.

/// Sorts stably. The standard sorts are compiled anew for each call, at some kilobytes of download
/// apiece, but all that cache one type of key share their code.
pub(crate) fn sort_by_key<T>(items: &mut [T], key: impl FnMut(&T) -> u64) {
    items.sort_by_cached_key(key);
}
