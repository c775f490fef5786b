//! The workers, and the messages between them and the page.

use eoscope_core::{Exercise, Limits, OpenError, Source, Workspace};
use gloo::worker::{Codec, HandlerId, Worker, WorkerScope};
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::assistant::{self, AnyQuestion, Assistant, Subject};
use crate::course;
use crate::protocol::{AnyQuery, Link, Progress};
use crate::session::{Host, Session, rehearse, workspace};
use crate::work::{Opened, Work};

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

#[derive(Debug, Serialize, Deserialize)]
pub enum Job {
    /// Answered with a [`Summary`](crate::protocol::Summary).
    Check(Work<Content>),
    Ask(AnyQuery),
    /// See [`rehearse`].
    Rehearse,
    /// Answered with the [`Content`] of a workspace file.
    Save(Opened<Content>),
    /// Answered with a [`Link`] to all of the work. It needs no check, and so cannot slice.
    LinkWhole(Opened<Content>),
    /// Answered, like the next, with a `Result<Opened<Content>, String>`.
    OpenWorkspace(Content),
    OpenLink(String),
    /// Answered with the [`Content`] as plain UTF-8, or as it was if it cannot be decoded.
    Decode(Content),
    /// The one job that goes to the [`Analyser`], and the one that the [`Checker`] does not do.
    Assist(Task),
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

struct Page<'a>(&'a WorkerScope<Checker>, HandlerId);

impl Host for Page<'_> {
    fn now(&self) -> f64 {
        now()
    }

    fn report(&self, progress: Progress) {
        self.0.respond(self.1, Response::Progress(progress));
    }
}

pub struct Checker(Option<Session>);

impl Worker for Checker {
    type Message = ();
    type Input = Request;
    type Output = Response;

    fn create(_: &WorkerScope<Self>) -> Self {
        Self(None)
    }

    fn update(&mut self, _: &WorkerScope<Self>, (): ()) {}

    fn received(&mut self, scope: &WorkerScope<Self>, Request { ticket, job }: Request, page: HandlerId) {
        let out = serde_wasm_bindgen::Serializer::new();
        let answer = match job {
            Job::Check(work) => {
                // Two large proofs may not fit in memory together.
                self.0 = None;
                let session = self.0.insert(Session::check(work.map(Content::read), &Page(scope, page)));
                session.summary().serialize(&out)
            }
            Job::Ask(query) => {
                self.0.as_mut().map_or(Ok(JsValue::UNDEFINED), |session| query.answer(session, &out))
            }
            Job::Rehearse => rehearse().serialize(&out),
            Job::Assist(_) => wasm_bindgen::throw_str("this job is the analyser's"),
            Job::Save(opened) => Content::new(pack(opened).to_file().as_bytes()).serialize(&out),
            Job::LinkWhole(opened) => Link::to(&pack(opened)).serialize(&out),
            Job::OpenWorkspace(file) => unpack(Workspace::from_file(&file.read())).serialize(&out),
            Job::OpenLink(fragment) => unpack(Workspace::from_fragment(&fragment)).serialize(&out),
            Job::Decode(file) => {
                let decoded = Source::new("", file.clone().read()).decode(&Limits::default());
                decoded.map_or(file, |source| Content::new(source.bytes())).serialize(&out)
            }
        };
        let answer = answer.expect_throw("an answer could not be written");
        scope.respond(page, Response::Answer { ticket, answer });
    }
}

/// It reads and writes the messages of a [`Checker`], so the page has one kind of bridge for both.
pub struct Analyser(Option<Assistant>);

impl Worker for Analyser {
    type Message = ();
    type Input = Request;
    type Output = Response;

    fn create(_: &WorkerScope<Self>) -> Self {
        Self(None)
    }

    fn update(&mut self, _: &WorkerScope<Self>, (): ()) {}

    fn received(&mut self, scope: &WorkerScope<Self>, Request { ticket, job }: Request, page: HandlerId) {
        let Job::Assist(task) = job else { wasm_bindgen::throw_str("this job is the checker's") };
        let out = serde_wasm_bindgen::Serializer::new();
        let answer = match task {
            Task::Load(subject) => {
                self.0 = Some(Assistant::load(subject.map(|text| text.read_start(assistant::REACH))));
                Ok(JsValue::UNDEFINED)
            }
            Task::Ask(question) => {
                self.0.as_mut().map_or(Ok(JsValue::UNDEFINED), |assistant| question.answer(assistant, &out))
            }
            Task::ListLessons => course::lessons().serialize(&out),
            Task::OpenExercise(fragment) => {
                Exercise::from_fragment(&fragment).map_err(|error| error.to_string()).serialize(&out)
            }
            Task::ReadExercise(file) => course::publish(&file.read()).serialize(&out),
        };
        let answer = answer.expect_throw("an answer could not be written");
        scope.respond(page, Response::Answer { ticket, answer });
    }
}

fn pack(opened: Opened<Content>) -> Workspace {
    workspace::pack(opened.map(Content::read))
}

fn unpack(read: Result<Workspace, OpenError>) -> Result<Opened<Content>, String> {
    let opened = workspace::unpack(read.map_err(|error| error.to_string())?);
    Ok(opened.map(|bytes| Content::new(&bytes)))
}
