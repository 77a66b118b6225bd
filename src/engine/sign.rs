//! One piece of code for both directions.

use crate::scalar::Wide;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Positive,
    Negative,
}

impl Sign {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Positive { Self::Negative } else { Self::Positive }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn times<W: Wide>(self, value: W) -> W {
        if self == Self::Positive { value } else { -value }
    }
}
