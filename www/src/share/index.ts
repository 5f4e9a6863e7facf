import type { Plugin } from "../host";
import { followLinks, ownsPage } from "./address";
import { addCopyLink } from "./copy";
import { addEmbed } from "./embed";
import { addOpenFile } from "./files";
import { inFrame, obeyParent } from "./messages";
import { reportHeight } from "./resize";
import styles from "./share.css";

/** The ways in and out of a playground: links, files, embedding, and messages to and from a host. */
export const share: Plugin = (host) => {
  host.addStyles(styles);
  addCopyLink(host);
  if (ownsPage(host.element)) addEmbed(host);
  addOpenFile(host);
  followLinks(host);
  if (ownsPage(host.element) && inFrame()) {
    obeyParent(host);
    reportHeight(host);
  }
};
