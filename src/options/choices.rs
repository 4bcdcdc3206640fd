//! The options with named values that only the pipeline reads.

use arcwise_drawing::choice;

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
    /// What becomes of a dashed outline.
    Dashes {
        /// It stays one dashed path, as for a bend line
        Keep,
        /// Each dash is a cut, as for a perforation
        Cut,
    }
}

choice! {
    /// The layers of a job's file.
    OutputLayers {
        /// Those of the input
        Keep,
        /// CUT for all cuts, and ENGRAVE for all marks
        Roles,
    }
}
