//! An object's fields. Each is taken out as it is read, so that none is overlooked.

use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

#[derive(Clone, Default)]
pub(super) struct Fields(pub Map<String, Value>);

impl Fields {
    pub fn of(value: Value) -> Result<Self> {
        match value {
            Value::Object(map) => Ok(Self(map)),
            _ => Err(Error::new("expected fields in braces")),
        }
    }

    pub fn take(&mut self, name: &str) -> Option<Value> {
        self.0.shift_remove(name).filter(|value| !value.is_null())
    }

    fn read<T>(
        &mut self,
        name: &str,
        what: &str,
        read: impl FnOnce(Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let wrong = || Error::new(format_args!("`{name}` must be {what}"));
        self.take(name).map(|value| read(value).ok_or_else(wrong)).transpose()
    }

    pub fn some_number(&mut self, name: &str) -> Result<Option<f64>> {
        self.read(name, "a finite number", |value| finite(&value))
    }

    pub fn number(&mut self, name: &str, default: f64) -> Result<f64> {
        Ok(self.some_number(name)?.unwrap_or(default))
    }

    pub fn needed_number(&mut self, name: &str) -> Result<f64> {
        self.some_number(name)?.ok_or_else(|| missing(name))
    }

    /// Modules give numbers for truth.
    pub fn flag(&mut self, name: &str, default: bool) -> Result<bool> {
        let flag = self.read(name, "true or false", |value| {
            value.as_bool().or_else(|| value.as_f64().map(|number| number != 0.0))
        });
        Ok(flag?.unwrap_or(default))
    }

    pub fn text(&mut self, name: &str, default: &str) -> Result<String> {
        let text = self.read(name, "text", |value| match value {
            Value::String(text) => Some(text),
            other => other.as_f64().map(|number| number.to_string()),
        });
        Ok(text?.unwrap_or_else(|| default.into()))
    }

    pub fn some_list(&mut self, name: &str) -> Result<Option<Vec<Value>>> {
        self.read(name, "a list", |value| match value {
            Value::Array(items) => Some(items),
            _ => None,
        })
    }

    pub fn list(&mut self, name: &str) -> Result<Vec<Value>> {
        Ok(self.some_list(name)?.unwrap_or_default())
    }

    pub fn group(&mut self, name: &str) -> Result<Self> {
        Ok(self.read(name, "fields in braces", |value| Self::of(value).ok())?.unwrap_or_default())
    }

    pub fn some_point(&mut self, name: &str) -> Result<Option<Point>> {
        self.read(name, "a point, with numbers `x` and `y`", |value| point(&value))
    }

    pub fn point(&mut self, name: &str) -> Result<Point> {
        self.some_point(name)?.ok_or_else(|| missing(name))
    }

    /// Its own `x` and `y`.
    pub fn position(&mut self) -> Result<Point> {
        Ok(Point::new(self.needed_number("x")?, self.needed_number("y")?))
    }

    /// From `p1` to `p2`.
    pub fn line(&mut self) -> Result<Segment> {
        Ok(Segment::new(self.point("p1")?, self.point("p2")?))
    }

    /// The first field that is still here, other than these.
    pub fn unread(&self, harmless: &[&str]) -> Option<&str> {
        self.0.keys().map(String::as_str).find(|name| !harmless.contains(name))
    }

    pub fn finish(&self, harmless: &[&str]) -> Result<()> {
        self.unread(harmless)
            .map_or(Ok(()), |name| Err(Error::new(format_args!("unknown field `{name}`"))))
    }
}

/// The program stores what was typed, so a number may be text.
pub(super) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
}

pub(super) fn finite(value: &Value) -> Option<f64> {
    number(value).filter(|number| number.is_finite())
}

pub(super) fn point(value: &Value) -> Option<Point> {
    Some(Point::new(finite(value.get("x")?)?, finite(value.get("y")?)?))
}

fn missing(name: &str) -> Error {
    Error::new(format_args!("`{name}` is missing"))
}
