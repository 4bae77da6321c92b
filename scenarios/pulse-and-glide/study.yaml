# Pairs of trucks with gears pulse and glide along 10 km of a busy, level motorway.
format: 1
road:
  profile: scenario/level.csv
motorway:
  cars_per_hour: 2400
  trucks_per_hour: 240
truck: glide-thesis # with its Willans engine, gliding pays; with the generic map it does not
cruise:
  overspeed_kmh: 10
strategies: [cruise, platoon, glide, glide-narrow]
custom_strategies:
  glide:
    base: lookahead
    lookahead: {planner: gears, glide: true}
    platoon: {controller: alac}
  glide-narrow:
    base: lookahead
    lookahead: {planner: gears, glide: true, glide_swing_kmh: 5}
    platoon: {controller: alac}
