// Run from the top of the source tree, so that it covers the tests too.
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["build*/", "out*/", "tools/python/vmom/gui/static/", "tools/python/build/"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { files: ["**/*.js", "**/*.mjs"], languageOptions: { globals: globals.node } },
  { files: ["tests/**/*.mjs"], languageOptions: { globals: globals.browser } },
  {
    rules: {
      eqeqeq: ["error", "smart"],
      // Names come from users' files, and stay text.
      "no-restricted-syntax": [
        "error",
        "JSXAttribute[name.name='dangerouslySetInnerHTML']",
        "MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]",
      ],
    },
  },
];
