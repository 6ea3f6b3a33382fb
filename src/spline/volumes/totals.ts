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
}
