<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-21 10:24:23 by Eclipse SUMO netconvert Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="road.nod.xml"/>
        <edge-files value="road.edg.xml"/>
    </input>

    <output>
        <output-file value="road.net.xml"/>
    </output>

    <junctions>
        <no-internal-links value="true"/>
    </junctions>

    <report>
        <xml-validation value="never"/>
    </report>

</configuration>
-->

<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,700.00,0.00" origBoundary="0.00,0.00,700.00,0.00" projParameter="!"/>

    <edge id="flat" from="a" to="b" priority="-1">
        <lane id="flat_0" index="0" speed="30.00" length="400.00" shape="0.00,-4.80 400.00,-4.80"/>
        <lane id="flat_1" index="1" speed="30.00" length="400.00" shape="0.00,-1.60 400.00,-1.60"/>
    </edge>
    <edge id="hill" from="b" to="c" priority="-1">
        <lane id="hill_0" index="0" speed="25.00" length="300.37" shape="400.00,-4.80 700.00,-4.80,15.00"/>
        <lane id="hill_1" index="1" speed="25.00" length="300.37" shape="400.00,-1.60 700.00,-1.60,15.00"/>
    </edge>

    <junction id="a" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-6.40"/>
    <junction id="b" type="priority" x="400.00" y="0.00" incLanes="flat_0 flat_1" intLanes="" shape="400.00,0.00 400.00,-6.40 400.00,0.00">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>
    <junction id="c" type="dead_end" x="700.00" y="0.00" z="15.00" incLanes="hill_0 hill_1" intLanes="" shape="700.00,-6.40,15.00 700.00,0.00,15.00"/>

    <connection from="flat" to="hill" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="flat" to="hill" fromLane="1" toLane="1" dir="s" state="M"/>

</net>
