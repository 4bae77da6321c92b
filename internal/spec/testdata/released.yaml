# Every setting as Slipstream resolved it. `slipstream run study.yaml` repeats the study.
format: 1
scenario: scenario/congestion-ahead.sumocfg
sumo_options: []
strategies: [cruise, my own]
seeds: 1
end: 5
step_length: 0.1
warmup: 0
demand_scale: 1
trace_period: 1
trace_format: csv
precision:
  points: 0
  max_seeds: 100
  metrics: [trucks.fuel, cars.fuel, cars.journey_time]
sweep:
  truck.powertrain.idle_rpm: [550, 650]
  zones.approach.start: [100, 200]
impact:
  hard_braking: 3
  time_to_collision: 3
  meeting_range: 100
  on_ramps: []
zones:
  - name: approach
    edges: [motorway]
    start: 100
    end: 0
road:
  profile: ""
  edges: []
  smoothing: 300
  slope_store: ""
  update_slope_store: true
motorway:
  lanes: 2
  limit_kmh: 120
  truck_limit_kmh: 90
  truck_speed_kmh: 80
  cars_per_hour: 600
  trucks_per_hour: 120
  trucks_together: 2
  duration: 300
truck:
  preset: johansson2017
  mass_t: 40
  rotating_mass_t: 0
  driven_axle_mass_t: 11
  drag_coefficient: 0.56
  frontal_area: 10.26
  air_density: 1.29
  rolling_coefficient: 0.0015
  driveline_drag: 0
  grip: 0.6
  drafting: kemppainen
  drafting_loss: 0
  power_kw: 358
  transmission_efficiency: 0.94
  thermal_efficiency: 0.44
  heating_value_mj_kg: 44.8
  idle_fuel_g_s: 0.59
  engine_drag_kw: 0
  max_decel: 5
  actuator_lag: 0.5
  gears: false
  powertrain:
    engine: generic
    ratios: [14.93, 11.64, 9.02, 7.04, 5.64, 4.4, 3.39, 2.65, 2.05, 1.6, 1.28, 1]
    final_drive: 2.64
    wheel_radius: 0.492
    efficiency: 0.95
    direct_efficiency: 0.97
    axle_drag: 244
    engine_inertia: 5.15
    auxiliaries_kw: 5
    shift_time: 1
trucks:
  types: []
  share: 1
  by_type:
    truck:
      mass_t: 18.1
      rotating_mass_t: 0
      driven_axle_mass_t: 11
      drag_coefficient: 0.56
      frontal_area: 10.26
      air_density: 1.29
      rolling_coefficient: 0.0015
      driveline_drag: 0
      grip: 0.6
      drafting: kemppainen
      drafting_loss: 0
      power_kw: 358
      transmission_efficiency: 0.94
      thermal_efficiency: 0.44
      heating_value_mj_kg: 44.8
      idle_fuel_g_s: 0.59
      engine_drag_kw: 0
      max_decel: 5
      actuator_lag: 0.5
      gears: false
      powertrain:
        engine: generic
        ratios: [14.93, 11.64, 9.02, 7.04, 5.64, 4.4, 3.39, 2.65, 2.05, 1.6, 1.28, 1]
        final_drive: 2.64
        wheel_radius: 0.492
        efficiency: 0.95
        direct_efficiency: 0.97
        axle_drag: 244
        engine_inertia: 5.15
        auxiliaries_kw: 5
        shift_time: 1
control:
  min_limit_kmh: 60
  handover_distance: 200
  min_gap: 2
  ahead_decel: 0
cruise:
  speed_kmh: 0
  overspeed_kmh: 5
  gain: 0.3
  integral_gain: 0
  time_gap: 1.4
  max_decel: 1.5
platoon:
  max_size: 2
  controller: cacc
  gap_policy: headway
  time_gap: 1
  space_gap: 0
  passage_gap: 0
  gap_range: 15
  accel_gain: 1
  speed_gain: 0.58
  gap_gain: 0.1
  declared: [[first.*, second.*]]
  enter_closed_up: true
  spontaneous: false
  search_range: 200
  min_shared_route: 1000
  max_speed_difference_kmh: 10
  catch_up_kmh: 5
  rejoin_time: 20
  leave_distance: 500
  open_for_merging: true
link:
  delay: 0
  loss: 0
  timeout: 0.5
lookahead:
  planner: slowdown
  slopes: map
  horizon: 3000
  refresh: 10
  underspeed_kmh: 10.8
  glide: false
  glide_swing_kmh: 0
  range: 1000
  period: 5
  delay: 1
  max_decel: 1.5
  fuel_weight: 1
  time_weight: 0
mpc:
  step: 0.2
  horizon: 25
  position_weight: 0.1
  speed_weight: 1
  accel_weight: 1
  brake_weight: 10000
  cooperation: 0.5
dob:
  speed_gain: 2
  gap_gain: 0.25
  plan_weight: 0.9
  filter: 1
path:
  leader_weight: 0.5
  damping: 1
  bandwidth: 0.2
ploeg:
  gap_gain: 0.2
  speed_gain: 0.7
nominal:
  mass_t: 0
  rolling_coefficient: 0
  drag_coefficient: 0
  engine: ""
noise:
  speed: 0
  position: 0
custom_strategies:
  my own:
    base: lookahead
    control:
      min_limit_kmh: 60
      handover_distance: 200
      min_gap: 2
      ahead_decel: 0
    cruise:
      speed_kmh: 83.33333333333333
      overspeed_kmh: 5
      gain: 0.3
      integral_gain: 0
      time_gap: 1.4
      max_decel: 1.5
    platoon:
      max_size: 2
      controller: cacc
      gap_policy: headway
      time_gap: 1
      space_gap: 0
      passage_gap: 0
      gap_range: 15
      accel_gain: 1
      speed_gain: 0.58
      gap_gain: 0.1
      declared: [[first.*, second.*]]
      enter_closed_up: true
      spontaneous: false
      search_range: 200
      min_shared_route: 1000
      max_speed_difference_kmh: 10
      catch_up_kmh: 5
      rejoin_time: 20
      leave_distance: 500
      open_for_merging: true
    link:
      delay: 0
      loss: 0
      timeout: 0.5
    lookahead:
      planner: slowdown
      slopes: map
      horizon: 3000
      refresh: 10
      underspeed_kmh: 10.8
      glide: false
      glide_swing_kmh: 0
      range: 1000
      period: 5
      delay: 1
      max_decel: 1.5
      fuel_weight: 1
      time_weight: 0
    mpc:
      step: 0.2
      horizon: 25
      position_weight: 0.1
      speed_weight: 1
      accel_weight: 1
      brake_weight: 10000
      cooperation: 0.5
    dob:
      speed_gain: 2
      gap_gain: 0.25
      plan_weight: 0.9
      filter: 1
    path:
      leader_weight: 0.5
      damping: 1
      bandwidth: 0.2
    ploeg:
      gap_gain: 0.2
      speed_gain: 0.7
    nominal:
      mass_t: 0
      rolling_coefficient: 0
      drag_coefficient: 0
      engine: ""
    noise:
      speed: 0
      position: 0
