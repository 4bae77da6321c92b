# Nearly every key of format 1, with a value that is not its default.
format: 1
sumo_options: [--time-to-teleport, 200]
strategies: [cruise, own]
custom_strategies:
  own:
    base: lookahead
    platoon: {controller: path, gap_policy: space, space_gap: 28, passage_gap: 0}
    path: {bandwidth: 0.3}
seeds: 1
end: 12
step_length: 0.25
warmup: 0
demand_scale: 1.1
trace_period: 2
trace_format: parquet
precision: {points: 0, max_seeds: 20, metrics: [trucks.fuel]}
impact: {hard_braking: 3.5, time_to_collision: 2.5, meeting_range: 80}
road: {profile: hill.csv, smoothing: 200, update_slope_store: false}
motorway:
  {lanes: 3, limit_kmh: 110, truck_limit_kmh: 88, truck_speed_kmh: 78, cars_per_hour: 900, trucks_per_hour: 400,
   trucks_together: 3, duration: 10}
trucks:
  share: 0.9
truck:
  preset: turri2017
  mass_t: 36
  rotating_mass_t: 0.8
  driven_axle_mass_t: 10.5
  drag_coefficient: 0.55
  frontal_area: 9.8
  air_density: 1.21
  drafting: kemppainen
  drafting_loss: 0.25
  rolling_coefficient: 0.005
  driveline_drag: 500
  grip: 0.7
  power_kw: 340
  transmission_efficiency: 0.96
  thermal_efficiency: 0.47
  heating_value_mj_kg: 43
  idle_fuel_g_s: 0.55
  engine_drag_kw: 8
  max_decel: 6.5
  actuator_lag: 0.4
  gears: true
  powertrain:
    engine: willans
    ratios: [14, 11, 8.5, 6.6, 5.2, 4.1, 3.2, 2.5, 2, 1.6, 1.27, 1]
    final_drive: 2.7
    wheel_radius: 0.5
    efficiency: 0.94
    direct_efficiency: 0.98
    axle_drag: 200
    engine_inertia: 4.5
    idle_rpm: 620
    auxiliaries_kw: 4
    shift_time: 0.8
control: {min_limit_kmh: 55, handover_distance: 180, ahead_decel: 5, min_gap: 2.2}
cruise: {speed_kmh: 77, overspeed_kmh: 6, gain: 0.35, integral_gain: 0.01, time_gap: 1.5, max_decel: 1.4}
platoon:
  max_size: 4
  controller: mpc
  gap_policy: time
  time_gap: 1.2
  passage_gap: 2.1
  gap_range: 12
  accel_gain: 0.8
  speed_gain: 0.6
  gap_gain: 0.12
  declared: [[a, b]]
  enter_closed_up: true
  spontaneous: false
  search_range: 150
  min_shared_route: 800
  max_speed_difference_kmh: 8
  catch_up_kmh: 4
  rejoin_time: 15
  leave_distance: 400
  open_for_merging: false
link: {delay: 0.25, loss: 0.05, timeout: 0.75}
lookahead:
  planner: gears
  slopes: estimated
  horizon: 1200
  refresh: 8
  underspeed_kmh: 9
  glide: true
  glide_swing_kmh: 6
  range: 900
  period: 4
  delay: 2
  max_decel: 1.3
  fuel_weight: 2
  time_weight: 0.02
mpc: {step: 0.25, horizon: 20, position_weight: 0.2, speed_weight: 1.5, accel_weight: 2, brake_weight: 5000, cooperation: 0.6}
dob: {speed_gain: 1.8, gap_gain: 0.2, plan_weight: 0.8, filter: 0.5}
path: {leader_weight: 0.4, damping: 1.5, bandwidth: 0.25}
ploeg: {gap_gain: 0.25, speed_gain: 0.8}
nominal: {engine: generic, mass_t: 38, rolling_coefficient: 0.006, drag_coefficient: 0.5}
noise: {speed: 0.01, position: 0.02}
