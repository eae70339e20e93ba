function [ys, params, check] = search_steadystate(ys, exo, M_, options_)
% The steady state of search.mod, at the target for unemployment.

check = 0;
params = M_.params;
for k = 1:M_.param_nbr
    eval([M_.param_names{k} ' = params(k);']);
end

z = 0;
u = u_target;
f = s*(1 - u)/u;

% Free entry, with the wage bargain put in, is linear in tightness.
theta = (1 - eta)*(1 - b)/(cost*((1/beta - 1 + s)/f + eta));
w = eta*(1 + cost*theta) + (1 - eta)*b;

% No matching function finds more jobs than there are vacancies or workers.
if f >= min(1, theta)
    check = 1;
    return
end
curve = fzero(@(x) theta/(1 + theta^x)^(1/x) - f, 1);
replacement = b/w;

for k = 1:M_.param_nbr
    params(k) = eval(M_.param_names{k});
end
for k = 1:M_.orig_endo_nbr
    ys(k) = eval(M_.endo_names{k});
end
