// The rules for the browser scripts. They are plain scripts, served as they are written.
import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    languageOptions: {
      ecmaVersion: 2022,
      sourceType: "script",
      // A script that uses another's object, apart from these, names it in a /* global */ comment.
      globals: { ...globals.browser, kit: "readonly", outbox: "readonly", page: "readonly", gauges: "readonly" },
    },
    rules: {
      "eqeqeq": ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      // What one script declares at its top level is there for the others.
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { vars: "local" }],
    },
  },
  {
    files: ["**/*worker*.js"],
    languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } },
  },
];
