//! Any bytes as a link and as a workspace file. Whatever opens must survive being saved in both forms.
#![no_main]

use eoscope_core::Workspace;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let link =
        Workspace::from_fragment_within(&String::from_utf8_lossy(bytes), &eoscope_fuzz::options().limits);
    for workspace in link.into_iter().chain(Workspace::from_file(bytes)) {
        assert_eq!(Workspace::from_fragment(&workspace.to_fragment()).as_ref(), Ok(&workspace));
        assert_eq!(Workspace::from_file(workspace.to_file().as_bytes()), Ok(workspace));
    }
});
