//! A decoded text, and places in it.

use hrg_core::{Limit, Limits, Span};
use serde::Serialize;

use crate::error::Error;

pub struct Text {
    pub content: String,
    line_starts: Vec<usize>,
}

/// Lines and columns count from 1, columns in characters. The end is just past the last one.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Range {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl Text {
    pub fn new(content: String) -> Self {
        let after_breaks = content.match_indices('\n').map(|(at, _)| at + 1);
        Self { line_starts: [0].into_iter().chain(after_breaks).collect(), content }
    }

    pub fn decode(bytes: Vec<u8>, limits: &Limits) -> Result<Self, Error> {
        if bytes.len() > limits.size {
            return Err(Limit::Size(limits.size).into());
        }
        let decoded = hrg_core::decode(bytes, None);
        decoded.map(Self::new).map_err(|fault| Error::in_text(&fault.1, &Self::new(fault.0)))
    }

    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub fn range(&self, span: &Span) -> Range {
        let [(line, column), (end_line, end_column)] = [span.start, span.end].map(|offset| {
            let offset = self.content.floor_char_boundary(offset);
            let line = self.line(offset);
            (line, self.content[self.line_starts[line - 1]..offset].chars().count() + 1)
        });
        Range { line, column, end_line, end_column }
    }
}
