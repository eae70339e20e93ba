// A small New Keynesian economy, for history.mod and estimation.mod. One period is a quarter, and rates are in percent.
// economy.csv is simulated from it at these values, with seed 7; one value of growth is left out.

var y      $y$        (long_name='Output gap')
    pi     $\pi$      (long_name='Inflation, less its mean')
    r      $r$        (long_name='Interest rate, less its mean')
    d      $d$        (long_name='Demand')
    u      $u$        (long_name='Cost push')
    growth $\Delta Y$ (long_name='Output growth')
    infl   $\Pi$      (long_name='Inflation, annual')
    rate   $R$        (long_name='Interest rate, annual');

varexo e_d $\varepsilon^d$ (long_name='Demand shock')
       e_u $\varepsilon^u$ (long_name='Cost-push shock')
       e_r $\varepsilon^r$ (long_name='Monetary policy shock');

parameters sigma  $\sigma$   (long_name='Risk aversion')
           kappa  $\kappa$   (long_name='Slope of the Phillips curve')
           phi_pi $\phi_\pi$ (long_name='Policy response to inflation')
           phi_y  $\phi_y$   (long_name='Policy response to the output gap')
           rho_r  $\rho_r$   (long_name='Interest rate smoothing')
           rho_d  $\rho_d$   (long_name='Persistence of demand')
           rho_u  $\rho_u$   (long_name='Persistence of the cost push')
           trend  $\gamma$   (long_name='Mean growth')
           target $\Pi^*$    (long_name='Inflation target')
           real   $R^*$      (long_name='Mean real rate');

sigma  = 2;
kappa  = 0.08;
phi_pi = 1.7;
phi_y  = 0.2;
rho_r  = 0.75;
rho_d  = 0.85;
rho_u  = 0.5;
trend  = 0.4;
target = 2;
real   = 1.5;

model(linear);
  # beta = 1/(1 + real/400);

  [name='IS curve']
  y = y(+1) - (r - pi(+1))/sigma + d;

  [name='Phillips curve']
  pi = beta*pi(+1) + kappa*y + u;

  [name='Taylor rule']
  r = rho_r*r(-1) + (1 - rho_r)*(phi_pi*pi + phi_y*y) + e_r;

  [name='Demand']
  d = rho_d*d(-1) + e_d;

  [name='Cost push']
  u = rho_u*u(-1) + e_u;

  growth = trend + y - y(-1);
  infl   = target + 4*pi;
  rate   = target + real + 4*r;
end;

shocks;
  var e_d; stderr 0.1;
  var e_u; stderr 0.12;
  var e_r; stderr 0.12;
end;

varobs growth infl rate;
