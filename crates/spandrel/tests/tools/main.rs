//! Tests that drive the built tools, as one program so that it is linked once.

mod reference;
mod refusals;
mod shell;
