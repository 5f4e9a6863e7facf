// A lesson, or the tour, as files that hold all they need.
import { strToU8, zipSync } from "fflate";
import template from "../../index.html";
import { button, download, el, icon, messageOf } from "../dom";
import type { Host } from "../host";
import { ICONS } from "../playground/icons";

/** The whole script is the body of this function, so it can copy itself with no request: see scripts/lib/bundle.js. */
declare function koopmanPlayground(): void;
/** The licences of the software inside, as an HTML comment. */
declare const koopmanNotices: string;

export interface Course {
  id: string;
  title: string;
  /** The lesson that it opens with: a built-in one's id, or JSON. */
  lesson: string;
  /** Whether it goes on through the whole tour. */
  tour: boolean;
}

function page({ title, lesson, tour }: Course, scorm: boolean): string {
  const copy = new DOMParser().parseFromString(template, "text/html");
  copy.title = title;
  copy.querySelector("[data-trunk]")?.remove();
  const attributes = {
    lesson,
    course: tour ? "tour" : "lesson",
    panels: tour ? "inside,tour,tune" : "inside,tune",
    controls: "header,transport,events,sliders,chart,keys,theme",
    ...(scorm && { scorm: "" }),
  };
  for (const entry of Object.entries(attributes)) copy.querySelector("koopman-playground")?.setAttribute(...entry);
  const script = copy.querySelector("script");
  script?.removeAttribute("src");
  script?.append(`(${koopmanPlayground.toString()})();\n`);
  return `<!doctype html>\n${copy.documentElement.outerHTML}\n${koopmanNotices}\n`;
}

/** XML cannot hold control characters or half a surrogate pair, even escaped. */
function xmlText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function manifest({ id, title }: Course): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="koopman-${id}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>${xmlText(title)}</title>
      <item identifier="activity" identifierref="page">
        <title>${xmlText(title)}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="index.html">
      <file href="index.html"/>
    </resource>
  </resources>
</manifest>
`;
}

function scormPackage(course: Course): Uint8Array<ArrayBuffer> {
  const files = { "imsmanifest.xml": strToU8(manifest(course)), "index.html": strToU8(page(course, true)) };
  return new Uint8Array(zipSync(files, { level: 1 }));
}

/** The buttons that save a course. `chosen` may throw, and `report` then gets the reason. */
export function downloadButtons(chosen: () => Course, report: Host["showMessage"]): HTMLElement[] {
  const saver = (label: string, save: (course: Course) => void): HTMLElement => {
    const element = button(icon(ICONS.download), () => {
      try {
        save(chosen());
      } catch (error) {
        report(messageOf(error), "error");
      }
    });
    element.append(label);
    return element;
  };
  return [
    saver("One HTML file", (course) => download(`${course.id}.html`, page(course, false), "text/html")),
    saver("SCORM 1.2 zip", (course) => download(`${course.id}-scorm.zip`, scormPackage(course), "application/zip")),
  ];
}

export function forgeryNote(): HTMLElement {
  const text =
    "The SCORM package reports completion and a score to the gradebook, and resumes. " +
    "It runs in the student’s browser, so a student can forge the report: use it for credit for taking part, not for exams.";
  return el("p", { class: "help" }, text);
}
