import { dataPlugin } from "./data/panel";
import type { Plugin } from "./host";
import { lab } from "./lab";
import { paper } from "./lab/paper";
import { share } from "./share";

/** The features that plug into every playground, in the order of their buttons and tabs. */
export const plugins: Plugin[] = [paper, share, lab, dataPlugin];
