<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-21 10:30:51 by Eclipse SUMO netconvert Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="hill.nod.xml"/>
        <edge-files value="hill.edg.xml"/>
        <type-files value="hill.typ.xml"/>
    </input>

    <output>
        <output-file value="hill.net.xml"/>
    </output>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

</configuration>
-->

<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,600.00,200.00" origBoundary="0.00,0.00,600.00,200.00" projParameter="!"/>

    <type id="fast" priority="2" speed="30.00">
        <restriction vClass="truck" speed="22.00"/>
    </type>
    <type id="slow" priority="2" speed="25.00">
        <restriction vClass="truck" speed="18.00"/>
    </type>

    <edge id=":b_0" function="internal">
        <lane id=":b_0_0" index="0" allow="passenger bus" speed="6.51" length="9.03" shape="307.20,1.60,15.93 304.75,1.95,15.95 303.00,3.00,15.96 301.95,4.75,15.98 301.60,7.20,16.00"/>
    </edge>
    <edge id=":b_1" function="internal">
        <lane id=":b_1_0" index="0" speed="27.50" length="11.20" shape="307.20,1.60,15.93 296.00,1.60,15.92"/>
    </edge>
    <edge id=":b_2" function="internal">
        <lane id=":b_2_0" index="0" speed="27.50" length="11.20" shape="296.00,-4.80,15.92 307.20,-4.80,15.93"/>
        <lane id=":b_2_1" index="1" disallow="truck" speed="27.50" length="11.20" shape="296.00,-1.60,15.92 307.20,-1.60,15.93"/>
    </edge>
    <edge id=":b_4" function="internal">
        <lane id=":b_4_0" index="0" allow="passenger bus" speed="7.33" length="2.51" shape="296.00,-1.60,15.92 298.45,-1.05,15.94"/>
    </edge>
    <edge id=":b_5" function="internal">
        <lane id=":b_5_0" index="0" allow="passenger bus" speed="7.33" length="9.21" shape="298.45,-1.05,15.94 300.20,0.60,15.95 301.25,3.35,15.97 301.60,7.20,16.00"/>
    </edge>

    <edge id="back" from="c" to="b" priority="2" type="slow">
        <lane id="back_0" index="0" speed="25.00" length="292.81" shape="600.00,1.60,13.00 307.20,1.60,15.93"/>
    </edge>
    <edge id="down" from="b" to="c" priority="2" type="slow">
        <lane id="down_0" index="0" speed="25.00" length="292.81" shape="307.20,-4.80,15.93 600.00,-4.80,13.00"/>
        <lane id="down_1" index="1" speed="25.00" length="292.81" shape="307.20,-1.60,15.93 600.00,-1.60,13.00"/>
    </edge>
    <edge id="home" from="b" to="a" priority="2" type="fast">
        <lane id="home_0" index="0" speed="30.00" length="296.06" shape="296.00,1.60,15.92 0.00,1.60,10.00"/>
    </edge>
    <edge id="side" from="b" to="d" priority="-1">
        <lane id="side_0" index="0" allow="passenger bus" speed="14.00" length="192.80" shape="301.60,7.20,16.00 301.60,200.00,16.00"/>
    </edge>
    <edge id="up" from="a" to="b" priority="2" type="fast">
        <lane id="up_0" index="0" speed="30.00" length="296.06" shape="0.00,-4.80,10.00 296.00,-4.80,15.92"/>
        <lane id="up_1" index="1" disallow="truck" speed="30.00" length="296.06" shape="0.00,-1.60,10.00 296.00,-1.60,15.92"/>
    </edge>

    <junction id="a" type="dead_end" x="0.00" y="0.00" z="10.00" incLanes="home_0" intLanes="" shape="0.00,0.00,10.00 0.00,3.20,10.00 0.00,0.00,10.00"/>
    <junction id="b" type="priority" x="300.00" y="0.00" z="16.00" incLanes="back_0 up_0 up_1" intLanes=":b_0_0 :b_1_0 :b_2_0 :b_2_1 :b_5_0" shape="300.00,7.20,16.00 303.20,7.20,16.00 303.64,4.98,16.00 304.20,4.20,16.00 304.98,3.64,16.00 305.98,3.31,16.00 307.20,3.20,16.00 307.20,-6.40,16.00 296.00,-6.40,16.00 296.00,3.20,16.00 298.22,3.64,16.00 299.00,4.20,16.00 299.56,4.98,16.00 299.89,5.98,16.00">
        <request index="0" response="00000" foes="10000" cont="0"/>
        <request index="1" response="00000" foes="10000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00011" foes="00011" cont="1"/>
    </junction>
    <junction id="c" type="dead_end" x="600.00" y="0.00" z="13.00" incLanes="down_0 down_1" intLanes="" shape="600.00,0.00,13.00 600.00,-6.40,13.00 600.00,0.00,13.00"/>
    <junction id="d" type="dead_end" x="300.00" y="200.00" z="16.00" incLanes="side_0" intLanes="" shape="303.20,200.00,16.00 300.00,200.00,16.00"/>

    <junction id=":b_5_0" type="internal" x="298.45" y="-1.05" z="15.94" incLanes=":b_4_0 back_0" intLanes=":b_0_0 :b_1_0"/>

    <connection from="back" to="side" fromLane="0" toLane="0" via=":b_0_0" dir="r" state="M"/>
    <connection from="back" to="home" fromLane="0" toLane="0" via=":b_1_0" dir="s" state="M"/>
    <connection from="up" to="down" fromLane="0" toLane="0" via=":b_2_0" dir="s" state="M"/>
    <connection from="up" to="down" fromLane="1" toLane="1" via=":b_2_1" dir="s" state="M"/>
    <connection from="up" to="side" fromLane="1" toLane="0" via=":b_4_0" dir="l" state="m"/>

    <connection from=":b_0" to="side" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":b_1" to="home" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":b_2" to="down" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":b_2" to="down" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":b_4" to="side" fromLane="0" toLane="0" via=":b_5_0" dir="l" state="m"/>
    <connection from=":b_5" to="side" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
