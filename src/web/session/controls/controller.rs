//! Controls for each twin's adapter and model, and for the settings that they share.

use super::super::pair::{OWN_MODEL, Pair, form_name};
use super::{Change, Control, Group, Named, Widget, control};
use crate::adapt::{AdapterKind, PaperSettings};
use crate::control::ControllerKind;
use crate::control::mpc::{MAX_HORIZON, MpcSettings, Solver};
use crate::io::number::significant;
use crate::model::Form;
use crate::plant::Description;
use crate::scenario::{AdaptationFields, Event, Scenario};
use crate::train::Recipe;

/// The most moves that the sliders let a plan have, which keeps a step well inside a frame.
const MOST_MOVES: usize = 50;

pub(super) fn list(run: &Pair, own_form: Option<Form>) -> Vec<Control> {
    let leader = &run.leader().simulation;
    let mut controls = Vec::new();
    for second in [false, true] {
        controls.extend(choices(run, second, own_form));
    }
    let unused = !run.uses(AdapterKind::Paper);
    let settings = adaptation(leader.settings().adaptation).into_iter();
    controls.extend(settings.map(|control| control.idle_if(unused, "neither twin uses the paper’s adapter")));
    let no_plans = run.twins.iter().all(|twin| twin.controller() == ControllerKind::Lqi);
    let settings = mpc(&leader.settings().mpc, leader.plant().description()).into_iter();
    controls.extend(settings.map(|control| control.idle_if(no_plans, "neither twin uses MPC")));
    controls.push(region(run));
    controls
}

fn choices(run: &Pair, second: bool, own_form: Option<Form>) -> Vec<Control> {
    let twin = &run.twins[usize::from(second)].simulation;
    let (prefix, owner) = if second { ("twin_", "Orange twin’s") } else { ("", "Blue twin’s") };
    let named =
        |id: &str, help| control(&format!("{prefix}{id}"), Group::Twins, &format!("{owner} {id}"), help);
    let adapters = vec![
        (AdapterKind::None, "None: the model stays frozen"),
        (AdapterKind::Paper, "Paper: Adam on a window"),
        (AdapterKind::Offset, "Offset: a disturbance observer"),
        (AdapterKind::Filter, "Filter: a Kalman filter on A and B"),
    ];
    let adapter = named("adapter", "How it corrects its model as it runs.").choice(
        adapters,
        twin.settings().adapter,
        move |adapter| {
            Change::event(|event| {
                *(if second { &mut event.twin_adapter } else { &mut event.adapter }) = Some(adapter)
            })
        },
    );

    let mut models = vec![
        (Recipe::Tuned.name(), "Tuned: wide data"),
        (Recipe::Paper.name(), "Paper: the paper’s recipe"),
        (Recipe::Authors.name(), "Authors’: the same in raw units"),
        (Recipe::Scarce.name(), "Scarce: a fiftieth of the data"),
        (Recipe::Plain.name(), "Plain: no lifting"),
    ];
    models.extend(own_form.and(Some((OWN_MODEL, "Your own"))));
    let is_chosen = |name: &&str| twin.scenario().model.as_deref() == Some(name);
    let name = models.iter().map(|(name, _)| *name).find(is_chosen).unwrap_or(OWN_MODEL);
    let form = twin.dynamics().form();
    let is_typed = twin.plant().description().is_typed();
    let only_form = move |name: &str| match name {
        OWN_MODEL => own_form,
        _ => (name == Recipe::Plain.name() && !is_typed).then_some(Form::Linear),
    };
    let model = named("model", "What it learned offline. A change restarts the run.").choice(
        models,
        name,
        move |name| {
            let form = only_form(name).unwrap_or(form);
            Change::Restart(Box::new(move |scenario| set_model(scenario, second, name, form)))
        },
    );

    let forms = only_form(name).map_or(vec![Form::Linear, Form::Bilinear], |form| vec![form]);
    let forms = forms.into_iter().map(|form| (form, form_name(form))).collect();
    let form = named("form", "Bilinear lets the input’s effect depend on the state.").choice(
        forms,
        form,
        move |form| Change::Restart(Box::new(move |scenario| set_model(scenario, second, name, form))),
    );
    let form = form.idle_if(only_form(name).is_some(), "this model has only one form");

    let kind = run.twins[usize::from(second)].controller();
    let no_model = |control| {
        with_models_undone(control, run)
            .idle_if(kind != ControllerKind::Koopman, "this controller uses the plant’s equations")
    };
    let adapter = adapter.idle_if(
        matches!(kind, ControllerKind::Lqi | ControllerKind::Oracle),
        "this controller has no adapter",
    );
    let controller =
        controller(named("controller", "What steers it. A change restarts the run."), run, second);
    vec![controller, adapter, no_model(model), no_model(form)]
}

