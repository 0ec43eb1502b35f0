//! Direct, indirect and token threading: from IR to images.
