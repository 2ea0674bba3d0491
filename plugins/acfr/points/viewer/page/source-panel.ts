/// <reference lib="dom" />
import type { LayerUpdate } from "../protocol.ts";
import { make } from "./elements.ts";

/** A source's switch, its count, its colour key, and the buttons that step through its blocks. */
export class SourcePanel {
  /** The generation of the block that the user has stepped back to. */
  pinned: number | null = null;
  readonly #box = Object.assign(make("input"), { type: "checkbox" });
  readonly #count = make("span");
  readonly #swatch = make("i");
  readonly #meaning = make("span");
  readonly #earlier = this.#button("◀", "Earlier block", (blocks, at) => blocks[Math.max(0, at - 1)]);
  readonly #later = this.#button("▶", "Later block", (blocks, at) => at + 2 < blocks.length ? blocks[at + 1] : null);
  readonly #latest = this.#button("Latest", "Latest block", () => null);
  readonly #stepper = Object.assign(make("div", this.#earlier, this.#later, this.#latest), { className: "blocks" });

  constructor(parent: HTMLElement, private layer: LayerUpdate, private readonly onStep: () => void) {
    this.#box.checked = !layer.isHidden;
    const key = Object.assign(make("div", this.#swatch, this.#meaning), { className: "key" });
    parent.append(make("label", this.#box, ` ${layer.title} `, this.#count), key, this.#stepper);
  }

  get isTicked(): boolean {
    return this.#box.checked;
  }

  show(layer: LayerUpdate): void {
    const { records, hasEnded, skipped, key: { colours, text }, blocks, generation } = this.layer = layer;
    this.#count.textContent = records.toLocaleString("en") + (hasEnded ? "" : " …") +
      (skipped > 0 ? ` (${skipped.toLocaleString("en")} skipped)` : "");
    this.#swatch.style.background = colours.length > 1 ? `linear-gradient(to right, ${colours})` : colours[0];
    this.#meaning.textContent = text;
    this.#stepper.hidden = blocks.length < 2;
    this.#earlier.disabled = generation === blocks[0];
    this.#later.disabled = this.#latest.disabled = this.pinned === null;
  }

  #button(
    text: string,
    name: string,
    choose: (blocks: readonly number[], at: number) => number | null,
  ): HTMLButtonElement {
    const onclick = (): void => {
      const { blocks, generation } = this.layer;
      this.pinned = choose(blocks, blocks.indexOf(this.pinned ?? generation));
      this.onStep();
    };
    return Object.assign(make("button", text), { type: "button", title: name, ariaLabel: name, onclick });
  }
}
