//! Every command finds the same lines, whether they end in LF, CRLF or a bare CR.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SIGNATURE: &str = "; About this file.

(declare-const yes
  Bool)
; lint: allow(unused-parameter)
(declare-rule quiet ((p Bool)) :conclusion true)
; About the rule.
(declare-rule same ((p Bool) (q Bool))
  :premises (p)
  :conclusion p)
";

const TESTS: &str = ";; pass: first
(assume h true)
(step s :rule same :premises (h))
;; pass: second
;! (step s :rule same)
";

const PROOF: &str = "(assume h true)
(step s false
  :rule same :premises (h))
";

/// What a command prints and writes, if the lines of its files end in `end`.
fn output(arguments: &str, end: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.eo"), format!("{SIGNATURE}{TESTS}").replace('\n', end)).unwrap();
    fs::write(folder.path().join("b.eo"), SIGNATURE.replace('\n', end)).unwrap();
    fs::write(folder.path().join("c.cpc"), PROOF.replace('\n', end)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    command.args(arguments.split(' ')).current_dir(&folder).env("NO_COLOR", "1");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let page = fs::read(folder.path().join("site/b.html")).unwrap_or_default();
    String::from_utf8([output.stdout, output.stderr, page].concat()).unwrap()
}

fn alike(run: impl Fn(&str) -> String) -> String {
    let unix = run("\n");
    assert_eq!([run("\r\n"), run("\r")], [unix.as_str(); 2]);
    unix
}

fn of_files(arguments: &str) -> String {
    alike(|end| output(arguments, end, ""))
}

#[test]
fn check() {
    let text = of_files("check --include=b.eo c.cpc");
    assert!(text.contains("c.cpc:2:") && text.contains("\n      :premises (p)\n"), "{text}");
}

#[test]
fn lint() {
    let text = of_files("lint b.eo");
    assert!(text.contains("warnings: 1") && text.contains("b.eo:8:30"), "{text}");
}

#[test]
fn test() {
    let text = of_files("test a.eo");
    assert!(text.contains("1 passed, 1 failed") && text.contains("a.eo:14:1: second"), "{text}");
}

#[test]
fn doc() {
    // The page quotes the source, and a browser reads each kind of break there as LF.
    let text = alike(|end| output("doc b.eo --out site", end, "").replace(end, "\n"));
    assert!(text.contains("About this file.") && text.contains("About the rule."), "{text}");
}

#[test]
fn language_server() {
    let messages = |end: &str| {
        let text = format!("{SIGNATURE}(declare-const |two\nlines| Bool)").replace('\n', end);
        let document = json!({ "uri": "untitled:b.eo", "text": text });
        let at = json!({ "textDocument": document, "position": { "line": 9, "character": 14 } });
        let frame = |mut message: Value| {
            message["jsonrpc"] = "2.0".into();
            format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
        };
        let messages = [
            json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
            json!({ "method": "initialized", "params": {} }),
            json!({ "method": "textDocument/didOpen", "params": at }),
            json!({ "id": 2, "method": "textDocument/definition", "params": at }),
            json!({ "id": 3, "method": "textDocument/semanticTokens/full", "params": at }),
            json!({ "id": 4, "method": "shutdown" }),
            json!({ "method": "exit" }),
        ];
        messages.map(frame).concat()
    };
    // Diagnostics come whenever the server is idle, so only its answers are compared.
    let answers =
        |text: String| text.split("Content-Length").filter(|it| it.contains("\"result\"")).collect();
    let text = alike(|end| answers(output("lsp", end, &messages(end))));
    assert!(text.contains(r#""start":{"character":21,"line":7}"#), "{text}");
    // The two lines of the quoted symbol, and the sort after it.
    assert!(text.contains(",0,14,4,11,0,1,0,6,11,0,0,7,4,10,0]"), "{text}");
}
