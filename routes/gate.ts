import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { type CredentialKind, hashSecret, holderOf, type Lapse, lapseOf, LIFETIME_DAYS } from "../store/credentials.ts";
import { Refusal } from "../store/refusal.ts";
import type { Viewer } from "../store/rows.ts";
import { followLink } from "../store/share-links.ts";
import type { Store } from "../store/store.ts";
import { FailureLimiter } from "./failure-limiter.ts";
import type { Caller, RequestContext } from "./route.ts";

export const SESSION_COOKIE = "stipple_session";
export const LINK_COOKIE = "stipple_link";

const ASK_AGAIN = "Enter your token, or ask an admin for a new link.";
const LINK_LAPSES: Record<Lapse, string> = {
  unknown: `This server does not know that link. It may have been cut short. ${ASK_AGAIN}`,
  expired: `That link has expired: a link lasts ${LIFETIME_DAYS.link} days. ${ASK_AGAIN}`,
  used: `That link has been used already. ${ASK_AGAIN}`,
  superseded: "A newer link has been made for the same user, and only the newest works.",
  disabled: "That link was cancelled when an admin disabled its account.",
  "token-replaced": `That link was cancelled when its user's token was replaced. ${ASK_AGAIN}`,
};
const SESSION_LAPSES: Partial<Record<Lapse, string>> = {
  expired: `You were signed out, because a sign-in lasts ${LIFETIME_DAYS.session} days.`,
  disabled: "You were signed out, because an admin disabled your account.",
  "token-replaced": "You were signed out, because your token was replaced. Sign in with the new one.",
};

export interface ProxySettings {
  /** The origin at which people reach the server. */
  url?: string;
  /** Whether X-Forwarded-For tells the client's address. */
  trustProxy: boolean;
}

function badToken(): Refusal {
  return new Refusal("unauthenticated", "That token is not valid. It may have been replaced, or its user disabled.");
}

export function checkOwner(viewer: Viewer, owner: string | null, action: string): void {
  if (viewer.admin || viewer.name === owner) return;
  throw new Refusal("forbidden", `Only ${owner === null ? "" : `${owner} or `}an admin can ${action}.`);
}

/** No stream is open to a link, so nothing asks for it to be refreshed. */
function holderOfLink(secret: string, linkedJob: string): Caller {
  return { name: "", admin: false, linkedJob, hash: hashSecret(secret), refresh: () => undefined };
}

/** Decides who a request is from. It asks the store every time, so a change made by another process counts at once. */
export class Gate {
  readonly #limiter = new FailureLimiter();

  constructor(private readonly store: Store, private readonly proxy: ProxySettings) {}

  /** Gives nothing for a stranger, and refuses a wrong token. */
  identify(context: RequestContext): Caller | undefined {
    const [, token] = context.req.header("Authorization")?.match(/^Bearer\s+(.*)/i) ?? [];
    if (token !== undefined) {
      // A good token is never held up, so that one broken script cannot lock out others at the same address.
      const caller = this.#callerOf("token", token);
      if (caller) return caller;
      this.#limiter.countFailure(this.addressOf(context));
      throw badToken();
    }
    const caller = this.sessionOf(context);
    if (!caller) return undefined;
    if (!["GET", "HEAD"].includes(context.req.method)) this.checkOrigin(context);
    // Tabs share the cookie, so each says whom it takes itself to be.
    const assumed = context.req.header("Stipple-User");
    if (assumed === undefined || assumed === encodeURIComponent(caller.name)) return caller;
    throw new Refusal("other-user", `This browser has since signed in as ${caller.name}, so nothing was done.`);
  }

  sessionOf(context: RequestContext): Caller | undefined {
    const session = getCookie(context, SESSION_COOKIE);
    return session ? this.#callerOf("session", session) : undefined;
  }

  /** For a browser whose cookie no longer works. */
  whySignedOut(context: RequestContext): string | undefined {
    const session = getCookie(context, SESSION_COOKIE);
    return session ? SESSION_LAPSES[lapseOf(this.store.database, "session", hashSecret(session))] : undefined;
  }

