/// <reference lib="dom" />
import { type Camera, cameraFor, gridFor, matrixOf, project, type Sphere, sphereRound } from "../camera.ts";
import { sphereRoundBoth, VERTEX_BYTES, VERTEX_WORDS } from "../camera.ts";
import type { Picked, PickReply, PickRequest, SceneRequest, Update } from "../protocol.ts";
import { attachControls, type Controlled } from "./controls.ts";
import { find, make } from "./elements.ts";
import { Painter, Vertices } from "./painter.ts";
import { SourcePanel } from "./source-panel.ts";

/** The least time between updates, and between tries to reach a server that does not answer. */
const FRAME_MS = 30, RETRY_MS = 500;
const NO_ANSWER = "view-points does not answer, and may have ended. This is its last scene. Trying again…";

async function ask(name: string, request: SceneRequest | PickRequest, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(name, { method: "POST", body: JSON.stringify(request), signal });
  if (response.ok) return response;
  throw new Error(await response.text());
}

class Page {
  readonly #painter: Painter;
  readonly #grid: Vertices;
  readonly #layers: { vertices: Vertices; panel: SourcePanel }[] = [];
  #update?: Update;
  #sphere?: Sphere;
  /** Set once the user has moved it. Until then the view follows the data. It outlasts a reload. */
  #moved?: Camera = history.state?.camera;
  /** The first view is of the first source alone. */
  #fitsTicked = false;
  #mark?: Picked["position"];
  #asking = new AbortController();
  #saving?: ReturnType<typeof setTimeout>;
  #isDue = false;

  constructor(private readonly canvas: HTMLCanvasElement, private readonly gl: WebGLRenderingContext) {
    this.#painter = new Painter(gl);
    this.#grid = new Vertices(gl);
    attachControls(canvas, { move: this.#move, click: this.#click });
    find("#reset").onclick = () => {
      this.#moved = this.#sphere = undefined;
      this.#fitsTicked = true;
      this.#saveView();
      this.#fit();
      this.#redraw();
    };
    for (const name of ["change", "resize"]) addEventListener(name, this.#redraw);
  }

  /** Asks for more only when it has taken in the last, so a slow page skips scans and delays nothing. */
  async follow(): Promise<never> {
    while (true) {
      const cursors = this.#update?.layers.map(({ generation, end }) => ({ generation, end })) ?? [];
      // After a step to another block, the answer must not wait for the scene to change.
      const version = this.#asking.signal.aborted ? -1 : this.#update?.version ?? -1;
      const pinned = this.#layers.map(({ panel }) => panel.pinned), { signal } = this.#asking = new AbortController();
      const bytes = await ask("scene", { version, cursors, pinned }, signal)
        .then((response) => response.arrayBuffer()).catch(() => undefined);
      const isLost = !bytes && !signal.aborted, status = find("#status");
      if (isLost) this.#asking.abort();
      if (isLost || status.textContent === NO_ANSWER) status.textContent = isLost ? NO_ANSWER : "";
      if (bytes) this.#takeIn(new Uint8Array(bytes));
      await new Promise((resolve) => setTimeout(resolve, isLost ? RETRY_MS : FRAME_MS));
    }
  }

  #takeIn(bytes: Uint8Array): void {
    let at = bytes.indexOf(10) + 1;
    const update: Update = this.#update = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
    update.layers.forEach((layer, index) => {
      const { vertices, panel } = this.#layers[index] ??= {
        vertices: new Vertices(this.gl),
        panel: new SourcePanel(find("#sources"), layer, () => this.#asking.abort()),
      };
      vertices.put(layer.from, bytes.subarray(at, at += (layer.end - layer.from) * VERTEX_BYTES));
      panel.show(layer);
    });
    document.title = `${update.layers[0].title} · view-points`;
    if (!this.#moved) this.#fit();
    this.#redraw();
  }

  #fit(): void {
    const filled = (this.#update?.layers ?? []).map((layer, at) => ({ ...layer, ...this.#layers[at] }))
      .filter(({ records }) => records > 0);
    const fitted = this.#fitsTicked ? filled.filter(({ panel }) => panel.isTicked) : filled.slice(0, 1);
    if (fitted.length === 0) return;
    const hasEnded = fitted.every((layer) => layer.hasEnded), old = this.#sphere;
    const sphere = fitted.map(({ vertices, start, end }) =>
      sphereRound(vertices.floats.subarray(start * VERTEX_WORDS, end * VERTEX_WORDS))!
    ).reduce(sphereRoundBoth);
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
    this.#saveView();
    this.#redraw();
  };

  /** Not at once: browsers limit how often the history may change. */
  #saveView(): void {
    clearTimeout(this.#saving);
    this.#saving = setTimeout(() => history.replaceState({ camera: this.#moved }, ""), 100);
  }

  readonly #click: Controlled["click"] = async (x, y, kind) => {
    if (!this.#update) return;
    const { clientWidth: width, clientHeight: height } = this.canvas, camera = this.#camera(this.#update);
    const shown = this.#update.layers.map(({ generation, start, end }, at) =>
      this.#layers[at].panel.isTicked ? { generation, start, end } : null
    );
    const reply: PickReply = await ask("pick", { camera, width, height, x, y, shown, prints: kind === "double right" })
      .then((response) => response.json()).catch(() => null);
    const picked = reply === "gone" ? null : reply, status = find("#status");
    if (status.textContent !== NO_ANSWER) {
      status.textContent = reply === "gone" ? "Those points have been replaced. Click again." : "";
    }
    this.#mark = picked?.position;
    this.#redraw();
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
    const tags: HTMLElement[] = [], mark = find("#mark");
    mark.hidden = !this.#mark || !place(mark, matrix, Float32Array.from(this.#mark), 0);
    update.layers.forEach(({ primitive, start, end, weight, labels }, index) => {
      const { vertices, panel } = this.#layers[index];
      if (!panel.isTicked) return;
      painter.draw(vertices, primitive, start, end, weight * devicePixelRatio);
      for (const [vertex, text] of labels) {
        const tag = make("div", text);
        if (place(tag, matrix, vertices.floats, vertex)) tags.push(tag);
      }
    });
    find("#labels").replaceChildren(...tags);
  }
}

/** Moves an element over a vertex, and says whether that is in view. */
function place(element: HTMLElement, matrix: number[], vertices: Float32Array, vertex: number): boolean {
  const clip = new Float64Array(4);
  project(matrix, vertices, vertex, clip);
  const [x, y, z] = clip.map((part) => part / clip[3]);
  Object.assign(element.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1;
}

const canvas = find<HTMLCanvasElement>("canvas");
// Keeping the drawing lets the browser save it as an image.
const gl = canvas.getContext("webgl", { alpha: false, antialias: false, preserveDrawingBuffer: true });
addEventListener("pagehide", () => navigator.sendBeacon("leave", "{}"));
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => location.reload());
if (!gl) find("#status").textContent = "This browser has no WebGL. view-points --snapshot FILE.png needs none.";
else new Page(canvas, gl).follow();
