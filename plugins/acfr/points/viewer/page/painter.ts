/// <reference lib="dom" />
import { VERTEX_BYTES, VERTEX_WORDS } from "../camera.ts";
import type { Primitive } from "../protocol.ts";

const VERTEX_SHADER = `
  uniform mat4 matrix;
  uniform float weight;
  uniform vec2 shift;
  attribute vec3 position;
  attribute vec4 colour;
  varying lowp vec4 shade;
  void main() {
    gl_Position = matrix * vec4(position, 1.0);
    gl_Position.xy += shift * gl_Position.w;
    gl_PointSize = weight;
    shade = colour;
  }`;
const FRAGMENT_SHADER = `
  varying lowp vec4 shade;
  void main() {
    if (shade.a == 0.0) discard;
    gl_FragColor = shade;
  }`;
const MODES = { points: "POINTS", lines: "LINES", strip: "LINE_STRIP", loop: "LINE_LOOP" } as const;

/** Vertices, here and on the graphics card. */
export class Vertices {
  floats = new Float32Array(0);
  readonly buffer: WebGLBuffer;

  constructor(private readonly gl: WebGLRenderingContext) {
    this.buffer = gl.createBuffer();
  }

  /** Replaces those from `first` on. */
  put(first: number, bytes: Uint8Array): void {
    const { gl } = this, at = first * VERTEX_BYTES, isFull = at + bytes.length > this.floats.byteLength;
    if (isFull) {
      const larger = new Float32Array(Math.ceil(1.5 * (first + bytes.length / VERTEX_BYTES)) * VERTEX_WORDS);
      // As bytes: a colour may spell a NaN, which a copy of floats need not keep.
      new Uint8Array(larger.buffer).set(new Uint8Array(this.floats.buffer));
      this.floats = larger;
    }
    new Uint8Array(this.floats.buffer).set(bytes, at);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    if (isFull) gl.bufferData(gl.ARRAY_BUFFER, this.floats, gl.DYNAMIC_DRAW);
    else if (bytes.length > 0) gl.bufferSubData(gl.ARRAY_BUFFER, at, bytes);
  }
}

export class Painter {
  readonly #program: WebGLProgram;

  constructor(private readonly gl: WebGLRenderingContext) {
    const program = this.#program = gl.createProgram();
    for (const [type, text] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]] as const) {
      const shader = gl.createShader(type)!;
      gl.shaderSource(shader, text);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    ["position", "colour"].forEach((name, index) => {
      gl.bindAttribLocation(program, index, name);
      gl.enableVertexAttribArray(index);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  }

  begin(matrix: number[], background: number): void {
    const { gl } = this, [red, green, blue] = [0, 8, 16].map((shift) => (background >> shift & 255) / 255);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(red, green, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(gl.getUniformLocation(this.#program, "matrix"), false, matrix);
  }

  /** What is drawn next is in front of all so far. */
  forgetDepths(): void {
    this.gl.clear(this.gl.DEPTH_BUFFER_BIT);
  }

  draw({ buffer }: Vertices, primitive: Primitive, start: number, end: number, weight: number): void {
    const { gl } = this, shift = gl.getUniformLocation(this.#program, "shift");
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, VERTEX_BYTES, 0);
    gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, true, VERTEX_BYTES, 12);
    gl.uniform1f(gl.getUniformLocation(this.#program, "weight"), weight);
    // WebGL's lines are one pixel wide, so a heavier one is drawn again beside itself, across and down.
    const copies = primitive === "points" ? 1 : Math.max(1, Math.round(weight));
    for (let pass = 0; pass < (copies === 1 ? 1 : 2 * copies) && end > start; pass++) {
      const offset = 2 * (pass >> 1) - (copies - 1);
      gl.uniform2fv(shift, pass % 2 ? [0, offset / gl.drawingBufferHeight] : [offset / gl.drawingBufferWidth, 0]);
      gl.drawArrays(gl[MODES[primitive]], start, end - start);
    }
  }
}
