//! The settings that take one of several named values.

/// The way in which curves are fitted. All are held to the same deviation bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Search for the fewest arcs that keep the tolerance
    #[default]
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

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Fewest, Self::Biarc, Self::Park, Self::Yang, Self::Ahn, Self::Yong, Self::Wang];
}

/// How hard [`Method::Fewest`] searches. A higher effort never gives more segments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Effort {
    /// A few joints along each farthest-reaching arc
    Quick,
    /// More joints, curvatures and directions
    #[default]
    Normal,
    /// Sixteen routes side by side, at several times the work
    Max,
}

/// What becomes of curves that arrive chopped into short lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Polylines {
    /// Leave every line and arc as it is
    Keep,
    /// Arcs within tolerance of the drawn polygon, where they save segments
    Fit,
    /// Arcs within tolerance of the vertices, taken as samples of a curve
    Smooth,
    /// The circles, arcs and lines that an export has chopped into facets
    Restore,
}

impl Polylines {
    #[doc(hidden)]
    pub fn unless_given(restores: bool, are_samples: bool) -> Self {
        match (restores, are_samples) {
            (true, _) => Self::Restore,
            (false, true) => Self::Smooth,
            (false, false) => Self::Fit,
        }
    }
}

/// Where the two arcs of a biarc meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Joint {
    /// Equally far from both ends
    Midpoint,
    /// Control legs of equal length
    Equal,
    /// Tangent parallel to the chord (Sabin); equal legs for an S shape
    Parallel,
    /// Parallel for a C shape, midpoint for an S shape (Su and Liu)
    SuLiu,
}

/// The side of a closed contour on which the whole deviation lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Side {
    /// In the material: parts are never oversize, holes never undersize
    Inside,
    /// In the waste: parts are never undersize, holes never oversize
    Outside,
}
