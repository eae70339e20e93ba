// A growth model after a permanent rise in productivity of 10%, announced four quarters before it comes.
// Households consume out of the good news at once, so capital first falls, and then climbs to its new level.

var y $y$ (long_name='Output')
    c $c$ (long_name='Consumption')
    k $k$ (long_name='Capital')
    r $r$ (long_name='Real interest rate, percent a year');

varexo a $a$ (long_name='Productivity');

parameters alpha $\alpha$ (long_name='Capital share')
           beta  $\beta$  (long_name='Discount factor')
           delta $\delta$ (long_name='Depreciation rate')
           sigma $\sigma$ (long_name='Relative risk aversion');

alpha = 0.33;
beta  = 0.99;
delta = 0.025;
sigma = 2;

model;
  [name='Production']
  y = a * k(-1)^alpha;

  [name='Resources']
  k = (1 - delta)*k(-1) + y - c;

  [name='Return on capital']
  r = 400*(alpha*y(+1)/k - delta);

  [name='Euler equation']
  c^(-sigma) = beta * (1 + r/400) * c(+1)^(-sigma);
end;

// The old steady state, and the new one.
initval;
  a = 1; k = 30; y = 3; c = 2; r = 4;
end;
steady;

endval;
  a = 1.1;
end;
steady;

shocks;
  var a; periods 1:4; values 1;
end;

perfect_foresight_setup(periods=300);
perfect_foresight_solver;

rplot k c;
