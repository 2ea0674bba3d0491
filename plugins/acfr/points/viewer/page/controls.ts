/// <reference lib="dom" />
import { axesOf, type Camera, TANGENT } from "../camera.ts";

const RADIANS_PER_PIXEL = 0.006, CLICK_PIXELS = 4, DOUBLE_CLICK_MS = 400, RIGHT_BUTTON = 2;

export interface Controlled {
  move(change: (camera: Camera) => Partial<Camera>): void;
  click(x: number, y: number, kind: "single" | "double" | "double right"): void;
}

export function attachControls(canvas: HTMLCanvasElement, { move, click }: Controlled): void {
  let press: PointerEvent | undefined, latest: PointerEvent, isDrag = false, lastClick: PointerEvent | undefined;
  const apart = (a: PointerEvent, b: PointerEvent): boolean => Math.hypot(a.x - b.x, a.y - b.y) > CLICK_PIXELS;

  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onpointerdown = (event) => {
    [press, latest, isDrag] = [event, event, false];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (event.pointerId !== press?.pointerId || !(isDrag ||= apart(press, event))) return;
    const dx = event.x - latest.x, dy = event.y - latest.y, pans = press.button !== 0 || event.shiftKey;
    latest = event;
    move((camera) => pans ? panned(camera, dx, dy, canvas) : orbited(camera, dx, dy));
  };
  canvas.onpointercancel = () => press = undefined;
  canvas.onpointerup = (event) => {
    if (press && !isDrag) {
      const isDouble = lastClick?.button === event.button && !apart(lastClick, event) &&
        event.timeStamp - lastClick.timeStamp < DOUBLE_CLICK_MS;
      click(event.x, event.y, !isDouble ? "single" : event.button === RIGHT_BUTTON ? "double right" : "double");
      lastClick = isDouble ? undefined : event;
    }
    press = undefined;
  };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const factor = Math.exp(event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 0.0015 : 0.05));
    move(({ distance }) => ({ distance: Math.min(Math.max(distance * factor, 1e-6), 1e12) }));
  }, { passive: false });
}

function orbited({ yaw, pitch }: Camera, dx: number, dy: number): Partial<Camera> {
  const raised = pitch + dy * RADIANS_PER_PIXEL;
  return { yaw: yaw + dx * RADIANS_PER_PIXEL, pitch: Math.min(Math.max(raised, -Math.PI / 2), Math.PI / 2) };
}

/** What is as far away as the centre follows the pointer. */
function panned(camera: Camera, dx: number, dy: number, canvas: HTMLCanvasElement): Partial<Camera> {
  const { right, up } = axesOf(camera);
  const perPixel = 2 * camera.distance * TANGENT / Math.min(canvas.clientWidth, canvas.clientHeight);
  const [x, y, z] = camera.centre.map((part, axis) => part + (up[axis] * dy - right[axis] * dx) * perPixel);
  return { centre: [x, y, z] };
}
