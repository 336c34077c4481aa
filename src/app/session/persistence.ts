import { create } from "zustand";

/** Whether the browser has promised not to clear the store when its disk is short. Null until it has answered. */
export const usePersistence = create<boolean | null>(() => null);

let hasAsked = false;

/** Once for each page, and only when there is work to keep, because Firefox puts the question to the user. */
export async function askForPersistence(): Promise<void> {
  if (hasAsked) return;
  hasAsked = true;
  // Plain HTTP has no `navigator.storage`.
  const isGranted = await navigator.storage?.persist?.().catch(() => false);
  usePersistence.setState(isGranted ?? false, true);
}
