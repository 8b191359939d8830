//! The lowest frequencies, or buckling factors, of a structure of continuous members.
//!
//! Both are the least λ at which K − λ·W is singular: W is the mass, or what a case's axial forces take from K.
//! Each `member` adds the inner shapes that it needs to the joints' equations, `lanczos` finds the modes of that
//! `pencil`, and `spectrum` counts them and refines the members until they serve.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod axial;
mod lanczos;
mod mass;
mod member;
mod pencil;
mod record;
mod second_order;
mod shape;
mod spectrum;
mod sum;

pub use axial::{axial_forces, doubt_of_bars};
pub use mass::Masses;
pub use member::Problem;
pub use record::{Mode, Modes};
pub use second_order::softened;
pub use shape::Shown;
pub use spectrum::Spectrum;
pub use sum::Sum;
