// The price of a claim to consumption, when consumption growth is AR(1) and utility has constant relative risk aversion.
// Burnside (1998) found its exact solution, so the error of any approximation can be measured:
//
//   y = sum over i >= 1 of beta^i * exp(a_i + b_i*(x - x_bar)),   with c_k = theta*(1 - rho^k)/(1 - rho),
//   a_i = theta*x_bar*i + sigma^2/2 * (c_1^2 + ... + c_i^2)   and   b_i = rho*c_i.

var y $y$ (long_name='Price-dividend ratio')
    x $x$ (long_name='Growth of dividends');

varexo e $\varepsilon$ (long_name='Growth shock');

parameters beta  $\beta$  (long_name='Discount factor')
           theta $\theta$ (long_name='One less relative risk aversion')
           rho   $\rho$   (long_name='Persistence of growth')
           x_bar $\bar x$ (long_name='Mean growth')
           sigma $\sigma$ (long_name='Size of the shock');

beta  = 0.95;
theta = -1.5;
rho   = 0.5;
x_bar = 0.018;
sigma = 0.02;

model;
  [name='Pricing']
  y = beta * exp(theta*x(+1)) * (1 + y(+1));

  [name='Growth']
  x = (1 - rho)*x_bar + rho*x(-1) + e;
end;

steady_state_model;
  discount = beta*exp(theta*x_bar);
  y = discount/(1 - discount);
  x = x_bar;
end;

shocks;
  var e; stderr sigma;
end;

stoch_simul(order=3, pruning, irf=20);
