import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { type CredentialKind, hashSecret, holderOf, LIFETIME_SECONDS } from "../store/credentials.ts";
import { Refusal } from "../store/refusal.ts";
import type { Viewer } from "../store/rows.ts";
import type { Store } from "../store/store.ts";
import { FailureLimiter } from "./failure-limiter.ts";
import type { Caller, RequestContext } from "./route.ts";

export const SESSION_COOKIE = "stipple_session";

export interface ProxySettings {
  /** The origin at which people reach the server. */
  url?: string;
  /** Whether X-Forwarded-For tells the client's address. */
  trustProxy: boolean;
}

export function badToken(): Refusal {
  return new Refusal("unauthenticated", "That token is not valid. It may have been replaced, or its user disabled.");
}

export function checkOwner(viewer: Viewer, owner: string | null, action: string): void {
  if (viewer.admin || viewer.name === owner) return;
  throw new Refusal("forbidden", `Only ${owner === null ? "" : `${owner} or `}an admin can ${action}.`);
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
    const session = getCookie(context, SESSION_COOKIE);
    const caller = session ? this.#callerOf("session", session) : undefined;
    if (caller && !["GET", "HEAD"].includes(context.req.method)) this.checkOrigin(context);
    return caller;
  }

  /** Refuses a request that a page of another origin may have made. */
  checkOrigin(context: RequestContext): void {
    const origin = context.req.header("Origin"), site = context.req.header("Sec-Fetch-Site");
    const isOurs = origin === this.originOf(context) || URL.parse(origin ?? "")?.host === context.req.header("Host");
    if (site ? site === "same-origin" : origin && isOurs) return;
    throw new Refusal("forbidden", "This request did not come from the dashboard. Scripts send a token, not a cookie.");
  }

  /** Sets the cookie, if the secret is good. */
  async signIn(context: RequestContext, kind: "token" | "link", secret: string): Promise<Viewer | undefined> {
    const address = this.addressOf(context);
    this.#limiter.check(address);
    const caller = this.#callerOf(kind, secret);
    const session = caller && await this.store.write("openSession", kind, caller.hash);
    if (!session) return void this.#limiter.countFailure(address);
    setCookie(context, SESSION_COOKIE, session.secret, {
      httpOnly: true,
      // Strict would show the sign-in page to someone who follows a colleague's link from their mail.
      sameSite: "Lax",
      secure: this.originOf(context).startsWith("https:"),
      maxAge: LIFETIME_SECONDS.session,
    });
    context.set("caller", caller);
    return caller;
  }

  async signOut(context: RequestContext): Promise<void> {
    const session = deleteCookie(context, SESSION_COOKIE);
    if (session) await this.store.write("revokeCredential", hashSecret(session));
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

  #callerOf(kind: CredentialKind, secret: string): Caller | undefined {
    const hash = hashSecret(secret), refresh = () => holderOf(this.store.database, kind, hash);
    const viewer = refresh();
    return viewer && { ...viewer, hash, refresh };
  }
}
