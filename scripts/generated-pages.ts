import { apiPage } from "./api-page.ts";
import { deerModelsPage } from "./deer-models-page.ts";
import { flagsPage } from "./flags-page.ts";
import { formatsPage } from "./formats-page.ts";
import { functionsPage } from "./functions-page.ts";
import { modelsPage } from "./models-page.ts";
import { settingsPage } from "./settings-page.ts";

/** The pages of docs/ that are written from declarations in the source. */
export const GENERATED_PAGES: Readonly<Record<string, () => string>> = {
  "api.md": apiPage,
  "deer-models.md": deerModelsPage,
  "flags.md": flagsPage,
  "formats.md": formatsPage,
  "functions.md": functionsPage,
  "models.md": modelsPage,
  "settings.md": settingsPage,
};
