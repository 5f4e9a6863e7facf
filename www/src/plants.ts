// What the built-in plants say about themselves; src/web/plants.rs defines it.
import { listPlants } from "./wasm";

export interface PlantListing {
  name: string;
  label: string;
  button: string;
  icon: string;
  plural: string;
  unit: string;
  lengths: number[];
}

type Listings = [first: PlantListing, ...others: PlantListing[]];

let listings: Listings | undefined;

/** In the page's order. The wasm must have loaded. */
export function plants(): Listings {
  return (listings ??= JSON.parse(listPlants()) as Listings);
}

export function plantNamed(name: unknown): PlantListing | undefined {
  return plants().find((plant) => plant.name === name);
}
