import type { Database } from "./database.ts";
import { READABLE } from "./datasets.ts";
import { JOB_COLUMNS, type JobRecord, jobRecordOf, type JobRow, type JobState, KEEPS_PRIVATE } from "./jobs.ts";
import { type Listing, listRows, type Page, type Paging, type Viewer } from "./rows.ts";
import { searchText, spanOf } from "./search.ts";

const ORDERS = { newest: "number DESC", oldest: "number", largest: "stored_bytes DESC, number DESC" };

export interface JobFilter extends Paging {
  owner?: string;
  state?: JobState;
  analysis?: string;
  dataset?: string;
  /** Empty for the jobs that are in none. */
  project?: string;
  tag?: string;
  /** The first and the last day, as ISO dates. */
  from?: string;
  to?: string;
  sort?: keyof typeof ORDERS;
}

/** A project or a tag, and how many jobs have it. */
export interface LabelCount {
  name: string;
  jobs: number;
}

/** The condition that a job uses a dataset which meets the given one. */
function uses(condition: string): string {
  return `jobs.number IN (SELECT job FROM datasets CROSS JOIN job_files ON dataset = datasets.number WHERE ${condition})`;
}

/** A job's owner always sees it. Others do unless it is private, or uses a private dataset that is not theirs. */
const VISIBLE = `(:admin OR jobs.owner = :viewer OR
  NOT (jobs.private OR ${uses(`${KEEPS_PRIVATE} AND datasets.owner IS NOT :viewer`)}))`;

/** @param titles Of the analyses. They are not stored, since a later version may word them otherwise. */
export function listJobs(
  database: Database,
  viewer: Viewer,
  filter: JobFilter,
  titles: readonly { name: string; title: string }[] = [],
): Page<JobRecord> {
  const daySpan = (day?: string) =>
    day ? spanOf(Temporal.PlainDate.from(day), { days: 1 }, filter.timeZone ?? "UTC") : [];
  const [from] = daySpan(filter.from), [, until] = daySpan(filter.to);
  const listing: Listing = {
    table: "jobs",
    conditions: [
      VISIBLE,
      filter.owner && "owner = (SELECT name FROM users WHERE name = :owner)",
      filter.state && "state = :state",
      filter.analysis && "analysis = :analysis",
      filter.dataset && uses("datasets.id = :dataset"),
      filter.project !== undefined && "project = :project",
      filter.tag && "tags != '[]' AND :tag IN (SELECT value FROM json_each(tags))",
      from && "created_at >= :from",
      until && "created_at < :until",
    ],
    holds(text, bind) {
      const titled = titles.filter(({ title }) => searchText(title).includes(text)).map(({ name }) => name);
      const word = bind(text);
      return [
        `instr(search, ${word})`,
        // An id counts only whole: any short word is part of some random id.
        `${word} IN (state, id)`,
        `analysis IN (SELECT value FROM json_each(${bind(JSON.stringify(titled))}))`,
        uses(`${READABLE} AND instr(datasets.search, ${word})`),
        uses(`NOT ${READABLE} AND instr(search_text(job_files.name), ${word})`),
      ].join(" OR ");
    },
    columns: JOB_COLUMNS,
    order: ORDERS[filter.sort ?? "newest"],
  };
  const values = { ...filter, from, until, viewer: viewer.name, admin: viewer.admin };
  const { items, total } = listRows<JobRow>(database, listing, filter, values);
  return { items: items.map((row) => jobRecordOf(database, row)), total };
}

export function visibleJobIds(database: Database, viewer: Viewer, state: JobState): string[] {
  const values = { state, viewer: viewer.name, admin: viewer.admin };
  return database.all<JobRow>(`SELECT id FROM jobs WHERE state = :state AND ${VISIBLE}`, values).map(({ id }) => id);
}

const LABEL_ROWS = {
  projects: `SELECT project AS name, 1 AS jobs FROM jobs WHERE project > '' AND ${VISIBLE}
    UNION ALL SELECT project, 0 FROM datasets WHERE project > '' AND file IS NOT NULL AND ${READABLE}`,
  tags: `SELECT value AS name, 1 AS jobs FROM jobs, json_each(tags) WHERE tags != '[]' AND ${VISIBLE}`,
};

/** In order of name. A project or a tag exists for as long as something has it, and for those who can see that thing. */
export function listLabels(database: Database, viewer: Viewer, kind: keyof typeof LABEL_ROWS): LabelCount[] {
  return database.all(
    `SELECT name, sum(jobs) AS jobs FROM (${LABEL_ROWS[kind]}) GROUP BY name ORDER BY search_text(name)`,
    { viewer: viewer.name, admin: viewer.admin },
  );
}
