/** How much of the time that it did not use an owner, or a job, can claim later. */
const CREDIT_MILLISECONDS = 1000;

/** What an owner or a job has now, and has had. */
export interface Account {
  slots: number;
  milliseconds: number;
}

/** A job's account, and its owner's. */
export interface Share extends Account {
  owner: Account;
}

/** Negative where `first` has the better claim to a slot. */
export function compareClaims(first: Share, second: Share): number {
  const compare = (a: Account, b: Account) => a.slots - b.slots || a.milliseconds - b.milliseconds;
  return compare(first.owner, second.owner) || compare(first, second);
}

function limitAccount(account: Account, rivals: Account[]): void {
  const least = Math.min(...rivals.filter((rival) => rival !== account).map((rival) => rival.milliseconds));
  if (least < Infinity) account.milliseconds = Math.max(account.milliseconds, least - CREDIT_MILLISECONDS);
}

/** Otherwise a latecomer would have the workers to itself until it had caught up with its rivals. */
export function limitCredit(share: Share, rivals: Share[]): void {
  limitAccount(share.owner, rivals.map((rival) => rival.owner));
  limitAccount(share, rivals.filter((rival) => rival.owner === share.owner));
}

/** Counts a slot against a job and its owner. The function that it returns ends that, and charges for the time. */
export function charge(share: Share): () => void {
  const began = performance.now(), accounts = [share, share.owner];
  for (const account of accounts) account.slots++;
  return () => {
    for (const account of accounts) {
      account.slots--;
      account.milliseconds += performance.now() - began;
    }
  };
}
