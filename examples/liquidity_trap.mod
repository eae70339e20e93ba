// A liquidity trap. The natural rate is negative for two years, and the policy rate cannot follow it below zero.
// Expected deflation then raises the real rate, which deepens the slump. Rates are in percent a quarter.

var x  $x$   (long_name='Output gap')
    pi $\pi$ (long_name='Inflation')
    i  $i$   (long_name='Policy rate');

varexo r_n $r^n$ (long_name='Natural rate of interest');

parameters beta   $\beta$    (long_name='Discount factor')
           kappa  $\kappa$   (long_name='Slope of the Phillips curve')
           sigma  $\sigma$   (long_name='Relative risk aversion')
           phi_pi $\phi_\pi$ (long_name='Response to inflation')
           phi_x  $\phi_x$   (long_name='Response to the output gap')
           floor_i $\underline i$ (long_name='Lower bound of the policy rate');

beta    = 0.99;
kappa   = 0.03;
sigma   = 2;
phi_pi  = 1.5;
phi_x   = 0.25;
floor_i = 0;

model;
  [name='Demand']
  x = x(+1) - (i - pi(+1) - r_n)/sigma;

  [name='Phillips curve']
  pi = beta*pi(+1) + kappa*x;

  // The rule holds while the rate is above its bound. At the bound, the rule asks for less.
  [name='Policy rule']
  i = r_n + phi_pi*pi + phi_x*x  ⟂  i > floor_i;
end;

initval;
  r_n = 1; i = 1;
end;
steady;

shocks;
  var r_n; periods 1:8; values -0.75;
end;

perfect_foresight_setup(periods=24);
perfect_foresight_solver;

rplot i x;
