// Estimates the economy of economy.inc from its simulated data. The values in that file are the true ones.

@#include "economy.inc"

estimated_params;
  sigma,      gamma_pdf,     1.5,  0.5;
  kappa,      gamma_pdf,     0.15, 0.1;
  phi_pi,     normal_pdf,    1.5,  0.25;
  phi_y,      gamma_pdf,     0.25, 0.1;
  rho_r,      beta_pdf,      0.6,  0.2;
  rho_d,      beta_pdf,      0.6,  0.2;
  rho_u,      beta_pdf,      0.6,  0.2;
  trend,      normal_pdf,    0.5,  0.2;
  target,     normal_pdf,    2.5,  1;
  real,       gamma_pdf,     2,    1;
  stderr e_d, inv_gamma_pdf, 0.2,  inf;
  stderr e_u, inv_gamma_pdf, 0.2,  inf;
  stderr e_r, inv_gamma_pdf, 0.2,  inf;
end;

estimation(datafile='economy.csv', mh_replic=20000, mode_check, bayesian_irf, irf=16, smoother, forecast=12) y infl rate;

// This uses the posterior mean.
shock_decomposition y infl;
