# Pairs of trucks cross 45 km of rolling hills among cars. The road is synthetic:
# it is made to the facts that Turri, Besselink and Johansson (2017) give of theirs.
format: 1
road:
  profile: scenario/synthetic-hills.csv
motorway:
  cars_per_hour: 600
  trucks_per_hour: 120
  trucks_together: 2
  duration: 240
platoon:
  gap_policy: time
