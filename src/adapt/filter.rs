pub(super) use super::offset::Offset as Filter;
