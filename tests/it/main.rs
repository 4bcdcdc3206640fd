//! Tests through the public interface and the real binary. They are one program, because each takes long to link.

mod batch;
mod cleanup;
mod command;
mod dashes;
mod dxf_files;
mod dxf_pointers;
mod dxf_reading;
mod hostile;
mod layout;
mod measure;
mod methods;
mod own_points;
mod papers;
mod points;
mod polylines;
mod promise;
mod shape;
mod support;
mod svg_files;
mod svg_picture;
mod users_files;
