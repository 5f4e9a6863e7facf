// The paper's method on the paper's experiments, with each published number beside a live one.
import { button, el, messageOf } from "../dom";
import type { Host, Plugin } from "../host";
import { linkedTo, runJobs } from "../jobs";
import { PaperExperiment } from "../wasm";
import styles from "./paper.css";

interface Experiment {
  figure: string;
  title: string;
  published: string;
}

const PAGE_ICON = "M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 16h6";

/** A fall, with any errors that follow it on a smaller line. */
function result(text: string): Node[] {
  const [fall = "", ...errors] = text.split("\n");
  return [el("strong", {}, fall), ...errors.map((line) => el("small", {}, line))];
}

function watch(host: Host, index: number): void {
  const experiment = new PaperExperiment(index);
  host.loadScenario(experiment.scenario(), { reveal: true });
  experiment.free();
}

function open(host: Host): void {
  const experiments = JSON.parse(PaperExperiment.all()) as Experiment[];
  const live = experiments.map(() => el("td", {}, el("small", {}, "running…")));
  const rows = experiments.map(({ figure, title, published }, index) => {
    const choose = (): void => {
      dialog.close();
      watch(host, index);
    };
    const name = button(el("strong", {}, figure), choose, "quiet");
    name.append(" ", el("span", {}, title));
    return el("tr", {}, el("th", { scope: "row" }, name), el("td", {}, ...result(published)), live[index] ?? "");
  });
  const headings = ["Choose one to watch", "Published", "Here"].map((text) => el("th", { scope: "col" }, text));
  const status = el("p", { class: "help", role: "status" });
  const dialog = host.openDialog(
    "The paper’s experiments",
    el("p", {}, "How much of the frozen model’s error does the paper’s adapter remove? These run now, with its authors’ settings."),
    el("table", { class: "paper-results" }, el("thead", {}, el("tr", {}, ...headings)), el("tbody", {}, ...rows)),
    status,
  );

  const running = linkedTo(host.signal);
  dialog.addEventListener("close", () => running.abort());
  runJobs("paperExperiment", [...experiments.keys()], running.signal, (outcome, index) => {
    live[index]?.replaceChildren(...result(outcome));
  }).then(
    () => (status.textContent = "One run each, frozen → adaptive. The pendulums’ published ranges are over whole grids, which the Lab tab runs."),
    (error: unknown) => (status.textContent = messageOf(error)),
  );
}

export const paper: Plugin = (host) => {
  host.addStyles(styles);
  host.addAction({ id: "paper", label: "The paper", icon: PAGE_ICON, run: () => open(host) });
};
