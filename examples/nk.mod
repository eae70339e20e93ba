// The three-equation New Keynesian model, with demand, cost-push and policy shocks.
// Variables are deviations from the steady state, in percent; one period is a quarter.
//
// The equilibrium is unique when kappa*(phi_pi - 1) + (1 - beta)*phi_y > 0, the Taylor principle.
// To see it fail: saddlepath run nk.mod --set phi_pi=0.8

var y  $y$   (long_name='Output gap')
    pi $\pi$ (long_name='Inflation')
    i  $i$   (long_name='Nominal interest rate')
    rn $r^n$ (long_name='Natural rate of interest')
    u  $u$   (long_name='Cost push')
    v  $v$   (long_name='Policy stance');

varexo e_d $\varepsilon^d$ (long_name='Demand shock')
       e_u $\varepsilon^u$ (long_name='Cost-push shock')
       e_v $\varepsilon^v$ (long_name='Monetary policy shock');

parameters beta   $\beta$    (long_name='Discount factor')
           sigma  $\sigma$   (long_name='Risk aversion')
           varphi $\varphi$  (long_name='Inverse Frisch elasticity')
           theta  $\theta$   (long_name='Share of prices left unchanged')
           kappa  $\kappa$   (long_name='Slope of the Phillips curve')
           phi_pi $\phi_\pi$ (long_name='Policy response to inflation')
           phi_y  $\phi_y$   (long_name='Policy response to the output gap')
           rho_d  $\rho_d$   (long_name='Persistence of demand')
           rho_u  $\rho_u$   (long_name='Persistence of the cost push')
           rho_v  $\rho_v$   (long_name='Persistence of the policy stance');

beta   = 0.99;
sigma  = 1;
varphi = 1;
theta  = 0.75;
kappa  = (1 - theta)*(1 - beta*theta)/theta * (sigma + varphi);
phi_pi = 1.5;
phi_y  = 0.125;
rho_d  = 0.8;
rho_u  = 0.6;
rho_v  = 0.5;

model(linear);
  [name='IS curve']
  y = y(+1) - (i - pi(+1) - rn)/sigma;

  [name='Phillips curve']
  pi = beta*pi(+1) + kappa*y + u;

  [name='Taylor rule']
  i = phi_pi*pi + phi_y*y + v;

  [name='Natural rate']
  rn = rho_d*rn(-1) + e_d;

  [name='Cost push']
  u = rho_u*u(-1) + e_u;

  [name='Policy stance']
  v = rho_v*v(-1) + e_v;
end;

shocks;
  var e_d; stderr 0.2;
  var e_u; stderr 0.1;
  var e_v; stderr 0.25;
end;

check;
stoch_simul(order=1, irf=16) y pi i;
