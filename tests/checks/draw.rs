//! Structured inputs from raw bytes.

use arbitrary::Unstructured;
use schur_partition::{Bounds, Error, Part};

use crate::reference::{Exact, Number};

pub struct Draw<'a>(Unstructured<'a>);

impl<'a> Draw<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Unstructured::new(bytes))
    }

    pub fn up_to(&mut self, most: usize) -> usize {
        self.0.int_in_range(0..=most).unwrap()
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.up_to(odds - 1) == odds - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.up_to(choices.len() - 1)]
    }

    pub fn rng(&mut self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.0.arbitrary().unwrap())
    }

    /// Picks a style, so that the numbers of one problem are often alike.
    pub fn style(&mut self) -> Style {
        self.pick(&[
            Style::Ties,
            Style::Small,
            Style::Tenths,
            Style::Spread,
            Style::Bits,
            Style::Mixed,
        ])
    }

    /// A finite number.
    pub fn number<T: Number>(&mut self, style: Style) -> T {
        let number = match style {
            Style::Ties => T::cast(self.up_to(5) as f64 - 2.0),
            Style::Small => T::cast(self.up_to(60) as f64 - 20.0),
            Style::Tenths => T::cast((self.up_to(1500) as f64 - 300.0) / 10.0),
            Style::Spread => {
                T::cast((self.up_to(255) as f64 - 50.0) * 2f64.powi(self.up_to(50) as i32 - 8))
            }
            Style::Bits => {
                let bytes = (0..size_of::<T>()).map(|_| self.up_to(255) as u128);
                T::with_bits(bytes.fold(0, |bits, byte| bits << 8 | byte))
            }
            Style::Mixed if self.one_in(2) => {
                let edge = self.pick(&[T::LEAST, T::GREATEST, T::default(), T::cast(-0.0)]);
                T::with_bits(edge.bits() ^ self.pick(&[0, 0, 1, 2]))
            }
            Style::Mixed => {
                let other = self.style();
                self.number(other)
            }
        };
        if number.finite() { number } else { T::GREATEST }
    }

    /// Finite numbers in one style.
    pub fn numbers<T: Number>(&mut self, len: usize) -> Vec<T> {
        let style = self.style();
        (0..len).map(|_| self.number(style)).collect()
    }

    /// Now and then, replaces some floats with NaN or an infinity.
    pub fn spoil<T: Number>(&mut self, values: &mut [T]) {
        while T::IS_FLOAT && !values.is_empty() && self.one_in(6) {
            let special = self.pick(&[f64::NAN, f64::INFINITY, f64::NEG_INFINITY]);
            values[self.up_to(values.len() - 1)] = T::cast(special);
        }
    }

    /// Numbers to partition: often of one sign, and sometimes spoiled.
    pub fn values<T: Number>(&mut self, len: usize) -> Vec<T> {
        let mut values = self.numbers::<T>(len);
        self.spoil(&mut values);
        let unwanted = self.pick(&[-1.0, 1.0, 0.0]);
        for value in values.iter_mut().filter(|value| value.as_f64() * unwanted > 0.0) {
            *value = T::cast(-value.as_f64());
        }
        values
    }

    /// Bounds on the sizes of up to `most` parts, which `n` values usually fit.
    pub fn sizes(&mut self, n: usize, most: usize) -> Sizes {
        let p =
            if self.one_in(40) { 0 } else { most - self.up_to(most - 1).min(self.up_to(most - 1)) };
        let mut shape = vec![0; p];
        (0..if p > 0 { n } else { 0 }).for_each(|_| shape[self.up_to(p - 1)] += 1);
        let play = self.pick(&[0, 1, 2, 3, n]);
        let mut lower: Vec<_> =
            shape.iter().map(|size: &usize| size.saturating_sub(self.up_to(play))).collect();
        let mut upper: Vec<_> = shape
            .iter()
            .map(|size| if self.one_in(12) { usize::MAX } else { size + self.up_to(play) })
            .collect();
        while p > 0 && self.one_in(12) {
            let side = if self.one_in(2) { &mut lower } else { &mut upper };
            side[self.up_to(p - 1)] = self.pick(&[0, 1, n, usize::MAX]);
        }
        let is_uniform = p > 0 && self.one_in(4);
        if is_uniform {
            (lower, upper) =
                (vec![*lower.iter().min().unwrap(); p], vec![*upper.iter().max().unwrap(); p]);
        }
        Sizes { n, lower, upper, is_uniform }
    }
}

#[derive(Clone, Copy)]
pub enum Style {
    Ties,
    Small,
    Tenths,
    Spread,
    Bits,
    /// The ends of the type's range, among all other styles.
    Mixed,
}

#[derive(Debug)]
pub struct Sizes {
    pub n: usize,
    pub lower: Vec<usize>,
    pub upper: Vec<usize>,
    pub is_uniform: bool,
}

impl Sizes {
    pub fn parts(&self) -> usize {
        self.lower.len()
    }

    pub fn bounds(&self) -> Bounds<'_> {
        if self.is_uniform {
            Bounds::uniform(self.parts(), self.lower[0], self.upper[0])
        } else {
            Bounds::new(&self.lower, &self.upper)
        }
    }

    /// The error that these bounds call for.
    pub fn error(&self) -> Option<Error> {
        let n = Exact::integer(self.n as i128);
        if let Some(index) = (0..self.parts()).find(|&j| self.lower[j] > self.upper[j]) {
            Some(Error::InvertedBounds { index })
        } else if Number::total(&self.lower) > n {
            Some(Error::LowerBoundsExceedTotal)
        } else {
            (Number::total(&self.upper) < n).then_some(Error::UpperBoundsBelowTotal)
        }
    }

    /// The parts obey their bounds and cover `0..n` without overlap.
    pub fn assert_obeyed(&self, parts: &[Part]) {
        for (j, part) in parts.iter().enumerate() {
            assert!((self.lower[j]..=self.upper[j]).contains(&part.len()), "{parts:?} in {self:?}");
        }
        let mut ordered = parts.to_vec();
        ordered.sort_by_key(|part| (part.start, part.end));
        let end = ordered.iter().try_fold(0, |end, part| (part.start == end).then_some(part.end));
        assert_eq!(end, Some(self.n), "{parts:?}");
    }
}
