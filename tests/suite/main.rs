//! One test binary, since each links FLINT.

mod analysis;
mod arithmetic;
mod certificates;
mod command;
mod compatibility;
mod contract;
mod documentation;
mod input;
mod language;
mod latex;
mod library;
mod limits;
mod models;
mod mutation;
mod naive_chains;
mod nesting;
mod prism;
mod reports;
mod scan;
mod scan_reading;
mod scan_reports;
mod snapshots;
mod special_values;
mod suggestions;
mod support;
mod tables;
