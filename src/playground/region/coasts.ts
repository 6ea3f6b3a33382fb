/** Islands of world-atlas, each found by a longitude and latitude within it. */
export const COASTS = {
  britain: { name: 'Great Britain', inland: [-1.5, 52.5] },
  ireland: { name: 'Ireland', inland: [-8, 53.3] },
  iceland: { name: 'Iceland', inland: [-18.5, 64.9] },
  cuba: { name: 'Cuba', inland: [-79.5, 22] },
  madagascar: { name: 'Madagascar', inland: [46.7, -19] },
  australia: { name: 'Australia', inland: [134, -25] },
  'north-island': { name: 'North Island, New Zealand', inland: [175.8, -38.8] },
};
