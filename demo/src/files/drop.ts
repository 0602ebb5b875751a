// Files and folders dropped anywhere on the page, or picked.

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1), { lastModified: file.lastModified })];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[][] = [];
  // A reader gives a folder's entries in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return files.flat();
    files.push(...(await Promise.all(batch.map(filesUnder))));
  }
}

/** Must be called during the drop event, after which the browser empties `transfer`. */
async function droppedFiles(transfer: DataTransfer): Promise<File[]> {
  const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return Array.from(transfer.files);
  return (await Promise.all(entries.map(filesUnder))).flat();
}

/** A picked file's folder is lost in storage, unless it is a part of its name, as a dropped one's is. */
export const pickedFiles = (files: FileList) =>
  Array.from(files, (file) =>
    file.webkitRelativePath ? new File([file], file.webkitRelativePath, { lastModified: file.lastModified }) : file,
  );

export function acceptDrops(onFiles: (files: Promise<File[]>) => void, showTarget: (shown: boolean) => void): void {
  const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    showTarget(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || showTarget(false));
  addEventListener("drop", (event) => {
    showTarget(false);
    if (!holdsFiles(event)) return;
    event.preventDefault();
    onFiles(droppedFiles(event.dataTransfer as DataTransfer));
  });
}
