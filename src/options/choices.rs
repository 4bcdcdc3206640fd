//! The options that take one of several named values.

/// Defines an option with named values, which the command line takes as they are.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$detail:meta])* $variant:ident,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name { $($(#[$detail])* $variant,)* }
    };
}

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
    /// A kind of machine, with its dialect of G-code and its defaults.
    Machine {
        /// A laser with GRBL 1.1 in laser mode
        GrblLaser,
        /// A plasma table with LinuxCNC and QtPlasmaC, which sets the torch's height; cuts clockwise, with lead-ins
        LinuxcncPlasma,
    }
}

choice! {
    /// How hard [`Method::Fewest`] searches. A higher effort never gives more segments.
    Effort {
        /// A few joints along each farthest-reaching arc
        Quick,
        /// More joints, curvatures and directions
        Normal,
        /// Sixteen routes side by side, at several times the work
        Max,
    }
}

choice! {
    /// What becomes of curves that arrive chopped into short lines.
    Polylines {
        /// Leave every line and arc as it is
        Keep,
        /// Arcs within tolerance of the drawn polygon, where they save segments
        Fit,
        /// Arcs within tolerance of the vertices, taken as samples of a curve
        Smooth,
        /// The circles, arcs and lines that an export has chopped into facets
        Restore,
    }
}

choice! {
    /// The way in which curves are fitted. All are held to the same deviation bound.
    Method {
        /// Search for the fewest arcs that keep the tolerance
        Fewest,
        /// Halve each curve until one biarc fits
        Biarc,
        /// Biarcs of optimal ratio (Park)
        Park,
        /// Dense biarcs, merged three into two (Yang)
        Yang,
        /// Single arcs at equal steps and a closing biarc (Ahn, Kim and Lee)
        Ahn,
        /// Single arcs of equal error and a closing biarc (Yong, Hu and Sun)
        Yong,
        /// Tangent elliptical arcs (Wang and Li)
        Wang,
    }
}

choice! {
    /// Where the two arcs of a biarc meet.
    Joint {
        /// Equally far from both ends
        Midpoint,
        /// Control legs of equal length
        Equal,
        /// Tangent parallel to the chord (Sabin); equal legs for an S shape
        Parallel,
        /// Parallel for a C shape, midpoint for an S shape (Su and Liu)
        SuLiu,
    }
}

choice! {
    /// The side of a closed contour on which the whole deviation lies.
    Side {
        /// In the material: parts are never oversize, holes never undersize
        Inside,
        /// In the waste: parts are never undersize, holes never oversize
        Outside,
    }
}

choice! {
    /// The way in which outlines are cut. Holes run the other way.
    Direction {
        /// Counter-clockwise
        Ccw,
        /// Clockwise, so that a plasma torch leaves its square edge on the part
        Cw,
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
    /// What becomes of a dashed outline.
    Dashes {
        /// It stays one dashed path, as for a bend line
        Keep,
        /// Each dash is a cut, as for a perforation
        Cut,
    }
}

choice! {
    /// Where the layers of an SVG drawing come from.
    LayersFrom {
        /// Inkscape layers, or else top-level groups
        Groups,
        /// One layer for each colour
        #[cfg_attr(feature = "cli", value(aliases = ["colour", "colors", "colours"]))]
        Color,
    }
}

choice! {
    /// A unit of length.
    Unit {
        /// Micrometres
        #[cfg_attr(feature = "cli", value(aliases = ["micron", "microns"]))]
        Um,
        /// Millimetres
        #[cfg_attr(feature = "cli", value(aliases = ["millimetre", "millimetres", "millimeter", "millimeters"]))]
        Mm,
        /// Centimetres
        #[cfg_attr(feature = "cli", value(aliases = ["centimetre", "centimetres", "centimeter", "centimeters"]))]
        Cm,
        /// Metres
        #[cfg_attr(feature = "cli", value(aliases = ["metre", "metres", "meter", "meters"]))]
        M,
        /// Thousandths of an inch
        #[cfg_attr(feature = "cli", value(aliases = ["mil", "mils"]))]
        Thou,
        /// Inches
        #[cfg_attr(feature = "cli", value(aliases = ["inch", "inches"]))]
        In,
        /// Feet
        #[cfg_attr(feature = "cli", value(aliases = ["foot", "feet"]))]
        Ft,
    }
}

/// What becomes of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    /// It goes through the sheet.
    Cut,
    /// It is engraved, scored or bent.
    Mark,
    /// It is left out.
    Skip,
}

impl std::fmt::Display for Role {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        serde::Serialize::serialize(self, out)
    }
}

impl Unit {
    /// The unit's length in millimetres.
    pub fn mm(self) -> f64 {
        match self {
            Self::Um => 0.001,
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::Thou => 0.0254,
            Self::In => 25.4,
            Self::Ft => 304.8,
        }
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

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Fewest, Self::Biarc, Self::Park, Self::Yang, Self::Ahn, Self::Yong, Self::Wang];
}
