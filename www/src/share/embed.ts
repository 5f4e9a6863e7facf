// The "Embed" action: a dialog that writes an iframe snippet.
import { choice } from "../choice";
import { button, el, field, messageOf } from "../dom";
import type { Scenario } from "../headless/types";
import type { Host, Recording } from "../host";
import { linkTo, pageAddress } from "./address";
import { copyText, selectable } from "./copy";

const LAYOUTS: Record<string, { height: number; panels?: string }> = {
  page: { height: 820 },
  scene: { height: 640, panels: "none" },
  compact: { height: 400 },
};

type Choices = Record<"address" | "title" | "content" | "layout" | "theme" | "autoplay", { value: string }>;

/** The snippet for the visitor's choices. Throws a message for them if there is none. */
function snippet(host: Host, recording: Recording, choices: Choices): string {
  if (!URL.canParse(choices.address.value)) throw new Error("Enter the whole address, starting with https://.");
  const url = new URL(choices.address.value);
  url.hash = "";
  const content = choices.content.value;
  const layout = LAYOUTS[choices.layout.value];
  // A teacher's own lesson is too long for a parameter, so it travels packed, with a run at its start.
  const own = content === "lesson" && recording.lesson?.includes("{") ? recording.lesson : undefined;
  const opening = JSON.parse(recording.opening) as Scenario;
  // So do equations.
  const typed = content === "plant" && opening.equations !== undefined;
  const parameters = {
    lesson: content === "lesson" && !own && recording.lesson,
    plant: content === "plant" && !typed && opening.plant,
    panels: content !== "lesson" && layout?.panels,
    theme: choices.theme.value,
    autoplay: choices.autoplay.value === "paused" && "0",
  };
  for (const [name, value] of Object.entries(parameters)) {
    if (value) url.searchParams.set(name, value);
  }
  const shown = typed ? { scenario: recording.opening, model: undefined } : recording;
  const scenario = own ? JSON.stringify((JSON.parse(own) as { scenario: unknown }).scenario) : shown.scenario;
  const src =
    content === "run" || own || typed
      ? linkTo(host, { ...recording, model: shown.model, scenario, lesson: own }, url)
      : url.href;
  if (src === undefined) throw new Error("This run does not fit in an address. “Copy link” offers it as a file.");
  const title = choices.title.value.trim() || document.title;
  const size = { width: "100%", height: layout?.height, style: "border: 0" };
  return el("iframe", { src, title, ...size, loading: "lazy", allow: "clipboard-write" }).outerHTML;
}

function openDialog(host: Host): void {
  const recording = host.recording();
  const address = pageAddress(host);
  address.search = "";
  const lesson: Record<string, string> = recording.lesson ? { lesson: "This lesson" } : {};
  const choices = {
    content: choice({ ...lesson, run: "This run", plant: "This plant" }),
    layout: choice({ page: "Whole page", scene: "Scene and sliders", compact: "Compact" }),
    theme: choice({ "": "The reader’s", light: "Light", dark: "Dark" }),
    autoplay: choice({ playing: "Playing", paused: "Paused" }),
    title: el("input", { type: "text", value: document.title }),
    address: el("input", { type: "url", value: address.href }),
  };
  const code = selectable("");
  const status = el("span", { class: "help", role: "status" });
  const copy = button("Copy snippet", () => void copyText(code.value).then(confirm), "primary");

  function confirm(copied: boolean): void {
    status.textContent = copied ? "Copied." : "The snippet is selected: copy it with the keyboard or the menu.";
    if (!copied) code.focus();
  }

  function refresh(): void {
    try {
      [code.value, status.textContent] = [snippet(host, recording, choices), ""];
    } catch (error) {
      [code.value, status.textContent] = ["", messageOf(error)];
    }
    copy.disabled = code.value === "";
  }

  const where = location.protocol.startsWith("http")
    ? "Point this at your own copy, and the lesson never changes."
    : "This copy is not on the web. Upload it, and enter its address.";
  const form = el(
    "div",
    { class: "stack" },
    el(
      "div",
      { class: "share-choices" },
      field("Show", choices.content, "What the frame opens with."),
      field("Layout", choices.layout, "Sets the frame’s height."),
      field("Theme", choices.theme, "Match your course’s page."),
      field("Start", choices.autoplay, "It runs only while in view."),
    ),
    field("Title", choices.title, "Screen readers announce the frame by this."),
    field("Address of the playground", choices.address, where),
    field("Snippet", code, "Paste it into your course page’s HTML view."),
    el("div", { class: "row" }, copy, status),
  );
  form.addEventListener("input", refresh);
  refresh();
  host.openDialog("Embed in a course", form);
}

export function addEmbed(host: Host): void {
  host.addAction({
    id: "embed",
    label: "Embed",
    icon: "M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14",
    run: () => openDialog(host),
  });
}
