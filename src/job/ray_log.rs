//! Every ray as a row of CSV, written as it is traced.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::accel::{Hit, Operations, Ray, Tracer};
use crate::error::Result;
use crate::integrators::{Label, RayLog};
use crate::output::AtomicFile;
use crate::report::csv_text;

pub(super) struct CsvLog {
    tracer: Arc<Tracer>,
    file: Mutex<AtomicFile>,
    failure: OnceLock<io::Error>,
}

impl CsvLog {
    pub fn create(path: &Path, tracer: Arc<Tracer>) -> Result<Self> {
        let mut file = AtomicFile::create(path)?;
        let counters = tracer.counters().into_iter().map(csv_text).map(|name| name + ",");
        let counters: String = counters.collect();
        writeln!(
            file,
            "x,y,dx,dy,distance,segment,operations,{counters}path,bounce,kind,power,wavelength"
        )
        .map_err(|cause| file.error(cause))?;
        Ok(Self { tracer, file: Mutex::new(file), failure: OnceLock::new() })
    }

    pub fn has_failed(&self) -> bool {
        self.failure.get().is_some()
    }

    pub fn finish(self) -> Result<()> {
        let file = self.file.into_inner().unwrap_or_else(PoisonError::into_inner);
        match self.failure.into_inner() {
            Some(cause) => Err(file.error(cause)),
            None => file.commit(),
        }
    }

    fn write(
        &self,
        rays: &[Ray],
        hits: &[Hit],
        operations: &[Operations],
        labels: &[Label],
    ) -> io::Result<()> {
        let (mut text, counters) = (Vec::new(), self.tracer.counters().len());
        for (((ray, hit), operations), label) in rays.iter().zip(hits).zip(operations).zip(labels) {
            let Ray { origin, direction, .. } = ray;
            write!(text, "{:?},{:?},{:?},{:?},", origin.x, origin.y, direction.x, direction.y)?;
            match self.tracer.segment(ray, hit) {
                Some(segment) => write!(text, "{:?},{segment},", hit.distance)?,
                None => write!(text, ",,")?,
            }
            write!(text, "{},", operations.iter().sum::<u32>())?;
            operations[..counters].iter().try_for_each(|count| write!(text, "{count},"))?;
            let [power, nanometres] = [label.power, label.nanometres]
                .map(|value| value.map(|value| format!("{value:?}")).unwrap_or_default());
            writeln!(
                text,
                "{},{},{},{power},{nanometres}",
                label.path,
                label.bounce,
                label.kind.name()
            )?;
        }
        self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(&text)
    }
}

impl RayLog for CsvLog {
    fn record(&self, rays: &[Ray], hits: &[Hit], operations: &[Operations], labels: &[Label]) {
        if self.file.lock().is_ok_and(|file| file.is_abandoned()) {
            return;
        }
        if let Err(cause) = self.write(rays, hits, operations, labels) {
            _ = self.failure.set(cause);
        }
    }
}
