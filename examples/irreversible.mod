// A growth model in which capital cannot be eaten: investment has a floor, which binds in deep slumps.
// Perturbation sees only the steady state, where the floor is slack, so it lets investment fall through it:
//
//   saddlepath examples/irreversible.mod --periods 2000
//   saddlepath examples/irreversible.mod --periods 2000 --method piecewise

var c  $c$   (long_name='Consumption')
    i  $i$   (long_name='Investment')
    k  $k$   (long_name='Capital')
    mu $\mu$ (long_name='Shadow price of the floor')
    z  $z$   (long_name='Log productivity');

varexo e $\varepsilon$ (long_name='Productivity shock');

parameters alpha $\alpha$ beta $\beta$ delta $\delta$ rho $\rho$ i_min $\underline{i}$;

alpha = 0.33;
beta  = 0.96;
delta = 0.1;
rho   = 0.9;
// The floor is 95% of investment in the steady state.
i_min = 0.95*delta*(alpha/(1/beta - 1 + delta))^(1/(1 - alpha));

model;
  [name='Euler']
  1/c - mu = beta*((alpha*exp(z(+1))*k^(alpha - 1) + 1 - delta)/c(+1) - (1 - delta)*mu(+1));

  [name='Resources']
  c + i = exp(z)*k(-1)^alpha;

  [name='Capital']
  k = (1 - delta)*k(-1) + i;

  [name='Floor']
  min(mu, i - i_min) = 0;

  [name='Productivity']
  z = rho*z(-1) + e;
end;

steady_state_model;
  k = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
  i = delta*k;
  c = k^alpha - i;
  mu = 0;
  z = 0;
end;

shocks;
  var e; stderr 0.015;
end;

stoch_simul(order=1, irf=30);
