// A real business cycle model. A household works, consumes and saves in capital;
// productivity is the only source of fluctuations. One period is a quarter.

var y $y$ (long_name='Output')
    c $c$ (long_name='Consumption')
    i $i$ (long_name='Investment')
    k $k$ (long_name='Capital')
    n $n$ (long_name='Hours')
    z $z$ (long_name='Log productivity');

varexo e $\varepsilon$ (long_name='Productivity shock');

parameters alpha $\alpha$ (long_name='Capital share')
           beta  $\beta$  (long_name='Discount factor')
           delta $\delta$ (long_name='Depreciation rate')
           psi   $\psi$   (long_name='Weight of leisure')
           rho   $\rho$   (long_name='Persistence of productivity')
           r_bar $\bar r$ (long_name='Long-run rental rate of capital');

alpha = 0.33;
beta  = 0.99;
delta = 0.025;
psi   = 1.75;
rho   = 0.95;
r_bar = 1/beta - 1 + delta;  // follows beta and delta when they are overridden

// Utility is log(c) + psi*log(1 - n). k is the stock at the end of the period, so k(-1) produces.
model;
  [name='Euler equation']
  1/c = beta/c(+1) * (alpha*y(+1)/k + 1 - delta);

  [name='Labour supply']
  psi*c/(1 - n) = (1 - alpha)*y/n;

  [name='Production']
  y = exp(z) * k(-1)^alpha * n^(1 - alpha);

  [name='Resources']
  y = c + i;

  [name='Capital accumulation']
  k = (1 - delta)*k(-1) + i;

  [name='Productivity']
  z = rho*z(-1) + e;
end;

// The rental rate fixes the great ratios, and labour supply then fixes the scale.
steady_state_model;
  k_to_y = alpha/r_bar;
  c_to_y = 1 - delta*k_to_y;
  n = (1 - alpha)/(1 - alpha + psi*c_to_y);
  y = k_to_y^(alpha/(1 - alpha)) * n;
  k = k_to_y*y;
  c = c_to_y*y;
  i = delta*k;
  z = 0;
end;

shocks;
  var e; stderr 0.01;
end;

steady;
check;
stoch_simul(order=1, irf=40);
