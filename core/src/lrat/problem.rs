//! The pigeonhole, Schur and Ramsey problems as formulas, and what a refutation of one means.
//!
//! Each problem asks for a colouring of some items. Any solution satisfies the formula, so a refutation shows
//! that there is none.

use std::collections::BTreeSet;

use super::{Failure, FailureKind, Formula};

/// No formula is built, and no colouring is checked, for a problem with more literals than this.
const MAX_LITERALS: u64 = 1 << 27;

/// A question of whether a colouring exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Can each pigeon have a hole of its own? Variable `(p - 1) * holes + h` puts pigeon `p` in hole `h`.
    Pigeons {
        /// The number of pigeons.
        pigeons: u32,
        /// The number of holes.
        holes: u32,
    },
    /// Can 1 to `numbers` be coloured with no `a + b = c` in one colour? Variable `(a - 1) * colours + k`
    /// gives `a` the colour `k`.
    Schur {
        /// The number of colours.
        colours: u32,
        /// The highest number.
        numbers: u32,
    },
    /// Can the edges of a complete graph be red and blue with neither clique? The variables are the edges
    /// 1-2, 1-3, …, 2-3, …, and true is red.
    Ramsey {
        /// The size of the red clique to avoid.
        red: u32,
        /// The size of the blue clique to avoid.
        blue: u32,
        /// The number of vertices.
        vertices: u32,
    },
}

/// The counts of a problem's formula.
pub(super) struct Size {
    pub variables: u32,
    clauses: usize,
    literals: u64,
}

impl Problem {
    /// The formula that is satisfiable if the problem has a solution.
    pub fn formula(self) -> Result<Formula, Failure> {
        let mut formula = Formula::over(self.size()?.variables);
        let variable = |item: u32, colour: u32, colours: u32| ((item - 1) * colours + colour) as i32;
        let (items, colours) = self.items_and_colours();
        if !matches!(self, Self::Ramsey { .. }) {
            (1..=items).for_each(|item| formula.push((1..=colours).map(|it| variable(item, it, colours))));
        }
        for colour in 1..=colours {
            self.forbidden(colour, &mut |items| {
                formula.push(items.iter().map(|&item| match self {
                    Self::Ramsey { .. } if colour == 1 => -(item as i32),
                    Self::Ramsey { .. } => item as i32,
                    _ => -variable(item, colour, colours),
                }));
            });
        }
        Ok(formula)
    }

    /// The problem whose formula this is, up to the order of clauses and literals.
    pub fn of(formula: &Formula) -> Option<Self> {
        let width = |sign: i32| {
            let clause = formula.clauses().find(|clause| clause.iter().all(|it| it.signum() == sign))?;
            u32::try_from(clause.len()).ok()
        };
        let (variables, colours) = (formula.variables(), width(1)?);
        let items = variables.checked_div(colours)?;
        // A complete graph with n vertices has n(n - 1)/2 edges.
        let order = |edges: u32| (2 * u64::from(edges)).isqrt() as u32 + 1;
        let guesses = [
            Self::Pigeons { pigeons: items, holes: colours },
            Self::Schur { colours, numbers: items },
            Self::Ramsey { red: order(width(-1)?), blue: order(colours), vertices: order(variables) },
        ];
        let as_sets = |formula: &Formula| -> BTreeSet<BTreeSet<i32>> {
            formula.clauses().map(|clause| clause.iter().copied().collect()).collect()
        };
        // The counts come first, so that no guess takes much more memory than the formula.
        let fits = |size: Size| {
            (size.variables, size.clauses) == (variables, formula.clauses().len())
                && size.literals <= formula.bytes()
        };
        (guesses.into_iter().filter(|guess| guess.size().is_ok_and(fits))).find(|guess| {
            guess.formula().is_ok_and(|own| own == *formula || as_sets(&own) == as_sets(formula))
        })
    }

    /// The same problem with one pigeon, number or vertex less.
    pub fn smaller(mut self) -> Self {
        let (Self::Pigeons { pigeons: size, .. }
        | Self::Schur { numbers: size, .. }
        | Self::Ramsey { vertices: size, .. }) = &mut self;
        *size = size.saturating_sub(1);
        self
    }

    /// What follows if the formula is refuted, such as `S(3) <= 13`.
    pub fn if_refuted(self) -> String {
        self.smaller().bound("<=", "at most")
    }

    /// What follows from a solution, such as `S(3) >= 13`.
    pub fn if_solved(self) -> String {
        self.bound(">=", "at least")
    }

