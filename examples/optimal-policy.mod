// Commitment against discretion. A central bank that can promise to keep output low after a cost-push shock has faded
// gets less inflation today, and a smaller loss. Run it twice: as it is, and with -D discretion.

var infl (long_name='Inflation') gap (long_name='Output gap') rate (long_name='Interest rate')
    price (long_name='Price level') cost (long_name='Cost push');
varexo e (long_name='Cost-push shock');
parameters beta kappa lambda rho;
beta = 0.99; kappa = 0.1; lambda = 0.05; rho = 0.6;

// One equation fewer than variables: the planner sets the rate.
model(linear);
  [name='Phillips'] infl = beta*infl(+1) + kappa*gap + cost;
  [name='demand'] gap = gap(+1) - (rate - infl(+1));
  [name='price'] price = price(-1) + infl;
  [name='cost'] cost = rho*cost(-1) + e;
end;

shocks; var e; stderr 0.1; end;

planner_objective infl^2 + lambda*gap^2;

@#ifdef discretion
  discretionary_policy(planner_discount=beta, instruments=(rate), irf=16, nomoments) infl gap rate price;
@#else
  ramsey_model(planner_discount=beta, instruments=(rate));
  stoch_simul(order=1, irf=16, nomoments) infl gap rate price;
  evaluate_planner_objective;
@#endif
