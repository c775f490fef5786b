//! Everything that the page knows, as signals, and the operations on it.

mod arranging;
mod assisting;
mod checking;
mod learning;
mod navigating;
mod opening;
mod reading;
mod sat;
mod selecting;
mod sharing;
mod storing;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use eoscope_core::{DefinitionRef, Location};
use eoscope_web::assistant::Locate;
use eoscope_web::history::Journal;
use eoscope_web::protocol::{Details, Filter, Progress, Summary};
use eoscope_web::wire::Content;
use eoscope_web::work::{Document, Work};
use leptos::prelude::*;

pub use self::arranging::Grid;
pub use self::opening::blank_work;
pub use self::storing::OtherWork;
use crate::browser::{self, checker::Checker};

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// There is no text to check.
    Empty,
    Checking(Progress),
    Checked,
    Cancelled,
    /// The worker died, with this message.
    Died(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Text,
    Steps,
    Outline,
    Graph,
    Rules,
    Statistics,
    Inspector,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialog {
    Examples,
    Signature,
    Share,
    Help,
}

/// The stretch of text that is highlighted.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub location: Location,
    /// False while the user is at work in the text, who must not lose their cursor.
    pub scroll: bool,
}

/// How far the text may move to show the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Leeway {
    /// The user is typing.
    Still,
    /// The user has chosen the file, or pasted into it.
    WithinFile,
    AnyFile,
}

#[derive(Clone)]
pub struct Notice {
    /// Tells it from an earlier one with the same words.
    pub serial: u32,
    pub text: String,
    /// Whether it goes by itself. What went wrong stays until it is dismissed.
    pub is_brief: bool,
    /// The work that the notice offers to bring back.
    pub undo: Option<Work<Content>>,
}

#[derive(Clone, Copy)]
pub struct App {
    pub work: RwSignal<Work<Content>>,
    /// Whether that is a SAT certificate.
    pub is_sat: Memo<bool>,
    pub phase: RwSignal<Phase>,
    /// The last result. It stays on show while an edit is being checked.
    pub summary: RwSignal<Option<Arc<Summary>>>,
    pub selected: RwSignal<Option<usize>>,
    pub details: RwSignal<Option<Details>>,
    pub place: RwSignal<Option<Place>>,
    /// The path of the file in the editor.
    pub shown_file: RwSignal<String>,
    /// The file of the built-in signature, or the excerpt of a certificate, that was looked at last.
    pub built_in_file: RwSignal<Option<Document<Content>>>,
    /// What the rules pane shows in place of its list.
    pub definition: RwSignal<Option<DefinitionRef>>,
    /// The fragment of the link whose work is on show, if it is not the user's own.
    pub link: RwSignal<Option<String>>,
    /// Whether the user has changed the work of that link.
    pub link_is_changed: RwSignal<bool>,
    /// The user's own work, while a link is on show.
    set_aside: StoredValue<Option<Work<Content>>>,
    /// The step to select after the next check, by its name and about where it is.
    wanted_step: StoredValue<Option<(String, usize)>>,
    leeway: StoredValue<Leeway>,
    /// Whether the problem was opened after the proof.
    is_problem_newer: StoredValue<bool>,
    journal: StoredValue<Journal<Work<Content>>>,
    pub filter: RwSignal<Filter>,
    /// The pane on show where there is room for only one.
    pub pane: RwSignal<Pane>,
    /// The pane in the middle of a wide window.
    pub middle: RwSignal<Pane>,
    pub maximised: RwSignal<bool>,
    pub arrangement: arranging::Arrangement,
    pub dialog: RwSignal<Option<Dialog>>,
    pub notice: RwSignal<Option<Notice>>,
    /// Why the browser did not keep the last change.
    pub storage_error: RwSignal<Option<String>>,
    pub assistance: assisting::Assistance,
    pub course: learning::Course,
    /// Whether the terms that are shown with this handle are the assistant's, and not the proof's.
    is_scratchpad: bool,
    checker: StoredValue<Option<Checker>, LocalStorage>,
    /// Counts the checks asked for, so that the results of earlier ones are ignored.
    round: StoredValue<u32>,
    /// The last round that a worker was given.
    begun: StoredValue<u32>,
    edited_at: StoredValue<f64>,
}

