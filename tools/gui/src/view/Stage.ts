// A 3-D canvas with z up. It draws only when something has changed, since the browser may have no
// graphics card.
import {
  Box3,
  DirectionalLight,
  Group,
  HemisphereLight,
  type Material,
  Mesh,
  type Object3D,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Sphere,
  type Texture,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/examples/jsm/controls/OrbitControls.js";
import { axes } from "./marks";

export const VIEWPOINTS = {
  "3-D": new Vector3(1, -1.5, 0.8),
  x: new Vector3(1, 0, 0),
  y: new Vector3(0, -1, 0),
  z: new Vector3(0, -1e-4, 1),
};

const FIELD_OF_VIEW = 24;
const COMPASS_PIXELS = 120;

function dispose(root: Object3D): void {
  root.traverse((part) => {
    const { geometry, material } = part as Partial<Mesh>;
    geometry?.dispose();
    (material as { map?: Texture } | undefined)?.map?.dispose();
    (material as Material | undefined)?.dispose();
  });
}

export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;
  private readonly scene = new Scene();
  private readonly compass = new Scene().add(axes());
  private readonly observer = new ResizeObserver(() => this.invalidate());
  private content: Object3D = new Group();
  private bounds = new Sphere();
  private framed?: Sphere;
  private frame = 0;

  /** Throws if the browser has no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly zoom: number,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor("#f7f9fc");
    this.renderer.autoClear = false;
    this.camera.up.set(0, 0, 1);
    this.camera.position.copy(VIEWPOINTS["3-D"]);
    const headlight = new DirectionalLight("white", 1.6);
    headlight.position.set(0.5, 1, 1.5);
    this.camera.add(headlight, headlight.target);
    const sky = new HemisphereLight("white", "#b4bac6", 2.1);
    sky.position.set(0, 0, 1);
    this.scene.add(this.camera, sky);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.invalidate());
    this.observer.observe(canvas);
  }

  /** Takes `content` over. The camera follows only a marked change in its extent. */
  show(content: Object3D): void {
    const old = this.content;
    this.scene.remove(old).add(content);
    this.content = content;
    // After the next frame, so that the shaders that both use are not compiled again.
    this.invalidate();
    requestAnimationFrame(() => dispose(old));
    const box = new Box3().setFromObject(content, true);
    const bounds = box.getBoundingSphere(new Sphere());
    this.bounds = bounds.radius > 0 && bounds.radius < Infinity ? bounds : new Sphere(undefined, 1);
    const { center, radius } = this.bounds;
    const before = this.framed;
    if (
      !before ||
      Math.abs(Math.log(radius / before.radius)) > 0.15 ||
      center.distanceTo(before.center) > 0.15 * radius
    )
      this.look();
  }

  /** Frames everything, from a direction or else from the present one. */
  look(from = this.camera.position.clone().sub(this.controls.target)): void {
    const { center, radius } = (this.framed = this.bounds);
    const aspect = Math.min(1, this.canvas.clientWidth / this.canvas.clientHeight || 1);
    const distance = radius / this.zoom / Math.sin((aspect * FIELD_OF_VIEW * Math.PI) / 360);
    this.camera.position.copy(from).setLength(distance).add(center);
    this.camera.near = distance / 200;
    this.camera.far = distance * 50;
    this.controls.target.copy(center);
    this.controls.update();
    this.invalidate();
  }

  /** The `userData.key` of each body under a point of the canvas, nearest first. */
  pick(x: number, y: number): string[] {
    const { clientWidth, clientHeight } = this.canvas;
    const ray = new Raycaster();
    const point = new Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight);
    ray.setFromCamera(point, this.camera);
    const hits = ray.intersectObject(this.content).filter(({ object }) => object instanceof Mesh);
    return [...new Set(hits.flatMap(({ object }) => object.userData.key ?? []))];
  }

  /** A PNG, with any other canvas that lies over this one. */
  picture(): string {
    this.draw();
    const { width, height } = this.canvas;
    const sheet = Object.assign(document.createElement("canvas"), { width, height });
    const pen = sheet.getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const layer of this.canvas.parentElement?.querySelectorAll("canvas") ?? []) {
      pen.drawImage(
        layer,
        layer.offsetLeft,
        layer.offsetTop,
        layer.clientWidth,
        layer.clientHeight,
      );
    }
    return sheet.toDataURL("image/png");
  }

  destroy(): void {
    cancelAnimationFrame(this.frame);
    this.observer.disconnect();
    this.controls.dispose();
    dispose(this.content);
    dispose(this.compass);
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private invalidate(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    const { renderer, camera } = this;
    if (
      this.canvas.width !== Math.floor(width * devicePixelRatio) ||
      this.canvas.height !== Math.floor(height * devicePixelRatio)
    ) {
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    camera.aspect = width / height;
    camera.updateProjectionMatrix();
    renderer.setViewport(0, 0, width, height);
    renderer.clear();
    renderer.render(this.scene, camera);

    const eye = new PerspectiveCamera(FIELD_OF_VIEW);
    eye.quaternion.copy(camera.quaternion);
    eye.translateZ(7.5);
    renderer.setViewport(0, 0, COMPASS_PIXELS, COMPASS_PIXELS);
    renderer.clearDepth();
    renderer.render(this.compass, eye);
  }
}
