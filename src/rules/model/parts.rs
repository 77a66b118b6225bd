//! Each part's speed and zone.

use crate::engine::{Grid, Memory, Rounding, Table, row};
use crate::error::Error;
use crate::rules::rough::rough;
use crate::rules::rule::Conditions;
use crate::scalar::{Scalar, Wide, WorkingTypes, clamp};

/// With this limit no price overflows, so none becomes NaN, whose bits differ between targets.
const MOST_PACE: f32 = 1e9;

row! {
    struct Profile<W> {
        speed: W,
        zone: usize,
    }
}

pub(crate) struct Parts<'a, W> {
    profiles: Table<'a, Profile<W>>,
    paces: Table<'a, f32>,
    zones: usize,
    is_exact: bool,
}

impl<'a, W: Wide> Parts<'a, W> {
    pub(super) fn read<T: Scalar<Square: WorkingTypes<T, Wide = W>>>(
        count: usize,
        conditions: &Conditions<'_, T>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let mut profiles = memory.per_item(count)?;
        let mut paces = memory.per_item(count)?;
        let mut memory = memory.lend();
        let speeds = &mut memory.per_part()?;
        let is_exact = match conditions.speeds {
            Some(given) => Grid::fit_rounding(Rounding::Up, given, speeds)?.is_exact(),
            None => true,
        };
        let mut is_used = memory.filled(count, 0usize)?;
        for part in 0..count {
            let speed = conditions.speeds.map_or(W::ONE, |_| speeds.column().get(part));
            let zone = conditions.zones.and_then(|zones| zones.get(part).copied()).unwrap_or(part);
            profiles.set(part, Profile { speed, zone })?;
            is_used.set(zone, 1)?;
        }
        let mean = rough(profiles.column().total()) / rough(W::from_count(count));
        paces
            .fill(profiles.column().iter().map(|speed| clamp(mean / rough(speed), 0.0, MOST_PACE)));
        Ok(Self { profiles, paces, zones: is_used.iter().sum(), is_exact })
    }

    pub(crate) fn len(&self) -> usize {
        self.profiles.len()
    }

    pub(crate) fn speed(&self, part: usize) -> W {
        self.profiles.column().get(part)
    }

    /// The mean speed over the part's own, but at most [`MOST_PACE`].
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn pace(&self, part: usize) -> f32 {
        self.paces.find(part).unwrap_or(1.0)
    }

    /// The zone of a part. An index that is no part stays as it is.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn zone(&self, part: usize) -> usize {
        self.profiles.find(part).map_or(part, |profile| profile.zone)
    }

    /// How many zones have a part.
    pub(crate) fn zones(&self) -> usize {
        self.zones
    }

    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }
}