    /// What follows if the formula is refuted and [`Self::smaller`] is solved, such as `S(3) = 13`.
    pub fn if_tight(self) -> String {
        self.smaller().bound("=", "exactly")
    }

    /// Compares the largest size that has a solution with this one.
    fn bound(self, relation: &str, in_words: &str) -> String {
        match self {
            Self::Pigeons { pigeons, holes } => format!("{holes} holes take {in_words} {pigeons} pigeons"),
            Self::Schur { colours, numbers } => format!("S({colours}) {relation} {numbers}"),
            Self::Ramsey { red, blue, vertices } => {
                format!("R({red},{blue}) {relation} {}", u64::from(vertices) + 1)
            }
        }
    }

    /// The methods below cannot overflow once this has succeeded.
    pub(super) fn size(self) -> Result<Size, Failure> {
        let wide = u128::from;
        // The variables, and for each kind of clause how many there are and how long.
        let (variables, kinds) = match self {
            Self::Pigeons { pigeons: n @ 1.., holes: k @ 1.. } => {
                (wide(n) * wide(k), [(wide(n), wide(k)), (wide(k) * choose(n, 2), 2)])
            }
            Self::Schur { colours: k @ 1.., numbers: n @ 1.. } => {
                (wide(n) * wide(k), [(wide(n), wide(k)), (wide(k) * (wide(n) * wide(n) / 4), 3)])
            }
            Self::Ramsey { red: red @ 2.., blue: blue @ 2.., vertices: n @ 1.. } => {
                (choose(n, 2), [red, blue].map(|clique| (choose(n, clique), choose(clique, 2))))
            }
            _ => {
                let message = "every count must be at least 1, and the size of a clique at least 2";
                return Err(Failure::new(FailureKind::Parameters, message));
            }
        };
        let literals: u128 = kinds.iter().map(|(count, length)| count * length).sum();
        if variables.max(literals) > MAX_LITERALS.into() {
            let message = format!("the problem is too large: its formula has over {MAX_LITERALS} literals");
            return Err(Failure::new(FailureKind::Limit, message));
        }
        Ok(Size {
            variables: variables as u32,
            clauses: (kinds[0].0 + kinds[1].0) as usize,
            literals: literals as u64,
        })
    }

    pub(super) fn items_and_colours(self) -> (u32, u32) {
        match self {
            Self::Pigeons { pigeons, holes } => (pigeons, holes),
            Self::Schur { colours, numbers } => (numbers, colours),
            Self::Ramsey { vertices, .. } => (choose(vertices, 2) as u32, 2),
        }
    }

    /// Visits each set of items, numbered from 1, that must not all have this colour.
    pub(super) fn forbidden(self, colour: u32, visit: &mut dyn FnMut(&[u32])) {
        match self {
            Self::Pigeons { pigeons, .. } => subsets(pigeons, 2, visit),
            Self::Schur { numbers, .. } => {
                (1..=numbers).for_each(|a| (a..=numbers - a).for_each(|b| visit(&[a, b, a + b])));
            }
            Self::Ramsey { red, blue, vertices } => {
                let edge = |a: u32, b: u32| (a - 1) * vertices - a * (a - 1) / 2 + (b - a);
                let mut edges = Vec::new();
                subsets(vertices, if colour == 1 { red } else { blue }, &mut |clique| {
                    edges.clear();
                    for (index, &a) in clique.iter().enumerate() {
                        edges.extend(clique[index + 1..].iter().map(|&b| edge(a, b)));
                    }
                    visit(&edges);
                });
            }
        }
    }
}

/// The binomial coefficient, or 2^40 if it is larger.
fn choose(n: u32, k: u32) -> u128 {
    const CAP: u128 = 1 << 40;
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let grow =
        |count: u128, i: u32| Some(count * u128::from(n - i) / u128::from(i + 1)).filter(|&it| it < CAP);
    (0..k.min(rest)).try_fold(1, grow).unwrap_or(CAP)
}

/// Visits the subsets of 1 to `n` that have `size` elements, in lexicographic order.
fn subsets(n: u32, size: u32, visit: &mut dyn FnMut(&[u32])) {
    let Some(slack) = n.checked_sub(size) else { return };
    let mut subset: Vec<u32> = (1..=size).collect();
    loop {
        visit(&subset);
        let Some(index) = (0..subset.len()).rfind(|&index| subset[index] <= slack + index as u32) else {
            return;
        };
        let first = subset[index] + 1;
        subset[index..].iter_mut().zip(first..).for_each(|(element, next)| *element = next);
    }
}