fn controller(named: Named, run: &Pair, second: bool) -> Control {
    let controllers = vec![
        (ControllerKind::Koopman, "Koopman: MPC on a learned model"),
        (ControllerKind::Lqi, "LQI: LQR with integral action"),
        (ControllerKind::Nmpc, "NMPC: MPC on the equations; Offset adds an observer"),
        (ControllerKind::Oracle, "Oracle: NMPC that is told the truth"),
    ];
    let now = run.twins.each_ref().map(|twin| twin.controller());
    named.choice(controllers, now[usize::from(second)], move |chosen| {
        let mut kinds = now;
        kinds[usize::from(second)] = chosen;
        Change::Restart(Box::new(move |scenario| {
            [scenario.controller, scenario.twin.controller] = kinds.map(Some)
        }))
    })
}

fn region(run: &Pair) -> Control {
    let on = run.leader().simulation.settings().heeds_region;
    let help = "Plans keep softly to the states that the model was trained on.";
    control("region", Group::Mpc, "Stay where the model holds", help)
        .with(Widget::Switch { on }, |on| Change::event(|event| event.region = Some(on > 0.0)))
        .idle_if(
            !run.twins.iter().any(|twin| twin.simulation.has_region()),
            "neither twin’s model has such a region",
        )
}

/// A choice of model can also change the form, and part the second twin from the first.
fn with_models_undone(control: Control, run: &Pair) -> Control {
    let Scenario { model, form, model_hash, twin, .. } = &run.scenario;
    let first = (model.clone(), *form, model_hash.clone());
    let second = (twin.model.clone(), twin.form, twin.model_hash.clone());
    let state = format!("{model_hash:?} {:?}", run.twins[1].simulation.scenario().model_hash);
    let undo = Change::Restart(Box::new(move |scenario| {
        (scenario.model, scenario.form, scenario.model_hash) = first;
        (scenario.twin.model, scenario.twin.form, scenario.twin.model_hash) = second;
    }));
    control.undone_by(state, undo)
}

/// The second twin follows the first unless it has been given a model of its own.
fn set_model(scenario: &mut Scenario, second: bool, name: &str, form: Form) {
    let choice = (Some(name.into()), Some(form), None);
    if second {
        (scenario.twin.model, scenario.twin.form, scenario.twin.model_hash) = choice;
    } else {
        (scenario.model, scenario.form, scenario.model_hash) = choice;
    }
}

fn adaptation(now: PaperSettings) -> Vec<Control> {
    type Beta = fn(&mut AdaptationFields) -> &mut Option<f64>;
    let named = |id, label, help| control(id, Group::Adapter, label, help);
    let mut controls = vec![
        named("window", "Window", "How many recent residuals each fit uses.").slider(
            [1.0, 50.0, 1.0],
            (now.window as f64, "steps"),
            |event, steps| event.adaptation.window = Some(steps as usize),
        ),
        named("epochs", "Epochs", "Adam iterations in each control step.").slider(
            [1.0, 30.0, 1.0],
            (now.epochs as f64, "per step"),
            |event, epochs| event.adaptation.epochs = Some(epochs as usize),
        ),
        named("learning_rate", "Learning rate", "Faster learning also learns the noise.").logarithmic(
            [-7.0, -2.0],
            (now.learning_rate, ""),
            |event, rate| event.adaptation.learning_rate = Some(rate),
        ),
    ];
    let penalties: [(_, _, _, Beta); 4] = [
        ("beta1", "β₁", "The weight of ‖ΔA‖₁, which keeps ΔA sparse.", |fields| &mut fields.beta1),
        ("beta2", "β₂", "The weight of ‖ΔB‖₁, which keeps ΔB sparse.", |fields| &mut fields.beta2),
        ("beta3", "β₃", "The weight of ‖ΔA‖₂, which keeps ΔA small.", |fields| &mut fields.beta3),
        ("beta4", "β₄", "The weight of ‖ΔB‖₂, which keeps ΔB small.", |fields| &mut fields.beta4),
    ];
    controls.extend(penalties.into_iter().zip(now.beta).map(|((id, label, help, field), beta)| {
        named(id, label, help).logarithmic([-4.0, 2.0], (beta, ""), move |event, beta| {
            *field(&mut event.adaptation) = Some(beta)
        })
    }));
    controls
}

