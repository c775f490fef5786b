//! The workers, and the messages between them and the page.

use std::io::{self, Read};

use eoscope_core::{Exercise, Limits, OpenError, Source, Workspace};
use gloo::worker::{Codec, HandlerId, Registrable, Worker, WorkerScope};
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::assistant::{self, AnyQuestion, Assistant, Subject};
use crate::protocol::{AnyQuery, Progress};
use crate::sat::{self, Bytes, Refutation};
use crate::session::{Checks, Host, Session, rehearse, workspace};
use crate::sharing::Offer;
use crate::work::{Document, Opened, Work};
use crate::{course, package, packed};

/// A file's bytes, held by the browser: cloning, posting or storing them copies nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Content(#[serde(with = "serde_wasm_bindgen::preserve")] pub Blob);

impl Content {
    pub fn new(bytes: &[u8]) -> Self {
        Self(Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&Uint8Array::from(bytes))).unwrap_throw())
    }

    pub fn is_empty(&self) -> bool {
        self.0.size() == 0.0
    }

    fn read_start(self, bytes: i32) -> Vec<u8> {
        Self(self.0.slice_with_i32_and_i32(0, bytes).unwrap_throw()).read()
    }

    fn read(self) -> Vec<u8> {
        let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&self.0));
        Uint8Array::new(&buffer.expect_throw("the browser could not read a file")).to_vec()
    }
}

impl Bytes for Content {
    fn size(&self) -> u64 {
        self.0.size() as u64
    }

    fn reader(&self) -> Box<dyn Read + '_> {
        Box::new(Slices { blob: &self.0, passed: 0.0, slice: Uint8Array::new_with_length(0), at: 0 })
    }
}

/// Reads a blob a slice at a time, so that a file may be larger than the worker's memory.
struct Slices<'a> {
    blob: &'a Blob,
    passed: f64,
    slice: Uint8Array,
    at: u32,
}

impl Read for Slices<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const SLICE: f64 = 4e6;
        if self.at == self.slice.length() && self.passed < self.blob.size() {
            let next = self.blob.slice_with_f64_and_f64(self.passed, self.passed + SLICE);
            let bytes = next.and_then(|next| FileReaderSync::new()?.read_as_array_buffer(&next));
            let bytes = bytes.map_err(|_| io::Error::other("the browser could not read the file"))?;
            (self.slice, self.at, self.passed) = (Uint8Array::new(&bytes), 0, self.passed + SLICE);
        }
        let count = (self.slice.length() - self.at).min(buffer.len() as u32);
        self.slice.subarray(self.at, self.at + count).copy_to(&mut buffer[..count as usize]);
        self.at += count;
        Ok(count as usize)
    }
}

