//! The properties of a PUCCH resource that the overlap rules depend on.

use crate::nr::SymbolRange;
use crate::nr::pucch::{Format, Resource};

/// Whether the two ranges have a symbol in common.
pub(super) fn overlap(a: SymbolRange, b: SymbolRange) -> bool {
    a.range().start < b.range().end && b.range().start < a.range().end
}

/// Format 0 or 1.
pub(super) fn is_sequence(resource: &Resource) -> bool {
    matches!(resource.format, Format::Zero(_) | Format::One(_))
}

/// Format 0 or 2.
pub(super) fn is_short(resource: &Resource) -> bool {
    matches!(resource.format, Format::Zero(_) | Format::Two(_))
}
