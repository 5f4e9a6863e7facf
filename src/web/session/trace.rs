//! A twin's whole trace. The page keeps only seconds of history, so the run is replayed for it.

use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::sim::{Simulation, TraceWriter};

/// A trace in the making, written in slices so that the page stays alive.
#[wasm_bindgen]
#[derive(Debug)]
pub struct TraceExport {
    replay: Simulation,
    until: f64,
    writer: TraceWriter<Vec<u8>>,
}

impl TraceExport {
    pub(super) fn new(replay: Simulation, until: f64) -> Result<Self, JsError> {
        let writer = TraceWriter::new(replay.plant().description(), Vec::new())?;
        Ok(Self { replay, until, writer })
    }
}

#[wasm_bindgen]
impl TraceExport {
    /// Works for about this many milliseconds. Returns the share that is done, which ends at 1.
    pub fn work(&mut self, milliseconds: f64) -> Result<f64, JsError> {
        let started = Instant::now();
        while self.replay.time() < self.until {
            let Some(sample) = self.replay.step() else { break };
            self.writer.write(&sample)?;
            if 1e3 * started.elapsed().as_secs_f64() > milliseconds {
                return Ok(self.replay.time() / self.until);
            }
        }
        Ok(1.0)
    }

    /// The CSV text. This frees the export.
    pub fn finish(self) -> Result<String, JsError> {
        Ok(String::from_utf8(self.writer.finish()?)?)
    }
}
