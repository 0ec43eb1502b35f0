//! The flag that names modules.

use std::path::PathBuf;

use clap::Args;
use ttc_compiler::modules::Linking;
use ttc_runtime::Image;

use super::image_file::read_image;
use crate::tools::failure::Failure;

#[derive(Args)]
pub struct With {
    /// Link with this module, which `ttc build --module` made
    #[arg(long = "with", value_name = "MODULE", help_heading = None::<&str>)]
    pub modules: Vec<PathBuf>,
}

impl With {
    pub fn images(&self) -> Result<Vec<Image<'static>>, Failure> {
        let image = |path: &PathBuf| {
            let refusal =
                |reason: &dyn std::fmt::Display| Failure::Other(format!("{}: {reason}", path.display()));
            path.metadata()
                .map_err(|error| Failure::io(format_args!("cannot read `{}`", path.display()), &error))?;
            let bytes = read_image(path)
                .unwrap_or_else(|| Err(refusal(&"not an image: build it with `--module`")))?;
            Image::from_vec(bytes).map_err(|error| refusal(&error))
        };
        self.modules.iter().map(image).collect()
    }
}

/// What a source needs to know of the images that it will be linked with.
pub fn linking(images: &[Image], is_module: bool) -> Linking {
    let mut linking = Linking::default();
    if is_module {
        linking.make_module();
    }
    images.iter().for_each(|image| linking.add(image));
    linking
}
