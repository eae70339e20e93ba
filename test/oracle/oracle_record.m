% Appends to steps.jsonl what the last command left in oo_, under the names of saddlepath's results file.
function oracle_record(command)
  global M_ oo_ options_
  declared = M_.endo_names(1:M_.orig_endo_nbr);
  step.command = command;
  switch command
    case 'steady'
      step.steadyState = by_name(declared, oo_.steady_state);
    case 'check'
      step.moduli = num2cell(sort(abs(oo_.dr.eigval)));
    case 'simul'
      if ~oo_.deterministic_simulation.status, error('The simulation has not converged.'); end
      step.paths = by_name(declared, oo_.endo_simul(:, M_.maximum_lag + (1:options_.periods)));
      step.shockPaths = by_name(M_.exo_names, oo_.exo_simul(M_.maximum_lag + (1:options_.periods), :)');
    case 'stoch_simul'
      step = with_solution(step, declared, M_, oo_, options_);
  end
  file = fopen('steps.jsonl', 'a');
  fprintf(file, '%s\n', jsonencode(step));
  fclose(file);
end

function step = with_solution(step, declared, M_, oo_, options_)
  if any(evalin('base', 'info')), error('The model was not solved.'); end
  listed = evalin('base', 'var_list_');
  if isempty(listed), listed = declared; end
  step.parameters = by_name(M_.param_names, M_.params);
  levels = oo_.dr.ys;
  if options_.loglinear, levels = exp(levels); end
  step.steadyState = by_name(declared, levels);
  for j = 1:M_.exo_nbr
    step.shockCovariance.(M_.exo_names{j}) = by_name(M_.exo_names, M_.Sigma_e(:, j));
  end
  if isfield(oo_, 'var')
    step.moments.mean = by_name(listed, oo_.mean);
    step.moments.variance = by_name(listed, diag(oo_.var));
  end
  for i = 1:numel(listed)
    name = listed{i};
    % Dynare gives no ratios to a tiny variance, and its autocorrelations at order 3 are not exact.
    if isfield(oo_, 'var') && oo_.var(i, i) > 1e-8 && options_.order < 3
      step.moments.autocorrelation.(name) = num2cell(cellfun(@(lag) lag(i, i), oo_.autocorr(1:options_.ar)));
      if isfield(oo_, 'variance_decomposition') && M_.exo_nbr > 1
        step.moments.varianceDecomposition.(name) = by_name(M_.exo_names, oo_.variance_decomposition(i, :)');
      end
    end
    for j = 1:M_.exo_nbr
      field = [name '_' M_.exo_names{j}];
      if options_.order == 1 && isfield(oo_, 'irfs') && isfield(oo_.irfs, field)
        step.irfs.(M_.exo_names{j}).(name) = num2cell(oo_.irfs.(field));
      end
    end
  end
  forget({'irfs', 'var', 'mean', 'autocorr', 'variance_decomposition'});
end

% So that the next command is not credited with this one's results.
function forget(fields)
  global oo_
  oo_ = rmfield(oo_, intersect(fields, fieldnames(oo_)));
end

function record = by_name(names, rows)
  for i = 1:numel(names)
    record.(names{i}) = rows(i, :);
  end
end