impl App {
    pub fn start() -> Self {
        let work = RwSignal::new(blank_work());
        let app = Self {
            shown_file: RwSignal::new(work.get_untracked().proof.path),
            work,
            is_sat: Memo::new(move |_| work.read().is_sat()),
            phase: RwSignal::new(Phase::Empty),
            summary: RwSignal::new(None),
            selected: RwSignal::new(None),
            details: RwSignal::new(None),
            place: RwSignal::new(None),
            built_in_file: RwSignal::new(None),
            definition: RwSignal::new(None),
            link: RwSignal::new(None),
            link_is_changed: RwSignal::new(false),
            set_aside: StoredValue::new(None),
            wanted_step: StoredValue::new(None),
            leeway: StoredValue::new(Leeway::AnyFile),
            is_problem_newer: StoredValue::new(false),
            journal: StoredValue::new(Journal::new(browser::now())),
            filter: RwSignal::new(Filter::default()),
            pane: RwSignal::new(Pane::Inspector),
            middle: RwSignal::new(Pane::Graph),
            maximised: RwSignal::new(false),
            arrangement: arranging::Arrangement::restore(),
            dialog: RwSignal::new(None),
            notice: RwSignal::new(None),
            storage_error: RwSignal::new(None),
            assistance: Default::default(),
            course: Default::default(),
            is_scratchpad: false,
            checker: StoredValue::new_local(None),
            round: StoredValue::new(0),
            begun: StoredValue::new(0),
            edited_at: StoredValue::new(f64::MIN),
        };
        // The worker loads and rehearses while the user reads the first screen.
        app.prepare_worker();
        app.follow_address();
        app.review_edits();
        app.judge_edits();
        window_event_listener(leptos::ev::popstate, move |_| app.arrive());
        app
    }

    fn notify(self, text: String, is_brief: bool, undo: Option<Work<Content>>) {
        static SERIAL: AtomicU32 = AtomicU32::new(0);
        self.notice.set(Some(Notice {
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            text,
            is_brief,
            undo,
        }));
    }

    /// Says what went wrong.
    pub fn tell(self, text: impl Into<String>) {
        self.notify(text.into(), false, None);
    }

    /// Says what was done.
    pub fn mention(self, text: impl Into<String>) {
        self.notify(text.into(), true, None);
    }

    pub fn show_pane(self, pane: Pane) {
        self.pane.set(pane);
        if matches!(pane, Pane::Outline | Pane::Graph | Pane::Rules | Pane::Statistics) {
            self.middle.set(pane);
        }
    }

    /// Like [`Self::show_pane`], for the user's own choice among the tabs.
    pub fn choose_pane(self, pane: Pane) {
        let is_accepted =
            self.summary.with_untracked(|it| it.as_ref().is_some_and(|it| it.failure_count == 0));
        if matches!(pane, Pane::Outline | Pane::Graph) && is_accepted && !self.is_sat.get_untracked() {
            self.arrangement.prefer_graph(pane == Pane::Graph);
        }
        self.show_pane(pane);
    }

    pub fn show_definition(self, definition: DefinitionRef) {
        if self.is_scratchpad {
            return self.assist_then(Locate { definition }, move |it| {
                it.into_iter().for_each(|location| self.show_in_text(location))
            });
        }
        self.definition.set(Some(definition));
        self.show_pane(Pane::Rules);
    }

    pub fn show_list(self, filter: Filter) {
        self.filter.set(filter);
        self.show_pane(Pane::Steps);
    }
}
