//! Evaluates a term that is typed in, under the loaded signature.

use eoscope_kernel::elab::{Dialect, Parser};
use eoscope_kernel::fault::{Error, Expected};
use eoscope_kernel::host::Switches;
use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind};
use eoscope_kernel::term::{Role, TermId};
use serde::{Deserialize, Serialize};

use crate::analysis::Tree;
use crate::explain::Explainer;
use crate::input::Source;
use crate::{Analysis, Call, CallRef, TermText};

/// Each listed call is read on its own, so nested calls cost the square of this.
const MAX_CALLS: usize = 32;

/// What a term comes to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The value, or the term as far as it evaluates.
    pub result: TermText,
    /// Whether something in it does not evaluate.
    pub is_stuck: bool,
    /// The type of the value, if it has one.
    pub ty: Option<TermText>,
    /// The calls of programs that are written in the term, innermost first.
    /// [`Proof::unfold`](crate::Proof::unfold) steps into each.
    pub calls: Vec<Call>,
}

impl Analysis {
    /// Reads `text` as a term after the last command, and evaluates it.
    ///
    /// # Errors
    /// Why it is not a term, in words for the user.
    pub fn evaluate(&self, text: &str) -> Result<Evaluation, String> {
        if u32::try_from(text.len() + 1).is_err() {
            return Err("the term is too long".to_owned());
        }
        // Messages quote the text at a span, so the term is given a file of its own.
        let file = FileId(self.proof.sources.len() as u32);
        let source = Source::new("term.eo", text);
        let sources = [&self.proof.sources[..], std::slice::from_ref(&source)].concat();
        let whole = Span { file, start: 0, end: text.len() as u32 };
        self.proof.explaining(|outer| {
            let printer = crate::print::Printer { env: outer.printer.env, ..outer.printer };
            let mut explainer = Explainer { printer, sources: &sources, steps: outer.steps, assertions: &[] };
            let mut lexer = Lexer::new(source.bytes(), file);
            let term =
                Parser::new(&mut lexer, explainer.printer.env, Dialect::Signature, &Switches::default())
                    .term();
            let term = term.and_then(|term| match lexer.next() {
                end if end.kind == TokenKind::End => Ok(term),
                token => Err(Error::expected(Expected::EndOfTerm, token)),
            });
            let term =
                term.map_err(|it| explainer.diagnose(it.fault(), it.span().unwrap_or(whole), None).message)?;
            let (printer, tree) = (&mut explainer.printer, Tree::read(&source, whole));
            let calls = self.written_calls(printer.env, &tree);
            let is_stuck = !printer.env.eval.store.is_value(term);
            let ty = printer.env.eval.try_type(term).ok().flatten();
            let ty = ty.filter(|&ty| !is_stuck && ty != TermId::UNDECLARED).map(|ty| printer.full(ty));
            let describe = |(call, result): (TermId, TermId)| Call {
                call: printer.full(call),
                result: printer.env.eval.store.is_value(result).then(|| printer.full(result)),
                inside: Some(CallRef(call.0)),
            };
            let calls = calls.into_iter().map(describe).collect();
            Ok(Evaluation { result: printer.full(term), is_stuck, ty, calls })
        })
    }

    /// Each call, unevaluated but for its arguments, and its result.
    fn written_calls(
        &self,
        env: &mut eoscope_kernel::elab::Environment,
        tree: &Tree,
    ) -> Vec<(TermId, TermId)> {
        self.outline.inside(env, (tree, None), |reader| {
            let mut nodes: Vec<usize> = (0..tree.nodes.len()).collect();
            nodes.sort_by_key(|&node| tree.span(node).end);
            let call = |node: usize| {
                let (&head, arguments) = tree.children(node).split_first()?;
                let head = tree.symbol(head).and_then(|_| reader.term(head))?;
                let &Role::Program(id) = reader.env.eval.store.role(head)? else { return None };
                let arguments: Vec<TermId> =
                    arguments.iter().map(|&it| reader.term(it)).collect::<Option<_>>()?;
                Some((reader.env.eval.call_term(id, &arguments), reader.term(node)?))
            };
            nodes.into_iter().filter_map(call).take(MAX_CALLS).collect()
        })
    }
}
