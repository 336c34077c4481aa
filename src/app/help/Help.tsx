import "./help.css";
import { type MouseEvent, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { useWorkspace } from "../shell/workspaces.ts";
import { htmlOf, PAGES, type Page, placeOf, type Section, search } from "./manual.ts";

type Place = Pick<Section, "page" | "anchor">;

const FIRST_PAGES = { curves: "curves", deer: "deer-automatic", learn: "learning" };

const pageNamed = (name: string): Page => PAGES.find((page) => page.name === name) ?? PAGES[0];

interface Props {
  readonly place: Place;
  readonly onGo: (place: Place) => void;
}

function Contents({ place, onGo }: Props): ReactElement {
  const [query, setQuery] = useState("");
  const isSearching = query.trim() !== "";
  const entries = isSearching
    ? search(query)
    : PAGES.map(({ name, title }) => ({ page: name, anchor: "", heading: title }));
  return (
    <nav aria-label="Manual">
      <input
        type="search"
        className="input input-text"
        aria-label="Search the manual"
        placeholder="Search"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      <div>
        {entries.map(({ page, anchor, heading }) => (
          <button
            key={`${page}#${anchor}`}
            type="button"
            aria-current={page === place.page && (!isSearching || anchor === place.anchor)}
            onClick={() => onGo({ page, anchor })}
          >
            {heading}
            {isSearching && <span className="hint">{pageNamed(page).title}</span>}
          </button>
        ))}
        {entries.length === 0 && <p className="hint">No section has all of these words.</p>}
      </div>
    </nav>
  );
}

function Article({ place, onGo }: Props): ReactElement {
  const page = pageNamed(place.page);
  const html = useMemo(() => ({ __html: htmlOf(page) }), [page]);
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const heading = article.current?.querySelector(`[data-anchor="${CSS.escape(place.anchor)}"]`);
    if (heading) heading.scrollIntoView();
    else article.current?.scrollTo(0, 0);
  }, [place]);
  function follow(event: MouseEvent): void {
    const link = (event.target as Element).closest("a")?.getAttribute("href");
    const next = link && placeOf(link, page.name);
    if (!next) return;
    event.preventDefault();
    article.current?.focus();
    onGo(next);
  }
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Enter on a link sends a click
    <article
      ref={article}
      aria-label={page.title}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so must take the keyboard's focus
      tabIndex={0}
      onClick={follow}
      // biome-ignore lint/security/noDangerouslySetInnerHtml: the pages are the app's own, and hold no text of a user's
      dangerouslySetInnerHTML={html}
    />
  );
}

/** The manual, from the same files as the project's docs. */
export function Help({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [place, setPlace] = useState<Place>({ page: FIRST_PAGES[useWorkspace()], anchor: "" });
  return (
    <Dialog title="Help" className="help" onClose={onClose}>
      <div className="help-body">
        <Contents place={place} onGo={setPlace} />
        <Article place={place} onGo={setPlace} />
      </div>
    </Dialog>
  );
}
