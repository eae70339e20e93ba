/** Functions that show, save or compute something, and leave the model, its options and its results as they are. */
export const HARMLESS_FUNCTIONS: ReadonlySet<string> = new Set(
  `disp display fprintf sprintf printf puts fdisp fflush warning format more clc home echo diary beep pause drawnow tic toc
  skipline dyntable dyn_latex_table disp_dr disp_steady_state num2str mat2str int2str str2num str2double str2func func2str
  assert error keyboard whos who which

  close clf cla figure subplot tiledlayout nexttile plot plot3 semilogx semilogy loglog bar barh area stem stairs scatter
  hist histogram surf mesh contour contourf fill patch line errorbar plotyy yyaxis hold grid box axis axes xlim ylim zlim
  xlabel ylabel zlabel title sgtitle suptitle legend text annotation colormap colorbar shading view xline yline hline vline
  xticks yticks xticklabels yticklabels datetick linkaxes orient set get gca gcf groot findobj print saveas savefig
  exportgraphics dyn_figure dyn_saveas shg ishandle

  save fopen fclose csvwrite dlmwrite xlswrite writetable writematrix datatomfile mkdir exist isfile isfolder pwd filesep
  fullfile addpath rmpath date clock now datestr etime cputime version isoctave ispc isunix ismac matlab_ver_less_than
  octave_ver_less_than dynare_version clear clearvars global

  size ndims rows columns isnan isinf isfinite isreal isnumeric ischar iscell isstruct isfield isequal ismember any all
  find sort sortrows unique intersect union setdiff fieldnames getfield rmfield struct struct2cell struct2array cell2mat
  cell2struct num2cell mat2cell cell cellstr char string double logical strvcat strcat strmatch strncmp strfind strrep
  strtrim strsplit strjoin deblank blanks upper lower regexp regexprep contains cellofchararraymaxlength varlist_indices
  table array2table horzcat vertcat cat reshape squeeze permute flipud fliplr flip circshift eye diag tril triu kron
  transpose inv pinv det rank trace norm chol eig svd real imag conj rem expm1 log1p nthroot gamma gammaln factorial
  norminv logncdf lognpdf erfinv diff std var cov corr corrcoef median mode skewness kurtosis quantile prctile nanmean
  nanstd polyfit polyval roots interp1 filter conv fft ifft detrend meshgrid ndgrid ksdensity autocorr xcorr hpfilter
  sample_hp_filter one_sided_hp_filter rand randn

  get_mean get_irf get_simul_replications get_shock_stderr_by_name simult_ dseries dates genpath mfilename fileparts`.split(
    /\s+/,
  ),
);

/** What Dynare leaves in the workspace besides the parameters, the paths and the impulse responses. */
export const DYNARE_STRUCTURES: ReadonlySet<string> = new Set(
  "M_ oo_ options_ var_list_ info ys0_ ex0_ estim_params_ bayestopt_ dataset_ dataset_info estimation_info".split(" "),
);
