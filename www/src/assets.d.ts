// Modules that the bundler supplies as text: see scripts/lib/esbuild.js.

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
