//! The text of a formula, with no more brackets than it needs.

use crate::error::{Error, Result};
use crate::optics::Formula;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Whole,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub text: String,
    binding: Binding,
}

impl Term {
    /// A name, a call or something in brackets.
    pub fn whole(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Whole }
    }

    pub fn number(value: f64) -> Self {
        match value {
            _ if value.is_nan() => Self::whole("(0 / 0)"),
            _ if value < 0.0 => Self::number(-value).negated(),
            f64::INFINITY => Self::whole("(1 / 0)"),
            _ => Self::whole((value + 0.0).to_string()),
        }
    }

    pub(super) fn call(function: &str, arguments: &[Self]) -> Self {
        let texts: Vec<_> = arguments.iter().map(|term| &term.text[..]).collect();
        Self::whole(format!("{function}({})", texts.join(", ")))
    }

    pub(super) fn negated(&self) -> Self {
        Self { text: format!("-{}", self.within(Binding::Product)), binding: Binding::Sum }
    }

    pub fn with(&self, sign: &str, other: &Self) -> Self {
        use Binding::{Power, Product, Sum, Whole};
        let (left, binding, right) = match sign {
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" => (Product, Product, Power),
            "^" => (Whole, Power, Whole),
            _ => (Product, Whole, Product),
        };
        let (left, right) = (self.within(left), other.within(right));
        let text = match binding {
            Power => format!("{left}^{right}"),
            Whole => format!("({left} {sign} {right})"),
            _ => format!("{left} {sign} {right}"),
        };
        Self { text, binding }
    }

    /// 1 or 0.
    pub(super) fn truth(&self) -> Self {
        self.with("!=", &Self::number(0.0))
    }

    pub(super) fn falsity(&self) -> Self {
        self.with("==", &Self::number(0.0))
    }

    /// Fails if it has a variable.
    pub fn value(&self) -> Result<f64> {
        self.text.parse().or_else(|_| Ok(self.compiled(&[])?.value(&[])))
    }

    pub fn compiled(&self, variables: &[&str]) -> Result<Formula> {
        Formula::parse(&self.text, variables).map_err(Error::new)
    }

    fn within(&self, least: Binding) -> String {
        if self.binding < least { format!("({})", self.text) } else { self.text.clone() }
    }
}
