// The key to a 3-D view's colours. It is a canvas, so that the exported picture has it too.
import { useEffect, useRef } from "preact/hooks";
import { digits } from "../format";

const [WIDTH, HEIGHT, SHARPNESS] = [120, 420, 2];
const BAR = { x: 72, y: 40, width: 16, height: 340 };

export function ColourBar(props: { title: string; colours: string[]; low: number; high: number }) {
  const { title, colours, low, high } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const pen = canvas.current?.getContext("2d") as CanvasRenderingContext2D;
    pen.setTransform(SHARPNESS, 0, 0, SHARPNESS, 0, 0);
    pen.clearRect(0, 0, WIDTH, HEIGHT);
    const ramp = pen.createLinearGradient(0, BAR.y + BAR.height, 0, BAR.y);
    colours.forEach((colour, i) => ramp.addColorStop(i / (colours.length - 1), colour));
    pen.fillStyle = ramp;
    pen.fillRect(BAR.x, BAR.y, BAR.width, BAR.height);
    Object.assign(pen, {
      fillStyle: "#1f2328",
      font: "13px system-ui, sans-serif",
      textAlign: "right",
      textBaseline: "middle",
    });
    for (const part of [0, 1 / 3, 2 / 3, 1]) {
      pen.fillText(
        digits(low + part * (high - low), 3),
        BAR.x - 6,
        BAR.y + (1 - part) * BAR.height,
      );
    }
    pen.textAlign = "center";
    pen.rotate(-Math.PI / 2);
    pen.fillText(title, -HEIGHT / 2, BAR.x + BAR.width + 16, HEIGHT);
  }, [title, low, high]);
  return (
    <canvas
      ref={canvas}
      class="colour-bar"
      role="img"
      aria-label={title}
      width={SHARPNESS * WIDTH}
      height={SHARPNESS * HEIGHT}
    />
  );
}
