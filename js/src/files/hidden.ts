const HIDDEN_FOLDER = /(^|\/)\.[^./][^/]*\//;

/**
 * Leaves out what lies in folders such as .git and .ipynb_checkpoints, unless everything does. `pathOf` gives a path
 * below the folder or the archive that was given, which may itself be hidden.
 */
export function outsideHiddenFolders<T>(files: T[], pathOf: (file: T) => string): T[] {
  const visible = files.filter((file) => !HIDDEN_FOLDER.test(pathOf(file)));
  return visible.length > 0 ? visible : files;
}
