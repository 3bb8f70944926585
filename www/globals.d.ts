/** Defined by the script that wasm-bindgen writes. */
declare function wasm_bindgen(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;

/** What scripts/finish-site writes above www/offline.js. */
declare const RELEASE: string;
declare const FILES: string[];