impl Work<Content> {
    /// Whether there is nothing to check. SAT work says which of its files are missing.
    pub fn is_blank(&self) -> bool {
        self.proof.content.is_empty() && !self.is_sat()
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Job {
    /// Answered with a [`Summary`](crate::protocol::Summary).
    Check(Work<Content>),
    Ask(AnyQuery),
    /// A round of [`rehearse`].
    Rehearse(u32),
    /// Answered with the [`Content`] of a workspace file.
    Save(Opened<Content>),
    /// Answered with an [`Offer`] of all of the work. It needs no check, and so cannot slice.
    LinkWhole(Opened<Content>),
    /// Answered, like the next, with a `Result<Opened<Content>, String>`.
    OpenWorkspace(Content),
    OpenLink(String),
    /// Answered with the [`Content`] as plain UTF-8, or as it was if it cannot be decoded. Code fences stay, as
    /// the file may be a problem.
    Decode(Content),
    /// Answered with the [`Content`] that [`sat::unpack`] gives, if it does.
    Unpack(Content),
    /// Answered with a `Result<Vec<Document<Content>>, String>`: each file as [`packed::unpack`] gives it.
    UnpackAll(Vec<Document<Content>>),
    Assist(Task),
}

/// The binaries that do jobs. All speak the same protocol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Checker,
    SatChecker,
    Analyser,
    Unpacker,
}

impl Job {
    /// The binary that does it. A question goes to whichever did the check.
    pub fn binary(&self) -> Binary {
        match self {
            Self::Check(work) if work.is_sat() => Binary::SatChecker,
            Self::Unpack(_) => Binary::SatChecker,
            Self::UnpackAll(_) => Binary::Unpacker,
            Self::Assist(_) => Binary::Analyser,
            _ => Binary::Checker,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Task {
    /// Analyses what is being edited, for the questions that follow.
    Load(Subject<Content>),
    Ask(AnyQuestion),
    /// Answered as by [`course::lessons`].
    ListLessons,
    /// Answered with a `Result<Exercise, String>`.
    OpenExercise(String),
    /// Answered as by [`course::publish`].
    ReadExercise(Content),
    /// Answered as by [`package::lambdapi`], with [`Content`] for the bytes.
    ExportToLambdapi(Work<Content>),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Request {
    /// Comes back with the answer.
    pub ticket: u32,
    pub job: Job,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Response {
    Progress(Progress),
    Answer {
        ticket: u32,
        /// The asker knows its type.
        #[serde(with = "serde_wasm_bindgen::preserve")]
        answer: JsValue,
    },
}

/// Posts messages as plain JavaScript values, which unlike bytes can hold a [`Content`].
pub struct Structured;

impl Codec for Structured {
    fn encode<I: Serialize>(input: I) -> JsValue {
        serde_wasm_bindgen::to_value(&input).expect_throw("a message could not be written")
    }

    fn decode<O: for<'de> Deserialize<'de>>(input: JsValue) -> O {
        serde_wasm_bindgen::from_value(input).expect_throw("a message could not be read")
    }
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// A worker. All read and write the same messages, so the page has one kind of bridge.
pub struct Serving<J>(J);

pub type Checker = Serving<(Option<Session>, Checks)>;
pub type SatChecker = Serving<Option<Session<Refutation>>>;
pub type Analyser = Serving<Option<Assistant>>;
pub type Unpacker = Serving<()>;

type Answer = Result<JsValue, serde_wasm_bindgen::Error>;

/// What a worker holds between its jobs, and how it does them.
pub trait Jobs: Default + 'static {
    fn run(&mut self, job: Job, host: &dyn Host, out: &Serializer) -> Answer;
}

impl<J: Jobs> Serving<J> {
    /// Makes the present thread this worker.
    pub fn start() {
        // A thrown message reaches the page, which shows it; a trap would say only "unreachable".
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        Self::registrar().encoding::<Structured>().register();
    }
}

impl<J: Jobs> Worker for Serving<J> {
    type Message = ();
    type Input = Request;
    type Output = Response;

    fn create(_: &WorkerScope<Self>) -> Self {
        Self(J::default())
    }

    fn update(&mut self, _: &WorkerScope<Self>, (): ()) {}

    fn received(&mut self, scope: &WorkerScope<Self>, Request { ticket, job }: Request, page: HandlerId) {
        let answer = self.0.run(job, &Page(scope, page), &Serializer::new());
        let answer = answer.expect_throw("an answer could not be written");
        scope.respond(page, Response::Answer { ticket, answer });
    }
}

struct Page<'a, J: Jobs>(&'a WorkerScope<Serving<J>>, HandlerId);

impl<J: Jobs> Host for Page<'_, J> {
    fn now(&self) -> f64 {
        now()
    }

    fn report(&self, progress: Progress) {
        self.0.respond(self.1, Response::Progress(progress));
    }
}

fn misdirected() -> ! {
    wasm_bindgen::throw_str("this job is another worker's")
}

impl Jobs for (Option<Session>, Checks) {
    fn run(&mut self, job: Job, host: &dyn Host, out: &Serializer) -> Answer {
        let (session, checks) = self;
        match job {
            Job::Check(work) => {
                // Two large proofs may not fit in memory together.
                *session = None;
                session.insert(checks.check(work.map(Content::read), host)).summary().serialize(out)
            }
            Job::Ask(query) => {
                session.as_mut().map_or(Ok(JsValue::UNDEFINED), |session| query.answer(session, out))
            }
            Job::Rehearse(round) => rehearse(checks, round).serialize(out),
            Job::Assist(_) | Job::Unpack(_) | Job::UnpackAll(_) => misdirected(),
            Job::Save(opened) => Content::new(pack(opened).to_file().as_bytes()).serialize(out),
            Job::LinkWhole(opened) => Offer::new(None, Ok(pack(opened))).serialize(out),
            Job::OpenWorkspace(file) => unpack(Workspace::from_file(&file.read())).serialize(out),
            Job::OpenLink(fragment) => unpack(Workspace::from_fragment(&fragment)).serialize(out),
            Job::Decode(file) => {
                let decoded = Source::new("", file.clone().read()).decode_whole(&Limits::default());
                decoded.map_or(file, |source| Content::new(source.bytes())).serialize(out)
            }
        }
    }
}

impl Jobs for Option<Session<Refutation>> {
    fn run(&mut self, job: Job, host: &dyn Host, out: &Serializer) -> Answer {
        match job {
            Job::Check(work) => {
                *self = None;
                self.insert(sat::check(work, host)).summary().serialize(out)
            }
            Job::Ask(query) => {
                self.as_mut().map_or(Ok(JsValue::UNDEFINED), |session| query.answer(session, out))
            }
            Job::Unpack(file) => sat::unpack(&file).map(|text| Content::new(&text)).serialize(out),
            _ => misdirected(),
        }
    }
}

impl Jobs for Option<Assistant> {
    fn run(&mut self, job: Job, _: &dyn Host, out: &Serializer) -> Answer {
        let Job::Assist(task) = job else { misdirected() };
        match task {
            Task::Load(subject) => {
                *self = Some(Assistant::load(subject.map(|text| text.read_start(assistant::REACH))));
                Ok(JsValue::UNDEFINED)
            }
            Task::Ask(question) => {
                self.as_mut().map_or(Ok(JsValue::UNDEFINED), |assistant| question.answer(assistant, out))
            }
            Task::ListLessons => course::lessons().serialize(out),
            Task::OpenExercise(fragment) => {
                Exercise::from_fragment(&fragment).map_err(|error| error.to_string()).serialize(out)
            }
            Task::ReadExercise(file) => course::publish(&file.read()).serialize(out),
            Task::ExportToLambdapi(work) => {
                package::lambdapi(work.map(Content::read)).map(|bytes| Content::new(&bytes)).serialize(out)
            }
        }
    }
}

impl Jobs for () {
    fn run(&mut self, job: Job, _: &dyn Host, out: &Serializer) -> Answer {
        let Job::UnpackAll(files) = job else { misdirected() };
        let unpack = |Document { path, content }: Document<Content>| {
            let file = packed::unpack(Document { path, content: content.read() }, &Limits::default())?;
            Ok(Document { path: file.path, content: Content::new(&file.content) })
        };
        files.into_iter().map(unpack).collect::<Result<Vec<_>, String>>().serialize(out)
    }
}

fn pack(opened: Opened<Content>) -> Workspace {
    workspace::pack(opened.map(Content::read))
}

fn unpack(read: Result<Workspace, OpenError>) -> Result<Opened<Content>, String> {
    let opened = workspace::unpack(read.map_err(|error| error.to_string())?);
    Ok(opened.map(|bytes| Content::new(&bytes)))
}
