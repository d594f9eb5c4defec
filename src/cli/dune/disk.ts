import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { statOf } from '../files/paths.js';

export interface Listing {
  files: string[];
  folders: string[];
}

/** The files of a dune workspace, by absolute paths. Each folder is listed once. */
export class Disk {
  private readonly listings = new Map<string, Listing>();
  /** The folders that a link has led to. No second link is followed there, so links cannot lead in a circle. */
  private readonly linked = new Set<string>();

  constructor(
    readonly isFile: (path: string) => boolean,
    readonly read: (path: string) => string,
    private readonly onFolder?: (folder: string) => void,
  ) {}

  /** The names in a folder, sorted. */
  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (listing) return listing;
    this.onFolder?.(folder);
    listing = { files: [], folders: [] };
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? statOf(path) : entry;
      if (target?.isFile()) listing.files.push(entry.name);
      else if (target?.isDirectory() && (target === entry || this.follows(folder, path)))
        listing.folders.push(entry.name);
    }
    this.listings.set(folder, listing);
    return listing;
  }

  private follows(folder: string, link: string): boolean {
    const target = join(realpathSync(link), sep);
    if (this.linked.has(target) || join(realpathSync(folder), sep).startsWith(target)) return false;
    this.linked.add(target);
    return true;
  }
}

/** A folder that cannot be listed has nothing that a build could use. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}
