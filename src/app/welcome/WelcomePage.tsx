import "./welcome.css";
import type { ReactElement, ReactNode } from "react";
import type { Entry } from "../gallery/card.ts";
import { Gallery } from "../gallery/Gallery.tsx";

interface Props {
  /** SVG paths in a box 72 high. */
  readonly picture: ReactNode;
  readonly pictureWidth?: number;
  readonly title: string;
  readonly about: string;
  /** The buttons that open data. */
  readonly actions: ReactNode;
  /** At the foot of the drop zone. */
  readonly options?: ReactNode;
  readonly examples: readonly Entry[];
  readonly moreExamples?: ReactNode;
  /** Other ways to begin without data. */
  readonly links?: ReactNode;
  /** Between the drop zone and the examples. */
  readonly children?: ReactNode;
}

/** What a workspace shows before it has data. */
export function WelcomePage({ pictureWidth = 200, ...page }: Props): ReactElement {
  return (
    <div className="welcome">
      <section className="welcome-drop" aria-label="Open data">
        <svg viewBox={`0 0 ${pictureWidth} 72`} width={pictureWidth} height={72} aria-hidden="true">
          {page.picture}
        </svg>
        <h2>{page.title}</h2>
        <p>{page.about}</p>
        <div className="welcome-actions">{page.actions}</div>
        <p className="hint">Everything runs on this device. Nothing is uploaded.</p>
        {page.options}
      </section>
      {page.children}
      <section className="panel welcome-examples" aria-label="Examples">
        <header>
          <h2>Or try simulated data</h2>
          {page.links && <p className="button-row">{page.links}</p>}
        </header>
        <Gallery entries={page.examples} />
        {page.moreExamples}
      </section>
    </div>
  );
}
