import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "fuzz/target"] },
  js.configs.recommended,
  // Tests and benchmarks run in Node, and send functions to the page.
  { files: ["**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["python/probelab/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["www/*.js"], languageOptions: { sourceType: "script", globals: { ...globals.browser, wasm_bindgen: "readonly" } } },
];
