import { create } from "zustand";

export type Tone = "info" | "warning" | "error";

export interface Action {
  readonly label: string;
  readonly run: () => void;
}

export interface Notice {
  readonly tone: Tone;
  readonly text: string;
  readonly actions?: readonly Action[];
  /** It tells of something that still holds, so it stays until that ends or the user dismisses it. */
  readonly lasts?: boolean;
}

/** One notice for each topic, so that a later one replaces the one it outdates. */
export const useNotices = create<Readonly<Record<string, Notice>>>(() => ({}));

export function notify(topic: string, notice: Notice): void {
  useNotices.setState({ [topic]: notice });
}

export function dismiss(topic: string): void {
  const { [topic]: _dismissed, ...others } = useNotices.getState();
  useNotices.setState(others, true);
}
