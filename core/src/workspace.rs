//! Everything needed to repeat a check, as a file or as the fragment of a link.
//!
//! Both forms carry a version, and every version stays readable: see `docs/formats.md`.

use std::collections::BTreeMap;
use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use eoscope_kernel::host::Switches;
use miniz_oxide::inflate::TINFLStatus;
use serde::{Deserialize, Serialize};

use crate::{Files, Limits, Options, Signature, SignatureChoice, Source};

const VERSION: u32 = 1;

/// A proof with its files, its options and the selected step. Limits are not part of it: they are the
/// reader's to set.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Workspace {
    /// What kind of proof it holds.
    #[serde(skip_serializing_if = "is_default")]
    pub format: Format,
    /// The proof's file name.
    pub name: String,
    /// The proof.
    pub text: String,
    /// The texts of a custom signature and of the problem, by path.
    #[serde(skip_serializing_if = "is_default")]
    pub files: BTreeMap<String, String>,
    /// The files that are not text, with their paths. The proof is among them if one has its name.
    #[serde(skip_serializing_if = "is_default", with = "in_base64")]
    pub binary: Vec<(String, Vec<u8>)>,
    /// The paths to read before the proof.
    #[serde(skip_serializing_if = "is_default")]
    pub includes: Vec<String>,
    /// The path of the problem.
    #[serde(skip_serializing_if = "is_default")]
    pub reference: Option<String>,
    /// `cpc` or `none`, as for `--signature`.
    #[serde(skip_serializing_if = "is_default")]
    pub signature: Option<String>,
    /// The switches that differ from their defaults, by their names in `set-option`.
    #[serde(skip_serializing_if = "is_default")]
    pub switches: BTreeMap<String, bool>,
    /// The name of the selected step.
    #[serde(skip_serializing_if = "is_default")]
    pub selected: Option<String>,
    /// Whether the proof is a slice of a larger one.
    #[serde(skip_serializing_if = "is_default")]
    pub is_slice: bool,
}

/// The kinds of proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// A proof in Eunoia.
    #[default]
    Eunoia,
    /// A SAT certificate, whose problem is a formula in DIMACS.
    Lrat,
}

mod in_base64 {
    use serde::de::Error;
    use serde::{Deserializer, Serializer};

    use super::{BTreeMap, Deserialize, Engine, URL_SAFE_NO_PAD};

    type Binary = Vec<(String, Vec<u8>)>;

    pub fn serialize<S: Serializer>(files: &Binary, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(files.iter().map(|(path, bytes)| (path, URL_SAFE_NO_PAD.encode(bytes))))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Binary, D::Error> {
        let mut files = Binary::new();
        for (path, text) in BTreeMap::<String, String>::deserialize(input)? {
            files.push((path, URL_SAFE_NO_PAD.decode(text).map_err(|_| D::Error::custom("not Base64"))?));
        }
        Ok(files)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Why a link or a file does not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenError {
    /// It is not one of eoscope's.
    Foreign,
    /// A later version of eoscope wrote it.
    TooNew,
    /// Its end is missing.
    CutOff,
    /// It has been altered.
    Damaged,
    /// It unpacks to more than is allowed.
    TooLarge,
}

impl fmt::Display for OpenError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Foreign => "it is not a link or a workspace of eoscope",
            Self::TooNew => "it was made by a newer eoscope: update this one",
            Self::CutOff => "it is cut off: its end was lost on the way, so copy all of it again",
            Self::Damaged => "it is damaged: some of it was changed on the way",
            Self::TooLarge => "it unpacks to more than the limit on unpacked size",
        })
    }
}

impl std::error::Error for OpenError {}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    eoscope_workspace: u32,
    #[serde(flatten)]
    contents: T,
}

impl Workspace {
    /// A proof on its own, with the default options.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }

    /// The proof, to be checked with [`Self::options`] and with the workspace as its [`Files`].
    pub fn source(&self) -> Source {
        Source::new(self.name.as_str(), self.text.as_str())
    }

    /// The options that the workspace stands for.
    pub fn options(&self, built_in: Signature) -> Options {
        let signature = match self.signature.as_deref() {
            None => SignatureChoice::Fallback(built_in),
            Some(name) if name == built_in.name => SignatureChoice::Always(built_in),
            Some(_) => SignatureChoice::None,
        };
        let mut switches = Switches::default();
        for (name, switch) in switches.by_name() {
            *switch = self.switches.get(name).copied().unwrap_or(*switch);
        }
        Options {
            signature,
            includes: self.includes.clone(),
            reference: self.reference.clone(),
            ..Options::with_switches(switches)
        }
    }

