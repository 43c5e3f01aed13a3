// Talking to strainwave serve.

/** Bad input as the server describes it: `cause`, `cure`, `key`, and for a question `choices`. */
export class Refusal extends Error {
  constructor(body, status = 0) {
    super(body.message ?? body.cause);
    Object.assign(this, { cure: "", ...body, status });
  }
}

async function send(path, options) {
  let response;
  try {
    response = await fetch(path, { method: "POST", ...options });
  } catch (error) {
    if (error.name === "AbortError") throw error;
    const ofFile = options.body instanceof Blob ? "If the file has changed since you chose it, choose it again. " : "";
    throw new Refusal({ cause: "strainwave does not answer", cure: `${ofFile}Check that strainwave serve is running.` });
  }
  if (!response.ok) throw new Refusal(await response.json(), response.status);
  return response;
}

export const post = (path, body, signal) =>
  send(path, { body: JSON.stringify(body), headers: { "Content-Type": "application/json" }, signal });

export const ask = async (path, body, signal) => (await post(path, body, signal)).json();

export async function sendFile(path, file, query = {}, signal = undefined) {
  const address = `${path}?${new URLSearchParams({ name: file.name, ...query })}`;
  return (await send(address, { body: file, signal })).json();
}

/** A file that the server has read. It keeps what it read under a token for a while, and never the file. */
export class Upload {
  token = "";
  #attempt;

  /** `settings()` gives what the reading depends on. `onread` gets the answer, or the refusal. */
  constructor(kind, file, settings = () => ({}), onread = () => {}) {
    Object.assign(this, { kind, file, settings, onread });
  }

  /** Edits share a reading that is under way, and a file that was refused is not sent again for the same refusal. */
  send() {
    const settings = JSON.stringify(this.settings());
    if (this.#attempt?.settings !== settings) {
      this.cancel();
      const controller = new AbortController();
      this.#attempt = { settings, controller, done: this.#read(settings, controller.signal) };
    }
    return this.#attempt.done;
  }

  cancel() {
    this.#attempt?.controller.abort();
    this.#attempt = undefined;
  }

  async #read(settings, signal) {
    try {
      const answer = await sendFile(`/api/uploads/${this.kind}`, this.file, { settings }, signal);
      this.token = answer.token;
      this.#attempt = undefined;
      this.onread(answer);
    } catch (error) {
      if (signal.aborted) throw error;
      if ([0, 409].includes(error.status)) this.#attempt = undefined; // not the file's fault, so worth another try
      this.onread(error);
      throw error;
    }
  }
}

/** As `post`, with the tokens of these uploads. A file is sent whenever the server asks for it. */
export async function postWith(uploads, path, body, signal) {
  const present = uploads.filter(Boolean);
  let wanted;
  for (let tries = 0; ; tries++) {
    try {
      await wanted?.send();
      const tokens = Object.fromEntries(present.map((upload) => [upload.kind, upload.token]));
      return await post(path, { ...body, ...tokens }, signal);
    } catch (error) {
      wanted = error.status === 409 && present.find((upload) => upload.kind === error.key);
      if (!wanted || tries > 2 * present.length) throw error;
    }
  }
}
