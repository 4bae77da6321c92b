# From what share of equipped trucks on does platooning show, for the trucks and
# for everyone else? A busy motorway crosses a hill and takes in an on-ramp.
format: 1
scenario: scenario/penetration.sumocfg
strategies: [cruise, platoon, lookahead]
seeds: 10
sweep:
  trucks.share: [0.2, 0.4, 0.6, 0.8, 1]
