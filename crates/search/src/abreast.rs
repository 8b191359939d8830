//! Several numbers that vector instructions work on at once. Left to itself, the compiler finds few of those.
//!
//! No product is fused with a sum, so the results are the same on every processor.

use std::ops::{Add, Mul, Sub};

use pulp::Simd;

/// `S` is the processor's set of instructions. `N` must fill whole registers.
#[derive(Clone, Copy)]
pub struct Abreast<S, T, const N: usize>(pub [T; N], pub S);

impl<S: Simd, T: Copy, const N: usize> Abreast<S, T, N> {
    #[inline(always)]
    pub fn all(value: T, simd: S) -> Self {
        Abreast([value; N], simd)
    }

    /// Numbers past the last whole register would be passed over in silence.
    const FILLS_REGISTERS: () = assert!(size_of::<[T; N]>().is_multiple_of(size_of::<S::f32s>()));
}

macro_rules! operation {
    ($visibility:vis $name:ident, $instruction:ident, $registers:ident) => {
        #[inline(always)]
        $visibility fn $name(mut self, mut other: Self) -> Self {
            const { Self::FILLS_REGISTERS };
            let (own, others) = (S::$registers(&mut self.0).0, S::$registers(&mut other.0).0);
            for (own, others) in own.iter_mut().zip(others) {
                *own = self.1.$instruction(*own, *others);
            }
            self
        }
    };
}

macro_rules! operations {
    ($number:ty, $registers:ident, $max:ident, $min:ident, $add:ident, $sub:ident, $mul:ident) => {
        impl<S: Simd, const N: usize> Abreast<S, $number, N> {
            operation!(pub greater, $max, $registers);
            operation!(pub lesser, $min, $registers);
        }

        impl<S: Simd, const N: usize> Add for Abreast<S, $number, N> {
            type Output = Self;
            operation!(add, $add, $registers);
        }

        impl<S: Simd, const N: usize> Sub for Abreast<S, $number, N> {
            type Output = Self;
            operation!(sub, $sub, $registers);
        }

        impl<S: Simd, const N: usize> Mul for Abreast<S, $number, N> {
            type Output = Self;
            operation!(mul, $mul, $registers);
        }
    };
}

operations!(f32, as_mut_simd_f32s, max_f32s, min_f32s, add_f32s, sub_f32s, mul_f32s);
operations!(f64, as_mut_simd_f64s, max_f64s, min_f64s, add_f64s, sub_f64s, mul_f64s);

impl<S: Simd, const N: usize> Abreast<S, f32, N> {
    #[inline(always)]
    pub fn greatest(self) -> f32 {
        const { Self::FILLS_REGISTERS };
        let (registers, simd) = (S::as_simd_f32s(&self.0).0, self.1);
        let mut most = registers[0];
        for &own in &registers[1..] {
            most = simd.max_f32s(most, own);
        }
        simd.reduce_max_f32s(most)
    }
}
