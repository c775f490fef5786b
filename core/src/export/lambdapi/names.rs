//! Identifiers and literals, as Lambdapi reads them.
//!
//! A name that comes from Eunoia begins with `'`, as no keyword and no name of the prelude does. Every
//! identifier is given out once, so overloading and escaping never make two symbols one.

use eoscope_kernel::elab::RuleId;
use eoscope_kernel::term::{Literal, NameId, TermId};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Writer;

#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<String>,
    /// How often each name has been asked for.
    requests: FxHashMap<String, u32>,
    symbols: FxHashMap<TermId, String>,
    pub rules: FxHashMap<RuleId, String>,
    strings: FxHashMap<TermId, i64>,
}

impl Names {
    /// A new identifier for a name that is already [`escaped`].
    pub fn fresh(&mut self, name: &str) -> String {
        let requests = self.requests.entry(name.to_owned()).or_default();
        let name = loop {
            *requests += 1;
            let name = if *requests == 1 { format!("'{name}") } else { format!("'{name}'{requests}") };
            if self.taken.insert(name.clone()) {
                break name;
            }
        };
        let is_plain = !name.contains([',', ';', '(', ')', '[', ']', ':', '.', '`', '"', '@', '$', '/']);
        if is_plain { name } else { format!("{{|{name}|}}") }
    }
}

/// Printable ASCII that can end neither an identifier nor a comment. Other bytes are written as in a URL.
pub(super) fn escaped(name: &[u8]) -> String {
    let escape = |&byte: &u8| match byte.is_ascii_graphic() && !b"%{|}".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    name.iter().map(escape).collect()
}

/// An integer in two's complement, lowest bit first.
pub(super) fn binary(value: &BigInt) -> String {
    let is_negative = value.is_negative();
    let magnitude = if is_negative { !value } else { value.clone() };
    let bit = |at| if magnitude.bit(at) == is_negative { "(O " } else { "(I " };
    let bits: String = (0..magnitude.bits()).map(bit).collect();
    bits + if is_negative { "minus_one" } else { "zero" } + &")".repeat(magnitude.bits() as usize)
}

impl Writer<'_> {
    pub fn spelling(&self, name: NameId) -> String {
        escaped(self.env.eval.store.names.bytes(name))
    }

    /// The escaped name of a constant, a program or a parameter.
    pub fn spelling_of(&self, symbol: TermId) -> String {
        self.env.eval.store.symbol(symbol).map(|symbol| self.spelling(symbol.name)).unwrap_or_default()
    }

    /// The identifier of a constant or a program.
    pub fn symbol(&mut self, symbol: TermId) -> String {
        if is_in_prelude(symbol) {
            return self.spelling_of(symbol);
        }
        if let Some(name) = self.names.symbols.get(&symbol) {
            return name.clone();
        }
        let name = self.names.fresh(&self.spelling_of(symbol));
        self.names.symbols.insert(symbol, name.clone());
        name
    }

    /// A literal of a category that the export covers, without parentheses around it.
    pub fn literal(&mut self, term: TermId) -> Option<String> {
        Some(match &*self.env.eval.store.value(term)? {
            Literal::Numeral(value) => format!("numeral {}", binary(value)),
            Literal::Rational(value) => {
                format!("rational {} {}", binary(&value.numerator), binary(&value.denominator))
            }
            Literal::String(codes) => {
                let unused = -1 - self.names.strings.len() as i64;
                let number = match codes[..] {
                    [code] => code.into(),
                    _ => *self.names.strings.entry(term).or_insert(unused),
                };
                format!("string {}", binary(&number.into()))
            }
            _ => return None,
        })
    }
}

pub(super) fn is_in_prelude(symbol: TermId) -> bool {
    matches!(symbol, TermId::TYPE | TermId::BOOL | TermId::TRUE | TermId::FALSE)
}
