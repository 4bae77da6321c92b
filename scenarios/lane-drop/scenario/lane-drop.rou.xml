<?xml version="1.0" encoding="UTF-8"?>
<!--
    For 15 minutes, 2160 cars and 360 trucks arrive an hour, which is more than one lane carries.
    Half the trucks have a limiter at 85 km/h and half at 89 km/h. Drivers are SUMO's defaults.
-->
<routes>
    <vType id="car" vClass="passenger"/>
    <vTypeDistribution id="trucks">
        <vType id="truck85" vClass="trailer" length="16.5" minGap="2" maxSpeed="23.6" speedDev="0"/>
        <vType id="truck89" vClass="trailer" length="16.5" minGap="2" maxSpeed="24.7" speedDev="0"/>
    </vTypeDistribution>
    <route id="through" edges="motorway narrow"/>

    <flow id="truck" type="trucks" route="through" begin="0" end="900" period="exp(0.1)" departLane="0" departSpeed="desired"/>
    <flow id="car" type="car" route="through" begin="0" end="900" period="exp(0.6)" departLane="free" departSpeed="desired"/>
</routes>