  /** Sets a cookie that the browser sends with the requests for the link's job, and with no others. */
  openLink(context: RequestContext, secret: string): { holder: Caller; expiresAt: string | null } {
    const link = followLink(this.store.database, secret);
    if ("reason" in link) throw new Refusal("unauthenticated", link.reason);
    this.#setCookie(context, LINK_COOKIE, secret, { path: `/api/jobs/${link.job}/`, sameSite: "Strict" });
    return { holder: holderOfLink(secret, link.job), expiresAt: link.expiresAt };
  }

  linkHolder(context: RequestContext, job: string): Caller | undefined {
    const secret = getCookie(context, LINK_COOKIE);
    if (!secret) return undefined;
    const link = followLink(this.store.database, secret);
    return "job" in link && link.job === job ? holderOfLink(secret, job) : undefined;
  }

  /** Refuses a request that a page of another origin may have made. */
  checkOrigin(
    context: RequestContext,
    refusal = "This request did not come from the dashboard. Scripts send a token, not a cookie.",
  ): void {
    const origin = context.req.header("Origin"), site = context.req.header("Sec-Fetch-Site");
    const isOurs = origin === this.originOf(context) || URL.parse(origin ?? "")?.host === context.req.header("Host");
    if (site ? site === "same-origin" : origin && isOurs) return;
    throw new Refusal("forbidden", refusal);
  }

  /** Whom a secret would sign in. It spends nothing, and refuses a bad one with the reason. */
  checkSecret(context: RequestContext, kind: "token" | "link", secret: string): Caller {
    const address = this.addressOf(context);
    this.#limiter.check(address);
    const caller = this.#callerOf(kind, secret);
    if (caller) return caller;
    const lapse = lapseOf(this.store.database, kind, hashSecret(secret));
    if (kind === "token" || lapse === "unknown") this.#limiter.countFailure(address);
    if (kind === "link") throw new Refusal("unauthenticated", LINK_LAPSES[lapse]);
    throw lapse === "disabled" ? new Refusal("unauthenticated", "An admin has disabled this account.") : badToken();
  }

  /** Sets the cookie, and ends the session that it replaces. */
  async signIn(context: RequestContext, kind: "token" | "link", secret: string): Promise<Viewer> {
    const caller = this.checkSecret(context, kind, secret);
    const session = await this.store.write("openSession", kind, caller.hash, this.sessionOf(context)?.hash);
    // Another request has spent it meanwhile, as the next check will say.
    if (!session) return this.signIn(context, kind, secret);
    // Strict would show the sign-in page to someone who follows a colleague's link from their mail.
    this.#setCookie(context, SESSION_COOKIE, session.secret, {
      sameSite: "Lax",
      maxAge: LIFETIME_DAYS.session * 86_400,
    });
    context.set("caller", caller);
    return caller;
  }

  async signOut(context: RequestContext): Promise<void> {
    const session = deleteCookie(context, SESSION_COOKIE);
    if (session) await this.store.write("endSession", hashSecret(session));
  }

  originOf(context: RequestContext): string {
    const { origin, host } = new URL(context.req.url);
    return this.proxy.url ?? (context.req.header("X-Forwarded-Proto") === "https" ? `https://${host}` : origin);
  }

  addressOf(context: RequestContext): string {
    // Only the last entry is the proxy's own word; the client may have written those before it.
    const forwarded = this.proxy.trustProxy && context.req.header("X-Forwarded-For")?.split(",").at(-1)?.trim();
    return forwarded || context.env?.remoteAddress || "unknown";
  }

  #setCookie(context: RequestContext, name: string, secret: string, options: Parameters<typeof setCookie>[3]): void {
    setCookie(context, name, secret, {
      ...options,
      httpOnly: true,
      secure: this.originOf(context).startsWith("https:"),
    });
  }

  #callerOf(kind: CredentialKind, secret: string): Caller | undefined {
    const hash = hashSecret(secret), refresh = () => holderOf(this.store.database, kind, hash);
    const viewer = refresh();
    return viewer && { ...viewer, hash, refresh };
  }
}
