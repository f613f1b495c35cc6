//! Expands modules into plain objects.

use serde_json::{Map, Value};

use super::fields::{self, Fields};
use super::formula::{Notation, Scope, Term};
use super::old;
use crate::error::{Error, Result};
use crate::input::limits;

const DEEPEST: usize = 32;
/// What a formula between double backticks may leave open.
const VARIABLES: [&str; 4] = ["x", "y", "t", "lambda"];
/// These change no light, so what a module would make of them does not matter.
pub(super) const DECORATIONS: [(&str, &str); 6] = [
    ("TextLabel", "label"),
    ("Ruler", "ruler"),
    ("LineArrow", "arrow"),
    ("Protractor", "protractor"),
    ("Drawing", "drawing"),
    ("Handle", "handle"),
];

pub(super) struct Object {
    /// For messages and comments, as in `objs[3] Mirror`.
    pub place: String,
    pub kind: String,
    pub fields: Fields,
    pub is_old: bool,
}

/// Says where `error` arose.
pub(super) fn at(place: &str, error: Error) -> Error {
    Error::new(format_args!("{place}: {error}")).with_kind(error.kind())
}

pub(super) struct Expansion<'a> {
    pub modules: &'a Fields,
    pub scope: &'a mut Scope,
    pub objects: Vec<Object>,
}

