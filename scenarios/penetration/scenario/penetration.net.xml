<?xml version="1.0" encoding="UTF-8"?>
<!--
    6.5 km of two lanes at 120 km/h. From 1 to 4 km they cross a hill of 25 m, shaped as a cosine and at most 2.6 % steep.
    At 5 km an on-ramp joins, with an acceleration lane of 300 m.
-->
<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50">
    <location netOffset="0.00,0.00" convBoundary="0.00,-60.00,6500.00,0.00" origBoundary="0.00,-60.00,6500.00,0.00" projParameter="!"/>

    <edge id="hill" from="entry" to="nose" priority="2">
        <lane id="hill_0" index="0" speed="33.33" length="5000.51" shape="0.00,-4.80 1000.00,-4.80 1100.00,-4.80,0.27 1200.00,-4.80,1.08 1300.00,-4.80,2.39 1400.00,-4.80,4.14 1500.00,-4.80,6.25 1600.00,-4.80,8.64 1700.00,-4.80,11.19 1800.00,-4.80,13.81 1900.00,-4.80,16.36 2000.00,-4.80,18.75 2100.00,-4.80,20.86 2200.00,-4.80,22.61 2300.00,-4.80,23.92 2400.00,-4.80,24.73 2500.00,-4.80,25.00 2600.00,-4.80,24.73 2700.00,-4.80,23.92 2800.00,-4.80,22.61 2900.00,-4.80,20.86 3000.00,-4.80,18.75 3100.00,-4.80,16.36 3200.00,-4.80,13.81 3300.00,-4.80,11.19 3400.00,-4.80,8.64 3500.00,-4.80,6.25 3600.00,-4.80,4.14 3700.00,-4.80,2.39 3800.00,-4.80,1.08 3900.00,-4.80,0.27 4000.00,-4.80 4998.50,-4.80"/>
        <lane id="hill_1" index="1" speed="33.33" length="5000.51" shape="0.00,-1.60 1000.00,-1.60 1100.00,-1.60,0.27 1200.00,-1.60,1.08 1300.00,-1.60,2.39 1400.00,-1.60,4.14 1500.00,-1.60,6.25 1600.00,-1.60,8.64 1700.00,-1.60,11.19 1800.00,-1.60,13.81 1900.00,-1.60,16.36 2000.00,-1.60,18.75 2100.00,-1.60,20.86 2200.00,-1.60,22.61 2300.00,-1.60,23.92 2400.00,-1.60,24.73 2500.00,-1.60,25.00 2600.00,-1.60,24.73 2700.00,-1.60,23.92 2800.00,-1.60,22.61 2900.00,-1.60,20.86 3000.00,-1.60,18.75 3100.00,-1.60,16.36 3200.00,-1.60,13.81 3300.00,-1.60,11.19 3400.00,-1.60,8.64 3500.00,-1.60,6.25 3600.00,-1.60,4.14 3700.00,-1.60,2.39 3800.00,-1.60,1.08 3900.00,-1.60,0.27 4000.00,-1.60 4998.50,-1.60"/>
    </edge>
    <edge id="merge" from="nose" to="taper" priority="2">
        <lane id="merge_0" index="0" speed="33.33" length="300.00" acceleration="1" shape="5001.50,-8.00 5296.00,-8.00"/>
        <lane id="merge_1" index="1" speed="33.33" length="300.00" shape="5001.50,-4.80 5296.00,-4.80"/>
        <lane id="merge_2" index="2" speed="33.33" length="300.00" shape="5001.50,-1.60 5296.00,-1.60"/>
    </edge>
    <edge id="onward" from="taper" to="exit" priority="2">
        <lane id="onward_0" index="0" speed="33.33" length="1200.00" shape="5304.00,-4.80 6500.00,-4.80"/>
        <lane id="onward_1" index="1" speed="33.33" length="1200.00" shape="5304.00,-1.60 6500.00,-1.60"/>
    </edge>
    <edge id="ramp" from="ramp_entry" to="nose" priority="1" shape="4600.00,-60.00 4900.00,-6.40 5000.00,-6.40">
        <lane id="ramp_0" index="0" speed="22.22" length="409.82" shape="4600.28,-61.58 4900.14,-8.00 4998.50,-8.00"/>
    </edge>

    <junction id="entry" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-6.40"/>
    <junction id="exit" type="dead_end" x="6500.00" y="0.00" incLanes="onward_0 onward_1" intLanes="" shape="6500.00,-6.40 6500.00,0.00"/>
    <junction id="nose" type="priority" x="5000.00" y="0.00" incLanes="hill_0 hill_1 ramp_0" intLanes="" shape="5001.50,0.00 5001.50,-9.60 4998.50,-9.60 4998.50,0.00">
        <request index="0" response="000" foes="000"/>
        <request index="1" response="000" foes="000"/>
        <request index="2" response="000" foes="000"/>
    </junction>
    <junction id="ramp_entry" type="dead_end" x="4600.00" y="-60.00" incLanes="" intLanes="" shape="4600.00,-60.00 4600.56,-63.15"/>
    <junction id="taper" type="priority" x="5300.00" y="0.00" incLanes="merge_0 merge_1 merge_2" intLanes="" shape="5304.00,0.00 5304.00,-6.40 5300.97,-7.23 5299.03,-8.77 5297.79,-9.36 5296.00,-9.60 5296.00,0.00">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>

    <connection from="hill" to="merge" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from="hill" to="merge" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from="merge" to="onward" fromLane="1" toLane="0" dir="s" state="M"/>
    <connection from="merge" to="onward" fromLane="2" toLane="1" dir="s" state="M"/>
    <connection from="ramp" to="merge" fromLane="0" toLane="0" dir="s" state="M"/>

</net>
