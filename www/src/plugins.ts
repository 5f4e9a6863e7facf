import type { Plugin } from "./host";

/** The features that plug into every playground, in the order of their buttons and tabs. */
export const plugins: Plugin[] = [];
