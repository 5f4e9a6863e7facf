import type { Host } from "../host";
import type { Player } from "./player";
import type { TextSize } from "./text-size";

/** What every part of the playground is built from. */
export interface Context {
  readonly host: Host;
  readonly player: Player;
  readonly textSize: TextSize;
  /** Whether the element is the whole page, and so owns its landmarks and keys. */
  readonly fill: boolean;
}
