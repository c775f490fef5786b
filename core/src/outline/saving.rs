//! An outline as a document. A user's names stay text in each format.

use rustc_hash::FxHashSet;

use super::{Line, Outline};
use crate::Proof;

/// The signs of the built-in notation, each with its command in LaTeX's mathematics.
const SIGNS: &str = r"¬\neg ∧\land ∨\lor →\to ↔\leftrightarrow ⊕\oplus ∀\forall ∃\exists λ\lambda ε\varepsilon ≠\neq ≤\leq
    ≥\geq −- ·\cdot ×\times ↦\mapsto ∈\in ∉\notin ∪\cup ∩\cap ∖\setminus ⊆\subseteq ∅\emptyset ⟨\langle ⟩\rangle ⌊\lfloor
    ⌋\rfloor …\ldots π\pi Σ\Sigma ≪\ll ≫\gg ∗\ast ∘\circ ⊎\uplus ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ′' ₛ_s ᵤ_u << >> ||";

impl Proof {
    /// The entries at these positions, each with the legends that none before it has.
    pub fn outline_lines(&self, outline: &Outline, positions: &[usize]) -> Vec<Line> {
        let mut explained = FxHashSet::default();
        let mut lines: Vec<Line> =
            positions.iter().filter_map(|&position| self.outline_line(outline, position)).collect();
        lines.iter_mut().for_each(|line| line.legend.retain(|legend| explained.insert(legend.text.clone())));
        lines
    }

    /// The whole outline in Markdown, under the claim.
    pub fn outline_as_markdown(&self, outline: &Outline) -> String {
        let mut text = format!("# Outline of the proof\n\n{}\n\n", markdown(&self.report().claim));
        for line in self.outline_lines(outline, &Vec::from_iter(0..outline.len())) {
            text += &format!(
                "{}. {} — *{}*\n",
                line.position + 1,
                code(&line.formula.text),
                markdown(&line.reason.text)
            );
            let indent = " ".repeat((line.position + 1).to_string().len() + 2);
            line.legend.iter().for_each(|legend| text += &format!("{indent}- {}\n", markdown(&legend.text)));
        }
        text
    }

    /// The same as a LaTeX document, which needs no package.
    pub fn outline_as_latex(&self, outline: &Outline) -> String {
        let mut text =
            "\\documentclass{article}\n\\begin{document}\n\\raggedright\n\\section*{Outline of the proof}\n"
                .to_owned();
        text += &format!("{}\n", latex(&self.report().claim));
        for line in self.outline_lines(outline, &Vec::from_iter(0..outline.len())) {
            let (formula, reason) = (latex(&line.formula.text), latex(&line.reason.text));
            text += &format!(
                "\n\\medskip\\hangindent=2em ({}) {formula}\\newline\n\\emph{{{reason}}}",
                line.position + 1
            );
            line.legend
                .iter()
                .for_each(|legend| text += &format!("\\newline\nwhere {}", latex(&legend.text)));
            text.push('\n');
        }
        text + "\\end{document}\n"
    }
}

fn on_one_line(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|it| if it.is_control() { ' ' } else { it })
}

fn markdown(text: &str) -> String {
    let word = |word: &str| {
        // No escape keeps such an address from becoming a link.
        if word.trim_start_matches(['(', '@']).contains('@') || word.to_ascii_lowercase().contains("www.") {
            return code(word);
        }
        word.chars()
            .flat_map(|it| r"\`*_[]<>&#!|~$:@".contains(it).then_some('\\').into_iter().chain([it]))
            .collect()
    };
    Vec::from_iter(String::from_iter(on_one_line(text)).split(' ').map(word)).join(" ")
}

/// A span of code, within more backticks than it has in a row.
fn code(text: &str) -> String {
    let fence = "`".repeat(1 + text.split(|it| it != '`').map(str::len).max().unwrap_or(0));
    let pad = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", on_one_line(text).collect::<String>())
}

fn latex(text: &str) -> String {
    let escaped =
        |character: char| match SIGNS.split_whitespace().find_map(|sign| sign.strip_prefix(character)) {
            Some(command) => format!("${command}$"),
            None if character.is_ascii_alphanumeric() || " .,:;()[]+-=/*@?!'".contains(character) => {
                character.to_string()
            }
            None if character.is_ascii() => format!("\\texttt{{\\char{}}}", u32::from(character)),
            None => format!("[U+{:04X}]", u32::from(character)),
        };
    // Two pieces of mathematics in a row would open a display.
    on_one_line(text).map(escaped).collect::<String>().replace("$$", "${}$")
}