impl Expansion<'_> {
    pub fn add(&mut self, value: Value, outer: &str, depth: usize) -> Result<()> {
        let mut fields = Fields::of(value).map_err(|error| at(outer, error))?;
        let is_old = old::rename(&mut fields);
        let kind = fields.text("type", "").map_err(|error| at(outer, error))?;
        if kind != "ModuleObj" {
            if self.objects.len() >= limits::OPTICAL_OBJECTS {
                let cause = format!("more than {} objects, the limit", limits::OPTICAL_OBJECTS);
                return Err(at(outer, Error::limit(cause)));
            }
            let place = format!("{outer} {}", short(&kind)).trim_end().into();
            self.objects.push(Object { place, kind, fields, is_old });
            return Ok(());
        }
        let name = fields.text("module", "").map_err(|error| at(outer, error))?;
        let place = format!("{outer} module \"{}\"", short(&name));
        if depth >= DEEPEST {
            let cause = format!("modules are nested over {DEEPEST} deep, the limit");
            return Err(at(&place[..place.floor_char_boundary(80)], Error::limit(cause)));
        }
        let inner = self.instance(&name, fields).map_err(|error| at(&place, error))?;
        inner.into_iter().try_for_each(|value| self.add(value, &place, depth + 1))
    }

    fn instance(&mut self, name: &str, mut fields: Fields) -> Result<Vec<Value>> {
        let Some(Value::Object(module)) = self.modules.0.get(name) else {
            return Err(Error::new("`modules` does not define it"));
        };
        let known = ["numPoints", "params", "vars", "objs", "maxLoopLength"];
        if let Some(field) = module.keys().find(|field| !known.contains(&&field[..])) {
            return Err(Error::new(format_args!("unknown field `{field}` in its definition")));
        }
        let (given, points) = (fields.group("params")?, fields.list("points")?);
        fields.finish(&["name", "locked", "notDone"])?;
        self.scope.spend(1 + given.0.len() + points.len())?;
        for range in texts(module.get("params"), "params")? {
            let (name, parts) = range_parts(range)?;
            if !given.0.contains_key(name) {
                let value = self.scope.evaluate(parts.get(3).unwrap_or(&parts[0]))?;
                self.scope.bind(name, Term::number(value));
            }
        }
        for (name, value) in &given.0 {
            let number = fields::number(value).or(value.as_bool().map(f64::from));
            let wrong = || Error::new(format_args!("the parameter `{name}` must be a number"));
            self.scope.bind(name, Term::number(number.ok_or_else(wrong)?));
        }
        for (number, value) in (1..).zip(&points) {
            let point = fields::point(value)
                .ok_or_else(|| Error::new("each of `points` needs numbers `x` and `y`"))?;
            self.scope.bind(&format!("x_{number}"), Term::number(point.x));
            self.scope.bind(&format!("y_{number}"), Term::number(point.y));
        }
        for definition in texts(module.get("vars"), "vars")? {
            self.scope.define(definition)?;
        }
        let Some(Value::Array(templates)) = module.get("objs") else {
            return Err(Error::new("its `objs` must be a list"));
        };
        let objects = self.list(templates);
        self.scope.names.clear();
        objects
    }

    fn value(&mut self, template: &Value) -> Result<Value> {
        self.scope.spend(8)?;
        match template {
            Value::String(text) => self.text(text),
            Value::Array(items) => self.list(items).map(Value::Array),
            Value::Object(map) => {
                let kind = map.get("type").and_then(Value::as_str);
                let is_decoration = DECORATIONS.iter().any(|&(name, _)| Some(name) == kind);
                let mut filled = Map::new();
                for (name, value) in map {
                    self.scope.spend(name.len())?;
                    if name == "type" || !(is_decoration || name == "for" || name == "if") {
                        filled.insert(name.clone(), self.value(value)?);
                    }
                }
                Ok(filled.into())
            }
            other => Ok(other.clone()),
        }
    }

    fn list(&mut self, templates: &[Value]) -> Result<Vec<Value>> {
        let mut items = Vec::new();
        for template in templates {
            let ranges = texts(template.get("for"), "for")?;
            if ranges.len() > DEEPEST {
                return Err(Error::limit(format_args!("over {DEEPEST} loops in one, the limit")));
            }
            let loops: Result<Vec<_>> = ranges.into_iter().map(|range| self.range(range)).collect();
            self.repeat(template, &loops?, &mut items)?;
        }
        Ok(items)
    }

    fn range<'a>(&mut self, range: &'a str) -> Result<(&'a str, [f64; 3])> {
        let (name, parts) = range_parts(range)?;
        let mut numbers = [0.0; 3];
        for (number, part) in numbers.iter_mut().zip(parts) {
            *number = self.scope.evaluate(part)?;
        }
        if numbers.iter().all(|number| number.is_finite()) && numbers[1] > 0.0 {
            return Ok((name, numbers));
        }
        Err(Error::new(format_args!("the loop over `{name}` needs finite ends and a step above 0")))
    }

    fn repeat(
        &mut self,
        template: &Value,
        loops: &[(&str, [f64; 3])],
        items: &mut Vec<Value>,
    ) -> Result<()> {
        let Some((&(name, [mut value, step, end]), inner)) = loops.split_first() else {
            let is_wanted = match template.get("if") {
                None => true,
                Some(Value::String(test)) => self.scope.evaluate(test)?.abs() > 0.0,
                Some(other) => other.as_bool().ok_or_else(|| Error::new("`if` must be text"))?,
            };
            items.extend(is_wanted.then(|| self.value(template)).transpose()?);
            return Ok(());
        };
        // The steps add up with their rounding, as the authors saw them do.
        while value <= end {
            self.scope.spend(16 + name.len())?;
            self.scope.bind(name, Term::number(value));
            self.repeat(template, inner, items)?;
            self.scope.names.pop();
            value += step;
        }
        Ok(())
    }

    /// Backticks hold a number to work out, and double ones a formula to fill in.
    fn text(&mut self, template: &str) -> Result<Value> {
        self.scope.spend(template.len())?;
        let (mut filled, mut rest) = (String::new(), template);
        while let Some((before, after)) = rest.split_once('`') {
            filled += before;
            let inside;
            if let Some(after) = after.strip_prefix('`') {
                (inside, rest) = after.split_once("``").unwrap_or((after, ""));
                let open = VARIABLES.map(|name| (name, Term::whole(name)));
                let term = self.scope.translate(inside, Notation::Plain, &open)?;
                self.scope.spend(term.text.len())?;
                filled += &format!("`{}`", term.text.replace("&&", "and").replace("||", "or"));
            } else {
                (inside, rest) = after.split_once('`').unwrap_or((after, ""));
                let number = self.scope.evaluate(inside)?;
                if filled.is_empty() && rest.is_empty() && number.is_finite() {
                    return Ok(number.into());
                }
                filled += &number.to_string();
            }
        }
        Ok((filled + rest).into())
    }
}

/// One text or a list of them.
fn texts<'a>(value: Option<&'a Value>, name: &str) -> Result<Vec<&'a str>> {
    let texts = match value {
        None | Some(Value::Null) => Some(Vec::new()),
        Some(Value::Array(items)) => items.iter().map(Value::as_str).collect(),
        Some(other) => other.as_str().map(|text| vec![text]),
    };
    texts.ok_or_else(|| Error::new(format_args!("`{name}` must hold text")))
}

fn range_parts(range: &str) -> Result<(&str, Vec<&str>)> {
    let (name, parts) = range.split_once('=').unwrap_or_default();
    let parts: Vec<_> = parts.split(':').collect();
    if !(3..=4).contains(&parts.len()) {
        let found = short(range);
        return Err(Error::new(format_args!("expected `name=start:step:end`, found `{found}`")));
    }
    Ok((name.trim(), parts))
}

fn short(name: &str) -> String {
    name[..name.floor_char_boundary(40)].escape_debug().to_string()
}
