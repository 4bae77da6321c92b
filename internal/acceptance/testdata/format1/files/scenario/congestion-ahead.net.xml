<?xml version="1.0" encoding="UTF-8"?>
<!-- 1500 m at 120 km/h, then 500 m at 60 km/h that stand for the queue. Trucks keep to the right lane. -->
<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50">
    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,2000.00,0.00" origBoundary="0.00,0.00,2000.00,0.00" projParameter="!"/>

    <edge id="motorway" from="entry" to="tail" priority="1">
        <lane id="motorway_0" index="0" speed="33.3333" length="1500.00" shape="0.00,-4.80 1500.00,-4.80"/>
        <lane id="motorway_1" index="1" disallow="truck trailer" speed="33.3333" length="1500.00" shape="0.00,-1.60 1500.00,-1.60"/>
    </edge>
    <edge id="queue" from="tail" to="exit" priority="1">
        <lane id="queue_0" index="0" speed="16.6667" length="500.00" shape="1500.00,-4.80 2000.00,-4.80"/>
        <lane id="queue_1" index="1" disallow="truck trailer" speed="16.6667" length="500.00" shape="1500.00,-1.60 2000.00,-1.60"/>
    </edge>

    <junction id="entry" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-6.40"/>
    <junction id="tail" type="priority" x="1500.00" y="0.00" incLanes="motorway_0 motorway_1" intLanes="" shape="1500.00,0.00 1500.00,-6.40 1500.00,0.00">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>
    <junction id="exit" type="dead_end" x="2000.00" y="0.00" incLanes="queue_0 queue_1" intLanes="" shape="2000.00,-6.40 2000.00,0.00"/>

    <connection from="motorway" to="queue" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="motorway" to="queue" fromLane="1" toLane="1" dir="s" state="M"/>
</net>
