//! Reading the values of a file, with errors that name the key.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use spandrel_stream::number::brief;
use spandrel_stream::units::{Quantity, Units};
use spandrel_stream::{OneOrMany, limits};

/// A whole number, which may be written `4.0`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct Count(pub usize);

impl TryFrom<f64> for Count {
    type Error = anyhow::Error;

    fn try_from(value: f64) -> Result<Count> {
        ensure!(
            value >= 0.0 && value.fract() == 0.0,
            "a count must be a whole number, not negative, and this is {}",
            brief(value)
        );
        Ok(Count(value as usize))
    }
}

impl JsonSchema for Count {
    fn schema_name() -> Cow<'static, str> {
        "Count".into()
    }
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "integer", "minimum": 0})
    }
}

/// One block of a file, such as `cap`.
#[derive(Clone, Copy)]
pub struct Block {
    pub name: &'static str,
    pub units: Units,
}

impl Block {
    /// A key as errors quote it.
    pub fn key(&self, key: &str) -> String {
        if self.name.is_empty() { format!("`{key}`") } else { format!("`{}.{key}`", self.name) }
    }

    pub fn positive<const L: i8, const F: i8, const T: i8>(
        &self,
        key: &str,
        quantity: Quantity<L, F, 0, T>,
    ) -> Result<f64> {
        let value = self.not_negative(key, quantity)?;
        ensure!(value > 0.0, "{} must be positive, not 0", self.key(key));
        Ok(value)
    }

    pub fn not_negative<const L: i8, const F: i8, const T: i8>(
        &self,
        key: &str,
        quantity: Quantity<L, F, 0, T>,
    ) -> Result<f64> {
        let value = self.units.scale().of(quantity);
        ensure!(value >= 0.0, "{} may not be negative", self.key(key));
        Ok(value)
    }

    pub fn count(
        &self,
        key: &str,
        Count(count): Count,
        [least, most]: [usize; 2],
    ) -> Result<usize> {
        ensure!(count >= least, "{} must be at least {least}, not {count}", self.key(key));
        limits::check("of them", count, most).with_context(|| self.key(key))?;
        Ok(count)
    }

    /// A length with its unit, for a message.
    pub fn length(&self, value: f64) -> String {
        format!("{} {}", brief(value), self.units.length())
    }
}

/// The lines of a title, as one text.
pub fn title(lines: Option<&OneOrMany<String>>) -> String {
    lines.map(|lines| lines.as_slice().join("\n").trim_end().to_owned()).unwrap_or_default()
}
