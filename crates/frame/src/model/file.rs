//! A model as its file gives it.

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::IgnoredAny;
use spandrel_input::{Id, InlineOrFile, Named, OneOrMany};
use spandrel_units::{Length, Units};

use super::cross_section::CrossSectionFile;
use super::grillage::Grillage;
use super::items::{LinkFile, MemberFile, NodeFile, SupportFile};
use super::overrides::Overrides;
use super::phase_file::PhaseFile;
use super::templates::{Arch, Beam};
use super::truss::Truss;
use crate::Structure;
use crate::section::SectionFile;

/// A plane frame, a grid or a space frame: its nodes, members and supports, or a template in their place.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a model")]
#[schemars(title = "Spandrel model")]
pub struct ModelFile {
    pub(super) title: Option<String>,
    #[schemars(required)]
    pub(super) units: Option<Units>,
    #[serde(rename = "type")]
    pub(super) structure: Option<Structure>,
    pub(super) sections: InlineOrFile<Named<SectionFile>>,
    pub(super) nodes: Option<InlineOrFile<Vec<NodeFile>>>,
    pub(super) members: Option<InlineOrFile<Vec<MemberFile>>>,
    pub(super) supports: Option<InlineOrFile<Vec<SupportFile>>>,
    /// Bearings and rigid arms between nodes.
    pub(super) links: Option<InlineOrFile<Vec<LinkFile>>>,
    /// The members that traffic runs on, end to end; in a grid, a list of such paths.
    pub(super) deck: Option<Vec<OneOrMany<Id>>>,
    /// The y of a grid's two kerbs.
    pub(super) roadway: Option<[Length; 2]>,
    /// The y of the centre line of each of a grid's railway tracks.
    pub(super) tracks: Option<Vec<Length>>,
    /// The y of the two edges of each of a grid's footways.
    pub(super) footways: Option<Vec<[Length; 2]>>,
    /// Of a deck's reference line, which curves to the left if it is positive.
    pub(super) radius: Option<Length>,
    /// Each has a node of every path of the deck.
    pub(super) support_lines: Option<Vec<Vec<Id>>>,
    /// Whether loads on the deck reach it at its nodes alone.
    pub(super) stringers: Option<bool>,
    /// Whether traffic stands on the cross members.
    pub(super) floor_beams: Option<bool>,
    pub(super) truss: Option<Truss>,
    pub(super) beam: Option<Beam>,
    pub(super) arch: Option<Arch>,
    pub(super) grillage: Option<Grillage>,
    /// Changes or adds single items of a template.
    pub(super) overrides: Option<Overrides>,
    /// The whole bridge that a line girder is part of.
    pub(super) cross_section: Option<CrossSectionFile>,
    /// The steps in which it is built.
    pub(super) phases: Option<Vec<PhaseFile>>,
    /// Only in a `model` record, which is a model file too.
    pub(super) kind: Option<String>,
    /// Only in a `model` record.
    pub(super) version: Option<u64>,
    /// Only in a `model` record.
    #[serde(rename = "fingerprint")]
    _fingerprint: Option<String>,
    /// Only in a `model` record.
    #[serde(rename = "typed")]
    #[schemars(with = "Option<Vec<serde_json::Value>>")]
    _typed: Option<IgnoredAny>,
    /// The reader takes this off a file, but not off a record.
    #[serde(rename = "$schema")]
    #[schemars(skip)]
    _schema: Option<String>,
}
