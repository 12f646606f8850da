#pragma once

namespace leapwave::projection {

// H0(z) and H1(z) of the first kind, real part first, from their power series. Good to 1e-7 up to |z| = 10.
void hankel_series(double real, double imag, double* values);

}  // namespace leapwave::projection
