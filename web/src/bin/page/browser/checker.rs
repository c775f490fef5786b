//! The page's end of a worker. Dropping it ends the worker, and leaves its questions unanswered.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use eoscope_web::protocol::Progress;
use eoscope_web::verdict;
use eoscope_web::wire::{self, Binary, Job, Request, Response, Structured};
use futures_channel::oneshot;
use gloo::events::EventListener;
use gloo::worker::{Spawnable, WorkerBridge};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::bridge::capture_worker;

fn script(binary: Binary) -> &'static str {
    match binary {
        Binary::Checker => "start-worker.js",
        Binary::SatChecker => "start-worker.js?sat",
        Binary::Analyser => "start-worker.js?assistant",
        Binary::Unpacker => "start-worker.js?unpacker",
    }
}

/// The ticket of every rehearsal. Those of jobs follow it.
const REHEARSAL: u32 = 0;

type Waiting = Rc<RefCell<BTreeMap<u32, oneshot::Sender<JsValue>>>>;

pub struct Checker {
    pub binary: Binary,
    bridge: WorkerBridge<wire::Checker>,
    worker: web_sys::Worker,
    waiting: Waiting,
    last_ticket: Cell<u32>,
    _on_error: EventListener,
}

impl Checker {
    pub fn start(
        binary: Binary,
        on_progress: impl Fn(Progress) + 'static,
        on_death: impl Fn(String) + 'static,
    ) -> Self {
        Self::with(binary, Waiting::default(), on_progress, on_death)
    }

    fn with(
        binary: Binary,
        waiting: Waiting,
        on_progress: impl Fn(Progress) + 'static,
        on_death: impl Fn(String) + 'static,
    ) -> Self {
        let answered = Rc::clone(&waiting);
        let mut spawner = wire::Checker::spawner().encoding::<Structured>();
        spawner.with_loader(true).callback(move |response| match response {
            Response::Progress(progress) => on_progress(progress),
            Response::Answer { ticket, answer } => {
                if let Some(asker) = answered.borrow_mut().remove(&ticket) {
                    // An asker that has gone away needs no answer.
                    let _ = asker.send(answer);
                }
            }
        });
        let mut bridge = None;
        let worker = capture_worker(&mut || bridge = Some(spawner.spawn(script(binary))));
        let (worker, bridge) = worker.zip(bridge).expect_throw("gloo started no worker");
        let on_error = EventListener::new(&worker, "error", move |event| {
            let message = event.dyn_ref::<web_sys::ErrorEvent>().map(web_sys::ErrorEvent::message);
            on_death(verdict::cause_of_death(message.as_deref()));
        });
        Self { binary, bridge, worker, waiting, last_ticket: Cell::new(REHEARSAL), _on_error: on_error }
    }

    /// Runs one job in a worker of its own, which a check that never ends cannot hold up.
    pub async fn run_aside<T: DeserializeOwned>(job: Job) -> Result<T, String> {
        let (death, waiting) = (Rc::new(Cell::new(None)), Waiting::default());
        let (reason, abandoned) = (Rc::clone(&death), Rc::clone(&waiting));
        let checker = Self::with(job.binary(), waiting, drop, move |message| {
            reason.set(Some(message));
            abandoned.borrow_mut().clear();
        });
        let answer = checker.run(job).await;
        answer.ok_or_else(|| format!("the worker stopped ({})", death.take().unwrap_or_default()))
    }

    /// Ends with the round, or gives nothing if the worker ends first. It does not count as busy meanwhile.
    pub fn rehearse(&self, round: u32) -> impl Future<Output = Option<()>> + use<> {
        let answer = self.send(REHEARSAL, Job::Rehearse(round));
        async move { answer.await.ok().map(drop) }
    }

    pub fn is_busy(&self) -> bool {
        self.waiting.borrow().keys().any(|&ticket| ticket != REHEARSAL)
    }

    /// Gives nothing if the worker ends first.
    pub fn run<T: DeserializeOwned>(&self, job: Job) -> impl Future<Output = Option<T>> + use<T> {
        self.last_ticket.set(self.last_ticket.get().wrapping_add(1));
        let answer = self.send(self.last_ticket.get(), job);
        async move { serde_wasm_bindgen::from_value(answer.await.ok()?).ok() }
    }

    /// Whether it has been given nothing but rehearsals.
    pub fn is_unused(&self) -> bool {
        self.last_ticket.get() == REHEARSAL
    }

    fn send(&self, ticket: u32, job: Job) -> oneshot::Receiver<JsValue> {
        let (sender, answer) = oneshot::channel();
        self.waiting.borrow_mut().insert(ticket, sender);
        self.bridge.send(Request { ticket, job });
        answer
    }
}

impl Drop for Checker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.terminate();
        self.waiting.borrow_mut().clear();
    }
}
