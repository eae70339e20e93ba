// Reads thirty years of data through a calibrated model, and forecasts the next three.

@#include "economy.inc"

calib_smoother(datafile='economy.csv') y infl rate;

shock_groups(name=sources);
  Demand = e_d;
  Supply = e_u;
  Policy = e_r;
end;
shock_decomposition(parameter_set=calibration, use_shock_groups=sources) y infl;

// Forecasts start from the end of the sample.
smoother2histval;
stoch_simul(order=1, irf=0, nofunctions, nomoments);
forecast(periods=12) growth infl rate;

// What if policy held the rate at 2% for a year?
conditional_forecast_paths;
  var rate; periods 1:4; values 2;
end;
conditional_forecast(parameter_set=calibration, controlled_varexo=(e_r), periods=12);
plot_conditional_forecast y infl;
