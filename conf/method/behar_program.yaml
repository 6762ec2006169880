# The beats that Behar's own MATLAB program found on set A when we ran it. docs/claims.md says how.
beats_dir: behar_program.zip
dataset: cinc2013
channels: [1, 2, 3, 4]
trained_on: cinc2013  # It was an entry of the Challenge.
citation: behar2014combining
