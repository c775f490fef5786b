//! `eoscope lsp`: the protocol, and the documents that are open. The answers come from [`Analysis`].

mod answers;
mod positions;
mod scratchpad;
mod tokens;

use std::collections::BTreeMap;
use std::io;

use clap::Args;
use eoscope_core::{Analysis, Files, Finding, Limits, Options, SignatureChoice, Source};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::Status;
use crate::disk::Disk;
use crate::reading::Reading;

/// Half-written programs loop often, and the editor waits meanwhile.
const WORK: u64 = 20_000_000;

#[derive(Args)]
pub struct Arguments {
    /// The top file of a signature; a file that it includes is analysed as a part of it
    #[arg(long, value_name = "FILE.eo")]
    root: Vec<String>,
    /// Accepted for the clients that always pass it
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    reading: Reading,
}

struct Document {
    uri: String,
    source: Source,
}

/// The open documents, by their identity on disk, in front of the disk.
#[derive(Default)]
struct Buffers(BTreeMap<String, Document>);

impl Files for Buffers {
    fn read(&self, path: &str) -> Result<Source, String> {
        let open = self.0.get(&Disk.identity(path));
        open.map_or_else(|| Disk.read(path), |document| Ok(Source::new(path, document.source.bytes())))
    }

    fn identity(&self, path: &str) -> String {
        Disk.identity(path)
    }

    fn is_link(&self, path: &str) -> bool {
        Disk.is_link(path)
    }
}

/// An open document, and the analysis that holds it.
struct View<'a> {
    analysis: &'a Analysis,
    findings: &'a [Finding],
    source: &'a Source,
    /// Whether the document is what was loaded, and not a file that something else includes.
    is_top: bool,
}

struct Server {
    options: Options,
    roots: Vec<String>,
    buffers: Buffers,
    /// By the identity of the top file. Any edit empties it.
    analyses: BTreeMap<String, (Analysis, Vec<Finding>)>,
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let mut options = arguments.reading.options();
    if options.limits.work == Limits::default().work {
        options.limits.work = WORK;
    }
    let roots = arguments.root.iter().map(|root| Disk.identity(root)).collect();
    let mut server = Server { options, roots, buffers: Buffers::default(), analyses: BTreeMap::new() };
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "completionProvider": { "triggerCharacters": [":", "$", "@"] },
        "codeActionProvider": true,
        "semanticTokensProvider": tokens::capability(),
        "executeCommandProvider": { "commands": [scratchpad::COMMAND] },
    });
    connection.initialize(capabilities).map_err(io::Error::other)?;
    let send = |message: Message| connection.sender.send(message).map_err(io::Error::other);
    let (mut is_stale, mut status) = (false, Status::BadInput);
    for message in &connection.receiver {
        match message {
            Message::Request(request)
                if connection.handle_shutdown(&request).map_err(io::Error::other)? =>
            {
                status = Status::Accepted;
                break;
            }
            Message::Request(Request { id, method, params }) if method == "workspace/executeCommand" => {
                match server.execute(&params) {
                    Ok(result) => {
                        // Editors drop the result of a command, unless they are set up for it.
                        let shown = json!({ "type": 3, "message": result["text"] });
                        send(Notification::new("window/showMessage".to_owned(), shown).into())?;
                        send(Response::new_ok(id, result).into())?;
                    }
                    Err(reason) => {
                        send(Response::new_err(id, ErrorCode::InvalidParams as i32, reason).into())?
                    }
                }
            }
            Message::Request(request) => send(server.answer(request).into())?,
            Message::Notification(notification) => {
                if notification.method == "textDocument/didClose" {
                    send(published(&notification.params["textDocument"]["uri"], &[]))?;
                }
                is_stale |= server.edit(&notification).is_some();
            }
            Message::Response(_) => {}
        }
        // Of edits that arrive together, only the last is worth diagnostics.
        if connection.receiver.is_empty() && std::mem::take(&mut is_stale) {
            for uri in server.buffers.0.values().map(|it| it.uri.clone()).collect::<Vec<_>>() {
                let diagnostics = server.view(&uri).map(|view| view.diagnostics()).unwrap_or_default();
                send(published(&json!(uri), &diagnostics))?;
            }
        }
    }
    drop(connection);
    threads.join()?;
    Ok(status)
}

