import { download, el } from "../dom";
import { iconButton } from "./buttons";
import type { Context } from "./context";
import { ICONS } from "./icons";
import { Surface } from "./surface";

/**
 * The mean milliseconds that a frame gives to each chart on screen, and to all of them together.
 * Those that miss their turn go first in the next frame.
 */
const CHART_BUDGET = 0.5;
const FRAME_BUDGET = 3;

/** One slow chart, such as the first, holds the others up for at most this many frames. */
const LONGEST_WAIT = 30;

interface Entry {
  id: string;
  surface: Surface;
  /** The player's revision when it was last drawn. */
  drawn: number;
}

/** Every live chart of one playground. They take turns, so that a slow computer keeps the scene smooth. */
export class Charts {
  readonly #entries: Entry[] = [];
  /** The milliseconds that charts may still take. A frame that overspends is paid for by the next ones. */
  #credit = 0;

  constructor(private readonly context: Context) {
    context.player.framed.listen(() => this.#draw());
  }

  /** A chart of the session's, with a button that saves it as SVG. */
  add(id: string, title: string): HTMLElement {
    const { host, player } = this.context;
    const surface = new Surface(this.context, { role: "img", "aria-label": `Chart: ${title}` });
    this.#entries.push({ id, surface, drawn: -1 });
    const save = iconButton(ICONS.download, `Save as SVG: ${title}`, () => {
      download(
        `${player.status.plant}-${id}.svg`,
        player.session.chartSvg(id, title, host.theme() === "dark"),
        "image/svg+xml",
      );
    });
    return el("div", { class: "chart", "data-chart": id }, surface.canvas, save);
  }

  #draw(): void {
    const { host, player } = this.context;
    const shown = this.#entries.filter(({ surface }) => surface.visible).length;
    const budget = player.playing ? Math.min(shown * CHART_BUDGET, FRAME_BUDGET) : FRAME_BUDGET;
    const debt = player.playing ? Math.min(Math.max(-this.#credit, 0), LONGEST_WAIT * budget) : 0;
    this.#credit = budget - debt;
    for (const entry of this.#entries.sort((a, b) => a.drawn - b.drawn)) {
      if (this.#credit <= 0 && !player.printing) return;
      const start = performance.now();
      // A paused page may be saved as a picture, so it has all its charts.
      if (entry.drawn === player.revision || !entry.surface.prepare(!player.playing || player.printing)) continue;
      player.session.drawChart(entry.id, entry.surface.canvas, entry.surface.width, host.theme() === "dark");
      entry.drawn = player.revision;
      this.#credit -= performance.now() - start;
    }
  }
}
