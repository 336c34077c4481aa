import "./report.css";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { PRODUCT } from "./product.ts";

interface Props {
  readonly title: string;
  /** What was analysed. */
  readonly subject: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** In points. A report too long even for the last runs on to a second page: nothing is cut. */
const TEXT_SIZES = [9, 8.5, 8, 7.5, 7, 6.5, 6];
const SIZE_FOR_SEVERAL_PAGES = 8;

function shrinkToFit(page: HTMLElement): boolean {
  const height = Number.parseFloat(getComputedStyle(page).minHeight);
  const fits = TEXT_SIZES.some((size) => {
    page.style.fontSize = `${size}pt`;
    return page.offsetHeight <= Math.ceil(height);
  });
  if (!fits) page.style.fontSize = `${SIZE_FOR_SEVERAL_PAGES}pt`;
  return fits;
}

/** Tells report.css how much smaller to show the sheet on a narrow screen. Its layout stays that of the paper. */
function scaleToViewport(sheet: HTMLDivElement): () => void {
  const viewport = sheet.parentElement as HTMLElement;
  const observer = new ResizeObserver(() => {
    const room = viewport.clientWidth - 2 * Number.parseFloat(getComputedStyle(viewport).paddingLeft);
    const scale = Math.min(1, room / sheet.offsetWidth);
    sheet.style.setProperty("--scale", String(scale));
    sheet.style.setProperty("--freed-width", `${(1 - scale) * sheet.offsetWidth}px`);
    sheet.style.setProperty("--freed-height", `${(1 - scale) * sheet.offsetHeight}px`);
  });
  observer.observe(viewport);
  observer.observe(sheet);
  return () => observer.disconnect();
}

/** A sheet that fits both A4 and Letter. While it is open, it is all that the browser prints. */
export function ReportPreview({ title, subject, onClose, children }: Props): ReactElement {
  const page = useRef<HTMLElement>(null);
  const [fits, setFits] = useState(true);
  // After every render, and not in a layout effect, since the dialog has no size until its own effect opens it.
  useEffect(() => {
    if (page.current !== null) setFits(shrinkToFit(page.current));
  });
  return createPortal(
    <Dialog title="Report" className="report" onClose={onClose}>
      <div className="report-actions">
        <span className="hint">
          {fits ? "One page, A4 or Letter." : "Too long for one page."} For a file, print to PDF.
        </span>
        <Button data-primary onClick={() => print()}>
          Print
        </Button>
      </div>
      <div className="report-desk">
        <div ref={scaleToViewport} className="report-sheet">
          <article ref={page} className="report-page">
            <header>
              <h3>
                {title} <span>{subject}</span>
              </h3>
              <p>
                {PRODUCT} · {new Date().toLocaleDateString("en-GB", { dateStyle: "long" })}
              </p>
            </header>
            {children}
          </article>
        </div>
      </div>
    </Dialog>,
    document.body,
  );
}
