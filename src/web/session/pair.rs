//! Two twins in step, and the log that lets their run be replayed.

use std::sync::Arc;

use crate::adapt::AdapterKind;
use crate::catalog::lesson::Readout;
use crate::control::ControllerKind;
use crate::error::Result;
use crate::model::{Form, Model};
use crate::plant::Timebase;
use crate::scenario::{Event, Scenario};
use crate::sim::Simulation;
use crate::web::twin::Twin;

/// The name in scenarios of a model that the visitor supplied.
pub(super) const OWN_MODEL: &str = "model.json";

#[derive(Debug)]
pub(super) struct Pair {
    pub(super) twins: [Twin; 2],
    /// What the run started from, with every value resolved.
    pub(super) scenario: Scenario,
    /// The visitor's events, in order.
    log: Vec<Event>,
    /// Events that will end a passing disturbance.
    endings: Vec<Event>,
    pub(super) timebase: Timebase,
    pub(super) steps: u64,
    /// How many of the visitor's events have been applied.
    applied: usize,
    /// The names that a lesson keeps throughout.
    pub(super) fixed_names: Option<[String; 2]>,
    pub(super) readout: Readout,
}

/// Starts one twin: on the visitor's model, unless the scenario names a pretrained one.
pub(super) fn simulate(scenario: &Scenario, own_model: Option<&Arc<Model>>) -> Result<Simulation> {
    match own_model.filter(|_| !scenario.names_recipe()) {
        Some(model) => Simulation::with_model(scenario, Arc::clone(model)),
        None => Simulation::new(scenario),
    }
}

impl Pair {
    pub(super) fn new(scenario: &Scenario, own_model: Option<&Arc<Model>>) -> Result<Self> {
        let first = simulate(scenario, own_model)?;
        let second = simulate(&scenario.twin(), own_model).map_err(|error| error.within("twin"))?;
        let (mut scenario, other) = (first.scenario().clone(), second.scenario());
        scenario.twin.adapter = other.adapter;
        scenario.twin.controller = other.controller.filter(|_| other.controller != scenario.controller);
        if other.model != scenario.model || other.form != scenario.form {
            scenario.twin.model.clone_from(&other.model);
            scenario.twin.model_hash.clone_from(&other.model_hash);
            scenario.twin.form = other.form;
        }
        Ok(Self {
            timebase: first.timebase(),
            twins: [first, second].map(Twin::new),
            scenario,
            log: Vec::new(),
            endings: Vec::new(),
            steps: 0,
            applied: 0,
            fixed_names: None,
            readout: Readout::default(),
        })
    }

    /// A twin that is still running, or else the one that lasted longer.
    pub(super) fn leader(&self) -> &Twin {
        &self.twins[self.leading()]
    }

    fn leading(&self) -> usize {
        let [first, second] = &self.twins;
        let outlasts = second.is_running() || second.simulation.time() > first.simulation.time();
        usize::from(!first.is_running() && outlasts)
    }

    pub(super) fn time(&self) -> f64 {
        self.timebase.time_at(self.steps)
    }

    /// A number that changes whenever the leader's settings may have.
    pub(super) fn revision(&self) -> usize {
        let passed =
            self.scenario.events.partition_point(|event| self.timebase.step_at(event.at) < self.steps);
        self.applied + passed + self.leading()
    }

    pub(super) fn uses(&self, adapter: AdapterKind) -> bool {
        self.koopman_twins().any(|(_, twin)| twin.simulation.settings().adapter == adapter)
    }

    /// The twins that Koopman MPC steers, with their indices.
    pub(super) fn koopman_twins(&self) -> impl Iterator<Item = (usize, &Twin)> {
        self.twins.iter().enumerate().filter(|(_, twin)| twin.controller() == ControllerKind::Koopman)
    }

    /// The twin whose insides are shown: the first that adapts a model, or else the first that has one.
    pub(super) fn inspected(&self) -> usize {
        let is_frozen = |(_, twin): &(usize, &Twin)| twin.simulation.settings().adapter == AdapterKind::None;
        self.koopman_twins().min_by_key(is_frozen).map_or(0, |(index, _)| index)
    }

    /// Steps both twins. Time stands still once both have diverged.
    pub(super) fn step(&mut self) -> Result<()> {
        if !self.leader().is_running() {
            return Ok(());
        }
        let (now, timebase) = (self.steps, self.timebase);
        self.end_early(|ending| timebase.step_at(ending.at) <= now)?;
        self.twins.iter_mut().for_each(Twin::step);
        self.steps += 1;
        Ok(())
    }

    /// Makes an event happen to both twins now, and logs it.
    pub(super) fn apply(&mut self, mut event: Event) -> Result<()> {
        event.at = self.time();
        let (leader, as_met) = (self.leading(), [&event, &event.for_twin()]);
        self.twins[leader].simulation.apply(as_met[leader])?;
        // Running twins share every setting that is checked, so only one that has diverged can refuse.
        self.twins[1 - leader].simulation.apply(as_met[1 - leader]).ok();
        self.endings.retain(|ending| !overrides(&event, ending));
        self.log.pop_if(|last| last.at == event.at && overrides(&event, last));
        self.log.push(event);
        self.applied += 1;
        Ok(())
    }

