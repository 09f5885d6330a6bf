import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { apiRoutes } from "../../routes/api.ts";
import { errorBody } from "../../routes/schemas.ts";
import { dataFile } from "../support/analysis.js";
import { cookieOf, quickJob, useServer } from "./test-server.js";

const cells = dataFile("cells.csv");

/** The status for the owner, and for another user when the thing is shared and when it is private. */
const READ = [200, 200, 404], CHANGE = [200, 403, 404], DELETE = [204, 403, 404];
const OWN = [200, 404, 404], ANY_USER = [200, 200, 200], SELF = [200, 403, 403], ADMIN = [403, 403, 403];
const EXPECTED = {
  listDatasets: ANY_USER,
  uploadDataset: [201, 201, 201],
  previewUpload: ANY_USER,
  getDataset: READ,
  changeDataset: CHANGE,
  deleteDataset: DELETE,
  previewDataset: READ,
  tryDatasetOptions: READ,
  downloadDataset: READ,
  listUploads: ANY_USER,
  sendUpload: [201, 201, 201],
  tryUploadOptions: OWN,
  readUploadAsWindow: OWN,
  readUploadAsPeriod: OWN,
  saveUpload: [201, 404, 404],
  discardUpload: [204, 404, 404],
  listJobs: ANY_USER,
  submitJob: [202, 202, 404],
  actOnJobs: ANY_USER,
  listProjects: ANY_USER,
  listTags: ANY_USER,
  getJob: READ,
  getRepeat: READ,
  listShareLinks: CHANGE,
  makeShareLink: [201, 403, 404],
  revokeShareLink: DELETE,
  openShareLink: ANY_USER,
  changeSettings: ADMIN,
  changeJob: CHANGE,
  cancelJob: CHANGE,
  deleteJob: DELETE,
  followJob: READ,
  followJobs: ANY_USER,
  getResult: READ,
  downloadTable: READ,
  downloadGrid: READ,
  downloadOutlines: READ,
  downloadPlot: READ,
  downloadReport: READ,
  downloadZip: READ,
  saveSimulation: [201, 201, 404],
  signIn: ANY_USER,
  signOut: [204, 204, 204],
  getMe: ANY_USER,
  listUsers: ADMIN,
  addUser: ADMIN,
  changeUser: ADMIN,
  replaceToken: SELF,
  makeSignInLink: SELF,
  listAnalyses: ANY_USER,
  getOpenApi: ANY_USER,
  getMetrics: ADMIN,
  checkHealth: ANY_USER,
};

