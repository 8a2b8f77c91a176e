// The scene's own text, for what the forms do not show.
import { useRef } from "preact/hooks";
import { useEditor } from "../scene/editor";

const PAUSE_MS = 1000; // of typing, which ends a step of undo

export function TextPage() {
  const { text, edit, endGesture, problem } = useEditor();
  const gutter = useRef<HTMLDivElement>(null);
  const timer = useRef(0);
  const type = (typed: string) => {
    edit(() => typed, "text");
    clearTimeout(timer.current);
    timer.current = setTimeout(endGesture, PAUSE_MS);
  };
  return (
    <div class="panel text">
      <div class="gutter" ref={gutter} aria-hidden="true">
        {text.split("\n").map((_, index) => (
          <div key={index} class={problem?.line === index + 1 ? "wrong" : ""}>
            {index + 1}
          </div>
        ))}
      </div>
      <textarea
        aria-label="Scene text"
        value={text}
        spellcheck={false}
        wrap="off"
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onScroll={({ currentTarget }) => gutter.current?.scrollTo(0, currentTarget.scrollTop)}
      />
    </div>
  );
}
