function fecgbench_serve(folder)
% Call a user's function on each case that fecgbench puts in FOLDER. This runs in Octave and in MATLAB.
%
% The exchange goes through files, so that nothing the function prints, reads or closes can disturb it.
% `request` holds statements that set the variable `job`. The answer is `beats` or `error`, and then `done`.
% The user's folders may shadow any library function, so this file keeps to the most basic ones.
% Its own functions come before the user's, so their names begin with fecgbench.

is_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
if is_octave
    crash_dumps_octave_core(false);
    warning('off', 'Octave:shadowed-function');
end
more('off');
set(0, 'DefaultFigureVisible', 'off');

waited_s = 0;
while waited_s < 120  % The run may have been killed. If it was not, it starts this again.
    request = fopen([folder '/request'], 'r');
    if request < 0
        step_s = min(0.002 + waited_s / 20, 0.02);
        builtin('pause', 'on');
        builtin('pause', step_s);
        waited_s = waited_s + step_s;
        continue
    end
    statements = fread(request, Inf, '*char')';
    fclose(request);
    delete([folder '/request']);
    try
        fecgbench_call(statements, folder, is_octave);
    catch problem
        fecgbench_report(folder, '', problem.message, problem.stack);
    end
    if is_octave
        fflush(stdout);
    end
    fclose(fopen([folder '/done'], 'w'));
    waited_s = 0;
end
end

function fecgbench_call(statements, folder, is_octave)
job = struct();
eval(statements);
cd(job.home);
if ~isfield(job, 'name')
    fecgbench_set_up(job, is_octave);
    return
end

file = fopen([folder '/signals'], 'r');
signals = fread(file, job.size, 'double');
fclose(file);
if job.takes_times
    inputs = {(0:job.size(1) - 1)' / job.fs, signals};
else
    inputs = {signals, job.fs};
end

% A case must give the same beats whichever cases came before it.
if is_octave
    rand('state', 0);
    randn('state', 0);
else
    rng(0);
end
lasterr('');
beats = feval(job.name, inputs{:}, job.parameters{:});
if isempty(beats) && ~isempty(lasterr())
    caught = lasterror();
    fecgbench_report(folder, 'It returned no beats, after catching this error: ', caught.message, caught.stack);
elseif ~(isnumeric(beats) || islogical(beats) || isempty(beats)) || sum(size(beats) > 1) > 1 && ~isempty(beats)
    shape = sprintf('%dx', size(beats));
    message = sprintf('It returned a %s %s. Return one vector of beats.', shape(1:end - 1), class(beats));
    fecgbench_report(folder, '', message, []);
else
    file = fopen([folder '/beats'], 'w');
    if ~isempty(beats)
        fwrite(file, full(double(beats)), 'double');
    end
    fclose(file);
end
if ~isempty(get(0, 'Children'))
    close('all');
end
end

function fecgbench_set_up(job, is_octave)
if is_octave
    for name = job.packages
        pkg('load', name{1});
    end
    for name = job.packages_if_installed
        if ~isempty(pkg('list', name{1}))
            pkg('load', name{1});
        end
    end
end
addpath(job.home, job.path{:});  % After the packages, so that the user's stand-ins come first.
end

function fecgbench_report(folder, opening, message, stack)
% Write the message, and then the line and the file of each call, each after a zero byte.
file = fopen([folder '/error'], 'w');
fwrite(file, [opening message]);
for frame = stack(:)'
    fwrite(file, [char(0) sprintf('%d ', frame.line) frame.file]);
end
fclose(file);
end
