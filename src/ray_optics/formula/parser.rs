//! Respells tokens as a formula: names are replaced, and implied products are written out.

use std::f64::consts::TAU;

use super::term::Term;
use super::tokens::{FUNCTIONS, Token};
use super::{Meaning, Notation, Scope};
use crate::error::{Error, Result};

const DEEPEST: usize = 48;
const LONGEST: usize = 16_000;

/// Loosest first: each sign as it is written, and as a formula has it.
const LEVELS: [&[(&str, &str)]; 5] = [
    &[("or", "||")],
    &[("xor", "!=")],
    &[("and", "&&")],
    &[("<", "<"), ("<=", "<="), (">", ">"), (">=", ">="), ("==", "=="), ("!=", "!=")],
    &[("+", "+"), ("-", "-")],
];
const COMPARISONS: usize = 3;

pub(super) struct Parser<'a> {
    pub scope: &'a mut Scope,
    pub tokens: &'a [Token],
    pub notation: Notation,
    pub depth: usize,
}

impl Parser<'_> {
    pub fn all(mut self) -> Result<Term> {
        let term = self.choice()?;
        if self.tokens.is_empty() { Ok(term) } else { Err(self.unexpected()) }
    }

    fn choice(&mut self) -> Result<Term> {
        let condition = self.level(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let yes = self.deeper(Self::choice)?;
        self.expect(":")?;
        let no = self.deeper(Self::choice)?;
        Ok(match self.scope.value(&condition) {
            Ok(0.0) => no,
            Ok(_) => yes,
            Err(_) => {
                condition.truth().with("*", &yes).with("+", &condition.falsity().with("*", &no))
            }
        })
    }

    fn level(&mut self, level: usize) -> Result<Term> {
        let Some(signs) = LEVELS.get(level) else { return self.product() };
        let (mut term, mut compared) = (self.level(level + 1)?, None::<Term>);
        while let Some((_, sign)) = signs.iter().find(|(written, _)| self.accept(written)) {
            let next = self.level(level + 1)?;
            term = match compared.take() {
                _ if level < COMPARISONS => term.truth().with(sign, &next.truth()),
                // a < b < c
                Some(middle) => term.with("&&", &middle.with(sign, &next)),
                None => term.with(sign, &next),
            };
            compared = (level == COMPARISONS).then_some(next);
            self.charge(&term)?;
        }
        Ok(term)
    }

    fn product(&mut self) -> Result<Term> {
        let mut term = self.factors()?;
        loop {
            term = if self.accept("/") {
                term.with("/", &self.factors()?)
            } else if self.accept("%") || self.accept("mod") {
                modulo(&term, &self.factors()?)
            } else if self.accept("*") || self.starts_a_value() {
                term.with("*", &self.factors()?)
            } else {
                return Ok(term);
            };
            self.charge(&term)?;
        }
    }

    /// In math.js, a / 2b is a / (2b), but 1 / 2b is (1 / 2) b.
    fn factors(&mut self) -> Result<Term> {
        let unsigned = self.tokens.strip_prefix(&[Token::Sign("-")]);
        let mut term = match unsigned.unwrap_or(self.tokens) {
            [Token::Number(top), Token::Sign("/"), Token::Number(bottom), rest @ ..]
                if self.notation == Notation::Plain && starts_a_value(rest) =>
            {
                self.tokens = rest;
                Term::number(if unsigned.is_some() { -top } else { *top } / bottom)
            }
            _ => self.signed()?,
        };
        while self.notation == Notation::Plain && self.starts_a_value() {
            term = term.with("*", &self.signed()?);
            self.charge(&term)?;
        }
        Ok(term)
    }

    fn signed(&mut self) -> Result<Term> {
        if self.accept("-") {
            return Ok(self.deeper(Self::signed)?.negated());
        } else if self.accept("+") {
            return self.deeper(Self::signed);
        } else if self.accept("not") {
            return Ok(self.deeper(Self::signed)?.falsity());
        }
        let base = self.deeper(Self::value)?;
        Ok(if self.accept("^") { base.with("^", &self.deeper(Self::signed)?) } else { base })
    }

    fn value(&mut self) -> Result<Term> {
        if self.accept("(") {
            let term = self.choice()?;
            return self.expect(")").map(|()| term);
        }
        let tokens = self.tokens;
        match tokens {
            [Token::Number(value), rest @ ..] => {
                self.tokens = rest;
                Ok(Term::number(*value))
            }
            [Token::Name(name), rest @ ..] => {
                self.tokens = rest;
                self.named(name)
            }
            _ => Err(self.unexpected()),
        }
    }

    fn named(&mut self, name: &str) -> Result<Term> {
        let is_called = self.tokens.first() == Some(&Token::Sign("("));
        match self.scope.meaning(name) {
            // A parameter may be called `min`.
            Some(Meaning::Value(term)) if !(is_called && FUNCTIONS.contains(&name)) => {
                return Ok(term);
            }
            Some(Meaning::Function(function)) => {
                let arguments = self.arguments(name)?;
                return self.scope.apply(name, &function, arguments, self.depth);
            }
            _ => {}
        }
        let one = Term::number(1.0);
        Ok(match name {
            "pi" | "PI" => Term::whole("pi"),
            "e" | "E" => Term::whole("e"),
            "tau" => Term::number(TAU),
            "true" => one,
            "false" => Term::number(0.0),
            "Infinity" => Term::number(f64::INFINITY),
            "deg" => Term::number(1_f64.to_radians()),
            "frac" | "dfrac" => self.deeper(Self::value)?.with("/", &self.deeper(Self::value)?),
            "root" => {
                let power = one.with("/", &self.deeper(Self::value)?);
                self.deeper(Self::value)?.with("^", &power)
            }
            _ => {
                let arguments = self.arguments(name)?;
                self.built_in(name, &arguments)?
            }
        })
    }

    fn built_in(&mut self, name: &str, arguments: &[Term]) -> Result<Term> {
        let name = name.strip_prefix("arc").map_or(name.into(), |rest| format!("a{rest}"));
        let of = |function: &str, term: &Term| Term::call(function, std::slice::from_ref(term));
        let (one, two) = (Term::number(1.0), Term::number(2.0));
        Ok(match (&name[..], arguments) {
            ("random", []) => Term::number(self.scope.random()),
            ("sgn", [x]) => of("sign", x),
            ("fix", [x]) => of("trunc", x),
            ("square", [x]) => x.with("^", &two),
            ("sech", [x]) => one.with("/", &of("cosh", x)),
            ("csch", [x]) => one.with("/", &of("sinh", x)),
            ("coth", [x]) => one.with("/", &of("tanh", x)),
            ("mod", [x, y]) => modulo(x, y),
            ("log", [x, base]) => of("ln", x).with("/", &of("ln", base)),
            ("nthRoot", [x, degree]) => x.with("^", &one.with("/", degree)),
            ("hypot", [x, y]) => of("sqrt", &x.with("^", &two).with("+", &y.with("^", &two))),
            ("round", [x, digits]) => {
                let scale = Term::number(10.0).with("^", digits);
                of("round", &x.with("*", &scale)).with("/", &scale)
            }
            ("min" | "max", [first, rest @ ..]) => {
                rest.iter().fold(first.clone(), |a, b| Term::call(&name, &[a, b.clone()]))
            }
            ("atan2" | "pow", [_, _]) => Term::call(&name, arguments),
            (name, [x]) if FUNCTIONS.contains(&name) && !matches!(name, "atan2" | "pow") => {
                of(name, x)
            }
            _ => {
                let count = arguments.len();
                return Err(Error::new(format_args!("no function `{name}` takes {count} values")));
            }
        })
    }

    fn arguments(&mut self, name: &str) -> Result<Vec<Term>> {
        if !self.accept("(") {
            let is_function = FUNCTIONS.contains(&name) || name.starts_with("arc");
            if is_function && self.notation == Notation::Latex {
                return Ok(vec![self.deeper(Self::value)?]);
            }
            return Err(Error::new(format_args!("unknown name `{name}`")));
        }
        let mut arguments = Vec::new();
        while !self.accept(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.choice()?);
            // As much as it takes to nest them all.
            self.scope.spend(arguments.iter().map(|term: &Term| term.text.len()).sum())?;
        }
        Ok(arguments)
    }

    fn deeper(&mut self, part: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        if self.depth >= DEEPEST {
            return Err(Error::limit(format_args!("nested over {DEEPEST} deep, the limit")));
        }
        self.depth += 1;
        let term = part(self)?;
        self.depth -= 1;
        self.charge(&term).map(|()| term)
    }

    fn charge(&mut self, term: &Term) -> Result<()> {
        if term.text.len() > LONGEST {
            return Err(Error::limit(format_args!("over {LONGEST} characters long, the limit")));
        }
        self.scope.spend(1 + term.text.len() / 64)
    }

    fn starts_a_value(&self) -> bool {
        starts_a_value(self.tokens)
    }

    fn accept(&mut self, wanted: &str) -> bool {
        match self.tokens.first() {
            Some(Token::Sign(sign)) if *sign == wanted => {}
            Some(Token::Name(name)) if name == wanted => {}
            _ => return false,
        }
        self.tokens = &self.tokens[1..];
        true
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.accept(wanted) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Error {
        Error::new(match self.tokens.first() {
            Some(Token::Number(value)) => format!("unexpected `{value}`"),
            Some(Token::Name(name)) => format!("unexpected `{name}`"),
            Some(Token::Sign(sign)) => format!("unexpected `{sign}`"),
            None => "it ends too soon".into(),
        })
    }
}

fn starts_a_value(tokens: &[Token]) -> bool {
    match tokens.first() {
        Some(Token::Name(name)) => !matches!(&name[..], "and" | "or" | "xor" | "mod"),
        Some(Token::Sign(sign)) => *sign == "(",
        other => other.is_some(),
    }
}

/// With the sign of the divisor.
fn modulo(x: &Term, y: &Term) -> Term {
    x.with("-", &y.with("*", &Term::call("floor", &[x.with("/", y)])))
}
