// The keys of a file, as nested objects, read and written by dotted path. They are the page's only record of the
// input: a key that no field shows is simply left alone.

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const isEmpty = (value) => typeof value === "object" && Object.keys(value ?? {}).length === 0;
const steps = (path) => (Array.isArray(path) ? path : path.split("."));

export const read = (keys, path) =>
  steps(path).reduce((value, step) => (typeof value === "object" ? value?.[step] : undefined), keys);

/** Writing `undefined` removes the key, and any table that it leaves empty, but not a row of a list. */
export function write(keys, path, value) {
  const [step, ...rest] = steps(path);
  if (rest.length) {
    if (typeof keys[step] !== "object" || keys[step] === null) keys[step] = {};
    write(keys[step], rest, value);
    if (isEmpty(keys[step]) && !Array.isArray(keys)) delete keys[step];
  } else if (value === undefined) delete keys[step];
  else keys[step] = value;
}

/** A copy without the blank rows at the end of a list, which are there to be typed into. */
export function filledIn(value) {
  if (Array.isArray(value)) return value.slice(0, value.findLastIndex((row) => !isEmpty(row)) + 1).map(filledIn);
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, filledIn(entry)]));
}

/** The paths, as lists of steps, of all that lies outside `shown`, a list of dotted paths. */
export function unshown(keys, shown, above = []) {
  return Object.entries(keys).flatMap(([key, value]) => {
    const path = [...above, key];
    const dotted = path.join(".");
    if (shown.includes(dotted) && !key.includes(".")) return [];
    const partlyShown = typeof value === "object" && value && shown.some((other) => other.startsWith(`${dotted}.`));
    return partlyShown ? unshown(value, shown, path) : [path];
  });
}
