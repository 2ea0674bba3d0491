import { limitsOf } from "tk";
import { type Descriptor, isObject } from "../descriptor.ts";
import { readNumber } from "./numbers.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

/** Undefined for what is not JSON, or is nested past the limit. */
function parseJson(text: string): unknown {
  try {
    const json = JSON.parse(text);
    return isShallow(json, limitsOf({}).maxNesting) ? json : undefined;
  } catch {
    return undefined;
  }
}

function isShallow(json: unknown, depth: number): boolean {
  if (typeof json !== "object" || json === null) return true;
  return depth > 0 && Object.values(json).every((part) => isShallow(part, depth - 1));
}

function withSortedKeys(_key: string, json: unknown): unknown {
  return isObject(json) ? Object.fromEntries(Object.entries(json).sort(([a], [b]) => a < b ? -1 : 1)) : json;
}

function jsonType(expected: string, test: (json: unknown) => boolean): CellType {
  return {
    expected,
    read(text): Logical | undefined {
      const json = parseJson(text);
      if (!test(json)) return undefined;
      return {
        json,
        size: Object.keys(json as object).length,
        get key(): string {
          return JSON.stringify(json, withSortedKeys);
        },
      };
    },
  };
}

export function collectionType(field: Descriptor, kind: "object" | "array"): CellType {
  formatOf(field);
  return jsonType(`a JSON ${kind}`, kind === "object" ? isObject : Array.isArray);
}

const POINT_FORMATS = {
  default: {
    example: "lon, lat",
    parts: (text: string): unknown => text.split(",", 3).map((part) => Number(readNumber(part.trim())?.rank)),
  },
  array: { example: "[lon, lat]", parts: parseJson },
  object: {
    example: '{"lon": ..., "lat": ...}',
    parts(text: string): unknown {
      const json = parseJson(text);
      return isObject(json) && Object.keys(json).length === 2 && [json.lon, json.lat];
    },
  },
};

export function geopointType(field: Descriptor): CellType {
  const { example, parts } = POINT_FORMATS[formatOf(field, "array", "object")];
  return {
    expected: `a point as ${example}, within ±180 and ±90`,
    read(text): Logical | undefined {
      const point = parts(text);
      if (!isPosition(point) || point.length > 2) return undefined;
      return Math.abs(point[0]) <= 180 && Math.abs(point[1]) <= 90 ? { key: point.join() } : undefined;
    },
  };
}

type Test = (json: unknown) => boolean;

function isArrayOf(json: unknown, test: Test, least = 0): json is unknown[] {
  return Array.isArray(json) && json.length >= least && json.every(test);
}

function isPosition(json: unknown): json is number[] {
  return isArrayOf(json, (part) => typeof part === "number", 2);
}

const many = (test: Test, least = 0): Test => (json) => isArrayOf(json, test, least);
const isLine = many(isPosition, 2);
const isRing: Test = (json) => isArrayOf(json, isPosition, 4) && String(json[0]) === String(json.at(-1));

/** Tests an object by its `type`: each has one member that holds its content. */
function oneOf(kinds: Record<string, [member: string, test: Test]>): Test {
  return (json) => {
    if (!isObject(json) || typeof json.type !== "string" || !Object.hasOwn(kinds, json.type)) return false;
    const [member, test] = kinds[json.type];
    return test(json[member]);
  };
}

/** RFC 7946. */
function geoJsonTest(): Test {
  const isGeometry: Test = oneOf({
    Point: ["coordinates", isPosition],
    MultiPoint: ["coordinates", many(isPosition)],
    LineString: ["coordinates", isLine],
    MultiLineString: ["coordinates", many(isLine)],
    Polygon: ["coordinates", many(isRing)],
    MultiPolygon: ["coordinates", many(many(isRing))],
    GeometryCollection: ["geometries", many((json) => isGeometry(json))],
  });
  const hasGeometry = oneOf({ Feature: ["geometry", (json) => json === null || isGeometry(json)] });
  const hasProperties = oneOf({ Feature: ["properties", (json) => json === null || isObject(json)] });
  const isFeature: Test = (json) => hasGeometry(json) && hasProperties(json);
  const isCollection = oneOf({ FeatureCollection: ["features", many(isFeature)] });
  return (json) => isGeometry(json) || isFeature(json) || isCollection(json);
}

function topoJsonTest(): Test {
  const isArcList = many(Number.isInteger);
  const isMember: Test = (json) => isGeometry(json) || (isObject(json) && json.type === null);
  const isGeometry = oneOf({
    Point: ["coordinates", isPosition],
    MultiPoint: ["coordinates", many(isPosition)],
    LineString: ["arcs", isArcList],
    MultiLineString: ["arcs", many(isArcList)],
    Polygon: ["arcs", many(isArcList)],
    MultiPolygon: ["arcs", many(many(isArcList))],
    GeometryCollection: ["geometries", many(isMember)],
  });
  const hasArcs = oneOf({ Topology: ["arcs", many(isLine)] });
  const hasObjects = oneOf({ Topology: ["objects", (json) => isObject(json) && Object.values(json).every(isMember)] });
  return (json) => isGeometry(json) || (hasArcs(json) && hasObjects(json));
}

export function geojsonType(field: Descriptor): CellType {
  const isTopology = formatOf(field, "topojson") === "topojson";
  return isTopology ? jsonType("TopoJSON", topoJsonTest()) : jsonType("GeoJSON", geoJsonTest());
}