fn mpc(now: &MpcSettings, plant: &Description) -> Vec<Control> {
    let named = |id, label, help| control(id, Group::Mpc, label, help);
    let (horizon, block) = (now.horizon, now.block);
    let (states, all): (Vec<usize>, _) = (plant.tracked_states().collect(), now.state_weights.clone());
    let tracked: Vec<f64> = states.iter().map(|&state| all[state]).collect();
    // A typed plant's weights can be of any size, so their sliders reach a thousandfold to each side.
    let decades = |usual: [f64; 2], weight: f64| match plant.is_typed() {
        true => [-3.0, 3.0].map(|side| (libm::log10(weight).round() + side).clamp(-30.0, 12.0)),
        false => usual,
    };
    let usual = &plant.control;
    let solvers = vec![(Solver::Auto, "Active set, then Clarabel"), (Solver::Clarabel, "Always Clarabel")];
    vec![
        named("horizon", "Horizon", "How far each plan looks ahead, in control steps.")
            .slider(
                [1.0, (2 * usual.horizon.max(30)).min(MAX_HORIZON) as f64, 1.0],
                (horizon as f64, "steps"),
                move |event, steps| {
                    event.mpc.horizon = Some(steps as usize);
                    event.mpc.block = Some(block.max((steps as usize).div_ceil(MOST_MOVES)));
                },
            )
            .undone_by(
                format!("{horizon} {block}"),
                Change::event(|event| (event.mpc.horizon, event.mpc.block) = (Some(horizon), Some(block))),
            ),
        named("block", "Move block", "How long each planned input is held.").slider(
            [horizon.div_ceil(MOST_MOVES) as f64, (2 * usual.block).max(40) as f64, 1.0],
            (block as f64, "steps"),
            |event, steps| event.mpc.block = Some(steps as usize),
        ),
        weights(
            named("tracking_weight", "Tracking weight Q", "The cost of being off the reference."),
            decades([-1.0, 4.0], 1.0),
            &tracked,
            move |event, tracked| {
                let weights = event.mpc.state_weights.insert(all.clone());
                states.iter().zip(tracked).for_each(|(&state, weight)| weights[state] = weight);
            },
        ),
        named("terminal_weight", "Terminal weight", "The factor on Q at the end of the horizon.")
            .logarithmic([0.0, 3.0], (now.terminal_weight, "×"), |event, weight| {
                event.mpc.terminal_weight = Some(weight)
            }),
        weights(
            named("input_weight", "Input weight R", "The cost of effort."),
            decades([-6.0, 3.0], 1e3 * usual.input_weight),
            &now.input_weights,
            |event, weights| event.mpc.input_weights = Some(weights),
        ),
        weights(
            named("rate_weight", "Smoothness weight", "The cost of changing an input."),
            decades([-6.0, 3.0], usual.rate_weight),
            &now.rate_weights,
            |event, weights| event.mpc.rate_weights = Some(weights),
        ),
        named("solver", "Solver", "Both find the same plan; compare their step times.").choice(
            solvers,
            now.solver,
            |solver| Change::event(|event| event.solver = Some(solver)),
        ),
    ]
}

/// One slider for a list of weights. It shows the first that is not zero, and keeps their ratios.
fn weights(
    named: Named,
    decades: [f64; 2],
    now: &[f64],
    set: impl Fn(&mut Event, Vec<f64>) + 'static,
) -> Control {
    let shown = now.iter().copied().find(|&weight| weight > 0.0);
    let ratios: Vec<f64> = now.iter().map(|weight| shown.map_or(1.0, |shown| weight / shown)).collect();
    let undo = Change::event(|event| set(event, now.into()));
    let slider = named.logarithmic(decades, (shown.unwrap_or(0.0), ""), move |event, weight| {
        set(event, ratios.iter().map(|ratio| significant(ratio * weight, 10)).collect())
    });
    slider.undone_by(format!("{now:?}"), undo)
}
