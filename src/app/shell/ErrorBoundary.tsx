import { Component, type ReactNode } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { Message, messageOf } from "../notices/Message.tsx";

interface State {
  readonly failure: string | null;
}

/** Documents live in stores, outside React, so drawing again loses nothing. */
export class ErrorBoundary extends Component<{ readonly children: ReactNode }, State> {
  override state: State = { failure: null };

  static getDerivedStateFromError(error: unknown): State {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <Message tone="error" text={`This view could not be shown: ${this.state.failure}`}>
        <QuietButton onClick={() => this.setState({ failure: null })}>Try again</QuietButton>
      </Message>
    );
  }
}