    /// Applies `event` now and `ending` some real seconds later, unless another event overrides it first.
    pub(super) fn apply_for(&mut self, seconds: f64, [event, mut ending]: [Event; 2]) -> Result<()> {
        self.apply(event)?;
        ending.at = self.timebase.time_at(self.steps + Timebase::STANDARD.step_at(seconds));
        self.endings.push(ending);
        Ok(())
    }

    /// Ends the chosen passing disturbances now.
    pub(super) fn end_early(&mut self, chosen: impl Fn(&Event) -> bool) -> Result<()> {
        while let Some(index) = self.endings.iter().position(&chosen) {
            let ending = self.endings.remove(index);
            self.apply(ending)?;
        }
        Ok(())
    }

    /// The scenario's and the visitor's events between two times, in order.
    pub(super) fn events_within(&self, [from, to]: [f64; 2]) -> Vec<&Event> {
        let mut events = Vec::new();
        for list in [&self.scenario.events, &self.log] {
            events.extend(
                &list[list.partition_point(|event| event.at < from)
                    ..list.partition_point(|event| event.at <= to)],
            );
        }
        events.sort_by_cached_key(|event| self.timebase.step_at(event.at));
        events
    }

    /// The scenario that replays this run up to now.
    pub(super) fn recording(&self) -> Scenario {
        let mut scenario = self.scenario.clone();
        scenario.events.extend(self.log.iter().chain(&self.endings).cloned());
        scenario.events.sort_by_cached_key(|event| self.timebase.step_at(event.at));
        if self.steps > 0 {
            scenario.seconds = Some(self.time().max(scenario.score_from + self.timebase.step()));
        }
        scenario
    }

    /// The scenario that starts with the settings that the visitor has left.
    pub(super) fn as_set(&self, own_model: Option<&Arc<Model>>) -> Result<Scenario> {
        let mut scenario = self.scenario.clone();
        let mut probe = simulate(&Scenario { events: Vec::new(), ..scenario.clone() }, own_model)?;
        for event in self.log.iter().chain(&self.endings) {
            probe.apply(&Event { push: None, ..event.clone() })?;
            scenario.twin.adapter = event.twin_adapter.or(scenario.twin.adapter);
        }
        probe.settings().write_into(&mut scenario, probe.plant().description());
        Ok(scenario)
    }

    /// Outside a lesson, the twins are named by the first thing in which they differ.
    pub(super) fn names(&self) -> [&str; 2] {
        if let Some([first, second]) = &self.fixed_names {
            return [first, second];
        }
        let simulations = self.twins.each_ref().map(|twin| &twin.simulation);
        let adapters = simulations.map(|simulation| simulation.settings().adapter);
        if self.koopman_twins().count() < 2 {
            let [first, second] = self.twins.each_ref().map(controller_name);
            return if first == second { ["Twin A", "Twin B"] } else { [first, second] };
        }
        let candidates = [
            adapters.map(|adapter| if adapter == AdapterKind::None { "Frozen" } else { "Adaptive" }),
            simulations.map(|simulation| {
                if simulation.model().lifted_size() > 1 + simulation.state().len() {
                    "Lifted"
                } else {
                    "Plain"
                }
            }),
            simulations.map(|simulation| model_name(simulation.scenario().model.as_deref())),
            simulations.map(|simulation| form_name(simulation.dynamics().form())),
            adapters.map(adapter_name),
        ];
        candidates.into_iter().find(|[first, second]| first != second).unwrap_or(["Twin A", "Twin B"])
    }
}

/// Whether `event` leaves no trace of `earlier`. Only disturbances do: they have no memory.
pub(super) fn overrides(event: &Event, earlier: &Event) -> bool {
    let mut rest = Event { at: 0.0, ..earlier.clone() };
    rest.scale.retain(|key, _| !event.scale.contains_key(key));
    rest.wind.take_if(|_| event.wind.is_some());
    rest.torque.take_if(|_| event.torque.is_some());
    rest.push.take_if(|_| event.push.is_some());
    rest.snr_db.take_if(|_| event.snr_db.is_some());
    rest == Event::default()
}

pub(super) fn controller_name(twin: &Twin) -> &'static str {
    match (twin.controller(), twin.simulation.settings().adapter) {
        (ControllerKind::Koopman, _) => "Koopman",
        (ControllerKind::Lqi, _) => "LQI",
        (ControllerKind::Nmpc, AdapterKind::Offset) => "NMPC + observer",
        (ControllerKind::Nmpc, _) => "NMPC",
        (ControllerKind::Oracle, _) => "Oracle",
    }
}

pub(super) fn model_name(model: Option<&str>) -> &'static str {
    match model {
        Some("paper") => "Paper’s",
        Some("authors") => "Authors’",
        Some("tuned") => "Tuned",
        Some("scarce") => "Scarce",
        Some("plain") => "Plain",
        _ => "Yours",
    }
}

pub(super) fn form_name(form: Form) -> &'static str {
    match form {
        Form::Linear => "Linear",
        Form::Bilinear => "Bilinear",
    }
}

pub(super) fn adapter_name(adapter: AdapterKind) -> &'static str {
    match adapter {
        AdapterKind::None => "Frozen",
        AdapterKind::Paper => "Paper",
        AdapterKind::Offset => "Offset",
        AdapterKind::Filter => "Filter",
    }
}
