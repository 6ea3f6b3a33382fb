// Where each B-coefficient of a quadratic is stored.
export const C200 = 0;
export const C110 = 1;
export const C101 = 2;
export const C020 = 3;
export const C011 = 4;
export const C002 = 5;
