// A medium-scale New Keynesian model in levels: external habits, investment adjustment costs, variable
// utilisation, and Calvo prices and wages with partial indexation. The central bank responds to the gap
// between output and what output would be with flexible prices and wages, so that economy is solved alongside.
// One period is a quarter. The calibration is illustrative, not estimated.

// Households
var c      $c$       (long_name='Consumption')
    lambda $\lambda$ (long_name='Marginal utility')
    i      $i$       (long_name='Investment')
    k      $k$       (long_name='Capital')
    q      $q$       (long_name='Price of capital')
    u      $u$       (long_name='Utilisation')
    rk     $r^k$     (long_name='Rental rate');

// Wage setting
var n      $n$        (long_name='Hours')
    w      $w$        (long_name='Real wage')
    w_new  $w^*$      (long_name='Newly set real wage')
    w_cost $F^w$      (long_name='Discounted disutility of work')
    w_gain $G^w$      (long_name='Discounted wage income');

// Firms and price setting
var y      $y$        (long_name='Output')
    mc     $mc$       (long_name='Real marginal cost')
    pi     $\Pi$      (long_name='Gross inflation')
    p_new  $p^*$      (long_name='Newly set relative price')
    p_cost $F^p$      (long_name='Discounted costs')
    p_gain $G^p$      (long_name='Discounted revenue')
    disp   $\Delta$   (long_name='Price dispersion');

// Policy, and series to report
var r       $R$       (long_name='Gross nominal rate')
    r_real  $R^r$     (long_name='Gross real rate')
    r_year  $R^{(4)}$ (long_name='One-year rate, percent')
    pi_year $\pi^{(4)}$ (long_name='Annual inflation, percent')
    gap     $x$       (long_name='Output gap, percent')
    dy      $\Delta y$ (long_name='Output growth, percent');

// The economy with flexible prices and wages
var y_f      $y^f$       (long_name='Potential output')
    c_f      $c^f$       (long_name='Flexible consumption')
    lambda_f $\lambda^f$ (long_name='Flexible marginal utility')
    i_f      $i^f$       (long_name='Flexible investment')
    k_f      $k^f$       (long_name='Flexible capital')
    q_f      $q^f$       (long_name='Flexible price of capital')
    u_f      $u^f$       (long_name='Flexible utilisation')
    rk_f     $r^{k,f}$   (long_name='Flexible rental rate')
    n_f      $n^f$       (long_name='Flexible hours')
    w_f      $w^f$       (long_name='Flexible real wage')
    r_f      $R^f$       (long_name='Gross natural rate');

// Exogenous processes, in logs
var a      $a$   (long_name='Productivity')
    b      $b$   (long_name='Impatience')
    mu     $\mu$ (long_name='Investment efficiency')
    g      $g$   (long_name='Government spending')
    markup $m$   (long_name='Cost push');

varexo e_a    $\varepsilon^a$   (long_name='Productivity shock')
       e_news $\varepsilon^n$   (long_name='News of productivity a year ahead')
       e_b    $\varepsilon^b$   (long_name='Preference shock')
       e_mu   $\varepsilon^\mu$ (long_name='Investment shock')
       e_g    $\varepsilon^g$   (long_name='Spending shock')
       e_p    $\varepsilon^p$   (long_name='Cost-push shock')
       e_r    $\varepsilon^r$   (long_name='Monetary policy shock');

parameters alpha   $\alpha$     (long_name='Capital share')
           beta    $\beta$      (long_name='Discount factor')
           delta   $\delta$     (long_name='Depreciation rate')
           h       $h$          (long_name='Habit')
           chi     $\chi$       (long_name='Disutility of work')
           varphi  $\varphi$    (long_name='Inverse Frisch elasticity')
           kappa   $\kappa$     (long_name='Investment adjustment cost')
           sigma_u $\sigma_u$   (long_name='Curvature of the utilisation cost')
           eps_p   $\epsilon_p$ (long_name='Elasticity between goods')
           eps_w   $\epsilon_w$ (long_name='Elasticity between kinds of labour')
           theta_p $\theta_p$   (long_name='Share of prices not reset')
           theta_w $\theta_w$   (long_name='Share of wages not reset')
           iota_p  $\iota_p$    (long_name='Price indexation')
           iota_w  $\iota_w$    (long_name='Wage indexation')
           rho_r   $\rho_r$     (long_name='Interest rate smoothing')
           phi_pi  $\phi_\pi$   (long_name='Policy response to inflation')
           phi_y   $\phi_y$     (long_name='Policy response to the output gap')
           pi_bar  $\bar\Pi$    (long_name='Inflation target')
           g_bar   $\bar g$     (long_name='Long-run government spending')
           r_bar   $\bar R$     (long_name='Long-run nominal rate')
           rk_bar  $\bar r^k$   (long_name='Long-run rental rate')
           rho_a   $\rho_a$     (long_name='Persistence of productivity')
           rho_b   $\rho_b$     (long_name='Persistence of impatience')
           rho_mu  $\rho_\mu$   (long_name='Persistence of investment efficiency')
           rho_g   $\rho_g$     (long_name='Persistence of spending')
           rho_p   $\rho_p$     (long_name='Persistence of the cost push');

