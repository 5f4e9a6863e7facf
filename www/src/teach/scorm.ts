// Reports a downloaded course's progress to a SCORM 1.2 gradebook, and resumes from it.
import type { Context } from "../playground/context";
import type { Tour } from "../playground/tour/tour";

/** Each call answers with text. Some runtimes answer `true` in place of "true". */
interface Runtime {
  LMSInitialize(empty: ""): unknown;
  LMSGetValue(name: string): unknown;
  LMSSetValue(name: string, value: string): unknown;
  LMSCommit(empty: ""): unknown;
  LMSFinish(empty: ""): unknown;
}

const UNCONNECTED = "No gradebook answered, so your progress will not be recorded. Open this from your course.";
const UNSAVED = "The gradebook did not take your progress. Check your connection, and open the activity again.";

/** The standard puts the runtime on a window above the content's, or above the one that opened it. */
function findRuntime(): Runtime | undefined {
  for (const start of [window, window.top?.opener as Window | null]) {
    for (let frame = start; frame; frame = frame.parent === frame ? null : frame.parent) {
      try {
        const { API } = frame as { API?: Runtime };
        if (API) return API;
      } catch {
        // A window of another origin cannot be asked, but one above it still may.
      }
    }
  }
  return undefined;
}

/** As HH:MM:SS. */
function timespan(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const parts = [Math.min(seconds / 3600, 9999), (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

export function reportToGradebook({ host, player }: Context, tour: Tour): void {
  const runtime = findRuntime();
  if (!runtime || String(runtime.LMSInitialize("")) !== "true") return host.showMessage(UNCONNECTED);
  const read = (name: string): string => String(runtime.LMSGetValue(`cmi.${name}`));
  const isTour = host.element.getAttribute("course") === "tour";
  const ids = isTour ? tour.lessons.map(({ id }) => id) : [player.lesson?.id ?? ""];
  const earlier = read("suspend_data").split(" ");
  const finished = new Set(ids.filter((id) => earlier.includes(id)));
  const counts = !["browse", "review"].includes(read("core.lesson_mode"));
  // A mark that the gradebook holds is never lowered, even if it has dropped the rest.
  const [best, wasDone] = [Number(read("core.score.raw")) || 0, /^(completed|passed)$/.test(read("core.lesson_status"))];
  const started = performance.now();
  let ended = false;

  const save = (): void => {
    if (!counts || ended) return;
    const score = Math.max(best, Math.round((100 * finished.size) / ids.length));
    const values = {
      ...(!wasDone && { "core.lesson_status": finished.size === ids.length ? "completed" : "incomplete" }),
      ...(score > 0 && { "core.score.min": "0", "core.score.max": "100", "core.score.raw": String(score) }),
      ...(player.lesson && { "core.lesson_location": player.lesson.id }),
      suspend_data: [...finished].join(" "),
      "core.session_time": timespan(performance.now() - started),
      "core.exit": "suspend",
    };
    const answers = Object.entries(values).map(([name, value]) => runtime.LMSSetValue(`cmi.${name}`, value));
    if ([...answers, runtime.LMSCommit("")].some((answer) => String(answer) !== "true")) host.showMessage(UNSAVED, "error");
  };

  const place = read("core.lesson_location");
  tour.resume([...finished]);
  if (isTour && ids.includes(place) && place !== player.lesson?.id) host.loadLesson(place);
  if (wasDone) host.showMessage("You have completed this already. The gradebook keeps your result.");
  save();
  player.loaded.listen(() => queueMicrotask(save));
  tour.reached.listen((id) => {
    if (ids.includes(id)) finished.add(id);
    save();
  });
  const leave = (): void => {
    save();
    if (!ended) runtime.LMSFinish("");
    ended = true;
  };
  addEventListener("pagehide", leave, { signal: host.signal });
  // A page that Back brings out of the browser's cache has ended its attempt, and needs a new one.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload(), { signal: host.signal });
}
