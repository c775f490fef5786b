//! `eoscope lint`, `test` and `doc`, run as users run them.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const SIGNATURE: &str = "(include \"base.eo\")
; Either <b>p</b> or not.
(declare-rule split ((p Bool)) :args (p) :requires ((($numeric Int) true)) :conclusion (or p (not p)))
(declare-const |</code><script>| Bool)
";

fn folder(text: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("base.eo"), include_str!("../../tests/lint/base.eo")).unwrap();
    fs::write(folder.path().join("index.eo"), format!("{SIGNATURE}{text}")).unwrap();
    folder
}

/// The exit status, standard output and standard error.
fn run(folder: &TempDir, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    let output =
        command.args(arguments.split(' ')).current_dir(folder).env("NO_COLOR", "1").output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

#[test]
fn lint_fails_on_errors_and_on_request_on_warnings() {
    assert_eq!(run(&folder(""), "lint index.eo"), (0, "errors: 0, warnings: 0\n".to_owned(), String::new()));
    assert_eq!(run(&folder(""), "lint absent.eo").0, 2);

    let warned = folder("(declare-rule r ((p Bool)) :conclusion true)");
    assert_eq!((run(&warned, "lint index.eo").0, run(&warned, "lint --deny-warnings index.eo").0), (0, 1));

    let faulty = folder("(declare-rule r ((i Int)) :args (i) :conclusion (not i))");
    let (status, _, stderr) = run(&faulty, "lint index.eo");
    assert!(
        status == 1 && stderr.contains("error[ill-typed]") && stderr.contains("index.eo:5:54"),
        "{stderr}"
    );
    let finding: Value = serde_json::from_str(&run(&faulty, "lint --json index.eo").1).unwrap();
    assert_eq!((&finding["code"], &finding["location"]["line"]), (&"ill-typed".into(), &5.into()));
}

#[test]
fn lint_reads_any_file_as_a_signature() {
    let folder = folder("");
    let text =
        "(include \"base.eo\") (declare-const c Nat) (declare-rule r ((i Int)) :args (i) :conclusion i)";
    for name in ["rules.smt3", "rules.cpc", "rules"] {
        fs::write(folder.path().join(name), text).unwrap();
        let (status, stdout, stderr) = run(&folder, &format!("lint {name}"));
        assert_eq!((status, stdout.as_str()), (1, "errors: 2, warnings: 0\n"), "{stderr}");
    }
}

#[test]
fn test_reports_failures_and_gaps() {
    let good = folder(";; pass: split\n(step s :rule split :args (true))\n");
    let (status, stdout, stderr) = run(&good, "test index.eo");
    assert_eq!((status, stdout.as_str()), (0, "tests: 1 passed, 0 failed\n"));
    assert!(stderr.contains("index.eo:3:15: no step fails with the rule `split`"), "{stderr}");
    assert!(stderr.contains("program cases taken: 1 of 2"), "{stderr}");
    assert_eq!(run(&good, "test --deny-gaps index.eo").0, 1);

    let (status, _, stderr) =
        run(&folder(";; fail: split\n(step s :rule split :args (true))\n"), "test index.eo");
    assert!(status == 1 && stderr.contains("index.eo:5:1: split"), "{stderr}");
    assert_eq!(run(&folder(""), "test index.eo").0, 1);
}

#[test]
fn doc_links_lead_somewhere_and_text_stays_text() {
    let folder = folder(
        "(define |<i>| () (not true)) (define twice ((p Bool)) (and p p))
        (declare-const size (-> Bool Int)) (define both () (twice (= (size |<i>|) (size #b1))))",
    );
    assert_eq!(run(&folder, "doc index.eo --out site").0, 0);
    let read = |name: &str| fs::read_to_string(folder.path().join("site").join(name)).unwrap();
    let page = read("index.2.html");
    assert!(page.contains("Either &lt;b&gt;p") && page.contains("&lt;/code&gt;&lt;script&gt;"));
    assert!(!page.contains("<script>") && page.contains("<figure class=\"inference\">"));
    assert!(read("style.css").contains(".inference .premises"));
    assert!(
        page.contains("<a href=\"base.html#or\">or</a>") && read("base.html").contains("index.2.html#split")
    );
    let article =
        |id: &str| page.split("<article").find(|it| it.starts_with(&format!(" id=\"{id}\""))).unwrap();
    assert!(article("twice").contains("Stands for") && article("twice").contains("#both\">both</a>"));
    assert!(article("-i-").contains("&lt;i&gt;") && !page.contains("<i>"));
    let source = article("both").split("<pre>").nth(1).unwrap();
    assert!(source.find("index.2.html#size").unwrap() < source.find("base.html#size").unwrap(), "{source}");
    for name in ["index.html", "index.2.html", "base.html"] {
        for link in read(name).split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = read(if file.is_empty() { name } else { file });
            assert!(anchor.is_empty() || target.contains(&format!("id=\"{anchor}\"")), "{link}");
        }
    }
    assert_eq!(run(&self::folder("(declare-const x Nothing)"), "doc index.eo --out site").0, 1);
}
