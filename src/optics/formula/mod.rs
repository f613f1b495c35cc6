//! Formulas of a few variables, with their exact slopes. `exmex` parses and evaluates them.

mod dual;
mod spelling;

use exmex::{Express, FlatEx};
use smallvec::SmallVec;

pub(super) use self::dual::Dual;
use self::dual::{Number, Operators};
use crate::geometry::Point;

/// In characters. A formula has no loops, so this bounds its work too.
const LONGEST: usize = 16_000;

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    expression: FlatEx<Dual, Operators, Number>,
    /// For each variable that it uses, the place among the values.
    places: Vec<usize>,
    size: usize,
}

impl Formula {
    /// Fails with what is wrong.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("the formula is longer than {LONGEST} characters, the limit"));
        }
        let (spelled, size) = spelling::for_exmex(text, variables)?;
        let expression = FlatEx::parse(&spelled)
            .map_err(|cause| format!("cannot read the formula: {}", cause.msg()))?;
        let places = expression.var_names().iter().filter_map(|name| name.parse().ok()).collect();
        Ok(Self { expression, places, size })
    }

    /// `values` are in the order of the variables.
    pub fn value(&self, values: &[f64]) -> f64 {
        self.evaluate(|place| Dual::constant(values[place])).value
    }

    /// The value, and its derivatives by the first two variables.
    pub fn with_slopes(&self, values: &[f64]) -> (f64, Point) {
        let slope = |place| Point::new(f64::from(place == 0), f64::from(place == 1));
        let Dual { value, slope } =
            self.evaluate(|place| Dual { value: values[place], slope: slope(place) });
        (value, slope)
    }

    /// About how many operations it has.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.places.contains(&variable)
    }

    pub(super) fn evaluate(&self, variable: impl Fn(usize) -> Dual) -> Dual {
        let values: SmallVec<[_; 4]> = self.places.iter().map(|&place| variable(place)).collect();
        self.expression.eval(&values).unwrap_or(Dual::constant(f64::NAN))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_mean_what_they_do_on_paper() {
        for (text, expected) in [
            ("-x^2", -9.0),
            ("2^-1 * 4", 2.0),
            ("18 / -x^2 * 5", -10.0),
            ("1 - -x + +1", 5.0),
            ("2^x^2 / 2", 256.0),
            ("2^-min_y^2", 0.0625),
            ("x - min_y - 1", 0.0),
            ("12 / x / 2 * 3", 6.0),
            ("max(1, min(x, 7) + mod(-1, x)) * 2", 10.0),
            ("sin(pi / 6)^2 + ln(e) + 1.5e-1", 1.4),
            ("-abs(-x)^2", -9.0),
            ("(x > 2 && x != 4) + (x <= 2 || 0)", 1.0),
            ("atan2(min_y, -min_y) / pi", 0.75),
        ] {
            let found = Formula::parse(text, &["x", "min_y"]).unwrap().value(&[3.0, 2.0]);
            assert!((found - expected).abs() < 1e-12, "{text} is {found}");
        }
    }

    #[test]
    fn slopes_are_those_of_the_values() {
        let unary = dual::FUNCTIONS
            .iter()
            .map(|(name, _)| format!("{name}(x * y + {})", u8::from(*name == "acosh")));
        let binary = [
            "x / y",
            "x^y",
            "(-x)^3",
            "atan2(x, y)",
            "min(x, y)",
            "max(x, y)",
            "mod(y, x)",
            "x - y",
        ];
        for text in unary.chain(binary.map(String::from)) {
            let formula = Formula::parse(&text, &["x", "y"]).unwrap();
            let at = |x: f64, y: f64| formula.value(&[0.3 + x, 0.7 + y]);
            let differences =
                Point::new(at(1e-6, 0.0) - at(-1e-6, 0.0), at(0.0, 1e-6) - at(0.0, -1e-6)) / 2e-6;
            assert!((formula.with_slopes(&[0.3, 0.7]).1 - differences).length() < 1e-6, "{text}");
        }
    }

    #[test]
    fn slips_are_named() {
        for (text, word) in [
            ("2x", "`*`"),
            ("sine(x)", "did you mean `sin`"),
            ("z", "`z`"),
            ("(x", "`)`"),
            ("x)", "`)`"),
            ("x +", "ends"),
            ("", "ends"),
            ("sin x", "`(`"),
            ("min(x)", "two"),
            ("sin(x, 1)", "`,`"),
            ("x ? 1", "`?`"),
            ("1.2.3", "1.2.3"),
            (&"(".repeat(999), "deep"),
            (&"x+".repeat(9000), "limit"),
        ] {
            let error = Formula::parse(text, &["x"]).unwrap_err();
            assert!(error.contains(word), "{text}: {error}");
        }
    }
}
