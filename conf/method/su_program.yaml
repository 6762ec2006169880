# The beats that Su et al.'s own MATLAB program found on set A when we ran it. docs/claims.md says how.
beats_dir: su_program.zip
dataset: cinc2013
channels: [2]
citation: su2019
