# Our versions of published methods beside their authors' own programs; docs/claims.md reads the result.
# Each program has beats for one of these sets of leads. Our versions come from the leaderboard's cache.
dataset: cinc2013
protocol: paper
method: [varanini, proposed, varanini_program, behar_program, su_program]
channels: [[2], [1, 2, 3, 4]]
report: {function: fecgbench.report.peers.write_programs}
