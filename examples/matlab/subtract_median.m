function beats = subtract_median(signals, fs, low_hz)
% Fetal beats as indices, counted from 1. SIGNALS is samples x channels, with NaN for a missing sample.
%
% This is the tutorial's method, for Octave or MATLAB. It knows nothing of fecgbench:
%   fecgbench run method=examples/matlab/subtract_median.m "method.low_hz=[5,10,20]"

if nargin < 3
    low_hz = 10;
end
signals(isnan(signals)) = 0;
[b, a] = butter(2, [low_hz, 45] / (fs / 2));
leads = filtfilt(b, a, signals);
mother = tall_peaks(sqrt(sum(leads .^ 2, 2)), fs, 0.45);
beats = [];
if isempty(mother)  % The leads are flat.
    return
end

% Subtract her median beat from each of her beats, and keep the steadiest series that a lead then gives.
reach = round(fs / 10);
cycles = min(max(mother + (-reach:reach - 1), 1), size(leads, 1));
least_change = Inf;
for lead = leads
    stacked = reshape(lead(cycles), size(cycles));
    lead(cycles) = stacked - median(stacked, 1);
    series = tall_peaks(abs(lead), fs, 0.3);
    change = mean(abs(diff(series, 2)));
    if change < least_change
        beats = series;
        least_change = change;
    end
end
end

function peaks = tall_peaks(envelope, fs, shortest_rr_s)
% Of two peaks that are closer than SHORTEST_RR_S, only the taller is kept.
rises = diff(envelope) > 0;
candidates = find([false; rises(1:end - 1) & ~rises(2:end); false] & envelope >= 0.4 * quantile(envelope, 0.99));
[~, order] = sort(envelope(candidates), 'descend');
peaks = zeros(0, 1);
for candidate = candidates(order)'
    if all(abs(peaks - candidate) >= shortest_rr_s * fs)
        peaks(end + 1, 1) = candidate;
    end
end
peaks = sort(peaks);
end
