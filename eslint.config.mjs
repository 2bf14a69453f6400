import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", ".cache"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["its/**"], languageOptions: { globals: globals.node } },
];
