//! The format's formulas, in LaTeX or in the notation of math.js, respelled as a scene has them.

mod parser;
mod term;
mod tokens;

use std::rc::Rc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use self::parser::Parser;
pub(super) use self::term::Term;
use self::tokens::Token;
use crate::error::{Error, Result};
use crate::input::limits;

/// What it costs to work out a formula, beside its length.
const EVALUATION: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Plain,
    Latex,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Value(Term),
    Function(Rc<Function>),
}

pub(super) struct Function {
    parameters: Vec<String>,
    body: Vec<Token>,
}

/// What names stand for, and how much work a file has taken.
pub(super) struct Scope {
    /// Later ones hide earlier ones.
    pub names: Vec<(String, Meaning)>,
    pub drew_lots: bool,
    spent: usize,
    lots: Xoshiro256PlusPlus,
}

impl Scope {
    pub fn new() -> Self {
        let lots = Xoshiro256PlusPlus::seed_from_u64(0);
        Self { names: Vec::new(), drew_lots: false, spent: 0, lots }
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent += steps;
        if self.spent > limits::MODULE_STEPS {
            return Err(Error::limit("the modules and formulas take more work than the limit"));
        }
        Ok(())
    }

    pub fn bind(&mut self, name: &str, term: Term) {
        self.names.push((name.trim().into(), Meaning::Value(term)));
    }

    /// `name = value` or `name(a, b) = formula`.
    pub fn define(&mut self, definition: &str) -> Result<()> {
        let Some((head, body)) = definition.split_once('=') else {
            return Err(about(definition, Error::new("expected `name = value`")));
        };
        let Some((name, parameters)) = head.split_once('(') else {
            return self.evaluate(body).map(|value| self.bind(head, Term::number(value)));
        };
        self.spend(definition.len())?;
        let parameters = parameters.split([',', ')']).map(str::trim).filter(|one| !one.is_empty());
        let function = Function {
            parameters: parameters.map(String::from).collect(),
            body: tokens::plain(body).map_err(|error| about(body, error))?,
        };
        self.names.push((name.trim().into(), Meaning::Function(function.into())));
        Ok(())
    }

    pub fn evaluate(&mut self, text: &str) -> Result<f64> {
        let term = self.translate(text, Notation::Plain, &[])?;
        self.value(&term).map_err(|error| about(text, error))
    }

    /// The `variables` hide no name that has a meaning already.
    pub fn translate(
        &mut self,
        text: &str,
        notation: Notation,
        variables: &[(&str, Term)],
    ) -> Result<Term> {
        self.spend(text.len())?;
        let known = self.names.len();
        for (name, term) in variables {
            if self.meaning(name).is_none() {
                self.bind(name, term.clone());
            }
        }
        let tokens = match notation {
            Notation::Plain => tokens::plain(text),
            Notation::Latex => tokens::latex(text),
        };
        let term = tokens
            .and_then(|tokens| Parser { scope: self, tokens: &tokens, notation, depth: 0 }.all());
        self.names.truncate(known);
        term.map_err(|error| about(text, error))
    }

    fn value(&mut self, term: &Term) -> Result<f64> {
        self.spend(EVALUATION + 4 * term.text.len())?;
        term.value()
    }

    fn meaning(&mut self, name: &str) -> Option<Meaning> {
        self.spent += self.names.len() / 16;
        self.names.iter().rfind(|(known, _)| known == name).map(|(_, meaning)| meaning.clone())
    }

    fn apply(
        &mut self,
        name: &str,
        function: &Function,
        arguments: Vec<Term>,
        depth: usize,
    ) -> Result<Term> {
        let (known, count) = (self.names.len(), function.parameters.len());
        if arguments.len() != count {
            return Err(Error::new(format_args!("`{name}` takes {count} values")));
        }
        function.parameters.iter().zip(arguments).for_each(|(name, term)| self.bind(name, term));
        let term =
            Parser { scope: self, tokens: &function.body, notation: Notation::Plain, depth }.all();
        self.names.truncate(known);
        term
    }

    fn random(&mut self) -> f64 {
        self.drew_lots = true;
        self.lots.random()
    }
}

fn about(formula: &str, error: Error) -> Error {
    let shown = formula[..formula.floor_char_boundary(80)].trim();
    Error::new(format_args!("in the formula `{shown}`: {error}")).with_kind(error.kind())
}
