//! The way round in which a job cuts.

arcwise_drawing::choice! {
    /// The way in which outlines are cut. Holes run the other way.
    Direction {
        /// Counter-clockwise
        Ccw,
        /// Clockwise, so that a plasma torch leaves its square edge on the part
        Cw,
    }
}