describe("every route of the OpenAPI document", () => {
  const server = useServer();
  let people = 0;

  /** A new owner, with a dataset and a finished job. */
  async function makeThings(operation, isPrivate) {
    const name = `owner${people++}`, owner = server.addUser(name);
    const dataset = await owner.upload(cells, { window: [0, 1, 0, 1] }, {
      private: isPrivate,
    });
    const simulation = { analysis: "simulate", params: { model: { name: "uniform", n: 9 } }, private: isPrivate };
    const special = {
      saveSimulation: simulation,
      downloadGrid: { analysis: "density", dataset: dataset.id },
      downloadOutlines: {
        analysis: "find-clusters",
        dataset: dataset.id,
        params: { distance: 0.14, minPoints: 3, simulations: 19 },
      },
    };
    const job = await owner.submit(special[operation] ?? quickJob(dataset.id));
    const result = await owner.result(job.id), link = await owner.expect(201, "POST", `/api/jobs/${job.id}/links`);
    const upload = await owner.expect(201, "POST", "/api/uploads", new TextEncoder().encode("x,y\n0,1\n2,5\n6,7\n"));
    return { name, owner, upload, dataset, job, result, link: link.id, secret: link.link.split("#")[1] };
  }

  async function call(
    client,
    { method, path, operationId },
    { name, upload, dataset, job, result, link, secret },
    headers,
  ) {
    const tableWith = (part) => Object.keys(result.tables).find((name) => result.labels.tables[name][part]);
    const url = path.replace("{id}", { jobs: job, uploads: upload }[path.split("/")[2]]?.id ?? dataset.id)
      .replace("{name}.csv", `${Object.keys(result.tables)[0]}.csv`)
      .replace("{name}.asc", `${tableWith("grid")}.asc`)
      .replace("{name}.geojson", `${tableWith("outlines")}.geojson`)
      .replace("{name}.svg", `${result.plots[0].name}.svg`)
      .replace("{name}", name).replace("{link}", link);
    const body = {
      uploadDataset: cells.bytes,
      previewUpload: cells.bytes,
      sendUpload: cells.bytes,
      tryDatasetOptions: { options: {} },
      submitJob: quickJob(dataset.id),
      changeJob: { private: false },
      actOnJobs: { action: "change", ids: [job.id], addTags: ["seen"] },
      openShareLink: { secret },
      changeSettings: { shareLinks: true },
      signIn: { token: client.token ?? "" },
      addUser: { name: `added${people++}` },
    }[operationId];
    const response = await client.open(method.toUpperCase(), url, body, headers);
    if (response.headers.get("Content-Type")?.startsWith("application/json")) {
      const schema = response.ok ? apiRoutes.find((route) => route.name === operationId).reply : errorBody;
      const json = await response.json();
      // Parsing drops what the schema does not know, so this also catches a field that leaks.
      if (typeof schema !== "string") {
        assert.deepEqual(schema.parse(json), json, `${operationId} strays from its schema`);
      }
    } else await response.body?.cancel();
    return response.status;
  }

  async function operations() {
    const { paths } = await server.alice.expect(200, "GET", "/api/openapi.json");
    return Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation }))
    );
  }

  it("is listed here", async () => {
    assert.deepEqual((await operations()).map(({ operationId }) => operationId).sort(), Object.keys(EXPECTED).sort());
  });

  it("turns a stranger away, but for the health check", async () => {
    const things = { ...await makeThings("", false), secret: "" };
    for (const operation of await operations()) {
      const expected = operation.path === "/healthz" ? 200 : 401;
      assert.equal(await call(server.stranger, operation, things), expected, operation.operationId);
    }
    assert.equal((await server.stranger.get("/api/no-such-route")).status, 401);
  });

  it("gives the holder of a share link that result and its downloads, and nothing else", async () => {
    const things = await makeThings("", true), other = await makeThings("", false);
    const cookie = {
      ...cookieOf(await server.stranger.post("/api/shared", { secret: things.secret })),
      Origin: server.url,
    };
    for (const operation of await operations()) {
      const name = operation.operationId, isOpen = ["checkHealth", "openShareLink"].includes(name);
      const isOfResult = name === "getResult" || name.startsWith("download") && name !== "downloadDataset";
      const own = isOfResult ? await call(things.owner, operation, things) : isOpen ? 200 : 401;
      assert.equal(await call(server.stranger, operation, things, cookie), own, name);
      assert.equal(await call(server.stranger, operation, other, cookie), isOpen ? 200 : 401, name);
    }
    assert.equal((await server.client(things.secret).get("/api/me")).status, 401);
  });

  it("gives the owner and another user what each may have", async () => {
    for (const operation of await operations()) {
      const name = operation.operationId;
      const shared = await makeThings(name, false), secret = await makeThings(name, true);
      const others = [await call(server.bob, operation, shared), await call(server.bob, operation, secret)];
      assert.deepEqual([await call(secret.owner, operation, secret), ...others], EXPECTED[name], name);
    }
  });

  it("lets an admin through", async () => {
    for (const operation of await operations()) {
      const status = await call(server.root, operation, await makeThings(operation.operationId, true));
      assert.ok(status < 300, `${operation.operationId} gave ${status}`);
    }
  });

  it("refers only to schemas that the document holds", async () => {
    const document = await server.alice.expect(200, "GET", "/api/openapi.json");
    const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]*)"/g)].map(([, path]) => path);
    assert.ok(references.length > 0 && document.components.schemas["classify.params"].properties.simulations);
    for (const path of references) assert.ok(path.split("/").reduce((node, key) => node?.[key], document), path);
  });
});
