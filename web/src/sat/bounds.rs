//! What a refutation and a colouring show about a pigeonhole, Schur or Ramsey problem.

use std::f64::consts::TAU;
use std::fmt::Write;

use eoscope_core::lrat::Problem;

use super::{Labelled, Overview};
use crate::words::{clip, count};

const MOST_CLASSES: usize = 12;
const LONGEST_CLASS: usize = 400;
/// A complete graph with more vertices is a blur.
const MOST_DRAWN: u32 = 18;

/// `problem` is refuted, and `colours` solve the next smaller one. Gives what the two show together.
pub(super) fn describe(problem: Problem, colours: Option<&[u32]>, overview: &mut Overview) -> String {
    let typeset = |claim: String| claim.replace("<=", "≤").replace(">=", "≥");
    let reason = format!("The certificate shows that there is no {}.", solution(problem));
    overview.bounds.push(Labelled { label: typeset(problem.if_refuted()), text: reason });
    let Some(colours) = colours else { return typeset(problem.if_refuted()) };
    let reason = format!("This is a {}.", solution(problem.smaller()));
    overview.bounds.push(Labelled { label: typeset(problem.smaller().if_solved()), text: reason });
    let used = colours.iter().max().copied().unwrap_or(0);
    (1..=used).take(MOST_CLASSES).for_each(|colour| add_class(problem.smaller(), colours, colour, overview));
    problem.if_tight()
}

fn solution(problem: Problem) -> String {
    let counted = |size: u32, noun| count(size as usize, noun);
    let clique = |size| if size == 3 { "triangle".to_owned() } else { format!("{size}-clique") };
    match problem {
        Problem::Pigeons { pigeons, holes } => {
            format!("way to put {} in {}, one to a hole", counted(pigeons, "pigeon"), counted(holes, "hole"))
        }
        Problem::Schur { colours, numbers } => {
            format!(
                "colouring of 1 to {numbers} in {} without `a + b = c` in one colour",
                counted(colours, "colour")
            )
        }
        Problem::Ramsey { red, blue, vertices } => {
            format!(
                "colouring of the edges on {vertices} vertices without a red {} or a blue {}",
                clique(red),
                clique(blue)
            )
        }
        _ => "solution".to_owned(),
    }
}

fn add_class(problem: Problem, colours: &[u32], colour: u32, overview: &mut Overview) {
    let (mut members, mut path) = (String::new(), String::new());
    let name = if let Problem::Ramsey { vertices, .. } = problem {
        let corner = |vertex: u32| {
            let (x, y) = (TAU * f64::from(vertex - 1) / f64::from(vertices)).sin_cos();
            format!("{:.0} {:.0}", 50.0 + 46.0 * x, 50.0 - 46.0 * y)
        };
        let edges = (1..=vertices).flat_map(|a| (a + 1..=vertices).map(move |b| (a, b)));
        for ((a, b), _) in edges.zip(colours).filter(|edge| *edge.1 == colour) {
            _ = write!(members, "{a}‑{b} ");
            path.extend((vertices <= MOST_DRAWN).then(|| format!("M{}L{}", corner(a), corner(b))));
        }
        (if colour == 1 { "red" } else { "blue" }).to_owned()
    } else {
        (1..)
            .zip(colours)
            .filter(|item| *item.1 == colour)
            .for_each(|item: (u32, _)| _ = write!(members, "{} ", item.0));
        format!("{} {colour}", if matches!(problem, Problem::Pigeons { .. }) { "hole" } else { "colour" })
    };
    overview.edges.extend((!path.is_empty()).then(|| Labelled { label: name.clone(), text: path }));
    overview.classes.push(Labelled { label: name, text: clip(members.trim_end(), LONGEST_CLASS) });
}
