//! Names of things, and the small containers that input files hold them in.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use anyhow::{Result, anyhow, ensure};
use compact_str::{CompactString, ToCompactString};
use foldhash::{HashMap, HashMapExt};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use spandrel_units::suggest;

/// Tells the CSV reader to keep a cell as text, so that `007` and `1.10` stay what they are.
pub(crate) const TEXT_HINT: &str = "spandrel::Text";
/// Tells the CSV reader that a cell is a list, even of one.
pub(crate) const LIST_HINT: &str = "spandrel::List";

/// A name: a string, or a whole number read as its digits. A short one is copied with no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(transparent)]
pub struct Id(CompactString);

impl Deref for Id {
    type Target = str;
    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Id(text.into())
    }
}

impl From<String> for Id {
    fn from(text: String) -> Self {
        Id(text.into())
    }
}

impl From<usize> for Id {
    fn from(number: usize) -> Self {
        Id(number.to_compact_string())
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct IdVisitor;
        impl<'de> Visitor<'de> for IdVisitor {
            type Value = Id;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a name: a string or a whole number")
            }
            fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Id, D::Error> {
                inner.deserialize_any(self)
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Id, E> {
                if text.trim().is_empty() {
                    return Err(E::custom("a name may not be empty"));
                }
                Ok(text.into())
            }
            fn visit_u64<E>(self, number: u64) -> Result<Id, E> {
                Ok(Id(number.to_compact_string()))
            }
            fn visit_i64<E>(self, number: i64) -> Result<Id, E> {
                Ok(Id(number.to_compact_string()))
            }
            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Id, E> {
                if number.fract() == 0.0 && number.abs() < 1e15 {
                    return self.visit_i64(number as i64);
                }
                Err(E::custom(format!("the name {number} is no whole number; put it in quotes")))
            }
        }
        deserializer.deserialize_newtype_struct(TEXT_HINT, IdVisitor)
    }
}

impl JsonSchema for Id {
    fn schema_name() -> Cow<'static, str> {
        "Id".into()
    }
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "integer"]})
    }
}

/// Where each id stands in a list.
pub struct IdIndex<'a> {
    noun: &'static str,
    ids: Vec<&'a str>,
    positions: HashMap<&'a str, usize>,
}

impl<'a> IdIndex<'a> {
    /// Refuses a repeated id. `noun` is what errors call one item.
    pub fn new(noun: &'static str, ids: impl IntoIterator<Item = &'a Id>) -> Result<Self> {
        let ids: Vec<&str> = ids.into_iter().map(|id| &**id).collect();
        let mut positions = HashMap::with_capacity(ids.len());
        for (position, &id) in ids.iter().enumerate() {
            if let Some(first) = positions.insert(id, position) {
                let (first, second) = (first + 1, position + 1);
                return Err(anyhow!(
                    "{noun} `{id}` is given twice, as entries {first} and {second}"
                ));
            }
        }
        Ok(IdIndex { noun, ids, positions })
    }

    pub fn get(&self, id: &str) -> Option<usize> {
        self.positions.get(id).copied()
    }

    /// Like `get`, but an unknown id is an error that names the near ones.
    pub fn find(&self, id: &str) -> Result<usize> {
        // Data tools write 3 as 3.0 in a column that has blanks.
        self.get(id).or_else(|| self.get(id.strip_suffix(".0")?)).ok_or_else(|| {
            let hint = suggest::hint(id, self.ids.iter().copied());
            anyhow!("there is no {} `{id}`{hint}", self.noun)
        })
    }
}

/// A JSON object of named things, in the order written.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(pub Vec<(Id, T)>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Named(Vec::new())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, item)| (name, item)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object of names and their values")
            }
            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
                let mut entries = Vec::new();
                while let Some((name, item)) = map.next_entry::<CompactString, T>()? {
                    entries.push((Id(name), item));
                }
                Ok(Named(entries))
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

impl<T: JsonSchema> JsonSchema for Named<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("Named{}", T::schema_name()).into()
    }
    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "object", "additionalProperties": generator.subschema_for::<T>()})
    }
}

/// One value, or a list of them.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> OneOrMany<T> {
    pub fn as_slice(&self) -> &[T] {
        match self {
            OneOrMany::One(item) => std::slice::from_ref(item),
            OneOrMany::Many(items) => items,
        }
    }

    /// A value for each of `count` things, which errors call `things`: the one for all, or the list.
    pub fn each(&self, count: usize, things: &str) -> Result<Vec<&T>> {
        match self {
            OneOrMany::One(item) => Ok(vec![item; count]),
            OneOrMany::Many(items) => {
                let given = items.len();
                ensure!(given == count, "the list has {given} entries for {count} {things}");
                Ok(items.iter().collect())
            }
        }
    }
}

// Written out, because serde's untagged enums hide the error of the value inside.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either<T>(PhantomData<T>);
        fn one<'de, T: Deserialize<'de>, E: de::Error>(
            value: serde_json::Value,
        ) -> Result<OneOrMany<T>, E> {
            T::deserialize(value.into_deserializer()).map(OneOrMany::One).map_err(E::custom)
        }
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Either<T> {
            type Value = OneOrMany<T>;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("one value or a list")
            }
            fn visit_newtype_struct<D: Deserializer<'de>>(
                self,
                inner: D,
            ) -> Result<Self::Value, D::Error> {
                inner.deserialize_any(self)
            }
            fn visit_seq<A: de::SeqAccess<'de>>(self, seq: A) -> Result<Self::Value, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(seq)).map(OneOrMany::Many)
            }
            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map)).map(OneOrMany::One)
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
                one(text.into())
            }
            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
                one(number.into())
            }
            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
                one(number.into())
            }
            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
                one(number.into())
            }
        }
        deserializer.deserialize_newtype_struct(LIST_HINT, Either(PhantomData))
    }
}