    pub(crate) fn set_options(&mut self, options: &Options) {
        self.signature = match options.signature {
            SignatureChoice::None => Some("none".to_owned()),
            SignatureChoice::Always(signature) => Some(signature.name.to_owned()),
            SignatureChoice::Fallback(_) => None,
        };
        let (mut ours, mut defaults) = (options.switches(), Switches::default());
        let changed =
            ours.by_name().into_iter().zip(defaults.by_name()).filter(|(ours, default)| ours != default);
        self.switches = changed.map(|((name, value), _)| (name.to_owned(), *value)).collect();
    }

    /// The text of a workspace file.
    pub fn to_file(&self) -> String {
        serde_json::to_string_pretty(&Versioned { eoscope_workspace: VERSION, contents: self })
            .unwrap_or_default()
            + "\n"
    }

    /// Reads a workspace file.
    ///
    /// # Errors
    /// Why it does not open.
    pub fn from_file(bytes: &[u8]) -> Result<Self, OpenError> {
        #[derive(Deserialize)]
        struct Header {
            eoscope_workspace: Option<u32>,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let is_ours = bytes.windows(17).take(32).any(|word| word == b"eoscope_workspace");
        match serde_json::from_slice(bytes) {
            Ok(Header { eoscope_workspace: Some(VERSION) }) => {
                serde_json::from_slice(bytes).map_err(|_| OpenError::Damaged)
            }
            Ok(Header { eoscope_workspace: Some(version) }) if version > VERSION => Err(OpenError::TooNew),
            Err(error) if is_ours => Err(if error.is_eof() { OpenError::CutOff } else { OpenError::Damaged }),
            _ => Err(OpenError::Foreign),
        }
    }

    /// What follows the `#` of a link.
    pub fn to_fragment(&self) -> String {
        pack('v', VERSION, &serde_json::to_vec(self).unwrap_or_default())
    }

    /// Reads the fragment of a link, with or without its `#`.
    ///
    /// # Errors
    /// Why it does not open.
    pub fn from_fragment(fragment: &str) -> Result<Self, OpenError> {
        Self::from_fragment_within(fragment, &Limits::default())
    }

    /// Like [`Self::from_fragment`], under the caller's [`Limits::unpacked`].
    ///
    /// # Errors
    /// Why it does not open.
    pub fn from_fragment_within(fragment: &str, limits: &Limits) -> Result<Self, OpenError> {
        let json = unpack('v', VERSION, fragment, limits.unpacked.try_into().unwrap_or(usize::MAX))?;
        serde_json::from_slice(&json).map_err(|_| OpenError::Damaged)
    }
}

/// The fragment of a link. Its letter says what kind of thing it holds.
pub(crate) fn pack(letter: char, version: u32, bytes: &[u8]) -> String {
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(bytes, 9);
    format!("{letter}{version}.{}.z", URL_SAFE_NO_PAD.encode(packed))
}

/// The inverse of [`pack`], for at most `limit` bytes.
pub(crate) fn unpack(letter: char, known: u32, fragment: &str, limit: usize) -> Result<Vec<u8>, OpenError> {
    let fragment = fragment.trim().trim_start_matches('#');
    let (version, rest) =
        fragment.strip_prefix(letter).and_then(|it| it.split_once('.')).ok_or(OpenError::Foreign)?;
    match version.parse::<u32>() {
        Ok(version) if version == known => {}
        Ok(version) if version > known => return Err(OpenError::TooNew),
        _ => return Err(OpenError::Foreign),
    }
    // Whatever follows the end mark is punctuation that a chat or a mail added to the link.
    let (payload, _) = rest.split_once(".z").ok_or(OpenError::CutOff)?;
    let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| OpenError::Damaged)?;
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, limit).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { OpenError::TooLarge } else { OpenError::Damaged }
    })
}

impl Files for Workspace {
    fn read(&self, path: &str) -> Result<Source, String> {
        self.files
            .get(path)
            .map(|text| Source::new(path, text.as_str()))
            .ok_or_else(|| "no such file".to_owned())
    }
}
