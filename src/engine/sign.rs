//! One piece of code for both directions.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Positive,
    Negative,
}

impl Sign {
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn times(self, value: i128) -> i128 {
        if self == Self::Positive { value } else { -value }
    }

    /// Of a smallest and a largest sum, the one on this side, signed so that less is more equal.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn extreme(self, (smallest, largest): (i128, i128)) -> i128 {
        if self == Self::Positive { largest } else { -smallest }
    }
}
