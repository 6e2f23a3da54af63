// Swagger UI's plugins for this service. tests/browser checks their types and drives them.

/**
 * @typedef {import("react").ComponentType<any>} Component
 * @typedef {{ React: typeof import("react"), getComponent: (name: string, connected?: boolean) => Component }} System
 * @typedef {(Source: Component, system: System) => Component} Wrapper
 * @typedef {{ content?: Record<string, unknown> }} Body
 * @typedef {{ paths?: Record<string, { post?: { requestBody: Body, responses: Record<string, Body> } }> }} ApiDocument
 */

const LINES = "application/x-ndjson";
const TABLE = "application/vnd.apache.arrow.stream";

/**
 * Swagger UI would call the root of the host. The routes are in the folder above its page.
 * @param {{ url: string, loadSpec?: boolean }} request
 */
function underPrefix(request) {
  const { pathname, search } = new URL(request.url, location.href);
  if (!request.loadSpec) request.url = new URL(`..${pathname}${search}`, location.href).href;
  return request;
}

/** Offers only the choices that work on a page. Generated clients get the whole document. */
function textOnly() {
  /** @type {(update: (api: ApiDocument) => unknown) => (api: ApiDocument) => unknown} */
  const updateJsonSpec = (update) => (api) => {
    for (const { post } of Object.values(api.paths ?? {})) {
      delete post?.requestBody.content?.[TABLE];

      // An answer has the format of its request, so there is nothing for the Accept header to choose.
      for (const type of [LINES, TABLE]) delete post?.responses[200].content?.[type];

      // All refusals have one shape, so it is shown once.
      for (const [status, response] of Object.entries(post?.responses ?? {})) if (Number(status) > 400) delete response.content;
    }
    return update(api);
  };
  return { statePlugins: { spec: { wrapActions: { updateJsonSpec } } } };
}

/**
 * Puts each list of numbers on one line. No JSON string holds a raw line break, so this never touches the inside of one.
 * @param {unknown} text
 */
function withShortLists(text) {
  return typeof text === "string"
    ? text.replace(/\[\n[-+.,\deE\s]+\]/g, (list) => `[${list.slice(1, -1).trim().replace(/\s+/g, " ")}]`)
    : text;
}

/** Swagger UI takes any media type with "json" in it for one JSON value: it would quote the lines, and fail to parse them. */
function examplesAndLines() {
  /** @typedef {(schema: unknown, type: string, options: unknown, example: unknown) => unknown} Sampler */
  /** @type {Wrapper} */
  const responseBody =
    (Source, { React, getComponent }) =>
    (props) => {
      if (!props.contentType?.startsWith(LINES)) return React.createElement(Source, props);
      const code = { language: "json", downloadable: true, fileName: "response.ndjson", canCopy: true };
      return React.createElement(
        "div",
        null,
        React.createElement("h5", null, "Response body"),
        React.createElement(getComponent("HighlightCode", true), code, props.content),
      );
    };

  /** @type {Wrapper} */
  const HighlightCode =
    (Source, { React }) =>
    (props) =>
      React.createElement(Source, props, /** @type {string} */ (withShortLists(props.children)));

  return {
    wrapComponents: { responseBody, HighlightCode },

    // After an edit and Reset, a change of media type would keep the example of the old one. An edit is kept anyway.
    statePlugins: { oas3: { wrapSelectors: { shouldRetainRequestBodyValue: () => () => false } } },

    /** @this {{ fn: { getSampleSchema: Sampler } }} */
    afterLoad() {
      const sample = this.fn.getSampleSchema;
      this.fn.getSampleSchema = (schema, type, options, example) =>
        type === LINES && typeof example === "string" ? example : withShortLists(sample(schema, type, options, example));
    },
  };
}

/** Colouring makes an element of every token, and the browser lays out every line. Copy and Download keep the whole text. */
function longTexts() {
  const mostColoured = 20_000;
  const mostShown = 1_000_000;

  /** @type {Wrapper} */
  const SyntaxHighlighter =
    (Source, { React }) =>
    (props) => {
      const text = props.children;
      if (typeof text !== "string" || text.length <= mostColoured) return React.createElement(Source, props);
      const [shown, all] = [mostShown, text.length].map((count) => count.toLocaleString("en"));
      const notice = `Only the first ${shown} of ${all} characters are shown. Copy or download the text for all of it.`;
      return React.createElement(
        React.Fragment,
        null,
        text.length > mostShown && React.createElement("p", null, notice),
        React.createElement("pre", { className: props.className }, React.createElement("code", null, text.slice(0, mostShown))),
      );
    };
  return { wrapComponents: { SyntaxHighlighter } };
}