alpha   = 0.3;
beta    = 0.995;
delta   = 0.025;
h       = 0.7;
chi     = 2.5;
varphi  = 2;
kappa   = 4;
sigma_u = 0.5;
eps_p   = 6;
eps_w   = 5;
theta_p = 0.75;
theta_w = 0.7;
iota_p  = 0.25;
iota_w  = 0.5;
rho_r   = 0.8;
phi_pi  = 1.8;
phi_y   = 0.1;
pi_bar  = 1.005;
g_bar   = 0.45;
r_bar   = pi_bar/beta;
rk_bar  = 1/beta - 1 + delta;  // makes utilisation 1 in the long run
rho_a   = 0.95;
rho_b   = 0.6;
rho_mu  = 0.7;
rho_g   = 0.9;
rho_p   = 0.8;

model;
  // The household's discount factor, and the cost of running capital at rate u.
  # sdf         = beta*lambda(+1)/lambda;
  # u_cost      = rk_bar*(u - 1 + sigma_u/2*(u - 1)^2);
  # u_cost_next = rk_bar*(u(+1) - 1 + sigma_u/2*(u(+1) - 1)^2);
  # di          = i/i(-1) - 1;
  # di_next     = i(+1)/i - 1;

  [name='Marginal utility']
  lambda = exp(b)/(c - h*c(-1));

  [name='Bonds']
  1 = sdf*r/pi(+1);

  [name='Value of capital']
  q = sdf*(rk(+1)*u(+1) - u_cost_next + (1 - delta)*q(+1));

  [name='Investment']
  1 = q*exp(mu)*(1 - kappa/2*di^2 - kappa*di*(1 + di)) + sdf*q(+1)*exp(mu(+1))*kappa*di_next*(1 + di_next)^2;

  [name='Capital accumulation']
  k = (1 - delta)*k(-1) + exp(mu)*(1 - kappa/2*di^2)*i;

  [name='Utilisation']
  rk = rk_bar*(1 + sigma_u*(u - 1));

  // A wage that is not reset is indexed to a mix of past inflation and the target.
  // w_drift is the factor by which its real value then changes.
  # w_drift      = pi(-1)^iota_w * pi_bar^(1 - iota_w)/pi;
  # w_drift_next = pi^iota_w * pi_bar^(1 - iota_w)/pi(+1);
  # w_lag_next   = w_drift_next*w/w(+1);

  [name='New wage']
  (w_new/w)^(1 + eps_w*varphi) = eps_w/(eps_w - 1) * w_cost/w_gain;

  [name='Disutility under a fixed wage']
  w_cost = exp(b)*chi*n^(1 + varphi) + beta*theta_w*w_lag_next^(-eps_w*(1 + varphi))*w_cost(+1);

  [name='Income under a fixed wage']
  w_gain = lambda*w*n + beta*theta_w*w_lag_next^(1 - eps_w)*w_gain(+1);

  [name='Wage index']
  1 = theta_w*(w_drift*w(-1)/w)^(1 - eps_w) + (1 - theta_w)*(w_new/w)^(1 - eps_w);

  [name='Production']
  disp*y = exp(a) * (u*k(-1))^alpha * n^(1 - alpha);

  [name='Labour demand']
  w*n = (1 - alpha)*mc*disp*y;

  [name='Capital demand']
  rk*u*k(-1) = alpha*mc*disp*y;

  // Prices that are not reset are indexed in the same way.
  # p_drift      = pi(-1)^iota_p * pi_bar^(1 - iota_p)/pi;
  # p_drift_next = pi^iota_p * pi_bar^(1 - iota_p)/pi(+1);

  [name='New price']
  p_new = eps_p/(eps_p - 1) * p_cost/p_gain;

  [name='Costs under a fixed price']
  p_cost = exp(markup)*mc*y + theta_p*sdf*p_drift_next^(-eps_p)*p_cost(+1);

  [name='Revenue under a fixed price']
  p_gain = y + theta_p*sdf*p_drift_next^(1 - eps_p)*p_gain(+1);

  [name='Price index']
  1 = theta_p*p_drift^(1 - eps_p) + (1 - theta_p)*p_new^(1 - eps_p);

  [name='Price dispersion']
  disp = theta_p*p_drift^(-eps_p)*disp(-1) + (1 - theta_p)*p_new^(-eps_p);

  [name='Resources']
  y = c + i + g_bar*exp(g) + u_cost*k(-1);

  [name='Taylor rule']
  log(r/r_bar) = rho_r*log(r(-1)/r_bar) + (1 - rho_r)*(phi_pi*log(pi/pi_bar) + phi_y*gap/100) + e_r;

  [name='Real rate']
  r_real = r/pi(+1);

  // Leads and lags beyond one period, here and in the news shock, get auxiliary variables.
  [name='One-year rate']
  r_year = 100*(log(r) + log(r(+1)) + log(r(+2)) + log(r(+3)));

  [name='Annual inflation']
  pi_year = 100*log(pi*pi(-1)*pi(-2)*pi(-3));

  [name='Output gap']
  gap = 100*log(y/y_f);

  [name='Output growth']
  dy = 100*log(y/y(-1));

  // The same households and firms, with constant markups on prices and wages.
  # sdf_f         = beta*lambda_f(+1)/lambda_f;
  # u_cost_f      = rk_bar*(u_f - 1 + sigma_u/2*(u_f - 1)^2);
  # u_cost_f_next = rk_bar*(u_f(+1) - 1 + sigma_u/2*(u_f(+1) - 1)^2);
  # di_f          = i_f/i_f(-1) - 1;
  # di_f_next     = i_f(+1)/i_f - 1;
  # mc_f          = (eps_p - 1)/eps_p;

  [name='Flexible marginal utility']
  lambda_f = exp(b)/(c_f - h*c_f(-1));

  [name='Natural rate']
  1 = sdf_f*r_f;

  [name='Flexible value of capital']
  q_f = sdf_f*(rk_f(+1)*u_f(+1) - u_cost_f_next + (1 - delta)*q_f(+1));

  [name='Flexible investment']
  1 = q_f*exp(mu)*(1 - kappa/2*di_f^2 - kappa*di_f*(1 + di_f))
      + sdf_f*q_f(+1)*exp(mu(+1))*kappa*di_f_next*(1 + di_f_next)^2;

  [name='Flexible capital accumulation']
  k_f = (1 - delta)*k_f(-1) + exp(mu)*(1 - kappa/2*di_f^2)*i_f;

  [name='Flexible utilisation']
  rk_f = rk_bar*(1 + sigma_u*(u_f - 1));

  [name='Flexible labour supply']
  lambda_f*w_f = eps_w/(eps_w - 1) * exp(b)*chi*n_f^varphi;

  [name='Flexible production']
  y_f = exp(a) * (u_f*k_f(-1))^alpha * n_f^(1 - alpha);

  [name='Flexible labour demand']
  w_f*n_f = (1 - alpha)*mc_f*y_f;

  [name='Flexible capital demand']
  rk_f*u_f*k_f(-1) = alpha*mc_f*y_f;

  [name='Flexible resources']
  y_f = c_f + i_f + g_bar*exp(g) + u_cost_f*k_f(-1);

  [name='Productivity']
  a = rho_a*a(-1) + e_a + e_news(-4);

  [name='Impatience']
  b = rho_b*b(-1) + e_b;

  [name='Investment efficiency']
  mu = rho_mu*mu(-1) + e_mu;

  [name='Government spending']
  g = rho_g*g(-1) + e_g;

  [name='Cost push']
  markup = rho_p*markup(-1) + e_p;
end;

// Rough guesses, from which Newton's method finds the steady state. The rest start at zero.
initval;
  y = 2.5;  c = 1.5;  i = 0.5;  k = 20;  n = 1;  w = 1.5;  lambda = 2;
  q = 1;  u = 1;  rk = 0.03;  mc = 0.8;
  w_new = 1.5;  w_cost = 8;  w_gain = 10;
  pi = 1;  p_new = 1;  p_cost = 8;  p_gain = 10;  disp = 1;
  r = 1.01;  r_real = 1;

  y_f = y;  c_f = c;  i_f = i;  k_f = k;  n_f = n;  w_f = w;  lambda_f = lambda;
  q_f = 1;  u_f = 1;  rk_f = rk;  r_f = 1;
end;

shocks;
  var e_a;    stderr 0.005;
  var e_news; stderr 0.003;
  var e_b;    stderr 0.015;
  var e_mu;   stderr 0.04;
  var e_g;    stderr 0.015;
  var e_p;    stderr 0.01;
  var e_r;    stderr 0.002;
  corr e_a, e_g = 0.2;
end;

steady;
check;
stoch_simul(order=1, irf=20) y c i n w pi_year r_year gap;
