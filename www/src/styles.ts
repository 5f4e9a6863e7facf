import base from "./styles/base.css";
import compact from "./styles/compact.css";
import forms from "./styles/forms.css";
import layout from "./styles/layout.css";
import media from "./styles/media.css";
import panels from "./styles/panels.css";
import stage from "./styles/stage.css";
import theme from "./styles/theme.css";
import tour from "./styles/tour.css";
import typed from "./styles/typed.css";

/** Unlike a style element, a constructed sheet is allowed under a strict content security policy. */
export function sheetOf(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

let shared: CSSStyleSheet | undefined;

/** The one sheet that all playgrounds on a page use. */
export function sharedSheet(): CSSStyleSheet {
  return (shared ??= sheetOf([theme, base, forms, layout, stage, panels, tour, typed, compact, media].join("\n")));
}
