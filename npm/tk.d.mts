/// <reference path="./built/modules.d.ts" />
export * from "tk-types/mod";
