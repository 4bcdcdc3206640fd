//! What a user can choose about reading and writing.

use arcwise_drawing::choice;

choice! {
    /// A format to write.
    Format {
        /// AutoCAD's exchange format
        Dxf,
        /// Scalable Vector Graphics
        Svg,
        /// A program for a machine
        Gcode,
    }
}

choice! {
    /// The DXF entities that outlines are written as.
    Entities {
        /// Curves become ARC, LINE and CIRCLE; polylines stay polylines
        Auto,
        /// Only ARC, LINE and CIRCLE
        Arcs,
        /// One bulge polyline or circle for each contour
        Polylines,
        /// No arcs at all, in any format
        Lines,
    }
}

choice! {
    /// The version of a new DXF file.
    DxfVersion {
        /// For old CAM software
        R12,
        /// The oldest version with LWPOLYLINE and ELLIPSE
        R2000,
    }
}

choice! {
    /// What becomes of text when a new file is written.
    Text {
        /// Outline it, with a PDF's own fonts or the installed ones
        Outline,
        /// Leave it out, and count it
        Skip,
        /// Outline it in an SVG or a PDF, and not in a DXF
        Auto,
    }
}

choice! {
    /// What becomes of clip paths and nested viewports when a new file is written.
    Clips {
        /// Keep only what they let through
        Apply,
        /// Take outlines whole
        Ignore,
    }
}

choice! {
    /// Where the layers of an SVG drawing come from.
    LayersFrom {
        /// Inkscape layers, or else top-level groups
        Groups,
        /// One layer for each colour
        #[cfg_attr(feature = "clap", value(aliases = ["colour", "colors", "colours"]))]
        Color,
    }
}

impl Format {
    /// The file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Dxf => "dxf",
            Self::Svg => "svg",
            Self::Gcode => "nc",
        }
    }

    /// The format that a file name asks for, in any letter case.
    pub fn of_path(path: &std::path::Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "dxf" => Some(Self::Dxf),
            "svg" => Some(Self::Svg),
            "nc" | "ngc" | "gcode" => Some(Self::Gcode),
            _ => None,
        }
    }
}
