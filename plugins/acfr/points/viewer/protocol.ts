/** What the page and its server say to each other. */

import type { Camera, View } from "./camera.ts";

/** How vertices are joined: not at all, in pairs, in a chain, or in a closed chain. */
export type Primitive = "points" | "lines" | "strip" | "loop";

/** What a page holds of a source: its vertices up to `end`, numbered as in `generation`. */
export interface Cursor {
  readonly generation: number;
  readonly end: number;
}

/** What a source's colours mean: CSS colours from left to right, and words to go beside them. */
export interface ColourKey {
  readonly colours: readonly string[];
  readonly text: string;
}

export interface LayerUpdate extends Cursor {
  readonly key: ColourKey;
  /** The generations of the finished blocks that are still held, oldest first. */
  readonly blocks: readonly number[];
  /** How many lines were too short. */
  readonly skipped: number;
  readonly title: string;
  readonly primitive: Primitive;
  readonly weight: number;
  readonly isHidden: boolean;
  readonly hasEnded: boolean;
  readonly records: number;
  /** The first vertex to draw. */
  readonly start: number;
  /** The first vertex that comes with this update. */
  readonly from: number;
  readonly labels: readonly (readonly [vertex: number, text: string])[];
}

/** The reply to `scene` is this as JSON, a line end, and then each layer's new vertices. */
export interface Update {
  readonly version: number;
  readonly view: View;
  /** What was taken from every position, so that float32 can hold map coordinates. */
  readonly origin: readonly [number, number, number];
  readonly layers: readonly LayerUpdate[];
}

/** Asks for what came after `version`, and is answered once there is any. */
export interface SceneRequest {
  readonly version: number;
  readonly cursors: readonly Cursor[];
  /** For each source, the generation of the block to show instead of the latest. */
  readonly pinned?: readonly (number | null)[];
}

export interface Drawn extends Cursor {
  readonly start: number;
}

/** The reply to `pick`: null if nothing is near, and "gone" if what the page drew is no longer held. */
export type PickReply = Picked | "gone" | null;

/** A click, in pixels from the top left. */
export interface PickRequest {
  readonly camera: Camera;
  readonly width: number;
  readonly height: number;
  readonly x: number;
  readonly y: number;
  /** For each source, what the page has drawn of it. */
  readonly shown: readonly (Drawn | null)[];
  /** Whether to write the position on standard output. */
  readonly prints: boolean;
}

export interface Picked {
  readonly title: string;
  readonly position: readonly [number, number, number];
  readonly values: readonly (readonly [name: string, text: string])[];
}
