//! Keeps tabs apart in the store that they share.
//!
//! A *slot* is something that is stored: the user's own work, the changes to a link, the answer to a lesson. A
//! *page* is one load of eoscope in one tab. Each page writes only its own copy of a slot, so none can overwrite
//! another's, and a tab remembers which pages it has been.

use serde::{Deserialize, Serialize};

/// The slot of the work that was last opened or changed.
pub const OWN: &str = "own";
/// The slot of earlier work that Back has brought on show.
pub const REVISITED: &str = "revisited";

/// Stands for the one copy that all tabs once shared, whose key is the bare slot.
const SHARED: &str = "shared";
/// Between the slot and the page in a key. It holds the version of [`Envelope`].
const INFIX: &str = " tab-1 ";
const MOST_PAGES: usize = 50;

/// A record, with what it takes to choose among its copies.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Envelope<R> {
    /// When the work was opened, as in [`Journal`](crate::history::Journal).
    pub opened: f64,
    /// In milliseconds since 1970.
    pub changed: f64,
    pub record: R,
}

pub fn key(slot: &str, page: &str) -> String {
    if page == SHARED { slot.to_owned() } else { format!("{slot}{INFIX}{page}") }
}

/// Who wrote this copy of the slot. A key of another version has no answer, and is left alone.
pub fn page_of<'a>(slot: &str, key: &'a str) -> Option<&'a str> {
    match key.strip_prefix(slot)? {
        "" => Some(SHARED),
        rest => rest.strip_prefix(INFIX),
    }
}

/// Whether the page's copy is a bare record, without an [`Envelope`].
pub fn is_bare(page: &str) -> bool {
    page == SHARED
}

/// What a tab remembers across a reload. Its methods take the pages that have a copy, the latest change first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tab {
    /// Those of its pages that wrote something, the latest first.
    pages: Vec<String>,
    /// The page whose work it started with.
    lender: Option<String>,
}

impl Tab {
    pub fn writes_as(&mut self, page: &str) {
        if !self.has_been(page) {
            self.pages.insert(0, page.to_owned());
            self.pages.truncate(MOST_PAGES);
        }
    }

    pub fn has_been(&self, page: &str) -> bool {
        self.pages.iter().any(|own| own == page)
    }

    /// The copy to read: the tab's own, or the work that it showed before, or else the latest.
    pub fn choose(&mut self, slot: &str, copies: &[&str]) -> Option<usize> {
        let position = |page: &String| copies.iter().position(|copy| copy == page);
        if let Some(own) = self.pages.iter().find_map(position) {
            return Some(own);
        }
        copies.first()?;
        if slot != OWN {
            return Some(0);
        }
        let borrowed = self.lender.as_ref().and_then(position).unwrap_or(0);
        self.lender = Some(copies[borrowed].to_owned());
        Some(borrowed)
    }

    /// The copies to delete once `page` has its own: those of the tab's earlier pages, and the oldest of many.
    pub fn superseded<'a>(&self, slot: &str, page: &str, copies: &[&'a str]) -> Vec<&'a str> {
        let most_others = if slot == REVISITED { 2 } else { 8 };
        let (mut earlier, others): (Vec<_>, Vec<_>) =
            copies.iter().filter(|&&copy| copy != page).partition(|copy| self.has_been(copy));
        earlier.extend(others.into_iter().skip(most_others));
        earlier
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::saved::Saved;

    #[test]
    fn a_tab_reads_its_own_copy_however_new_the_others_are() {
        let mut tab = Tab::default();
        ["first", "second"].into_iter().for_each(|page| tab.writes_as(page));
        assert_eq!(tab.choose(OWN, &["other", "first", "second"]), Some(2));
        assert_eq!(tab.choose("learn/rules", &["other", "first"]), Some(1));
        assert_eq!(tab.choose(OWN, &[]), None);
    }

    #[test]
    fn a_new_tab_starts_with_the_latest_work_and_stays_with_it() {
        let mut tab = Tab::default();
        assert_eq!(tab.choose(OWN, &["b", "a"]), Some(0));
        assert_eq!(tab.choose(OWN, &["a", "b"]), Some(1));
        assert_eq!(tab.choose("learn/rules", &["a", "b"]), Some(0));
    }

    #[test]
    fn only_earlier_pages_of_the_tab_and_the_oldest_of_many_are_superseded() {
        let mut tab = Tab::default();
        ["before", "now"].into_iter().for_each(|page| tab.writes_as(page));
        let copies = ["now", "1", "before", "2", "3", "4", "5", "6", "7", "8", "9"];
        assert_eq!(tab.superseded(OWN, "now", &copies), ["before", "9"]);
    }

    #[test]
    fn a_key_names_its_page_unless_it_is_of_another_slot_or_version() {
        for page in ["a1", SHARED] {
            assert_eq!(page_of(OWN, &key(OWN, page)), Some(page));
        }
        assert!(page_of(OWN, "own").is_some_and(is_bare));
        assert_eq!([page_of(OWN, "owner"), page_of(OWN, "own tab-2 a1")], [None, None]);
    }

    #[test]
    fn version_1_reads_and_writes_as_in_its_fixture() {
        #[derive(Serialize, Deserialize)]
        struct Fixture {
            tab: Tab,
            key: String,
            value: Envelope<Saved<String>>,
        }
        let text = include_str!("../tests/fixtures/tab-1.json");
        let mut fixture: Fixture = serde_json::from_str(text).unwrap();
        assert_eq!(serde_json::to_value(&fixture).unwrap(), text.parse::<serde_json::Value>().unwrap());
        assert_eq!(fixture.tab.choose(OWN, &["other", page_of(OWN, &fixture.key).unwrap()]), Some(1));
    }
}
