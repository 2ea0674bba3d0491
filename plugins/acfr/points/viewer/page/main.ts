/// <reference lib="dom" />
import { type Camera, cameraFor, gridFor, matrixOf, project, type Sphere, sphereRound } from "../camera.ts";
import { VERTEX_BYTES, VERTEX_WORDS } from "../camera.ts";
import type { Picked, PickRequest, SceneRequest, Update } from "../protocol.ts";
import { attachControls, type Controlled } from "./controls.ts";
import { Painter, Vertices } from "./painter.ts";

/** The least time between updates. */
const FRAME_MS = 30;

function find<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector<Found>(selector)!;
}

/** Strings among `children` become text, never markup. */
function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

async function ask(name: string, request: SceneRequest | PickRequest): Promise<Response> {
  const response = await fetch(name, { method: "POST", body: JSON.stringify(request) });
  if (response.ok) return response;
  throw new Error(await response.text());
}

class Page {
  readonly #painter: Painter;
  readonly #grid: Vertices;
  readonly #layers: { vertices: Vertices; box: HTMLInputElement; count: HTMLElement }[] = [];
  #update?: Update;
  #sphere?: Sphere;
  /** Set once the user has moved it. Until then the view follows the data. */
  #moved?: Camera;
  #isDue = false;

  constructor(private readonly canvas: HTMLCanvasElement, private readonly gl: WebGLRenderingContext) {
    this.#painter = new Painter(gl);
    this.#grid = new Vertices(gl);
    attachControls(canvas, { move: this.#move, click: this.#click });
    find("#reset").onclick = () => {
      this.#moved = this.#sphere = undefined;
      this.#fit();
      this.#redraw();
    };
    for (const name of ["change", "resize"]) addEventListener(name, this.#redraw);
  }

  /** Asks for more only when it has taken in the last, so a slow page skips scans and delays nothing. */
  async follow(): Promise<never> {
    while (true) {
      const cursors = this.#update?.layers.map(({ generation, end }) => ({ generation, end })) ?? [];
      const response = await ask("scene", { version: this.#update?.version ?? -1, cursors });
      this.#takeIn(new Uint8Array(await response.arrayBuffer()));
      await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
    }
  }

  #takeIn(bytes: Uint8Array): void {
    let at = bytes.indexOf(10) + 1;
    const update: Update = this.#update = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
    update.layers.forEach(({ title, isHidden, from, end, records, hasEnded }, index) => {
      if (!this.#layers[index]) {
        const box = Object.assign(make("input"), { type: "checkbox", checked: !isHidden }), count = make("span");
        find("#sources").append(make("label", box, ` ${title} `, count));
        this.#layers.push({ vertices: new Vertices(this.gl), box, count });
      }
      const { vertices, count } = this.#layers[index];
      vertices.put(from, bytes.subarray(at, at += (end - from) * VERTEX_BYTES));
      count.textContent = records.toLocaleString("en") + (hasEnded ? "" : " …");
    });
    document.title = `${update.layers[0].title} · view-points`;
    if (!this.#moved) this.#fit();
    this.#redraw();
  }

  #fit(): void {
    const layers = this.#update?.layers ?? [], index = layers.findIndex(({ records }) => records > 0);
    if (index < 0) return;
    const { start, end, hasEnded } = layers[index], old = this.#sphere;
    const sphere = sphereRound(this.#layers[index].vertices.floats.subarray(start * VERTEX_WORDS, end * VERTEX_WORDS))!;
    // A live scan differs a little from the last, which must not shake the view.
    const isNear = old && Math.abs(Math.log2(sphere.radius / old.radius)) < 0.7 &&
      Math.hypot(...sphere.centre.map((part, axis) => part - old.centre[axis])) < old.radius / 2;
    if (hasEnded || !isNear) this.#sphere = sphere;
  }

  #camera({ view }: Update): Camera {
    return this.#moved ?? cameraFor(view, this.#sphere);
  }

  readonly #move: Controlled["move"] = (change) => {
    if (!this.#update) return;
    const camera = this.#camera(this.#update);
    this.#moved = { ...camera, ...change(camera) };
    this.#redraw();
  };

  readonly #click: Controlled["click"] = async (x, y, kind) => {
    if (!this.#update) return;
    const { clientWidth: width, clientHeight: height } = this.canvas, camera = this.#camera(this.#update);
    const shown = this.#layers.map(({ box }) => box.checked), prints = kind === "double right";
    const picked: Picked | null = await ask("pick", { camera, width, height, x, y, shown, prints })
      .then((response) => response.json(), () => null);
    const rows = picked?.values.map(([name, text]) => make("tr", make("th", name), make("td", text))) ?? [];
    find("#picked").replaceChildren(make("tr", make("th", "source"), make("td", picked?.title ?? "")), ...rows);
    find("#picked").hidden = !picked;
    if (picked && kind === "double") this.#move(() => ({ centre: picked.position }));
  };

  readonly #redraw = (): void => {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (this.#update) this.#draw(this.#update);
    });
  };

  #draw(update: Update): void {
    const { canvas } = this, { clientWidth: width, clientHeight: height } = canvas, painter = this.#painter;
    const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
    const camera = this.#camera(update),
      matrix = matrixOf(camera, width / height),
      grid = gridFor(camera, update.origin);
    painter.begin(matrix, update.view.background);
    find("#step").textContent = `of ${Number(grid.step.toPrecision(1))}`;
    if (find<HTMLInputElement>("#grid").checked) {
      this.#grid.put(0, new Uint8Array(grid.vertices.buffer));
      painter.draw(this.#grid, "lines", 0, grid.vertices.length / VERTEX_WORDS, 1);
      painter.forgetDepths();
    }
    const tags: HTMLElement[] = [], clip = new Float64Array(4);
    update.layers.forEach(({ primitive, start, end, weight, labels }, index) => {
      const { vertices, box } = this.#layers[index];
      if (!box.checked) return;
      painter.draw(vertices, primitive, start, end, weight * devicePixelRatio);
      for (const [vertex, text] of labels) {
        project(matrix, vertices.floats, vertex, clip);
        const [x, y, z] = clip.map((part) => part / clip[3]), tag = make("div", text);
        Object.assign(tag.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
        if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1) tags.push(tag);
      }
    });
    find("#labels").replaceChildren(...tags);
  }
}

const canvas = find<HTMLCanvasElement>("canvas");
// Keeping the drawing lets the browser save it as an image.
const gl = canvas.getContext("webgl", { alpha: false, antialias: false, preserveDrawingBuffer: true });
addEventListener("pagehide", () => navigator.sendBeacon("leave", "{}"));
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => location.reload());
if (!gl) find("#status").textContent = "This browser has no WebGL. view-points --snapshot FILE.png needs none.";
else {new Page(canvas, gl).follow().catch(() =>
    find("#status").textContent = "view-points has ended. This is its last scene."
  );}
