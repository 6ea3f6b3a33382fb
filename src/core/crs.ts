// Coordinate reference systems: their EPSG codes, and lengths on the globe.
import { checkWhole, demand } from './arguments.ts';

/** GeoTIFF keeps a code in 16 bits, and reserves the rest. */
export const MIN_EPSG = 1024;
export const MAX_EPSG = 32766;

/** GeoTIFF's keys for a horizontal system, by their numbers. A whole number is a code, and a list holds real numbers. */
export type GeoKeys = Readonly<Record<number, number | readonly number[] | string>>;

/** What is known of the system that x and y are in. */
export interface CoordinateSystem {
  /** Its EPSG code, if the file gives one. */
  readonly epsg?: number;
  /** Its definition, which serves where there is no code. */
  readonly geoKeys?: GeoKeys;
  /** Whether x and y are longitude and latitude, in degrees. */
  readonly geographic?: boolean;
}

export const SYSTEM_OPTIONS = ['epsg', 'geoKeys', 'geographic'] as const;

export function systemOf({ epsg, geoKeys, geographic }: CoordinateSystem): CoordinateSystem {
  return { epsg, geoKeys, geographic };
}

const DEGREES = 180 / Math.PI;

export function checkEpsg(epsg: number | undefined): void {
  if (epsg !== undefined) checkWhole('epsg', epsg, MIN_EPSG, MAX_EPSG);
}

const isShort = (value: unknown) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 16;

export function areGeoKeys(keys: unknown): boolean {
  const isValue = (value: unknown) =>
    isShort(value) || typeof value === 'string' || (Array.isArray(value) && value.every(Number.isFinite));
  const areEntries =
    keys instanceof Object && Object.entries(keys).every(([id, value]) => isShort(+id) && isValue(value));
  return areEntries && JSON.stringify(keys).length < 2 ** 15;
}

export function checkSystem({ epsg, geoKeys, geographic = false }: CoordinateSystem): void {
  checkEpsg(epsg);
  demand('geoKeys', geoKeys, geoKeys === undefined || areGeoKeys(geoKeys), 'those that readData gives');
  demand('geographic', geographic, typeof geographic === 'boolean', 'true or false');
}

/** Compound systems, each with its horizontal part, in the EPSG dataset v10.076 (IOGP). Along a run, both codes count up. */
const COMPOUND = `
  3901:2393 3902:5048 3903:5048 4097-4100:4093 5318:5316 5498:4269 5499:4152 5500:4759 5554-5556:25831 5598:5596
  5628:4619 5698:2154 5699:2154 5707:27571 5708:27574 5832-5835:5682 5845-5857:3006 5942:4258 5945-5970:5105
  5971-5976:25831 6144:4258 6145-6170:5105 6171-6176:25831 6190:31370 6349:6318 6649:4617 6650-6653:3154
  6654-6656:2955 6657-6659:3158 6660-6664:2958 6665:3761 6696:4612 6697:6668 6700:4301 6871:3857 6893:3395 6917:4757
  6927:3414 7400:4807 7401:27582 7402-7403:27582 7404:4124 7405:27700 7406:4267 7407:32037 7408:4289 7409:4258
  7410:4134 7411:27572 7412-7413:27572 7414:4301 7415:28992 7416-7417:25832 7418-7420:2196 7421-7422:27572 7423:4258
  7954:7878 7955:7883 7956:7887 8349:4747 8350:4747 8360:4258 8370:3812 8700-8702:2222 8703-8705:2251 8706:2256
  8707-8708:2265 8709-8710:2269 8711:2273 8712-8713:3433 8714-8724:2225 8725:2238 8726-8727:2236 8728-8732:2239
  8733-8734:3435 8735-8736:2965 8737-8740:3417 8741-8742:2246 8743-8744:3451 8745-8746:26847 8747-8749:2248
  8750-8752:26849 8753-8754:2254 8755:26852 8756-8758:3421 8759:3437 8760:3424 8761-8768:2257 8769-8770:3734
  8771-8772:2267 8773-8774:2271 8775:3438 8776:4457 8777:3455 8778-8783:2274 8784:3560 8785-8786:3566 8787:5646
  8788-8791:2283 8792-8793:26853 8794-8796:2287 8797-8800:3736 8801-8812:26929 8813-8815:26996 8912:8908 9286:4258
  9289:4258 9290:4258 9306:9300 9368:9367 9374:9373 9388:9387 9422:4258 9423:4258 9424:4258 9425:4258 9426:4258
  9427:4258 9428:4258 9429:4258 9430:4258 9449:4258 9450:4258 9452:4258 9457:9456 9462:7844 9463:7844 9464:4283
  9500:4258 9501:4312 9502:6135 9503:6135 9504:6135 9505:4258 9506:4258 9507:4258 9508:4258 9509:4258 9510:4081
  9511:4081 9512:4081 9513:4081 9514:4081 9515:4081 9516:4081 9517:7886 9518:4326 9519:5593 9520:9333 9521:5340
  9522:6318 9523:6318 9524:6325 9525:6325 9526:6322 9527:4167 9528:4167 9529:9470 9530:4624 9531:5489 9532:5489
  9533:5489 9534:5489 9535:5489 9536:5489 9537:5489 9538:9777 9539:9777 9540:4749 9541:4463 9542:4558 9543:8998
  9544:8252 9656:9702 9657:9702 9705:4326 9707:4326 9711:9709 9714:9713 9715:3159 9723:4258 9724:4258 9725:4258
  9742:9741 9762:9761 9767:9766 9785:9782 9870:9869 9881:9880 9883:4258 9897:2169 9907:4258 9920:27700 9922:2157
  9924:4258 9928-9931:5682 9932-9935:5682 9944:9943 9948:4659 9949:5324 9950:8086 9951:3057 9952:5325 9953:8088
  9968:9967 9973:9972 9978:9977 20001:4258 20003:20002 20037:8246 20038:8240 20043:9470`;

