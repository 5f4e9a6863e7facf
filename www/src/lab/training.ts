// Trains a model on simulated data, to fly or to keep.
import { choice } from "../choice";
import { button, download, el, field } from "../dom";
import type { TrainOptions, TrainProgress } from "../headless/types";
import type { Host } from "../host";
import { runJob } from "../jobs";
import { plantNamed, plants } from "../plants";
import { chooseFiles, flyModel } from "../share/files";
import { PlantTraining, lossChart } from "../wasm";
import { Figure } from "./figure";
import { FORMS, RECIPES, labCard, numberInput, settingsOf } from "./parts";
import { taskBar } from "./task";

const MAX_OBSERVABLES = 40;

/** What a recipe calls for. */
function sizesOf(options: TrainOptions): Record<"episodes" | "states" | "observables" | "epochs", number> {
  const training = new PlantTraining(JSON.stringify(options));
  const [episodes = 0, states = 0, observables = 0, epochs = 0] = training.sizes();
  training.free();
  return { episodes, states, observables, epochs };
}

export function trainingCard(host: Host): HTMLElement {
  const lengths = plants().flatMap((plant) => plant.lengths);
  const inputs = {
    plant: choice(Object.fromEntries(plants().map(({ name, label }) => [name, label]))),
    pendulums: choice(Object.fromEntries(lengths.map((n) => [n, `${n} pendulums`])), "5"),
    recipe: choice({ tuned: RECIPES.tuned, paper: RECIPES.paper }),
    form: choice(FORMS),
    episodes: numberInput(1, 1000, 1),
    lifted: numberInput(1, 1, 1),
    epochs: numberInput(1, 1000, 1),
  };
  const chainLength = field("Chain length", inputs.pendulums, "Each length needs its own model.");
  const settings = settingsOf(
    field("Plant", inputs.plant, "Simulated with no disturbance."),
    chainLength,
    field("Recipe", inputs.recipe, "The motions and the network."),
    field("Form", inputs.form, "How the input enters."),
    field("Trajectories", inputs.episodes, "A quarter is for validation."),
    field("Lifted size", inputs.lifted, "The least means no lifting."),
    field("Epochs", inputs.epochs, "Passes over the data."),
  );
  const hasLength = (): boolean => Boolean(plantNamed(inputs.plant.value)?.lengths.length);
  const recipe = (): TrainOptions =>
    ({
      plant: inputs.plant.value,
      pendulums: hasLength() ? Number(inputs.pendulums.value) : undefined,
      recipe: inputs.recipe.value,
      form: inputs.form.value,
    }) as TrainOptions;

  /** z holds a constant and the state before the network's outputs. */
  function fitLiftedSize(): void {
    const { states, observables } = sizesOf(recipe());
    const least = 1 + states;
    Object.assign(inputs.lifted, { min: least, max: least + MAX_OBSERVABLES, value: least + observables });
    chainLength.hidden = !hasLength();
  }
  ({ episodes: inputs.episodes.valueAsNumber, epochs: inputs.epochs.valueAsNumber } = sizesOf(recipe()));
  for (const input of [inputs.plant, inputs.pendulums]) input.addEventListener("change", fitLiftedSize);
  fitLiftedSize();

  let history: TrainProgress[] = [];
  let trained = { name: "", text: "" };
  const losses = (key: "training_loss" | "validation_loss"): Float64Array => Float64Array.from(history, (at) => at[key]);
  const figure = new Figure(host, (width, height, dark) => {
    const epochs = history[0]?.epochs ?? inputs.epochs.valueAsNumber;
    return lossChart(losses("training_loss"), losses("validation_loss"), epochs, width, height, dark);
  });
  const fly = button("Fly it", () => flyModel(host, trained.text), "primary");
  const save = button("Download model", () => download(trained.name, trained.text, "application/json"));
  fly.disabled = save.disabled = true;

  const task = taskBar(host, "Train", settings, async (signal, onProgress) => {
    const options = {
      ...recipe(),
      episodes: inputs.episodes.valueAsNumber,
      observables: inputs.lifted.valueAsNumber - Number(inputs.lifted.min),
      epochs: inputs.epochs.valueAsNumber,
    };
    history = [];
    figure.redraw();
    onProgress(0, "Simulating the data");
    const onEpoch = (progress: TrainProgress): void => {
      history.push(progress);
      figure.redraw();
      onProgress(progress.fraction, `Epoch ${progress.epoch} of ${progress.epochs}`);
    };
    const text = await runJob("trainPlant", options, { signal, onProgress: onEpoch });
    trained = { name: `${options.plant}-model.json`, text };
    fly.disabled = save.disabled = false;
    const { provenance } = JSON.parse(text) as { provenance: { validation_error: number } };
    const error = (100 * provenance.validation_error).toPrecision(2);
    return `In validation, the one-step error is ${Number(error)} % of the states’ change.`;
  });

  const load = button("Load a model", () => chooseFiles(host), "quiet");
  return labCard(
    "Train a model",
    "Learn the lifting network and its matrices here in your browser, then put the result in control.",
    [settings, task],
    [figure.element, el("div", { class: "row" }, fly, save, load, figure.downloadButton(() => "loss"))],
  );
}
