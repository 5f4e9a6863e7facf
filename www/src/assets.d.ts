// Modules that the bundler supplies: see scripts/lib/esbuild.js.

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.html" {
  const text: string;
  export default text;
}

declare module "*.svg" {
  const text: string;
  export default text;
}

declare module "inline:*" {
  const text: string;
  export default text;
}

declare module "closure:unpacker" {
  /** Returns the exports of unpack/xz.ts. It refers to nothing outside itself. */
  export default function unpacker(): typeof import("./unpack/xz");
}
