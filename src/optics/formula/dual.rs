//! Numbers that carry their derivatives, and the operators on them.

use exmex::{BinOp, MakeOperators, MatchLiteral, Operator};

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dual {
    pub value: f64,
    pub slope: Point,
}

impl Dual {
    pub fn constant(value: f64) -> Self {
        Self { value, slope: Point::default() }
    }

    /// A function's value and derivative here. What is constant stays so, even where that is infinite.
    fn chain(self, value: f64, derivative: impl FnOnce() -> f64) -> Self {
        Self {
            value,
            slope: if self.slope == Point::default() {
                self.slope
            } else {
                self.slope * derivative()
            },
        }
    }

    fn power(self, exponent: Self) -> Self {
        let (base, power) = (self.value, exponent.value);
        if power == 2.0 && exponent.slope == Point::default() {
            return Self { value: base * base, slope: self.slope * (2.0 * base) };
        }
        let value = base.powf(power);
        let by_base = self.chain(value, || power * base.powf(power - 1.0));
        Self { value, slope: by_base.slope + exponent.chain(value, || value * base.ln()).slope }
    }

    fn truth(is_true: bool) -> Self {
        Self::constant(is_true.into())
    }
}

impl std::str::FromStr for Dual {
    type Err = std::num::ParseFloatError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self::constant)
    }
}

macro_rules! functions {
    ($($name:literal: |$x:ident| $value:expr, |$result:pat_param| $derivative:expr;)*) => {
        &[$(($name, |argument: Dual| {
            let $x = argument.value;
            let value: f64 = $value;
            let $result = value;
            argument.chain(value, || $derivative)
        })),*]
    };
}

type Function = fn(Dual) -> Dual;
type Operation = fn(Dual, Dual) -> Dual;

pub(super) const FUNCTIONS: &[(&str, Function)] = functions! {
    "sqrt": |x| x.sqrt(), |y| 0.5 / y;
    "cbrt": |x| x.cbrt(), |y| 1.0 / (3.0 * y * y);
    "abs": |x| x.abs(), |_| x.signum();
    "sign": |x| if x == 0.0 { 0.0 } else { x.signum() }, |_| 0.0;
    "floor": |x| x.floor(), |_| 0.0;
    "ceil": |x| x.ceil(), |_| 0.0;
    "round": |x| x.round(), |_| 0.0;
    "trunc": |x| x.trunc(), |_| 0.0;
    "exp": |x| x.exp(), |y| y;
    "ln": |x| x.ln(), |_| 1.0 / x;
    "log": |x| x.ln(), |_| 1.0 / x;
    "log10": |x| x.log10(), |_| std::f64::consts::LOG10_E / x;
    "log2": |x| x.log2(), |_| std::f64::consts::LOG2_E / x;
    "sin": |x| x.sin(), |_| x.cos();
    "cos": |x| x.cos(), |_| -x.sin();
    "tan": |x| x.tan(), |y| 1.0 + y * y;
    "sec": |x| 1.0 / x.cos(), |y| y * x.tan();
    "csc": |x| 1.0 / x.sin(), |y| -y / x.tan();
    "cot": |x| 1.0 / x.tan(), |y| -1.0 - y * y;
    "asin": |x| x.asin(), |_| 1.0 / (1.0 - x * x).sqrt();
    "acos": |x| x.acos(), |_| -1.0 / (1.0 - x * x).sqrt();
    "atan": |x| x.atan(), |_| 1.0 / (1.0 + x * x);
    "sinh": |x| x.sinh(), |_| x.cosh();
    "cosh": |x| x.cosh(), |_| x.sinh();
    "tanh": |x| x.tanh(), |y| 1.0 - y * y;
    "asinh": |x| x.asinh(), |_| 1.0 / (x * x + 1.0).sqrt();
    "acosh": |x| x.acosh(), |_| 1.0 / (x * x - 1.0).sqrt();
    "atanh": |x| x.atanh(), |_| 1.0 / (1.0 - x * x);
};

pub(super) const OF_TWO: [(&str, Operation); 5] = [
    ("atan2", |y, x| Dual {
        value: y.value.atan2(x.value),
        slope: (y.slope * x.value - x.slope * y.value) / (x.value * x.value + y.value * y.value),
    }),
    ("min", |a, b| if a.value <= b.value || a.value.is_nan() { a } else { b }),
    ("max", |a, b| if a.value >= b.value || a.value.is_nan() { a } else { b }),
    ("mod", |a, b| {
        let times = (a.value / b.value).floor();
        Dual { value: a.value - b.value * times, slope: a.slope - b.slope * times }
    }),
    ("pow", Dual::power),
];

/// With how tightly each binds. Where one begins with another, the longer comes first.
pub(super) const SIGNS: [(&str, i64, Operation); 13] = [
    ("||", 0, |a, b| Dual::truth(a.value != 0.0 || b.value != 0.0)),
    ("&&", 1, |a, b| Dual::truth(a.value != 0.0 && b.value != 0.0)),
    ("==", 2, |a, b| Dual::truth(a.value == b.value)),
    ("!=", 2, |a, b| Dual::truth(a.value != b.value)),
    ("<=", 2, |a, b| Dual::truth(a.value <= b.value)),
    (">=", 2, |a, b| Dual::truth(a.value >= b.value)),
    ("<", 2, |a, b| Dual::truth(a.value < b.value)),
    (">", 2, |a, b| Dual::truth(a.value > b.value)),
    ("+", 3, |a, b| Dual { value: a.value + b.value, slope: a.slope + b.slope }),
    ("-", 3, |a, b| Dual { value: a.value - b.value, slope: a.slope - b.slope }),
    ("*", 4, |a, b| Dual {
        value: a.value * b.value,
        slope: a.slope * b.value + b.slope * a.value,
    }),
    ("/", 4, |a, b| {
        let value = a.value / b.value;
        Dual { value, slope: (a.slope - b.slope * value) / b.value }
    }),
    ("^", 5, Dual::power),
];

pub(super) const NEGATION: &str = "~";

#[derive(Clone, Debug)]
pub(super) struct Operators;

impl MakeOperators<Dual> for Operators {
    fn make<'a>() -> Vec<Operator<'a, Dual>> {
        let binary = SIGNS.into_iter().chain(OF_TWO.map(|(name, apply)| (name, 0, apply)));
        let binary = binary.map(|(name, prio, apply)| {
            Operator::make_bin(name, BinOp { apply, prio, is_commutative: false })
        });
        let negation: Function = |x| Dual { value: -x.value, slope: -x.slope };
        let unary = FUNCTIONS.iter().copied().chain([(NEGATION, negation)]);
        binary.chain(unary.map(|(name, apply)| Operator::make_unary(name, apply))).collect()
    }
}

/// Numbers as `spelling` writes them: a blank follows each.
#[derive(Clone, Debug)]
pub(super) struct Number;

impl MatchLiteral for Number {
    fn is_literal(text: &str) -> Option<&str> {
        text.split(' ').next().filter(|word| word.starts_with(|first: char| first.is_ascii_digit()))
    }
}
