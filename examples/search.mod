// Search and matching in the labour market. Firms post vacancies, which meet the unemployed at random, and the
// two bargain over the wage. The steady state has no closed form: search_steadystate.m finds it, and sets two
// parameters so that it meets two targets. One period is a month.

var u     $u$      (long_name='Unemployment rate')
    theta $\theta$ (long_name='Vacancies per unemployed worker')
    f     $f$      (long_name='Job-finding rate')
    w     $w$      (long_name='Wage')
    z     $z$      (long_name='Log productivity');

varexo e $\varepsilon$ (long_name='Productivity shock');

parameters beta        (long_name='Discount factor')
           s           (long_name='Separation rate')
           eta         (long_name='Bargaining power of workers')
           b           (long_name='Income of the unemployed')
           cost        (long_name='Cost of a vacancy')
           rho         (long_name='Persistence of productivity')
           u_target    (long_name='Target for unemployment')
           curve       (long_name='Curvature of matching, calibrated')
           replacement (long_name='Income of the unemployed over the wage, calibrated');

beta     = 0.996;
s        = 0.034;
eta      = 0.5;
b        = 0.71;
cost     = 0.3;
rho      = 0.98;
u_target = 0.06;

model;
  [name='Job finding']
  f = theta/(1 + theta^curve)^(1/curve);

  [name='Unemployment']
  u = (1 - f(-1))*u(-1) + s*(1 - u(-1));

  [name='Free entry']
  cost*theta/f = beta*(exp(z(+1)) - w(+1) + (1 - s)*cost*theta(+1)/f(+1));

  [name='Wage bargain']
  w = eta*(exp(z) + cost*theta) + (1 - eta)*b;

  [name='Productivity']
  z = rho*z(-1) + e;
end;

steady;

shocks;
  var e; stderr 0.004;
end;

stoch_simul(order=1, irf=60) u theta w;
