//! Tests that drive the built tools, as one program so that it is linked once.

mod bent;
mod closed_forms;
mod files;
mod formats;
mod frame_properties;
mod girder;
mod grid_properties;
mod inventory;
mod live_loads;
mod manual;
mod plates;
mod prestress;
mod random;
mod rating;
mod reference;
mod refusals;
mod reinforce;
mod report;
mod search_properties;
mod shell;
mod stream;
