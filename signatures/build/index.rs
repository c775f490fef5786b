//! Writes the index from which `src/excerpt.rs` takes the commands that a proof needs.

use std::collections::{BTreeMap, BTreeSet};
use std::{fs, io};

use eoscope_kernel::check::resolve;
use eoscope_kernel::syntax::{FileId, Lexer, TokenKind};

/// The tokens of a command.
type Command = Vec<String>;

/// Adds the commands of a file, with those of an included one in place of its first `include`.
fn read(path: &str, seen: &mut BTreeSet<String>, commands: &mut Vec<Command>) -> io::Result<()> {
    if !seen.insert(path.to_owned()) {
        return Ok(());
    }
    let text = fs::read(path)?;
    let mut lexer = Lexer::new(&text, FileId::MAIN);
    while lexer.peek().kind != TokenKind::End {
        let (mut tokens, mut command) = (lexer, Command::new());
        let malformed =
            || io::Error::other(format!("{path} has a malformed command after byte {}", tokens.offset()));
        lexer.skip_expression().map_err(|_| malformed())?;
        while tokens.offset() < lexer.offset() {
            let token = tokens.next();
            command.push(String::from_utf8_lossy(tokens.text(token)).into_owned());
        }
        match &command[..] {
            [_, word, file, _] if word == "include" => {
                read(&resolve(path, file.trim_matches('"'), &()), seen, commands)?
            }
            _ => commands.push(command),
        }
    }
    Ok(())
}

/// The name under which a command may be left out, with all others of that name. A rule's variants go with it.
///
/// A problem may use any constant. And the kernel is warier of a signature that has a rule with eigenvariables.
fn optional_name(command: &Command) -> Option<&str> {
    match (command.get(1)?.as_str(), command.get(2)?.trim_matches('|')) {
        ("declare-rule", _) if command.iter().any(|token| token == ":eigenvariables") => None,
        ("declare-rule", name) => name.split('/').next(),
        ("program" | "define", name) if name.starts_with('$') => Some(name),
        _ => None,
    }
}

/// The code of an `Index`. Group 0 has the commands that are always needed, and each other those of one name.
pub fn of(entries: &[&str]) -> io::Result<String> {
    let (mut seen, mut commands) = (BTreeSet::new(), Vec::new());
    entries.iter().try_for_each(|entry| read(entry, &mut seen, &mut commands))?;
    let names: BTreeSet<&str> = commands.iter().filter_map(optional_name).collect();
    let groups: BTreeMap<&str, usize> = names.iter().copied().zip(1..).collect();
    let mut needs = vec![BTreeSet::new(); groups.len() + 1];
    let (mut text, mut ends) = (String::new(), Vec::new());
    for command in &commands {
        let group = optional_name(command).map_or(0, |name| groups[name]);
        // A command that is always there names itself, and so brings all others of its name.
        let named = |token: &String| groups.get(token.trim_matches('|').split('/').next()?).copied();
        needs[group].extend(command.iter().filter_map(named));
        for token in command {
            let is_apart = text.is_empty() || text.ends_with(['(', ')']) || token == "(" || token == ")";
            text += if is_apart { "" } else { " " };
            text += token;
        }
        ends.push((text.len(), group));
    }
    let needs: String = needs.iter().map(|groups| format!("&{:?},", Vec::from_iter(groups))).collect();
    Ok(format!(
        "Index {{ text: {text:?}, ends: &{ends:?}, names: &{:?}, needs: &[{needs}] }}",
        Vec::from_iter(names)
    ))
}
