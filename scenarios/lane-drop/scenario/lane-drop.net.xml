<?xml version="1.0" encoding="UTF-8"?>
<!-- 4 km of two lanes, whose left one ends, and 500 m of one lane. The limit is 100 km/h throughout. -->
<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50">
    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,4500.00,0.00" origBoundary="0.00,0.00,4500.00,0.00" projParameter="!"/>

    <edge id="motorway" from="entry" to="drop" priority="1">
        <lane id="motorway_0" index="0" speed="27.7778" length="4000.00" shape="0.00,-4.80 4000.00,-4.80"/>
        <lane id="motorway_1" index="1" speed="27.7778" length="4000.00" shape="0.00,-1.60 4000.00,-1.60"/>
    </edge>
    <edge id="narrow" from="drop" to="exit" priority="1">
        <lane id="narrow_0" index="0" speed="27.7778" length="500.00" shape="4000.00,-4.80 4500.00,-4.80"/>
    </edge>

    <junction id="entry" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-6.40"/>
    <junction id="drop" type="priority" x="4000.00" y="0.00" incLanes="motorway_0 motorway_1" intLanes="" shape="4000.00,0.00 4000.00,-6.40 4000.00,0.00">
        <request index="0" response="0" foes="0"/>
    </junction>
    <junction id="exit" type="dead_end" x="4500.00" y="0.00" incLanes="narrow_0" intLanes="" shape="4500.00,-6.40 4500.00,-3.20"/>

    <connection from="motorway" to="narrow" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
