//! The only fonts that the tests see, whatever the machine has.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Their folder. From the first call on, the library takes its fonts from there too, so whatever makes a drawing or
/// options calls this.
pub fn own_fonts() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fonts");
        std::fs::create_dir_all(&folder).unwrap();
        let files = [
            ("DejaVuSans.ttf", dejavu::sans::regular()),
            ("DejaVuSans-Bold.ttf", dejavu::sans::bold()),
            ("DejaVuSansMono.ttf", dejavu::sans_mono::regular()),
            ("DejaVuSerif.ttf", dejavu::serif::regular()),
        ];
        // Another process of tests may be reading them, so each appears whole.
        for (name, bytes) in files.into_iter().filter(|(name, _)| !folder.join(name).exists()) {
            let mut draft = tempfile::NamedTempFile::new_in(&folder).unwrap();
            draft.write_all(bytes).unwrap();
            draft.persist(folder.join(name)).unwrap();
        }
        #[cfg(feature = "text")]
        assert!(arcwise_formats::take_fonts_from(folder.clone()), "a test has met text before it asked for the fonts");
        folder
    })
}

#[test]
#[cfg(feature = "text")]
fn the_command_takes_its_fonts_from_the_folder_that_it_is_given() {
    use crate::support::{Shop, svg};

    let shop = Shop::with(&[]);
    shop.write("word.svg", svg(r#"<text y="50" font-family="Arial">O</text>"#));
    assert!(shop.run("word.svg -o own.dxf --json").stdout.contains("is replaced by DejaVu"));
    let without =
        shop.command("word.svg -o none.dxf --json").env("ARCWISE_FONTS", shop.path("empty")).output().unwrap();
    assert!(String::from_utf8_lossy(&without.stdout).contains("no font is installed"));
}
