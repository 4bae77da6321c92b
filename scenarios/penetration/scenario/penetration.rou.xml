<?xml version="1.0" encoding="UTF-8"?>
<!--
    For 10 minutes, 1800 cars and 540 trucks arrive an hour on the motorway, and 540 cars on the ramp once those have reached it.
    Half the trucks have a limiter at 85 km/h and half at 89 km/h. Drivers are SUMO's defaults.
-->
<routes>
    <vType id="car" vClass="passenger"/>
    <vTypeDistribution id="trucks">
        <vType id="truck85" vClass="trailer" length="16.5" minGap="2" maxSpeed="23.6" speedDev="0"/>
        <vType id="truck89" vClass="trailer" length="16.5" minGap="2" maxSpeed="24.7" speedDev="0"/>
    </vTypeDistribution>
    <route id="through" edges="hill merge onward"/>
    <route id="joining" edges="ramp merge onward"/>

    <flow id="truck" type="trucks" route="through" begin="0" end="600" period="exp(0.15)" departLane="0" departSpeed="desired"/>
    <flow id="car" type="car" route="through" begin="0" end="600" period="exp(0.5)" departLane="free" departSpeed="desired"/>
    <flow id="joiner" type="car" route="joining" begin="200" end="800" period="exp(0.15)" departSpeed="desired"/>
</routes>
