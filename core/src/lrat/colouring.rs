//! Checks a solution of a [`Problem`], which is the lower bound that matches a refutation.

use std::io::Read;

use super::input::Input;
use super::{Failure, FailureKind, Options, Problem};

impl Problem {
    /// Checks that `text` solves the problem. It lists a colour, from 1, for each pigeon, number or edge in
    /// order, where 1 is red and 2 is blue. Or it is a solver's model of the formula, in lines after `v`.
    /// Gives that list of colours.
    pub fn check_colouring(self, text: &mut dyn Read) -> Result<Vec<u32>, Failure> {
        let variables = self.size()?.variables;
        let mut input = Input::new(text, &Options::default());
        let colouring = match input.first_line() {
            Some(b's' | b'v') => self.read_model(&mut input, variables),
            _ => self.read_colours(&mut input),
        };
        let colouring = input.conclude(colouring)?;
        for colour in 1..=self.items_and_colours().1 {
            let mut clash = None;
            self.forbidden(colour, &mut |items| {
                if clash.is_none() && items.iter().all(|&item| colouring[item as usize - 1] == colour) {
                    clash = Some(self.describe(items, colour));
                }
            });
            if let Some(message) = clash {
                return Err(Failure::new(FailureKind::Colouring, message));
            }
        }
        Ok(colouring)
    }

    fn read_colours(self, input: &mut Input) -> Result<Vec<u32>, Failure> {
        let (items, colours) = self.items_and_colours();
        let mut colouring = Vec::new();
        while input.next_on_line().or_else(|| input.next_line()).is_some() {
            let colour = input.number("a colour")?;
            if !(1..=colours.into()).contains(&colour) {
                let message = format!("expected a colour from 1 to {colours}, found {colour}");
                return Err(Failure::syntax(message, input.line()));
            }
            if colouring.len() == items as usize {
                return Err(Failure::syntax(format!("expected {items} colours, found more"), input.line()));
            }
            colouring.push(colour as u32);
        }
        match colouring.len() {
            found if found == items as usize => Ok(colouring),
            found => {
                Err(Failure::new(FailureKind::Colouring, format!("expected {items} colours, found {found}")))
            }
        }
    }

    /// An item that the model gives several colours takes the last.
    fn read_model(self, input: &mut Input, variables: u32) -> Result<Vec<u32>, Failure> {
        let (items, colours) = self.items_and_colours();
        let mut colouring = vec![0; items as usize];
        loop {
            match &input.word()[..] {
                b"s" if input.word() == b"SATISFIABLE" => input.end_of_line()?,
                b"s" => return Err(Failure::syntax("the solver found no model", input.line())),
                b"v" => {}
                word => return Err(input.unexpected("`v` and literals", word)),
            }
            while input.next_on_line().is_some() {
                let literal = input.number("a literal")?;
                if literal.unsigned_abs() > variables.into() {
                    let message = format!("literal {literal} is beyond the problem's {variables} variables");
                    return Err(Failure::syntax(message, input.line()));
                }
                let Some(index) = (literal.unsigned_abs() as u32).checked_sub(1) else { continue };
                if matches!(self, Self::Ramsey { .. }) {
                    colouring[index as usize] = if literal > 0 { 1 } else { 2 };
                } else if literal > 0 {
                    colouring[(index / colours) as usize] = index % colours + 1;
                }
            }
            if input.next_line().is_none() {
                break;
            }
        }
        match colouring.iter().position(|&colour| colour == 0) {
            None => Ok(colouring),
            Some(index) => {
                let message = format!("the model gives no colour to item {} of {items}", index + 1);
                Err(Failure::new(FailureKind::Colouring, message))
            }
        }
    }

    fn describe(self, items: &[u32], colour: u32) -> String {
        match self {
            Self::Pigeons { .. } => format!("pigeons {} and {} share hole {colour}", items[0], items[1]),
            Self::Schur { .. } => {
                format!("{} + {} = {}, and all have colour {colour}", items[0], items[1], items[2])
            }
            Self::Ramsey { vertices, .. } => {
                let edges = (1..=vertices).flat_map(|a| (a + 1..=vertices).map(move |b| (a, b)));
                let clique = edges.zip(1..).filter(|(_, item)| items.binary_search(item).is_ok());
                let clique: Vec<String> = clique.map(|((a, b), _)| format!("{a}-{b}")).collect();
                format!(
                    "the edges {} form a {} clique",
                    clique.join(", "),
                    if colour == 1 { "red" } else { "blue" }
                )
            }
        }
    }
}