fn published(uri: &Value, diagnostics: &[Value]) -> Message {
    let params = json!({ "uri": uri, "diagnostics": diagnostics });
    Notification::new("textDocument/publishDiagnostics".to_owned(), params).into()
}

impl Server {
    /// `None` if the notification changes nothing.
    fn edit(&mut self, Notification { method, params }: &Notification) -> Option<()> {
        let uri = params["textDocument"]["uri"].as_str()?;
        let path = positions::path(uri);
        let text = match method.as_str() {
            "textDocument/didOpen" => Some(params["textDocument"]["text"].as_str()?.into()),
            "textDocument/didChange" => {
                Some(params["contentChanges"].as_array()?.last()?["text"].as_str()?.into())
            }
            // A new file has an identity only once it is saved.
            "textDocument/didSave" => Some(self.document(uri)?.source.bytes().to_vec()),
            "textDocument/didClose" => None,
            _ => return None,
        };
        self.buffers.0.retain(|_, document| document.uri != uri);
        if let Some::<Vec<u8>>(text) = text {
            let document = Document { uri: uri.to_owned(), source: Source::new(&path, text) };
            self.buffers.0.insert(Disk.identity(&path), document);
        }
        self.analyses.clear();
        Some(())
    }

    fn document(&self, uri: &str) -> Option<&Document> {
        self.buffers.0.values().find(|document| document.uri == uri)
    }

    fn view(&mut self, uri: &str) -> Option<View<'_>> {
        let own = Disk.identity(self.document(uri)?.source.name());
        let top = self
            .roots
            .clone()
            .into_iter()
            .chain([own.clone()])
            .find(|top| self.load(top).is_some_and(|analysis| analysis.proof().source(&own).is_some()))?;
        let (analysis, findings) = self.analyses.get(&top)?;
        Some(View { analysis, findings, source: analysis.proof().source(&own)?, is_top: top == own })
    }

    fn load(&mut self, top: &str) -> Option<&Analysis> {
        if !self.analyses.contains_key(top) {
            let mut options = self.options.clone();
            let is_proof = [".cpc", ".proof"].iter().any(|ending| top.ends_with(ending));
            if !is_proof && matches!(options.signature, SignatureChoice::Fallback(_)) {
                options.signature = SignatureChoice::None;
            }
            let load = if is_proof { Analysis::new } else { Analysis::of_signature };
            let analysis = load(&self.buffers.read(top).ok()?, &options, &self.buffers);
            let findings = analysis.findings();
            self.analyses.insert(top.to_owned(), (analysis, findings));
        }
        self.analyses.get(top).map(|(analysis, _)| analysis)
    }

    fn execute(&mut self, params: &Value) -> Result<Value, String> {
        if params["command"] != scratchpad::COMMAND {
            return Err(format!("the only command is `{}`", scratchpad::COMMAND));
        }
        let view = params["arguments"][0].as_str().and_then(|uri| self.view(uri));
        scratchpad::evaluate(
            &view.ok_or("the first argument must name an open document")?,
            &params["arguments"],
        )
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let ask: fn(&View<'_>, &Value) -> Option<Value> = match method.as_str() {
            "textDocument/hover" => answers::hover,
            "textDocument/definition" => answers::definition,
            "textDocument/completion" => answers::completion,
            "textDocument/codeAction" => answers::code_actions,
            "textDocument/semanticTokens/full" => tokens::all,
            _ => {
                return Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("no method `{method}`"),
                );
            }
        };
        match params["textDocument"]["uri"].as_str() {
            Some(uri) => Response::new_ok(id, self.view(uri).and_then(|view| ask(&view, &params))),
            None => Response::new_err(id, ErrorCode::InvalidParams as i32, "no document is named".to_owned()),
        }
    }
}
