import { el } from "../dom";
import type { Plugin } from "../host";
import styles from "./lab.css";
import { sweepCard } from "./sweeps";
import { trainingCard } from "./training";

/** The Lab tab: the paper's sweeps, and training. */
export const lab: Plugin = (host) => {
  host.addPanel({
    id: "lab",
    label: "Lab",
    build(container) {
      host.addStyles(styles);
      container.append(el("div", { class: "stack lab" }, sweepCard(host), trainingCard(host)));
    },
  });
};
