/** What Windows forbids, and names that would be hidden or lead elsewhere. */
const NOT_A_FOLDER = /[<>:"/\\|?*\p{Cc}]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

export function isFolderName(name: string): boolean {
  return !NOT_A_FOLDER.test(name) && Buffer.byteLength(name) <= 200;
}
