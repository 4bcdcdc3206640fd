//! Tests through the public interface and the real binary. They are one program, because each takes long to link.

mod batch;
mod centre_lines;
mod cleanup;
mod command;
mod controller;
mod dashes;
mod designs;
mod drawing_sheets;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf_files;
mod dxf_pointers;
mod dxf_reading;
#[cfg(feature = "text")]
mod dxf_text;
mod equal_curves;
mod exports;
mod findings;
mod fonts;
mod free_curves;
mod gcode;
mod hostile;
mod jobs;
mod kept_documents;
mod kerf;
mod layout;
mod manual;
mod measure;
mod methods;
mod offsets;
mod own_points;
mod painting;
mod papers;
mod parts;
#[cfg(feature = "pdf")]
mod pdf;
mod planes;
mod plasma;
mod points;
mod polylines;
mod promise;
mod restore;
mod roles;
mod shape;
mod sheets;
mod shop;
mod support;
mod svg_files;
mod svg_picture;
mod table;
mod tiles;
mod traces;
mod users_files;
mod verdict;
