// A lower bound on the interest rate, by OccBin. Demand collapses in period 1, and again, unexpectedly, in period 12.
// While the rate cannot fall, output falls far more than the linear model says.

var gap (long_name='Output gap') infl (long_name='Inflation') rate (long_name='Interest rate')
    wanted (long_name='The rate that the rule asks for') demand (long_name='Demand');
varexo e (long_name='Demand shock');
parameters beta kappa phi rho neutral;
beta = 0.99; kappa = 0.05; phi = 1.5; rho = 0.75; neutral = 1;

model(linear);
  gap = gap(+1) - (rate - infl(+1) - neutral) + demand;
  infl = beta*infl(+1) + kappa*gap;
  wanted = neutral + phi*infl + 0.25*gap;
  [name='policy', relax='floor'] rate = wanted;
  [name='policy', bind='floor'] rate = 0;
  demand = rho*demand(-1) + e;
end;

occbin_constraints;
  name 'floor'; bind wanted < 0; relax wanted >= 0;
end;

shocks(surprise);
  var e; periods 1 12; values -2.5 -1.5;
end;

occbin_setup;
occbin_solver(simul_periods=30);
