export class Totals {
  above = 0;
  below = 0;
  areaAbove = 0;
  areaBelow = 0;
  area = 0;

  /** Adds ground that is all on one side of the base, with the signed integral over it. */
  add(isAbove: boolean, integral: number, area: number): void {
    this.area += area;
    if (isAbove) {
      this.above += integral;
      this.areaAbove += area;
    } else {
      this.below -= integral;
      this.areaBelow += area;
    }
  }

  /** Adds ground that is partly above and partly below. Neither volume is negative. */
  addBoth(above: number, below: number, areaAbove: number, area: number): void {
    this.above += above;
    this.below += below;
    this.areaAbove += areaAbove;
    this.areaBelow += area - areaAbove;
    this.area += area;
  }
}
