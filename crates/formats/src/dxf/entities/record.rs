//! An entity or an object, as a span of the file.

use std::ops::Range;

use crate::dxf::tags::{File, Tags};

/// The insert that places a view of Inventor or Fusion.
pub const VIEW: &[u8] = b"ACDBVIEWREPBLOCKREFERENCE";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Line,
    Arc,
    Circle,
    Ellipse,
    Spline,
    LwPolyline,
    Polyline,
    Insert,
    Hatch,
    Text,
    Group,
    DrawOrder,
    /// Geometry that shows in the drawing, but is not read.
    Unread,
    Other,
}

impl Kind {
    pub fn of(name: &[u8]) -> Self {
        match name {
            b"LINE" => Self::Line,
            b"ARC" => Self::Arc,
            b"CIRCLE" => Self::Circle,
            b"ELLIPSE" => Self::Ellipse,
            b"SPLINE" | b"HELIX" => Self::Spline,
            b"LWPOLYLINE" => Self::LwPolyline,
            b"POLYLINE" => Self::Polyline,
            b"INSERT" | VIEW => Self::Insert,
            b"HATCH" => Self::Hatch,
            b"TEXT" | b"MTEXT" => Self::Text,
            b"GROUP" => Self::Group,
            b"SORTENTSTABLE" => Self::DrawOrder,
            b"MLINE" | b"SOLID" | b"TRACE" | b"3DFACE" | b"REGION" | b"BODY" | b"3DSOLID" | b"MESH" | b"MPOLYGON"
            | b"SHAPE" | b"ACAD_PROXY_ENTITY" => Self::Unread,
            _ if name.ends_with(b"SURFACE") => Self::Unread,
            _ if name.iter().any(u8::is_ascii_lowercase) => Self::of(&name.to_ascii_uppercase()),
            _ => Self::Other,
        }
    }

    pub fn is_outline(self) -> bool {
        matches!(
            self,
            Self::Line | Self::Arc | Self::Circle | Self::Ellipse | Self::Spline | Self::LwPolyline | Self::Polyline
        )
    }
}

/// An entity or an object. A POLYLINE includes its vertices, and an INSERT its attributes.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// Where the last of its groups ends that a replacement may take over. The points of a spline come after that.
    pub inheritance_end: u32,
    pub is_in_paper_space: bool,
}

impl Record {
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// `skip(1)` would give the same, but keeps the reader from being inlined in a loop.
    pub fn tags_after_name<'a>(&self, file: File<'a>) -> Tags<'a> {
        let mut tags = file.tags(self.span());
        tags.next();
        tags
    }

    /// The vertices, attributes and SEQEND that follow the entity itself.
    pub fn parts(&self, file: File) -> impl Iterator<Item = Self> {
        let starts: Vec<u32> =
            self.tags_after_name(file).filter(|tag| tag.code == 0).map(|tag| tag.start as u32).collect();
        let count = starts.len();
        let part = move |i: usize| Self {
            kind: Kind::Other,
            start: starts[i],
            end: starts.get(i + 1).copied().unwrap_or(self.end),
            inheritance_end: starts.get(i + 1).copied().unwrap_or(self.end),
            ..*self
        };
        (0..count).map(part)
    }

    pub fn name(&self, file: File) -> String {
        let name = file.tags(self.span()).next().map_or(&[][..], |tag| tag.word());
        String::from_utf8_lossy(&name[..name.len().min(60)]).to_uppercase()
    }
}

/// Whether an entity of this name is a dimension, a leader or a table.
pub fn is_annotation(name: &str) -> bool {
    name.ends_with("DIMENSION") || name.ends_with("LEADER") || matches!(name, "TOLERANCE" | "ACAD_TABLE")
}

/// Whether a replacement copies this group from its entity. Groups 102 and XDATA are copied as well.
pub fn is_inherited(code: i32) -> bool {
    matches!(code, 6 | 8 | 48 | 60 | 62 | 67 | 284 | 330 | 347 | 370 | 380 | 390 | 410 | 420 | 430 | 440)
}

/// Those groups, and what else a replacement takes over or has to know of: markers, braces and extended data.
#[inline]
pub fn bears_on_inheritance(code: i32) -> bool {
    !(10..48).contains(&code) && (is_inherited(code) || matches!(code, 100 | 102 | 1000..))
}
