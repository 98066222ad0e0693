//! Every engine against references that are written from the definitions.

mod common;
mod editor;
mod examples;
mod general;
mod members;
mod plan;
mod processes;
mod properties;
mod rejections;
mod runtime;
mod shipped;
