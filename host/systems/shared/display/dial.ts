// A round speed dial, for the desk's speedometer and displays that show the speed.
import { setText, svg, type View } from './dom.js';

const SWEEP_DEGREES = 288;

export class Dial implements View<number> {
  readonly element: SVGElement;
  /** Under the needle, for a display that marks speeds on the rim. */
  readonly rim = svg('g');
  readonly topKmh: number;
  private readonly needle = svg('path', { class: 'needle', d: 'M-4 0L-1.2-72h2.4L4 0z' });
  private readonly figure = svg('text', { class: 'figure', y: 6 });

  constructor(name: string, maxSpeedKmh: number) {
    const stepKmh = maxSpeedKmh > 180 ? 50 : maxSpeedKmh > 60 ? 20 : 10;
    this.topKmh = Math.ceil((maxSpeedKmh * 1.15) / stepKmh) * stepKmh;
    const parts = stepKmh === 20 ? 4 : stepKmh / (stepKmh === 50 ? 10 : 5);
    const ticks = Array.from({ length: (this.topKmh / stepKmh) * parts + 1 }, (_, index) =>
      this.tick((index * stepKmh) / parts, index % parts === 0));
    this.element = svg('svg', {
      class: 'dial', viewBox: '-100 -100 200 200', role: 'meter', 'aria-label': name, 'aria-valuemax': this.topKmh,
    }, svg('circle', { class: 'face', r: 98 }), ...ticks, svg('text', { class: 'unit-name', y: 78 }, 'km/h'),
    this.rim, this.needle, svg('circle', { class: 'hub', r: 21 }), this.figure);
  }

  private degrees(kmh: number): number {
    return (Math.min(kmh / this.topKmh, 1) - 0.5) * SWEEP_DEGREES;
  }

  private place(kmh: number, radius: number): [number, number] {
    const angle = (this.degrees(kmh) * Math.PI) / 180;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }

  private tick(kmh: number, isNumbered: boolean): SVGElement {
    const [x, y] = this.place(kmh, 60);
    return svg('g', {},
      svg('path', { class: 'tick', d: `M${this.place(kmh, 86)}L${this.place(kmh, isNumbered ? 74 : 80)}` }),
      isNumbered && svg('text', { x, y: y + 4 }, `${kmh}`));
  }

  arc(fromKmh: number, toKmh: number, className: string): SVGElement {
    const isLong = this.degrees(toKmh) - this.degrees(fromKmh) > 180;
    const d = `M${this.place(fromKmh, 92)}A92 92 0 ${Number(isLong)} 1 ${this.place(toKmh, 92)}`;
    return svg('path', { class: `arc ${className}`, d });
  }

  show(kmh: number): void {
    this.needle.setAttribute('transform', `rotate(${this.degrees(kmh)})`);
    this.element.setAttribute('aria-valuenow', kmh.toFixed(0));
    setText(this.figure, kmh.toFixed(0));
  }
}
