<?xml version="1.0" encoding="UTF-8"?>
<!--
    1000 passenger-car equivalents per lane and hour, with a truck counting 3.5
    and one vehicle in ten a truck: 1440 cars and 80 pairs of trucks an hour.
    The paper's calibrated driver parameters are not printed, so these are SUMO's defaults.
-->
<routes>
    <vType id="car" vClass="passenger"/>
    <vType id="truck" vClass="trailer" length="16.5" minGap="2" maxSpeed="25" speedFactor="1" speedDev="0"/>
    <route id="through" edges="motorway queue"/>

    <!-- A pair enters at once, at the gap of cruise control: 1.4 s plus the minimum gap. The study closes it up for platoons. -->
    <flow id="first" type="truck" route="through" begin="0" end="2100" period="45" departLane="0" departPos="70" departSpeed="25"/>
    <flow id="second" type="truck" route="through" begin="0" end="2100" period="45" departLane="0" departPos="16.5" departSpeed="25"/>
    <flow id="car" type="car" route="through" begin="0" end="2100" period="exp(0.4)" departLane="free" departSpeed="desired"/>
</routes>
