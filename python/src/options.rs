//! Keyword arguments as the library's options.

use flatlight::{Integrator, Level, Point, RenderOptions, TracerOptions};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

const INTEGRATORS: [(&str, Integrator); 3] =
    [("bundles", Integrator::Bundles), ("light", Integrator::Light), ("path", Integrator::Path)];

pub fn tracer_options(given: &Bound<'_, PyDict>) -> PyResult<TracerOptions> {
    let mut options = TracerOptions::default();
    for_each(given, |name, value| {
        match name {
            "accel" => options.accelerator = value.extract()?,
            "level" => options.level = Some(one_of(value, &Level::ALL.map(|l| (l.name(), l)))?),
            "effort" => options.effort = Some(positive(value)?),
            "time" => options.time = Some(positive(value)?),
            "node_cost" => options.node_cost = value.extract()?,
            "seed" => options.seed = value.extract()?,
            "plugins" => options.plugins = value.extract()?,
            "cache" => options.cache = value.extract()?,
            _ => return Err(PyTypeError::new_err("a tracer has no such option")),
        }
        Ok(())
    })?;
    Ok(options)
}

pub fn render_options(given: &Bound<'_, PyDict>, tracer: TracerOptions) -> PyResult<RenderOptions> {
    let mut options = RenderOptions::default();
    options.tracer = tracer;
    for_each(given, |name, value| {
        match name {
            "width" => options.width = value.extract()?,
            "samples" => options.samples = Some(positive(value).and(within(value, 1e9))?),
            "noise" => options.noise = Some(positive(value)?),
            "time" => {
                let time = std::time::Duration::try_from_secs_f64(positive(value)?);
                options.time =
                    Some(time.map_err(|cause| PyValueError::new_err(cause.to_string()))?);
            }
            "integrator" => options.integrator = Some(one_of(value, &INTEGRATORS)?),
            "lights" => {
                let lights: Vec<[f64; 2]> = value.extract()?;
                options.lights = lights.into_iter().map(Point::from).collect();
            }
            "sun" => options.sun = Some(within(value, 1e9)?),
            "seed" => options.seed = value.extract()?,
            "brightness" => options.brightness = Some(within(value, 32.0)?),
            "false_color" => options.false_color = value.is_truthy()?,
            "walls" => options.walls = Some(value.is_truthy()?),
            "floor" => options.floor = Some(value.is_truthy()?),
            "grid" => options.grid = value.is_truthy()?,
            "count_operations" => options.count_operations = value.is_truthy()?,
            _ => return Err(PyTypeError::new_err("a render has no such option")),
        }
        Ok(())
    })?;
    Ok(options)
}

/// Passes on each option that is not `None`, and puts its name before any error.
fn for_each(
    given: &Bound<'_, PyDict>,
    mut set: impl FnMut(&str, &Bound<'_, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    let py = given.py();
    given.iter().filter(|(_, value)| !value.is_none()).try_for_each(|(name, value)| {
        set(&name.extract::<String>()?, &value).map_err(|error| {
            let message = format!("{name}: {}", error.value(py));
            if error.is_instance_of::<PyOverflowError>(py) {
                PyValueError::new_err(message)
            } else {
                PyErr::from_type(error.get_type(py), message)
            }
        })
    })
}

fn positive(value: &Bound<'_, PyAny>) -> PyResult<f64> {
    let number = Some(value.extract::<f64>()?).filter(|number| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| PyValueError::new_err(format!("expected a number above 0, not {value}")))
}

fn within(value: &Bound<'_, PyAny>, most: f64) -> PyResult<f64> {
    let number = Some(value.extract::<f64>()?).filter(|number| number.abs() <= most);
    number.ok_or_else(|| PyValueError::new_err(format!("{value} is not within ±{most}")))
}

fn one_of<T: Copy>(value: &Bound<'_, PyAny>, choices: &[(&str, T)]) -> PyResult<T> {
    let given: String = value.extract()?;
    choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        PyValueError::new_err(format!("expected one of {}, not '{given}'", names.join(", ")))
    })
}