/** The code of a system without its heights. */
export function horizontalOf(epsg: number): number {
  for (const [, first, last = first, part] of COMPOUND.matchAll(/(\d+)(?:-(\d+))?:(\d+)/g)) {
    if (epsg >= Number(first) && epsg <= Number(last)) return Number(part) + epsg - Number(first);
  }
  return epsg;
}

/** Runs of geographic systems that no projected system interrupts, in the EPSG dataset v10.076 (IOGP). */
const GEOGRAPHIC = `
  3819-3824 3888-3889 3906 4001-4025 4027-4036 4040-4047 4052-4055 4074-4081 4120-4216 4218-4388 4463-4466 4469-4470
  4472 4475-4483 4490 4555-4558 4600-4646 4657-4765 4801-4811 4813-4821 4823-4824 4883-5013 5132 5228-5233 5245-5246
  5251-5252 5263-5264 5323-5324 5340-5342 5353-5354 5359-5360 5364-5365 5370-5381 5392-5393 5451 5464 5467 5488-5489
  5524-5527 5545-5546 5560-5561 5592-5593 5681 5830 5885-5886 6134-6135 6207 6310-6311 6318-6325 6364-6365 6667-6668
  6705-6706 6782-6783 6881-6883 6892-6894 6979-6983 6986-6990 7034-7042 7072-7073 7084-7088 7133-7139 7372-7373
  7657-7686 7797-7798 7816 7843-7844 7880-7881 7885-7886 7900-7931 8042-8043 8085-8086 8231-8255 8351 8399-8431 8449
  8542-8545 8684-8685 8694-8818 8860-8902 8906-8907 8916-8949 8972-9019 9053-9140 9147-9148 9152-9153 9183-9184 9248
  9251 9253 9267 9293-9294 9299 9308-9309 9332-9333 9364 9372 9379-9384 9403 9453 9469-9470 9474-9475 9546-9547
  9695-9696 9701-9702 9739 9754-9758 9763 9776-9784 9866 9871 9893 9939 9964 9969 9974 9989-9990 20033-20041`;

/** GeoTIFF stores geographic and projected systems under different keys, and only a list tells them apart. */
export function isGeographic(epsg: number): boolean {
  const code = horizontalOf(epsg);
  return [...GEOGRAPHIC.matchAll(/(\d+)(?:-(\d+))?/g)].some(
    ([, first, last = first]) => code >= Number(first) && code <= Number(last),
  );
}

/** Metres in a degree of longitude and of latitude, on the WGS 84 ellipsoid. */
export function metresPerDegree(latitude: number): [east: number, north: number] {
  const radius = 6378137;
  const eccentricitySquared = 0.00669437999014;
  const w = Math.sqrt(1 - eccentricitySquared * Math.sin(latitude / DEGREES) ** 2);
  return [
    (radius * Math.cos(latitude / DEGREES)) / w / DEGREES,
    (radius * (1 - eccentricitySquared)) / w ** 3 / DEGREES,
  ];
}
