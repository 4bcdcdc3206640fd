//! Counts what a walk through folders does not take, so that every file is accounted for.

use std::collections::BTreeMap;

use arcwise_drawing::counted;

/// Why a file, or a folder with all that it holds, is not taken.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// It can be read, but no `--include` asks for it. This is its extension.
    NotIncluded(String),
    /// The same where there is no `--include`, so that giving one would leave out what is taken now.
    OnRequest(String),
    ExcludedFile,
    ExcludedFolder,
    EarlierResult,
    NoDrawing,
}

#[derive(Default)]
pub struct PassedOver(BTreeMap<Reason, usize>);

impl PassedOver {
    pub fn add(&mut self, reason: Reason) {
        *self.0.entry(reason).or_default() += 1;
    }

    /// One line for each reason, with the option that takes those files.
    pub fn lines(&self) -> Vec<String> {
        let line = |(reason, &count): (&Reason, &usize)| {
            let them = if count == 1 { "it" } else { "them" };
            let what = match reason {
                Reason::NotIncluded(extension) => {
                    let files = counted(count, &format!("{} file", extension.to_uppercase()));
                    format!("{files}; --include \"*.{extension}\" takes {them}")
                }
                Reason::OnRequest(extension) => {
                    let files = counted(count, &format!("{} file", extension.to_uppercase()));
                    format!("{files}; --include \"*.{{dxf,svg,svgz,{extension}}}\" takes {them} too")
                }
                Reason::ExcludedFile => format!("{}, by --exclude", counted(count, "file")),
                Reason::ExcludedFolder => format!("{}, by --exclude", counted(count, "folder")),
                Reason::EarlierResult => format!("{} of arcwise; name {them} to take {them}", counted(count, "result")),
                Reason::NoDrawing => format!("{} that arcwise does not read", counted(count, "other file")),
            };
            format!("passed over {what}")
        };
        self.0.iter().map(line).collect()
    }
}
